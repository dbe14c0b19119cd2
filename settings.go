package qsmtc

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/qsmtc/qsmtc/internal/fault"
)

const (
	defaultQASM   = 3
	defaultWindow = 6
	maxWindow     = 12
	maxPad        = 1 << 16
	maxPrecision  = 62 // the angles of the Fourier transform are exact down to here
)

// settled checks the options, and returns them with every default that does not depend on the formula filled in.
func (o Options) settled() (Options, error) {
	o.Emit = cmp.Or(o.Emit, EmitPhase)
	o.Gates = cmp.Or(o.Gates, GatesToffoli)
	o.QASM = cmp.Or(o.QASM, defaultQASM)
	o.Construction = cmp.Or(o.Construction, ConstructionOptimized)
	o.Optimize = cmp.Or(o.Optimize, o.defaultObjective())
	o.Window = cmp.Or(o.Window, new(defaultWindow))
	o.Query = cmp.Or(o.Query, 1)
	o.Verify = cmp.Or(o.Verify, VerifyAuto)
	return o, cmp.Or(o.checkValues(), o.checkConflicts())
}

func (o Options) defaultObjective() Objective {
	if o.Construction == ConstructionPaper {
		return OptimizeNone
	}
	return OptimizeBalanced
}

func (o Options) checkValues() error {
	return cmp.Or(
		among("emit", o.Emit, EmitPhase, EmitBitflip, EmitGrover, EmitCount),
		among("gates", o.Gates, GatesToffoli, GatesCX, GatesCliffordT, GatesIBM, GatesMCX),
		among("qasm", o.QASM, 3, 2),
		among("optimize", o.Optimize, OptimizeBalanced, OptimizeGates, OptimizeQubits, OptimizeDepth, OptimizeNone),
		among("construction", o.Construction, ConstructionOptimized, ConstructionPaper),
		among("verify", o.Verify, VerifyAuto, VerifyExhaustive, VerifyProved, VerifySampled, VerifyOff),
		among("dump", o.Dump, "", "ast", "terms", "netlist", "circuit", "passes"),
		notNegative("max-qubits", &o.MaxQubits),
		notNegative("window", o.Window),
		notNegative("query", &o.Query),
		notNegative("iterations", o.Iterations),
		notNegative("pad", o.Pad),
		notNegative("precision", &o.Precision),
		atMost(fault.Input, "window", o.Window, maxWindow),
		atMost(fault.Limit, "pad", o.Pad, maxPad),
		atMost(fault.Limit, "precision", &o.Precision, maxPrecision),
	)
}

func among[T comparable](flag string, value T, allowed ...T) error {
	if !slices.Contains(allowed, value) {
		return fault.New(fault.Input, "--%s takes one of %v, not %#v", flag, allowed, value)
	}
	return nil
}

func notNegative(flag string, value *int) error {
	if value != nil && *value < 0 {
		return fault.New(fault.Input, "--%s is %d, and cannot be negative", flag, *value)
	}
	return nil
}

func atMost(kind fault.Kind, flag string, value *int, most int) error {
	if value != nil && *value > most {
		return fault.New(kind, "--%s is %d, and the limit is %d", flag, *value, most)
	}
	return nil
}

func (o Options) checkConflicts() error {
	const forSearch = "add --emit grover"
	searching := o.Emit == EmitGrover
	for _, conflict := range []struct {
		arises        bool
		message, hint string
	}{
		{o.Solutions != nil && o.Solutions.Sign() < 0, "--solutions cannot be negative", "leave it out to have them counted"},
		{!searching && o.Iterations != nil, "--iterations gives the rounds of a search", forSearch},
		{!searching && o.Solutions != nil, "--solutions gives the rounds of a search", forSearch},
		{!searching && o.Exact, "--exact makes a search certain", forSearch},
		{o.Emit != EmitCount && o.Precision != 0, "--precision sizes a counting program", "add --emit count"},
		{o.Exact && o.Iterations != nil, "--exact chooses the number of rounds itself", "leave out --iterations"},
		{o.Exact && o.Pad != nil && *o.Pad == 0, "--exact needs a pad qubit to rotate", "leave out --pad 0"},
		{o.Gates == GatesCliffordT && o.Exact, "--exact needs an angle that clifford+t lacks", "leave out --exact, or use --gates cx"},
		{o.Gates == GatesCliffordT && o.Emit == EmitCount, "counting needs finer angles than clifford+t has", "use --gates cx"},
		{o.Gates == GatesMCX && o.QASM == 2, "OpenQASM 2 has no multi-controlled gates", "leave out --qasm 2, or use --gates toffoli"},
		{o.Construction == ConstructionPaper && o.Dump == "netlist", "the paper's construction has no netlist", "use --dump circuit"},
	} {
		if conflict.arises {
			return fault.New(fault.Input, "%s", conflict.message).Hint("%s", conflict.hint)
		}
	}
	return nil
}

// flagWords spells, in the order of the format line, the settled options that differ from their defaults.
// The defaults of the pad and the precision depend on the formula.
func (o Options) flagWords(defaultPad, defaultPrecision int) []string {
	var words []string
	add := func(differs bool, flag string, value ...any) {
		if differs {
			words = append(words, "--"+flag)
			for _, v := range value {
				words = append(words, fmt.Sprint(v))
			}
		}
	}
	add(o.Emit != EmitPhase, "emit", o.Emit)
	add(o.Gates != GatesToffoli, "gates", o.Gates)
	add(o.QASM != defaultQASM, "qasm", o.QASM)
	add(o.Optimize != o.defaultObjective(), "optimize", o.Optimize)
	add(o.MaxQubits != 0, "max-qubits", o.MaxQubits)
	add(*o.Window != defaultWindow, "window", *o.Window)
	add(o.Construction != ConstructionOptimized, "construction", o.Construction)
	add(o.Reduce, "reduce")
	add(o.Query != 1, "query", o.Query)
	add(o.Iterations != nil, "iterations", valueOr(o.Iterations, 0))
	add(o.Solutions != nil, "solutions", o.Solutions)
	add(valueOr(o.Pad, defaultPad) != defaultPad, "pad", valueOr(o.Pad, 0))
	add(o.Exact, "exact")
	add(o.Precision != 0 && o.Precision != defaultPrecision, "precision", o.Precision)
	return words
}

func valueOr(given *int, fallback int) int {
	if given == nil {
		return fallback
	}
	return *given
}

package qsmtc

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/grover"
	"github.com/qsmtc/qsmtc/internal/backend/verify"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/passes/cancel"
	"github.com/qsmtc/qsmtc/internal/passes/mcx"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

// Given --iterations, the solutions only tell the chance of success, which is not worth a wait.
const quickCountBits = 24

// planSearch settles the pad and, for a search, the rounds.
func (c *compilation) planSearch(ctx context.Context) error {
	c.space.pad = valueOr(c.opt.Pad, 0)
	if c.opt.Emit != EmitGrover {
		return nil
	}
	marked, err := c.markedStates(ctx)
	if err != nil {
		return err
	}
	request := grover.Request{
		Bits: c.space.searched.Bits(), Solutions: marked, Exact: c.opt.Exact,
		Rounds: valueOr(c.opt.Iterations, grover.Auto), Pad: valueOr(c.opt.Pad, grover.Auto),
	}
	if c.plan, err = grover.NewPlan(request); err != nil {
		return err
	}
	c.space.pad, c.solutions = c.plan.Pad, c.space.wholeCount(marked)
	request.Pad = grover.Auto
	if unasked, err := grover.NewPlan(request); err == nil {
		c.defaultPad = unasked.Pad
	}
	return nil
}

// markedStates returns how many states of the search space are solutions, or nil if a given --iterations can do without.
func (c *compilation) markedStates(ctx context.Context) (*big.Int, error) {
	given, free := c.opt.Solutions, c.space.freeBits()
	if c.space.reduced.Bits() == 0 && !c.space.reduced.Holds(nil) { // whatever count was given
		return new(big.Int), nil
	}
	if given == nil && c.opt.Iterations != nil && c.space.reduced.Bits() > quickCountBits {
		return nil, nil
	}
	if given == nil {
		counted, err := verify.Count(ctx, c.space.reduced)
		if err == nil && counted == nil && c.opt.Iterations == nil {
			return nil, fault.New(fault.Input, "the rounds depend on the number of solutions, and counting them is out of reach").
				Hint("give it with --solutions M, or the rounds with --iterations R")
		}
		return counted, err
	}
	if given.Sign() != 0 && given.TrailingZeroBits() < uint(free) {
		return nil, fault.New(fault.Input, "--solutions cannot be %v: the formula never reads %d of its bits, so its count is a multiple of 2^%[2]d", given, free).
			Hint("give the count of the formula as written, before --reduce")
	}
	return new(big.Int).Rsh(given, uint(free)), nil
}

// precision returns the number of counting qubits.
func (c *compilation) precision() int {
	return cmp.Or(c.opt.Precision, grover.DefaultPrecision(c.space.bits()))
}

// oracleCalls returns how often the assembled program runs its oracle.
func (c *compilation) oracleCalls() int {
	switch c.opt.Emit {
	case EmitGrover:
		return c.plan.Rounds
	case EmitCount:
		return 1<<c.precision() - 1
	}
	return 1
}

// assemble builds what is to be emitted around the oracle.
func (c *compilation) assemble(context.Context) (err error) {
	switch c.opt.Emit {
	case EmitGrover:
		c.program, err = grover.Search(c.synthesis.Oracle, c.plan, c.groverOptions())
	case EmitCount:
		c.program, err = grover.Counting(c.synthesis.Oracle, c.precision(), c.groverOptions())
	default:
		c.program = c.bareOracle()
	}
	if err == nil && c.opt.MaxQubits > 0 && c.program.Qubits() > c.opt.MaxQubits {
		return fault.New(fault.Limit, "--max-qubits %d cannot be met: the fewest qubits found are %d", c.opt.MaxQubits, c.program.Qubits())
	}
	return err
}

func (c *compilation) bareOracle() *qasm.Program {
	oracle, registers := *c.synthesis.Oracle, c.space.registers()
	if oracle.Controlled {
		registers = append(registers, qasm.Register{Name: flagRegister, Size: 1})
		turn := []circuit.Gate{{Kind: circuit.H, Qubits: []circuit.Qubit{circuit.Qubit(oracle.Inputs)}}}
		oracle.Centre = cancel.Run(slices.Concat(turn, oracle.Centre, turn), cancel.Options{})
	}
	if ancillas := oracle.Qubits - int(oracle.FirstAncilla()); ancillas > 0 {
		registers = append(registers, qasm.Register{Name: ancillaRegister, Size: ancillas})
	}
	p := &qasm.Program{Registers: registers, Notes: oracle.Notes}
	p.Add(oracle.Gates()...)
	return p
}

func (c *compilation) groverOptions() grover.Options {
	opt := grover.Options{Registers: c.space.registers(), MaxQubits: c.opt.MaxQubits, Score: c.scoreRound}
	if c.opt.Gates != GatesMCX {
		opt.Decompose = func(gates []circuit.Gate, qubits int, clean []circuit.Qubit) ([]circuit.Gate, error) {
			return mcx.Run(gates, mcx.Options{
				Qubits: qubits, Clean: clean, CliffordT: c.opt.Gates == GatesCliffordT, Shallow: c.opt.Optimize == OptimizeDepth,
			})
		}
	}
	return opt
}

// scoreRound rates a round of a search by the objective. Lower is better.
func (c *compilation) scoreRound(qubits int, round circuit.Cost) int {
	gates := round.CX
	if c.opt.Gates == GatesCliffordT {
		gates = round.T
	}
	switch c.opt.Optimize {
	case OptimizeGates:
		return gates
	case OptimizeQubits:
		return qubits
	case OptimizeDepth:
		return round.CXDepth
	}
	return qubits * gates
}

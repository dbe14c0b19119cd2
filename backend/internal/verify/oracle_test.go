package verify_test

import (
	"context"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/backend/internal/gateset"
	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/oracle"
	"github.com/qsmtc/qsmtc/backend/internal/verify/solutions"
	"github.com/qsmtc/qsmtc/internal/circuittest"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/formulatest"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

var both = script(1, "ab", "(= (bvand a b) #b1)")

// entangler is the identity, by way of a state that no frames can hold. It sends a circuit to the slow simulator.
const entangler = "h a; cx a b; t b; tdg b; cx a b; h a; "

func TestBrokenOraclesGetTheirCause(t *testing.T) {
	for _, test := range []struct {
		gates, input, reason string
		kind                 circuit.Emit
	}{
		{gates: "cz a b"},
		{gates: "rtof a b c; z c; rtof a b c"},
		{gates: "ccx a b c; z c; ccx a b c; cz c d"},
		{gates: "z d", input: "[1 1]", reason: "wrong sign: this input is a solution, but it is not marked"},
		{gates: "z b", input: "[0 1]", reason: "wrong sign: this input is not a solution, but it is marked"},
		{gates: "ccx a b c; z c", input: "[1 1]", reason: "dirty ancilla: q[2] is left at 1"},
		{gates: "cz a b; h d", input: "[0 0]", reason: "dirty ancilla: q[3] is left in superposition"},
		{gates: "cz a b; cx b a", input: "[0 1]", reason: "changed input: q[0] is left flipped"},
		{gates: "cz a b; sx b", input: "[0 0]", reason: "changed input: q[1] is left in superposition"},
		{gates: "rtof a b c; z c; ccx a b c", input: "[1 1]", reason: "stray phase: this input is turned by -pi/2"},
		{gates: "cz a b; cp(3/16) a b", input: "[1 1]", reason: "stray phase: this input is turned by -5*pi/8"},
		{gates: "cz a b; p(1/4294967296) a", input: "[1 0]", reason: "stray phase: this input is turned by 1.463e-09 radians"},
		{gates: "cz a b; cp(1/4294967296) a b", input: "[1 1]", reason: "stray phase: this input is turned by pi + 1.463e-09 radians"},
		{gates: "cp(32767/65536) a b", input: "[1 1]", reason: "stray phase: this input is turned by pi - 9.587e-05 radians"},
		{gates: "cz a b; p(1/1099511627776) a"},
		{gates: "cz a b; ry(1/1073741824) c", input: "[0 0]", reason: "dirty ancilla: q[2] is left in superposition"},

		{kind: settings.EmitBitflip, gates: "ccx a b c"},
		{kind: settings.EmitBitflip, gates: "rtof a b d; cx d c; rtof a b d"},
		{kind: settings.EmitBitflip, gates: "swap c d; ccx a b d; swap c d"},
		{kind: settings.EmitBitflip, gates: "cx a c", input: "[1 0]", reason: "wrong sign: this input is not a solution, but it is marked"},
		{kind: settings.EmitBitflip, gates: "ccx a b c; cz a c", input: "[1 0]", reason: "stray phase: this input is turned by pi, when the flag starts at 1"},
		{kind: settings.EmitBitflip, gates: "ccx a b c; cz a b", input: "[1 1]", reason: "stray phase: this input is turned by pi"},
		{kind: settings.EmitBitflip, gates: "cx c d; ccx a b c", input: "[0 0]", reason: "dirty ancilla: q[3] is left at 1, when the flag starts at 1"},
	} {
		for _, prefix := range []string{"", entangler} {
			v := judgeWith(t, formulatest.Parse(t, both), written(4, prefix+test.gates), layout.Hints{Kind: test.kind})
			if test.reason == "" {
				if !v.OK || v.Level != settings.VerifyExhaustive || v.Solutions.Int64() != 1 {
					t.Errorf("%s%s: %+v", prefix, test.gates, v)
				}
			} else if v.OK || v.Reason != test.reason || fmt.Sprint(v.Counterexample) != test.input {
				t.Errorf("%s%s: %q on %v, want %q on %s", prefix, test.gates, v.Reason, v.Counterexample, test.reason, test.input)
			}
		}
	}
}

func TestGlobalPhaseIsANoteUnlessTheHeaderPromisesNone(t *testing.T) {
	f, p := formulatest.Parse(t, both), written(2, "cz a b; x a; t a; x a; t a")
	for _, header := range []*circuit.Header{nil, {Settings: circuit.Settings{Gates: settings.GatesIBM}}} {
		p.Header = header
		if v := judge(t, f, p, check.Options{}); !v.OK || len(v.Notes) != 1 || !strings.Contains(v.Notes[0], "global phase of pi/4") {
			t.Errorf("with header %v: %+v", header, v)
		}
	}
	p.Header = &circuit.Header{}
	if v := judge(t, f, p, check.Options{}); v.Cause != check.StrayPhase {
		t.Errorf("our own oracle: %+v", v)
	}
}

func TestAFaultOnInputZeroIsNotTakenForAGlobalPhase(t *testing.T) {
	f := formulatest.Parse(t, script(3, "ab", "false"))
	v := judge(t, f, written(6, "x a; x b; x c; x d; x e; x f; mcz a b c d e f; x a; x b; x c; x d; x e; x f"), check.Options{})
	if fmt.Sprint(v.Counterexample) != "[0 0]" || v.Cause != check.WrongSign {
		t.Errorf("%+v", v)
	}
}

func TestOraclesNeitherMeasureNorReset(t *testing.T) {
	for _, kind := range []circuit.Emit{"", settings.EmitPhase} {
		for _, statement := range []string{"reset q[2]; cz q[0], q[1];", "cz q[0], q[1]; c = measure q;", "cz q[0], q[1]; c[0] = measure q[2];"} {
			p := read(t, `OPENQASM 3.0; include "stdgates.inc"; qubit[3] q; bit[3] c;`+statement)
			if v := judgeWith(t, formulatest.Parse(t, both), p, layout.Hints{Kind: kind}); v.OK || !strings.Contains(v.Reason, "oracle") {
				t.Errorf("%s: %+v", statement, v)
			}
		}
	}
}

func TestVariablesArePlaced(t *testing.T) {
	f := formulatest.Parse(t, script(2, "ab", "(and (= a #b01) (= ((_ extract 1 1) b) #b1))"))
	type places = map[string][]circuit.Qubit
	p := written(5, "x d; mcz e d b; x d")
	if v := judgeWith(t, f, p, layout.Hints{Map: places{"a": {4, 3}}}); !v.OK {
		t.Errorf("mapped: %+v", v)
	}
	if v := judgeWith(t, f, p, layout.Hints{Map: places{"a": {3, 4}}}); v.OK {
		t.Error("the order of a map's qubits does not matter")
	}
	named := written(5, "x e; mcz d e c; x e")
	named.Registers = []circuit.Register{{Name: "anc", Size: 1}, {Name: "v_b", Size: 2}, {Name: "v_a", Size: 2}}
	if v := judge(t, f, named, check.Options{}); !v.OK {
		t.Errorf("by name: %+v", v)
	}
	if v := judgeWith(t, f, written(5, "x c; mcx b c e a; x c"), layout.Hints{Flag: []circuit.Qubit{0}}); !v.OK || v.Kind != settings.EmitBitflip {
		t.Errorf("flag first: %+v", v)
	}
	flagged := written(3, "ccx a b c")
	flagged.Registers = []circuit.Register{{Name: "q", Size: 2}, {Name: "flag", Size: 1}}
	if v := judge(t, formulatest.Parse(t, both), flagged, check.Options{}); !v.OK || v.Kind != settings.EmitBitflip {
		t.Errorf("a register named flag: %+v", v)
	}
	for message, mapped := range map[string]places{
		"not a search variable": {"aa": {0, 1}}, "two meanings": {"a": {0, 1}, "b": {1, 2}}, "has 2 bits, but 1": {"a": {0}}, "qubit 9": {"a": {0, 9}},
	} {
		_, err := verify.Program(t.Context(), f, p, layout.Hints{Map: mapped}, check.Options{})
		expectError(t, err, fault.Input, message)
	}
	_, err := verify.Program(t.Context(), f, written(3, "z a"), layout.Hints{}, check.Options{})
	expectError(t, err, fault.Input, "only 3 qubits")
}

// fourierSum marks a + b = c with a Draper adder, spelled with its superposed qubits as controls.
func fourierSum(width int) []circuit.Gate {
	a, b, c := qubitRange(0, width), qubitRange(width, width), qubitRange(2*width, width)
	var qft, add, compare []circuit.Gate
	turn := func(to []circuit.Gate, shift int, superposed, classical circuit.Qubit) []circuit.Gate {
		circuit.CP.By(circuit.QuarterTurn>>shift<<1, superposed, classical).Expand(func(g circuit.Gate) {
			to = append(to, g)
		})
		return to
	}
	for j := width - 1; j >= 0; j-- {
		qft = append(qft, circuit.H.On(b[j:j+1]...))
		for k := range j + 1 {
			if add = turn(add, j-k, b[j], a[k]); k < j {
				qft = turn(qft, j-k, b[j], b[k])
			}
		}
		compare = append(compare, circuit.FlipGate(c[j], b[j]), circuit.FlipGate(b[j]))
	}
	compute := slices.Concat(qft, add, circuit.Inverse(qft), compare)
	return slices.Concat(compute, []circuit.Gate{circuit.PhaseGate(circuit.HalfTurn, b...)}, circuit.Inverse(compute))
}

func TestFourierArithmetic(t *testing.T) {
	sum := func(width int) string { return script(width, "abc", "(= (bvadd a b) c)") }
	if v := judge(t, formulatest.Parse(t, sum(3)), foreign(9, fourierSum(3)...), check.Options{}); !v.OK || v.Level != settings.VerifyExhaustive || v.Solutions.Int64() != 64 {
		t.Errorf("3 bits: %+v", v)
	}
	f, gates := formulatest.Parse(t, sum(16)), fourierSum(16)
	v := judge(t, f, foreign(48, gates...), check.Options{})
	if !v.OK || v.Level != settings.VerifySampled || v.SampledSolutions == 0 || len(v.Notes) != 1 {
		t.Errorf("16 bits: %+v", v)
	}
	if v := judge(t, f, foreign(48, slices.Delete(gates, len(gates)/2, len(gates)/2+1)...), check.Options{}); v.Cause != check.WrongSign {
		t.Errorf("16 bits, with no centre: %+v", v)
	}
}

func TestWhatCannotBeSimulatedIsAnError(t *testing.T) {
	text := "h 0"
	for q := range 30 {
		text += fmt.Sprintf("; cx %d %d", q, q+1)
	}
	gates := circuittest.Parse(text)
	p := foreign(31, slices.Concat(gates, circuittest.Parse("t 0; tdg 30"), circuit.Inverse(gates), circuittest.Parse("cz a b"))...)
	_, err := verify.Program(t.Context(), formulatest.Parse(t, both), p, layout.Hints{}, check.Options{})
	expectError(t, err, fault.Limit, "entangles more than")

	p = written(2, "cz a b")
	p.Slack = 1e-3
	_, err = verify.Program(t.Context(), formulatest.Parse(t, both), p, layout.Hints{}, check.Options{})
	expectError(t, err, fault.Limit, "rounding")
}

func TestLevels(t *testing.T) {
	narrow, wide := example(t, "less4"), example(t, "add_eq32")
	for _, test := range []struct {
		formula       string
		demand, level circuit.Level
	}{
		{narrow, settings.VerifyAuto, settings.VerifyExhaustive}, {narrow, settings.VerifyProved, settings.VerifyExhaustive}, {narrow, settings.VerifySampled, settings.VerifySampled},
		{wide, settings.VerifyAuto, settings.VerifyProved}, {wide, settings.VerifyProved, settings.VerifyProved}, {wide, settings.VerifySampled, settings.VerifySampled},
	} {
		v := judge(t, formulatest.Parse(t, test.formula), read(t, compile(t, test.formula, qsmtc.Options{})), check.Options{Level: test.demand})
		if !v.OK || v.Level != test.level || (v.Solutions != nil) != (v.Level == settings.VerifyExhaustive) || (v.SampledSolutions > 0) != (v.Level == settings.VerifySampled) {
			t.Errorf("%v on %.60s: %+v", test.demand, test.formula, v)
		}
	}
	_, err := verify.Program(t.Context(), formulatest.Parse(t, wide), read(t, compile(t, wide, qsmtc.Options{})), layout.Hints{}, check.Options{Level: settings.VerifyExhaustive})
	expectError(t, err, fault.Limit, "2^96")
	_, err = verify.Program(t.Context(), formulatest.Parse(t, script(16, "abc", "(= (bvadd a b) c)")), foreign(48, fourierSum(16)...), layout.Hints{}, check.Options{Level: settings.VerifyProved})
	expectError(t, err, fault.Limit, "no proof was found")
}

// Random inputs would pass both: the first marks nothing, and the second ignores one bit of 64.
func TestSamplesIncludeModelsAndNearMisses(t *testing.T) {
	f := formulatest.Parse(t, script(64, "a", "(= a #x5a5a1234f0f0c3c3)"))
	var flips []circuit.Gate
	for q := range circuit.Qubit(64) {
		if 0x5a5a1234f0f0c3c3>>q&uint64(1) == 0 {
			flips = append(flips, circuit.FlipGate(q))
		}
	}
	for _, controls := range []int{0, 63, 64} {
		p := foreign(64, slices.Concat(flips, []circuit.Gate{circuit.PhaseGate(circuit.HalfTurn, qubitRange(0, controls)...)}, flips)...)
		if v := judge(t, f, p, check.Options{Level: settings.VerifySampled, Seed: 3}); v.OK != (controls == 64) {
			t.Errorf("%d controls: %+v", controls, v)
		}
	}
}

func TestTheLowestCounterexampleIsFoundOnAnyNumberOfCores(t *testing.T) {
	f := formulatest.Parse(t, script(28, "a", "(or (= a #xb123456) (bvuge a #xb200000))"))
	p := written(28, "z a; z a")
	p.Header = &circuit.Header{}
	for _, cores := range []int{1, 2, 7} {
		before, done := runtime.GOMAXPROCS(cores), uint64(0)
		v := judge(t, f, p, check.Options{Progress: func(now, total uint64) {
			if now <= done || now > total || total != 1<<28 {
				t.Errorf("progress %d of %d, after %d", now, total, done)
			}
			done = now
		}})
		if runtime.GOMAXPROCS(before); v.Counterexample[0].Int64() != 0xb123456 || done == 0 {
			t.Errorf("%d cores: %+v, after progress to %d", cores, v, done)
		}
	}
}

func TestARunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	f := formulatest.Parse(t, script(44, "a", "false"))
	_, err := verify.Program(ctx, f, written(44, "z a; z a"), layout.Hints{}, check.Options{Level: settings.VerifyExhaustive, Progress: func(_, _ uint64) { cancel() }})
	expectError(t, err, fault.Limit, "cancel")
}

func TestTermsTooWideToSliceAreEvaluatedOneByOne(t *testing.T) {
	f := formulatest.Parse(t, script(1, "ab", "(= (bvmul ((_ zero_extend 9999) a) ((_ zero_extend 9999) b)) (_ bv1 10000))"))
	if v := judge(t, f, written(2, "cz a b"), check.Options{}); !v.OK || v.Level != settings.VerifyExhaustive {
		t.Errorf("%+v", v)
	}
	if v := judge(t, f, written(2, "z a"), check.Options{}); v.OK {
		t.Error("a wrong oracle passed")
	}
}

func TestMarksAreTheModels(t *testing.T) {
	for _, text := range []string{"(assert true)", example(t, "less4"), example(t, "add_eq4")} {
		f := formulatest.Parse(t, text)
		marks, v, err := verify.Marks(t.Context(), f, read(t, compile(t, text, qsmtc.Options{})), check.Options{})
		if err != nil || !v.OK {
			t.Fatal(v, err)
		}
		for x := range 64 * len(marks) {
			if want := x < 1<<f.Bits() && f.Holds(f.Unpack(func(i int) bool { return x>>i&1 == 1 })); want != (marks[x/64]>>(x%64)&1 == 1) {
				t.Fatalf("input %d is marked: %v", x, !want)
			}
		}
	}
	if marks, v, _ := verify.Marks(t.Context(), formulatest.Parse(t, both), written(2, "z a"), check.Options{}); v.OK || marks != nil {
		t.Errorf("a wrong oracle gave %v", marks)
	}
	_, _, err := verify.Marks(t.Context(), formulatest.Parse(t, script(31, "a", "true")), written(31, "z a"), check.Options{})
	expectError(t, err, fault.Limit, "31 bits")
}

// Runs this long skip the operations whose inputs have not changed.
func TestLongRunsMissNoInput(t *testing.T) {
	text := script(14, "ab", "(bvult (bvmul a b) a)")
	f, p := formulatest.Parse(t, text), read(t, compile(t, text, qsmtc.Options{}))
	marks, v, err := verify.Marks(t.Context(), f, p, check.Options{})
	if err != nil || !v.OK {
		t.Fatal(v, err)
	}
	for x := 0; x < 1<<28; x += 1021 {
		if a, b := x%(1<<14), x>>14; (a*b%(1<<14) < a) != (marks[x/64]>>(x%64)&1 == 1) {
			t.Fatalf("input %d has the wrong mark", x)
		}
	}
	if reordered := judge(t, f, p, check.Options{Level: settings.VerifyExhaustive}); !reordered.OK || reordered.Solutions.Cmp(v.Solutions) != 0 {
		t.Errorf("%+v, but %v inputs are marked", reordered, v.Solutions)
	}
	p.Add(circuit.PhaseGate(circuit.HalfTurn, qubitRange(0, 28)...))
	if v := judge(t, f, p, check.Options{Level: settings.VerifyExhaustive}); fmt.Sprint(v.Counterexample) != "[16383 16383]" {
		t.Errorf("with one wrong input: %+v", v)
	}
}

func TestCount(t *testing.T) {
	for text, want := range map[string]*big.Int{
		example(t, "add_eq4"):                      big.NewInt(120),
		example(t, "less32"):                       nil,
		script(16, "ab", "(bvult a b)"):            big.NewInt(1 << 15 * (1<<16 - 1)),
		"(assert false)":                           big.NewInt(0),
		script(20, "abcd", "(bvult a (_ bv3 20))"): big.NewInt(3 << 60),
		script(64, "a", "(bvult a (_ bv5 64))"):    big.NewInt(5),
	} {
		if got, err := solutions.Count(t.Context(), formulatest.Parse(t, text)); err != nil || got.String() != want.String() {
			t.Errorf("%.80s has %v solutions, want %v; error %v", text, got, want, err)
		}
	}
}

func TestUnsatisfiable(t *testing.T) {
	for width, level := range map[int]circuit.Level{4: settings.VerifyExhaustive, 32: settings.VerifyProved} {
		for assertion, want := range map[string]bool{"(and (bvult a b) (bvult b a))": true, "(and (bvule a b) (bvule b a))": false} {
			f := formulatest.Parse(t, script(width, "ab", assertion))
			v, err := solutions.Unsatisfiable(t.Context(), f, check.Options{})
			if err != nil || v.OK != want || v.Level != level || !want && !f.Holds(v.Counterexample) {
				t.Errorf("%s on %d bits: %+v, %v", assertion, width, v, err)
			}
		}
	}
}

// The idle gates entangle every qubit with the next on their way, so the circuit runs as one dense state.
func TestTangledOraclesAreRunAllAtOnce(t *testing.T) {
	const width = 12
	tangle := "h 0"
	for q := 1; q < width; q++ {
		tangle += fmt.Sprintf("; h %d; cp(1/8) %d %d", q, q-1, q)
	}
	there := circuittest.Parse(tangle + "; cx 0 1; h 0")
	idle := slices.Concat(there, circuit.Inverse(there))
	f := formulatest.Parse(t, script(width, "a", "(= ((_ extract 1 0) a) #b11)"))
	for _, test := range []struct {
		gates string
		kind  circuit.Emit
		cause check.Cause
	}{
		{gates: "cz 0 1"},
		{gates: "ccx 0 1 12", kind: settings.EmitBitflip},
		{gates: "cz 0 1; mcz 0 1 2 3 4 5 6 7 8 9 10 11", cause: check.WrongSign},
		{gates: "cz 0 1; mcx 0 1 2 3 4 5 6 7 8 9 10 11", cause: check.ChangedInput},
		{gates: "cz 0 1; mcx 0 1 2 3 4 5 6 7 8 9 10 11 12", cause: check.DirtyAncilla},
		{gates: "cz 0 1; mcp(1/4096) 0 1 2 3 4 5 6 7 8 9 10 11", cause: check.StrayPhase},
		{gates: "cx 0 12", kind: settings.EmitBitflip, cause: check.WrongSign},
	} {
		v := judgeWith(t, f, foreign(width+1, slices.Concat(idle, circuittest.Parse(test.gates))...), layout.Hints{Kind: test.kind})
		if v.OK != (test.cause == check.None) || v.Cause != test.cause || v.OK && (v.Solutions.Int64() != 1<<10 || !strings.Contains(v.Notes[0], "random phase")) {
			t.Errorf("%s: %+v", test.gates, v)
		}
	}
}

// With --gates ibm a phase is put off past each CZ, so that of an ancilla that starts as a control comes last of all.
func TestAnAncillaThatStartsAsAControlKeepsTheMirrorImage(t *testing.T) {
	for _, start := range []string{"cx d a", "x d; cx d a"} {
		compute := circuittest.Parse(start + "; rtof a b d; rtof c d e")
		p, err := gateset.Lower(t.Context(), foreign(5, slices.Concat(compute, circuittest.Parse("z e"), circuit.Inverse(compute))...), settings.GatesIBM)
		if err != nil {
			t.Fatal(err)
		}
		o := &oracle.Oracle{Gates: slices.Collect(p.Gates()), Qubits: 5, Inputs: qubitRange(0, 3), Flag: layout.NoQubit}
		if err := o.Prepare(t.Context(), check.Options{}); err != nil {
			t.Fatal(err)
		}
		if i := slices.IndexFunc(o.Lifted.Steps, func(s lift.Step) bool { return slices.Contains(s.Controls, 0) }); i >= 0 {
			t.Errorf("after %q, the middle still reads the first input: %v", start, o.Lifted.Steps)
		}
	}
}

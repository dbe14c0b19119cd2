package verify_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/verify"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/oracle"
	"github.com/qsmtc/qsmtc/internal/formulatest"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// pinned is a formula whose oracle is one Z under all its bits.
func pinned(bits int) string {
	return script(bits, "x", fmt.Sprintf("(= x (_ bv%d %d))", uint64(0x9e3779b97f4a7c15)>>(64-bits), bits))
}

func TestGatesWithNoAncillaAreProved(t *testing.T) {
	for _, c := range []struct {
		bits int
		opt  qsmtc.Options
	}{
		{64, qsmtc.Options{MaxQubits: 64}},
		{45, qsmtc.Options{MaxQubits: 45, Gates: qsmtc.GatesIBM}},
		{36, qsmtc.Options{MaxQubits: 37, Emit: qsmtc.EmitBitflip}},
		{35, qsmtc.Options{MaxQubits: 35, Gates: qsmtc.GatesCX, Emit: qsmtc.EmitGrover, Iterations: new(2)}},
		{36, qsmtc.Options{MaxQubits: 38, Emit: qsmtc.EmitCount, Precision: 2}},
	} {
		v := judge(t, formulatest.Parse(t, pinned(c.bits)), read(t, compile(t, pinned(c.bits), c.opt)), check.Options{})
		if !v.OK || v.Level != settings.VerifyProved {
			t.Errorf("%d bits, %+v: got %+v", c.bits, c.opt, v)
		}
	}
}

func TestMutantsOfAGateWithNoAncillaNeverPass(t *testing.T) {
	const bits = 35
	f, rng := formulatest.Parse(t, pinned(bits)), rand.New(rand.NewPCG(1, 7))
	p := read(t, compile(t, pinned(bits), qsmtc.Options{MaxQubits: bits}))
	gates := slices.Collect(p.Gates())
	changed := func(change func(at int, g circuit.Gate) circuit.Gate) []circuit.Gate {
		mutant := slices.Clone(gates)
		for at, g := range gates {
			mutant[at] = change(at, g)
		}
		return mutant
	}
	// The four turns of one rotation still cancel on all inputs but a few, if all are changed alike.
	stretched := func(size, by circuit.Angle) []circuit.Gate {
		return changed(func(_ int, g circuit.Gate) circuit.Gate {
			if g.Kind == circuit.P && (g.Angle() == size || g.Angle() == -size) {
				return circuit.P.By(g.Angle()+g.Angle()/size*by, g.Qubits()...)
			}
			return g
		})
	}
	const finest, overTolerance = circuit.Angle(1) << (64 - bits), circuit.Angle(1) << 31
	mutants := [][]circuit.Gate{stretched(finest, overTolerance), stretched(1<<55, overTolerance/4), stretched(1<<55, 0x1234567890abcd)}
	for range 3 {
		dropped := rng.IntN(len(gates))
		mutants = append(mutants, slices.Delete(slices.Clone(gates), dropped, dropped+1))
	}
	for i, mutant := range mutants {
		if v := judge(t, f, withGates(p, mutant), check.Options{}); v.OK || v.Counterexample == nil {
			t.Errorf("mutant %d: got %+v", i, v)
		}
	}
}

// Qiskit writes an angle below 1e-9 as 0, and all the others are then exact.
func TestAWideGateWithoutItsFinestAnglesIsRounded(t *testing.T) {
	const bits = 36
	f, p := formulatest.Parse(t, pinned(bits)), read(t, compile(t, pinned(bits), qsmtc.Options{MaxQubits: bits}))
	without := func(below float64) []circuit.Gate {
		return slices.DeleteFunc(slices.Collect(p.Gates()), func(g circuit.Gate) bool {
			return g.Kind == circuit.P && -below < g.Angle().Radians() && g.Angle().Radians() < below
		})
	}
	v := judge(t, f, foreign(bits, without(1e-9)...), check.Options{})
	if !v.OK || v.Level != settings.VerifyProved || !strings.Contains(strings.Join(v.Notes, " "), "its angles are rounded") {
		t.Errorf("someone else's: got %+v", v)
	}
	if v := judge(t, f, withGates(p, without(1e-9)), check.Options{}); v.OK {
		t.Errorf("our own: got %+v", v)
	}
	if v, _ := verify.Program(t.Context(), f, foreign(bits, without(3e-6)...), layout.Hints{}, check.Options{}); v.OK {
		t.Errorf("off by more than rounding: got %+v", v)
	}
}

// moved returns the gates with a swap after each, as three CX, and then the swaps that take the qubits home.
func moved(rng *rand.Rand, gates []circuit.Gate, qubits int) (routed []circuit.Gate) {
	places := qubitRange(0, qubits)
	swap := func(i, j int) {
		if a, b := places[i], places[j]; i != j {
			routed, places[i], places[j] = append(routed, circuit.CX.On(a, b), circuit.CX.On(b, a), circuit.CX.On(a, b)), b, a
		}
	}
	for _, g := range gates {
		routed = append(routed, g.Through(places))
		swap(rng.IntN(qubits), rng.IntN(qubits))
	}
	for q := range places {
		swap(q, slices.Index(places, circuit.Qubit(q)))
	}
	return routed
}

// A router leaves no mirror image of a wide gate that has too few clean qubits to gather its controls on.
func TestAWideGateWhoseValuesAreMovedAboutIsProved(t *testing.T) {
	const bits = 100
	rng, allOnes := rand.New(rand.NewPCG(1, 8)), script(bits, "x", fmt.Sprintf("(= (bvnot x) (_ bv0 %d))", bits))
	for _, text := range []string{allOnes, allOnes + "(declare-const borrowed Bool)"} {
		f, p := formulatest.Parse(t, text), read(t, compile(t, text, qsmtc.Options{MaxQubits: bits + 1}))
		p.Header.Settings.Device = "line:101"
		gates := moved(rng, slices.Collect(p.Gates()), p.Qubits())
		if v := judge(t, f, withGates(p, gates), check.Options{}); !v.OK || v.Level != settings.VerifyProved {
			t.Errorf("%s: got %+v", text, v)
		}
		// The prover may well manage these moves. It does not manage a router's, which take seconds to make.
		l, _ := layout.Find(f, p, layout.Hints{})
		if o, err := oracle.Read(t.Context(), f, withGates(p, gates), l, check.Options{}); err != nil || len(o.Lifted.Steps) != 2 {
			t.Errorf("%s: the steps were not summed to one Z and a global phase (error: %v)", text, err)
		}
		for _, extra := range []circuit.Gate{circuit.MCZ.On(qubitRange(1, 60)...), circuit.MCX.On(qubitRange(40, 61)...)} {
			if v := judge(t, f, withGates(p, append(slices.Clone(gates), extra)), check.Options{}); v.OK {
				t.Errorf("%s and then %v: got %+v", text, extra.Kind, v)
			}
		}
	}
}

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
		{36, qsmtc.Options{MaxQubits: 37, Gates: qsmtc.GatesCX, Emit: qsmtc.EmitBitflip}},
		{36, qsmtc.Options{MaxQubits: 36, Gates: qsmtc.GatesIBM, Emit: qsmtc.EmitGrover, Iterations: new(2)}},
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

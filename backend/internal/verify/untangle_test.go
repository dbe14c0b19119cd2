package verify_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/verify"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/formulatest"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

var partNames, comments = regexp.MustCompile(`(?m)^// (begin|end) .*$`), regexp.MustCompile(`//.*`)

func TestASearchWithNoAncillaAndNoNamesIsProved(t *testing.T) {
	const bits = 35
	text := compile(t, pinned(bits), qsmtc.Options{MaxQubits: bits, Gates: qsmtc.GatesCX, Emit: qsmtc.EmitGrover, Iterations: new(1)})
	f := formulatest.Parse(t, pinned(bits))
	for _, dropped := range []*regexp.Regexp{partNames, comments} {
		if v := judge(t, f, read(t, dropped.ReplaceAllString(text, "")), check.Options{}); !v.OK || v.Level != settings.VerifyProved || v.Rounds != 1 {
			t.Errorf("without %v: got %+v", dropped, v)
		}
	}
	other := formulatest.Parse(t, script(bits, "x", fmt.Sprintf("(= x (_ bv77 %d))", bits)))
	if v := judge(t, other, read(t, partNames.ReplaceAllString(text, "")), check.Options{}); v.OK || v.Cause != check.WrongSign {
		t.Errorf("for another formula: got %+v", v)
	}
}

func TestAWrongGuessAtItsPartsDoesNotRefuteOurOwnProgram(t *testing.T) {
	const bits = 35
	text := compile(t, pinned(bits), qsmtc.Options{MaxQubits: bits + 1, Gates: qsmtc.GatesCX, Emit: qsmtc.EmitCount, Precision: 1})
	v, err := verify.Program(t.Context(), formulatest.Parse(t, pinned(bits)), read(t, partNames.ReplaceAllString(text, "")), layout.Hints{}, check.Options{})
	if !v.OK && (err == nil || fault.KindOf(err) != fault.Limit) {
		t.Errorf("got %+v, %v", v, err)
	}
}

// soonestFirst orders gates by their depth, as a scheduler would. Each qubit's own stay in order.
func soonestFirst(gates []circuit.Gate, qubits int) []circuit.Gate {
	depths, layers := make([]int, qubits), make([][]circuit.Gate, len(gates))
	for _, g := range gates {
		depth := 0
		for _, q := range g.Qubits() {
			depth = max(depth, depths[q])
		}
		for _, q := range g.Qubits() {
			depths[q] = depth + 1
		}
		layers[depth] = append(layers[depth], g)
	}
	return slices.Concat(layers...)
}

func TestASearchWhoseHalvesOverlap(t *testing.T) {
	sum := func(total int) string { return script(20, "ab", fmt.Sprintf("(= (bvadd a b) (_ bv%d 20))", total)) }
	text := compile(t, sum(123456), qsmtc.Options{Gates: qsmtc.GatesCX, Emit: qsmtc.EmitGrover, Iterations: new(2)})
	f, p := formulatest.Parse(t, sum(123456)), read(t, comments.ReplaceAllString(text, ""))
	gates := soonestFirst(slices.Collect(p.Gates()), p.Qubits())
	if v := judge(t, f, withGates(p, gates), check.Options{}); !v.OK || v.Level != settings.VerifyProved || v.Rounds != 2 {
		t.Errorf("got %+v", v)
	}
	if v := judge(t, formulatest.Parse(t, sum(123457)), withGates(p, gates), check.Options{}); v.OK || v.Cause != check.WrongSign {
		t.Errorf("for another sum: got %+v", v)
	}
	for rng, tried := rand.New(rand.NewPCG(1, 9)), 0; tried < 10; {
		if at := rng.IntN(len(gates)); gates[at].Kind == circuit.CX {
			tried++
			if v, _ := verify.Program(t.Context(), f, withGates(p, slices.Delete(slices.Clone(gates), at, at+1)), layout.Hints{}, check.Options{}); v.OK {
				t.Errorf("without gate %d: got %+v", at, v)
			}
		}
	}
}

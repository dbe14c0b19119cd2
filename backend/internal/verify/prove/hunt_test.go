package prove

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/internal/formulatest"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// leftOpen returns what a proof with too small a budget says of a claim.
func leftOpen(t *testing.T, claim Claim, budget Budget) Result {
	t.Helper()
	result, err := Oracle(t.Context(), claim, budget)
	if err != nil || result.Status != Unknown {
		t.Fatalf("got %v, %v; want it left open", result.Status, err)
	}
	return result
}

// withoutCX drops the first CX from that place in Compute on, and so from its inverse too.
func withoutCX(c Circuit, from int) Circuit {
	at := from + slices.IndexFunc(c.Compute[from:], func(s lift.Step) bool { return len(s.Controls) == 1 })
	c.Compute = slices.Delete(slices.Clone(c.Compute), at, at+1)
	return c
}

func TestRewindingReachesALongANDBehindAKeySchedule(t *testing.T) {
	f := formulatest.Load(t, "speck32")
	c := compile(t, f, settings.OptimizeBalanced)
	// The same AND as a ladder on clean ancillas.
	ladder := []lift.Step{flip(0, 1, qubit(c.Qubits))}
	for i := range qubit(38) {
		ladder = append(ladder, flip(i+2, qubit(c.Qubits)+i, qubit(c.Qubits)+i+1))
	}
	back := slices.Clone(ladder)
	slices.Reverse(back)
	for what, needle := range map[string][]lift.Step{
		"one step": {rotate(circuit.HalfTurn, firstQubits(40)...)},
		"a ladder": slices.Concat(ladder, []lift.Step{rotate(circuit.HalfTurn, qubit(c.Qubits)+38)}, back),
	} {
		claim := Claim{Formula: f, Circuit: flat(c)}
		claim.Circuit.Qubits += 39
		claim.Circuit.Steps = slices.Insert(claim.Circuit.Steps, len(c.Compute)*9/10, needle...)
		input, err := leftOpen(t, claim, 0).Hunt.Rewind(t.Context())
		if err != nil || input == nil || !fails(claim, 0, input, false) {
			t.Errorf("%s: got %v, %v", what, input, err)
		}
	}
}

func TestSolvingOneSideRefutesAMultiplier(t *testing.T) {
	f := formulatest.Parse(t, "(declare-const p (_ BitVec 12))(declare-const q (_ BitVec 12))"+
		"(assert (= (bvmul ((_ zero_extend 12) p) ((_ zero_extend 12) q)) (_ bv14073733 24)))")
	c := compile(t, f, settings.OptimizeNone)
	claim := Claim{Formula: f, Circuit: withoutCX(c, len(c.Compute)/2)}
	input, err := leftOpen(t, claim, 0).Hunt.Solve(t.Context())
	if err != nil || input == nil || !fails(claim, 0, input, false) {
		t.Errorf("got %v, %v", input, err)
	}
}

func TestAFailedProofSaysWhereTheMatchEnds(t *testing.T) {
	f := formulatest.Load(t, "speck32")
	c := compile(t, f, settings.OptimizeBalanced)
	c.Name = func(q circuit.Qubit) string { return fmt.Sprint("q", q) }
	for _, percent := range []int{20, 70} {
		why := leftOpen(t, Claim{Formula: f, Circuit: withoutCX(c, len(c.Compute)*percent/100)}, SmallBudget).Why
		var said int
		_, about, _ := strings.Cut(why, "about ")
		if _, err := fmt.Sscan(about, &said); err != nil || said < percent-1 || said > percent+5 {
			t.Errorf("a CX dropped at %d%%: %s", percent, why)
		}
	}
}

package verify_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/verify"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/formulatest"
)

const wideBits = 44

// marking returns flat gates that negate one value of the first qubits, with the given text for an angle of pi/4.
func marking(value int, eighthTurn string) string {
	var flips, up, down string
	for i := range wideBits {
		if value>>i&1 == 0 {
			flips += fmt.Sprintf("x q[%d];", i)
		}
	}
	for i, last := 1, 0; i < wideBits; i, last = i+1, wideBits+i-1 {
		link := strings.NewReplacer("A", fmt.Sprintf("q[%d]", last), "B", fmt.Sprintf("q[%d]", i), "C", fmt.Sprintf("q[%d]", wideBits+i-1), "T", eighthTurn).
			Replace("h C;rz(T) C;cx B,C;rz(-T) C;cx A,C;rz(T) C;cx B,C;rz(-T) C;h C;")
		up, down = up+link, link+down
	}
	return flips + up + fmt.Sprintf("z q[%d];", 2*wideBits-2) + down + flips
}

func TestWideCircuitsOfOtherToolsForAnotherValue(t *testing.T) {
	f := formulatest.Parse(t, fmt.Sprintf("(declare-const x (_ BitVec %d))(assert (= x (_ bv13 %[1]d)))", wideBits))
	var spread, measures string
	for i := range wideBits {
		spread, measures = spread+fmt.Sprintf("h q[%d];", i), measures+fmt.Sprintf("measure q[%d] -> c[%[1]d];", i)
	}
	search := func(oracles ...int) string {
		text := fmt.Sprintf("creg c[%d];", wideBits) + spread
		for _, value := range oracles {
			text += marking(value, "pi/4") + spread + marking(0, "pi/4") + spread
		}
		return text + measures
	}
	const right, wrong, undecided = "right", "wrong", "undecided"
	for what, c := range map[string]struct{ gates, want string }{
		"a search":                         {search(13, 13), right},
		"a search for another value":       {search(11, 11), wrong},
		"a search that changes its mind":   {search(11, 13), undecided},
		"three decimals":                   {marking(13, "0.785"), undecided},
		"three decimals and another value": {marking(11, "0.785"), wrong},
	} {
		p := read(t, fmt.Sprintf(`OPENQASM 2.0;include "qelib1.inc";qreg q[%d];`, 2*wideBits-1)+c.gates)
		v, err := verify.Program(t.Context(), f, p, layout.Hints{}, check.Options{})
		var got string
		switch {
		case err != nil && fault.KindOf(err) == fault.Limit:
			got = undecided
		case v.OK:
			got = right
		case v.Cause == check.WrongSign && (v.Counterexample[0].Int64() == 11 || v.Counterexample[0].Int64() == 13):
			got = wrong
		}
		if got != c.want {
			t.Errorf("%s: %+v, %v; want it %s", what, v, err, c.want)
		}
	}
}

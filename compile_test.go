package qsmtc

import (
	"bytes"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc/internal/formulatest"
)

// The circuit in memory stays right here, so only a check of the text itself can object.
func TestOwnTextFailingItsCheckIsABug(t *testing.T) {
	for tail, want := range map[string]string{
		"z v_a[0];\n":  "is wrong: wrong sign",
		"z v_c[0];\n":  "cannot be checked",
		"x v_b[3];\n":  "is wrong: changed input",
		"// comment\n": "",
	} {
		c, err := compileFormula(t.Context(), "", formulatest.Load(t, "less4"), Options{})
		if err != nil {
			t.Fatal(err)
		}
		c.result.Program = append(bytes.Clone(c.result.Program), tail...)
		if err := c.check(t.Context()); (err == nil) != (want == "") || err != nil && (KindOf(err) != KindBug || !strings.Contains(err.Error(), want)) {
			t.Errorf("after %q: got %v, want %q", tail, err, want)
		}
	}
}

package main

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// shownNotes returns the notes and warnings on standard error, as JSON has them.
func shownNotes(stderr string) (notes []string) {
	for _, found := range regexp.MustCompile(`(?m)^(?:note: (.*)|(warning: .*)(?:\n +(try .*))?)$`).FindAllStringSubmatch(stderr, -1) {
		notes = append(notes, strings.TrimSuffix(found[1]+found[2]+"; "+found[3], "; "))
	}
	return notes
}

func TestJSONHasEveryNoteOfTheText(t *testing.T) {
	sandbox(t)
	save(t, "f.smt2", "(declare-const a (_ BitVec 5))(declare-const b (_ BitVec 5))(assert (= (bvmul a b) #b00111))(assert (bvult a b))")
	save(t, "twice.smt2", "(declare-const a Bool)(assert a)(check-sat)(assert (not a))(check-sat)")
	save(t, "none.smt2", "(declare-const a Bool)(assert (and a (not a)))")
	save(t, "a.qasm", `OPENQASM 2.0;include "qelib1.inc";qreg q[1];x q[0];z q[0];x q[0];`)
	save(t, "counts.json", `{"001": 5, "111": 5}`)
	expect(t, 0, "f.smt2 --emit count --precision 3 -o count.qasm")
	for command, caveat := range map[string]string{
		"f.smt2 --emit grover --gates cx --iterations 9 -o g.qasm --report -": "qiskit.qasm3.load takes",
		"f.smt2 --emit grover --iterations 2 -o g.qasm --report -":            "for today's hardware",
		"verify twice.smt2 a.qasm --json":                                     "global phase",
		"diff a.qasm a.qasm --json":                                           "neither file names",
		"solve none.smt2 --all --plot p.svg --json":                           "no solution to plot",
		"count twice.smt2 --json":                                             "--query",
		"estimate f.smt2 --solutions 1 --json":                                "but the formula has",
		"decode f.smt2 count.qasm counts.json --json":                         "allows for no noise",
	} {
		got := expect(t, 0, command, caveat)
		var result struct{ Notes []string }
		if err := json.Unmarshal([]byte(got.stdout), &result); err != nil || !slices.Equal(result.Notes, shownNotes(got.stderr)) {
			t.Errorf("%s: the JSON has %q (%v), and the text\n%s", command, result.Notes, err, got.stderr)
		}
	}
}

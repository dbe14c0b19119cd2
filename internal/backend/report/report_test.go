package report

import (
	"slices"
	"testing"

	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

func TestChange(t *testing.T) {
	c := Change{Old: Cost{Qubits: 9, CX: 1000, Depth: 40}, New: Cost{Qubits: 9, CX: 750, T: 4, Depth: 41}}
	for _, form := range [][2]string{
		{c.Line(), "two-qubit gates 1000 -> 750, T gates 0 -> 4, depth 40 -> 41"},
		{Change{c.Old, c.Old}.Line(), "the costs are the same"},
		{c.Text(), `                  old   new  change
qubits              9     9  0
two-qubit gates  1000   750  -250 (-25.0%)
T gates             0     4  +4
depth              40    41  +1 (+2.5%)
`},
		{c.Markdown(), `| Cost | Old | New | Change |
|---|--:|--:|--:|
| qubits | 9 | 9 | 0 |
| two-qubit gates | 1000 | 750 | -250 (-25.0%) |
| T gates | 0 | 4 | +4 |
| depth | 40 | 41 | +1 (+2.5%) |
`},
	} {
		if form[0] != form[1] {
			t.Errorf("got\n%s\nwant\n%s", form[0], form[1])
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	for _, c := range []struct{ text, printable, markdown string }{
		{"größe", "größe", "größe"},
		{"a\nb\x1b[2J\u202e", `a\nb\x1b[2J\u202e`, `a\\nb\\x1b\[2J\\u202e`},
		{"|</b>*`&|", "|</b>*`&|", `&#124;&#60;/b&#62;\*&#96;&#38;&#124;`},
	} {
		if got := Printable(c.text); got != c.printable {
			t.Errorf("Printable(%q) = %s", c.text, got)
		}
		if got := MarkdownText(c.text); got != c.markdown {
			t.Errorf("MarkdownText(%q) = %s", c.text, got)
		}
	}
}

func TestByAssertionCountsEachCall(t *testing.T) {
	p := &qasm.Program{Notes: new(circuit.Notes)}
	gate := func(kind circuit.Kind, assertion int) circuit.Gate {
		qubits := []circuit.Qubit{0, 1, 2}[:kind.Info().Qubits]
		return circuit.Gate{Kind: kind, Qubits: qubits, Note: p.Notes.Add(circuit.Note{Assertion: assertion})}
	}
	oracle := &qasm.Definition{Qubits: 3, Gates: []circuit.Gate{gate(circuit.RTof, 2), gate(circuit.CZ, 0)}}
	p.Add(gate(circuit.CCX, 1))
	p.Call(oracle)
	p.Call(oracle)
	want := []Share{{CX: 2}, {CX: 6, T: 7, Toffoli: 1}, {CX: 6, T: 8, Toffoli: 2}, {}}
	if got := ByAssertion(p, 3); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

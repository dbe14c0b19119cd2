package whole

import (
	"iter"
	"slices"
	"sort"
	"strings"

	"github.com/qsmtc/qsmtc/backend/internal/verify/oracle"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// text numbers the gates that a program runs, without writing out its calls.
type text struct {
	body   []circuit.Statement
	starts []int // of each statement, and then the end
}

func newText(p *circuit.Program) text {
	t := text{body: p.Body, starts: make([]int, len(p.Body)+1)}
	for i, s := range p.Body {
		t.starts[i+1] = t.starts[i] + s.Size()
	}
	return t
}

// flattened returns the same gates as one statement of its own, whose gates may be put in another order.
func (t text) flattened() text {
	return text{body: []circuit.Statement{{Gates: t.slice(0, t.end())}}, starts: []int{0, t.end()}}
}

func (t text) end() int { return t.starts[len(t.body)] }

// statementOf returns the statement that runs a gate, and the gate's place in it.
func (t text) statementOf(gate int) (statement, offset int) {
	statement = sort.SearchInts(t.starts, gate+1) - 1
	return statement, gate - t.starts[statement]
}

// between yields gates with their numbers.
func (t text) between(from, to int) iter.Seq2[int, circuit.Gate] {
	return func(yield func(int, circuit.Gate) bool) {
		for from < to {
			i, offset := t.statementOf(from)
			s, gates := t.body[i], t.body[i].Gates
			if s.Call != nil {
				gates = s.Call.Gates
			}
			for _, g := range gates[offset:min(len(gates), offset+to-from)] {
				if s.Call != nil {
					g = g.Through(s.Qubits)
				}
				if from++; !yield(from-1, g) {
					return
				}
			}
		}
	}
}

// repeats reports whether the gates from one number to another are followed by the same again.
func (t text) repeats(from, to int) bool {
	length := to - from
	if to+length > t.end() {
		return false
	}
	for from < to {
		i, first := t.statementOf(from)
		j, second := t.statementOf(from + length)
		a, b := t.body[i], t.body[j]
		n := min(to-from, a.Size()-first, b.Size()-second)
		sameCall := a.Call != nil && a.Call == b.Call && first == second && slices.Equal(a.Qubits, b.Qubits)
		if !sameCall && !oracle.SameGates(t.slice(from, from+n), t.slice(from+length, from+length+n)) {
			return false
		}
		from += n
	}
	return true
}

func (t text) slice(from, to int) []circuit.Gate {
	gates := make([]circuit.Gate, 0, to-from)
	for _, g := range t.between(from, to) {
		gates = append(gates, g)
	}
	return gates
}

// Labelled reports whether a statement calls a gate whose name holds the word. Names only ever guide a check.
func Labelled(s circuit.Statement, word string) bool {
	return s.Call != nil && strings.Contains(strings.ToLower(s.Call.Name), word)
}

// nextCall returns where the next call starts and ends, if its name holds the word and only one-qubit gates precede it.
func (t text) nextCall(from int, word string) (start, end int, found bool) {
	for i := sort.SearchInts(t.starts, from); i < len(t.body); i++ {
		switch s := t.body[i]; {
		case Labelled(s, word):
			return t.starts[i], t.starts[i+1], true
		case s.Call != nil && s.Size() > 0 || slices.ContainsFunc(s.Gates, oracle.Entangles):
			return 0, 0, false
		}
	}
	return 0, 0, false
}

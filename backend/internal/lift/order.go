package lift

import (
	"context"
	"errors"
	"slices"

	"github.com/qsmtc/qsmtc/ir/circuit"
)

// meetings lists qubits as their values first meet in a product, wherever CX gates have moved them by then.
// As variables in that order, the factors of a product are near each other, which keeps decision diagrams small.
type meetings struct {
	order   []circuit.Qubit
	waiting map[circuit.Qubit]bool
	holds   []parity // by wire: the values that it holds, or at least those that are waiting
}

var errAllMet = errors.New("every qubit has its place")

// orderOfMeeting returns the qubits that meet others in the gates, as far as lifting shows. It is only a guess.
func orderOfMeeting(ctx context.Context, gates []circuit.Gate, qubits int) []circuit.Qubit {
	m := meetings{waiting: map[circuit.Qubit]bool{}, holds: make([]parity, qubits)}
	for i := range gates {
		for _, q := range gates[i].Qubits() {
			if m.holds[q] == nil {
				m.holds[q], m.waiting[q] = parity{q}, true
			}
		}
	}
	_ = Stretches(ctx, slices.Values(gates), qubits, m.follow) // an error only ends the list
	return m.order
}

func (m *meetings) follow(stretch Stretch) error {
	for _, s := range stretch.Steps {
		switch {
		case s.Target == NoTarget:
			if m.isProduct(s) {
				m.meet(s.Controls...)
			}
		case len(s.Controls) == 1:
			m.holds[s.Target] = m.holds[s.Target].xor(m.holds[s.Controls[0]])
		case len(s.Controls) > 1:
			m.meet(s.Controls...)
			m.meet(s.Target)
		}
	}
	for _, mix := range stretch.Mixes {
		m.meet(mix.Controls...)
	}
	if len(m.waiting) == 0 {
		return errAllMet
	}
	return nil
}

// isProduct reports whether a phase is finer than a Clifford gate's, and reads several values.
func (m *meetings) isProduct(phase Step) bool {
	several := len(phase.Controls) > 1 || len(phase.Controls) == 1 && len(m.holds[phase.Controls[0]]) > 1
	return several && phase.Angle%circuit.QuarterTurn != 0
}

func (m *meetings) meet(wires ...circuit.Qubit) {
	for _, w := range wires {
		for _, q := range m.holds[w] {
			if m.waiting[q] {
				m.order = append(m.order, q)
				delete(m.waiting, q)
			}
		}
		m.holds[w] = nil
	}
}

package layers

import (
	"slices"

	"github.com/qsmtc/qsmtc/ir/circuit"
)

// Where a superposed wire trades places with a classical one, they are entangled between two CX. As in package lift,
// but in integers: with K for an H on both wires, CZ K CZ is K CZ K and then a swap.

// crossingReach is how many gates are searched for the second CX.
const crossingReach = 1 << 10

// nothing stands in for a gate that has been taken ahead of its turn.
var nothing = circuit.PhaseGate(0)

// word is one-qubit gates in a row: a global phase, p(before), and then either X if flipped, or H and p(after) if crossed.
type word struct {
	global, before, after circuit.Angle
	flipped, crossed      bool
	deep                  bool // they have no such form
}

func (w *word) aboutZ(angle circuit.Angle, qubits ...circuit.Qubit) {
	switch {
	case len(qubits) == 0:
		w.global += angle
	case w.crossed:
		w.after += angle
	case w.flipped:
		w.global, w.before = w.global+angle, w.before-angle
	default:
		w.before += angle
	}
}

func (w *word) hadamard(circuit.Qubit) {
	switch {
	case w.flipped: // H X = Z H
		w.crossed, w.flipped, w.after = true, false, circuit.HalfTurn
	case !w.crossed:
		w.crossed = true
	case 2*w.after == 0: // H Z H = X
		w.crossed, w.flipped, w.after = false, w.after != 0, 0
	case 4*w.after == 0: // H S H = e^(i pi/4) Sdg H Sdg
		w.global, w.before, w.after = w.global+w.after/2, w.before-w.after, -w.after
	default:
		w.deep = true
	}
}

func isPaired(g circuit.Gate) bool { return g.Kind == circuit.CX || g.Kind == circuit.CZ }

// toCZ gives the H that stands on either side of the CZ in a paired gate, if it is on q.
func toCZ(to taker, paired circuit.Gate, q circuit.Qubit) {
	if paired.Kind == circuit.CX && q == paired.Target() {
		to.hadamard(q)
	}
}

// takePaired takes the first of the gates, which is a CX or a CZ, and any later ones that make a crossing with it.
func (s *state) takePaired(gates []circuit.Gate) {
	first := gates[0]
	toCZ(s, first, first.Target())
	if pair := first.Qubits(); s.settle(pair...) || !s.cross(gates) {
		s.aboutZ(circuit.HalfTurn, pair...)
		toCZ(s, first, first.Target())
	}
}

// cross takes the rest of the first gate from its CZ on, and the gates on its wires up to the next such gate, if they
// are a crossing. It reports whether they were.
func (s *state) cross(gates []circuit.Gate) bool {
	pair := [2]circuit.Qubit(gates[0].Qubits())
	var taken []int
	for i := 1; i < min(len(gates), crossingReach); i++ {
		if on := gates[i].Qubits(); slices.Contains(on, pair[0]) || slices.Contains(on, pair[1]) {
			if taken = append(taken, i); len(on) > 1 {
				break
			}
		}
	}
	if len(taken) == 0 {
		return false
	}
	last := gates[taken[len(taken)-1]]
	var words [2]word
	for i, q := range pair {
		if !isPaired(last) || !slices.Contains(last.Qubits(), q) {
			return false
		}
		toCZ(&words[i], gates[0], q)
		for _, at := range taken[:len(taken)-1] {
			if gates[at].Target() == q {
				give(&words[i], gates[at])
			}
		}
		if toCZ(&words[i], last, q); words[i].deep || !words[i].crossed {
			return false
		}
	}
	for _, at := range taken {
		gates[at] = nothing
	}
	for i, q := range pair {
		s.aboutZ(words[i].global)
		s.aboutZ(words[i].before, q)
		s.hadamard(q)
	}
	s.aboutZ(circuit.HalfTurn, pair[:]...)
	s.exchange(pair[0], pair[1])
	for i, q := range pair {
		s.hadamard(q)
		s.aboutZ(words[i].after, q)
		toCZ(s, last, q)
	}
	return true
}

// Package layers finds the phase that some gates put on each basis state, if they keep them all.
//
// It is for what the frames of package lift cannot hold. A frame is a table, so it reads only a few wires, but a gate on
// forty qubits with no ancilla turns its target by the AND of twenty, or by a sum of forty angles. Here decision
// diagrams stand in for the tables, and all arithmetic is in integers.
//
// Every gate is made of H and of phases. So a wire is |0>, and then layers with an H between each two. A layer is a
// phase and then a flip, both of them functions of the basis state that the gates started on. Here is a Toffoli on c:
//
//	gate          layers of c
//	              flip c
//	h c           flip c,  H,  nothing
//	ccz a, b, c   flip c,  H,  phase pi ab
//	h c           flip c ^ ab
//
// The last line is H Z H = X. It applies whenever the diagram of a phase shows only 0 and pi, whichever gates added up
// to that. A wire with one layer is classical, and all wires of a gate but one have to be.
//
// A layer reads only wires that were classical after it began, so it is also a one-qubit gate that they control.
// Rounding its phase thus moves the gates, as an operator, by no more than it moves any one value.
package layers

import (
	"context"

	"github.com/qsmtc/qsmtc/backend/internal/lift/evbdd"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

const (
	// The diagrams get so many steps for each gate and variable, and at most a number that takes about 2 s and 300 MB.
	stepsEach = 16
	maxSteps  = 1 << 22

	// With more terms than this, the result would take longer to run than the gates.
	gatesPerTerm, freeTerms = 4, 64

	pollEvery = 1 << 8

	// A phase that is no sign is rounded to multiples of faultStep, 2^-36 turns, so that its noise makes no more terms.
	faultStep circuit.Angle = 1 << 28
)

// Phase is the global phase, plus the sum of the terms.
type Phase struct {
	Global circuit.Angle
	Terms  []evbdd.Term
	Qubits []circuit.Qubit // by variable
	Error  float64         // bounds the distance from the gates, as operators
}

// Options say which basis states to follow, and how exactly.
type Options struct {
	Qubits  int
	Zeros   []circuit.Qubit // start at 0, and the others at any value
	Order   []circuit.Qubit // the qubits to take as the first variables. Any order is right, but few keep the diagrams small
	MayMove float64         // by rounding, in radians in all. It rounds if the phases are then signs
}

// variables returns all the qubits but the zeros.
func (opt Options) variables() (order []circuit.Qubit) {
	taken := make([]bool, opt.Qubits)
	for _, q := range opt.Zeros {
		taken[q] = true
	}
	take := func(q circuit.Qubit) {
		if !taken[q] {
			taken[q], order = true, append(order, q)
		}
	}
	for _, q := range opt.Order {
		take(q)
	}
	for q := range circuit.Qubit(opt.Qubits) {
		take(q)
	}
	return order
}

// PhaseOf returns what the gates do, or nil if it does not find that they keep every basis state.
func PhaseOf(ctx context.Context, gates []circuit.Gate, opt Options) (*Phase, error) {
	gates = hastened(gates, opt.Qubits)
	order := opt.variables()
	s := newState(evbdd.New(min(maxSteps, stepsEach*len(gates)*len(order))), order, opt)
	for i := 0; i < len(gates) && !s.failed(); i++ {
		switch g := gates[i]; {
		case i%pollEvery == 0 && ctx.Err() != nil:
			return nil, ctx.Err()
		case isPaired(g):
			s.takePaired(gates[i:])
		case g.Kind == circuit.Swap:
			s.exchange(g.Qubits()[0], g.Qubits()[1])
		default:
			give(s, g)
		}
	}
	if !s.isBack() {
		return nil, s.Err()
	}
	global, terms, few := s.Terms(s.roundedPhase(), freeTerms+len(gates)/gatesPerTerm)
	if !few || s.failed() {
		return nil, s.Err()
	}
	return &Phase{Global: global, Terms: terms, Qubits: order, Error: s.moved}, nil
}

// roundedPhase returns the phase of the whole state, as coarsely as it may.
func (s *state) roundedPhase() evbdd.Func {
	phase := s.phase.Total()
	for _, step := range [...]circuit.Angle{circuit.HalfTurn, faultStep} {
		if rounded, moved := s.Round(phase, step); s.moved+moved <= s.mayMove {
			s.moved += moved
			return rounded
		}
	}
	return phase
}

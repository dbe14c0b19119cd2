package layers

import (
	"math"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/lift/evbdd"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// layer is e^(i common) diag(1, e^(i phase)), and then X where the bit flip is 1.
// The first layer of a wire acts on |0>, and has only a flip.
type layer struct{ common, phase, flip evbdd.Func }

// state is what some gates make of each basis state: a phase, times a state for each wire.
type state struct {
	*evbdd.Table
	start []evbdd.Func // by wire
	wires [][]layer
	phase *evbdd.Sum

	moved, mayMove float64 // by rounding, in radians
	entangled      bool    // by some gate, so that the rest means nothing
}

// newState starts on the basis states, with the qubits of the order as the variables 0, 1 and so on, and the others at 0.
func newState(t *evbdd.Table, order []circuit.Qubit, opt Options) *state {
	s := &state{Table: t, start: make([]evbdd.Func, opt.Qubits), phase: t.NewSum(), mayMove: opt.MayMove}
	for v, q := range order {
		s.start[q] = t.Variable(v)
	}
	for _, bit := range s.start {
		s.wires = append(s.wires, []layer{{flip: bit}})
	}
	return s
}

// isBack reports whether each wire is as it started.
func (s *state) isBack() bool {
	for q := range circuit.Qubit(len(s.wires)) {
		if s.failed() || !s.settle(q) || s.top(q).flip != s.start[q] {
			return false
		}
	}
	return true
}

func (s *state) failed() bool { return s.entangled || s.Full() }

func (s *state) top(q circuit.Qubit) *layer { return &s.wires[q][len(s.wires[q])-1] }

func (s *state) superposed(q circuit.Qubit) bool { return len(s.wires[q]) > 1 }

func (s *state) exchange(a, b circuit.Qubit) { s.wires[a], s.wires[b] = s.wires[b], s.wires[a] }

// aboutZ applies the angle where all the qubits are 1.
func (s *state) aboutZ(angle circuit.Angle, qubits ...circuit.Qubit) {
	if len(qubits) == 0 {
		s.phase.Add(evbdd.Constant(angle))
		return
	}
	target := qubits[0]
	for _, q := range qubits[1:] {
		if s.entangled = s.entangled || !s.settle(target, q); s.superposed(q) {
			target = q
		}
	}
	where := evbdd.True
	for _, q := range qubits {
		if q != target {
			where = s.Where(where, s.top(q).flip)
		}
	}
	s.turn(target, s.Where(where, evbdd.Constant(angle)))
}

// turn applies diag(1, e^(i by)). Behind a flip, that is a common phase and the opposite turn.
func (s *state) turn(q circuit.Qubit, by evbdd.Func) {
	top := s.top(q)
	flipped := s.Where(top.flip, by)
	if s.addCommon(q, flipped); s.superposed(q) {
		top.phase = s.Add(top.phase, s.Add(by, s.Times(flipped, -2)))
	}
}

func (s *state) flip(q circuit.Qubit, where evbdd.Func) {
	s.top(q).flip = s.Add(s.top(q).flip, where)
}

// addCommon turns the whole state. A layer keeps that to itself while it lasts, since most of it cancels by then.
func (s *state) addCommon(q circuit.Qubit, by evbdd.Func) {
	if top := s.top(q); s.superposed(q) {
		top.common = s.Add(top.common, by)
	} else {
		s.phase.Add(by)
	}
}

// hadamard starts a layer, unless the last one can pass through the H below it:
//
//	H X^b Z^a H  =  Z^b X^a        H X^b S Z^a H  =  e^(i pi/4) Z^b Sdg H Sdg X^a
func (s *state) hadamard(q circuit.Qubit) {
	top := *s.top(q)
	if !s.superposed(q) || !s.VariesAsBit(top.phase) || top.phase.Offset%circuit.QuarterTurn != 0 {
		s.wires[q] = append(s.wires[q], layer{})
		return
	}
	quarter := top.phase.Offset & circuit.QuarterTurn
	top.phase.Offset -= quarter
	s.wires[q] = s.wires[q][:len(s.wires[q])-1]
	s.addCommon(q, top.common)
	s.flip(q, top.phase)
	if quarter != 0 {
		s.turn(q, evbdd.Constant(-quarter))
		s.wires[q] = append(s.wires[q], layer{common: evbdd.Constant(circuit.EighthTurn), phase: evbdd.Constant(-quarter)})
	}
	s.turn(q, top.flip)
}

// settle reports whether one of the wires is classical, if need be after some rounding: a file cannot hold the finest
// angles, and without them a wire may come back only nearly.
func (s *state) settle(qubits ...circuit.Qubit) bool {
	for !slices.ContainsFunc(qubits, func(q circuit.Qubit) bool { return !s.superposed(q) }) {
		r := s.leastRounding(qubits)
		if s.moved+r.moved > s.mayMove || s.Full() {
			return false
		}
		s.round(r)
	}
	return true
}

// rounding is a change to the phase of a layer, after which it passes through the H below it.
type rounding struct {
	wire  circuit.Qubit
	layer int
	phase evbdd.Func
	moved float64
}

// leastRounding looks at the layers that lie between two H. If there is none, it returns an infinite move.
func (s *state) leastRounding(qubits []circuit.Qubit) rounding {
	least := rounding{moved: math.Inf(1)}
	for _, q := range qubits {
		for at := 1; at < len(s.wires[q])-1; at++ {
			phase, moved := s.Round(s.wires[q][at].phase, circuit.HalfTurn)
			offset := evbdd.Nearest(phase.Offset, circuit.QuarterTurn)
			moved += math.Abs((offset - phase.Offset).Radians())
			if phase.Offset = offset; moved < least.moved {
				least = rounding{q, at, phase, moved}
			}
		}
	}
	return least
}

// round makes the change, and takes the later layers again as gates.
func (s *state) round(r rounding) {
	q, later := r.wire, slices.Clone(s.wires[r.wire][r.layer+1:])
	s.wires[q], s.moved = s.wires[q][:r.layer+1], s.moved+r.moved
	s.top(q).phase = r.phase
	for _, next := range later {
		s.hadamard(q)
		s.addCommon(q, next.common)
		s.turn(q, next.phase)
		s.flip(q, next.flip)
	}
}

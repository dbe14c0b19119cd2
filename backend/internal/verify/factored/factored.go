// Package factored runs any gates on one basis state, however many qubits they have.
package factored

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/trial"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

const (
	maxEntangled = 20    // qubits in one factor
	negligible   = 1e-11 // amplitudes below this are dropped, and added to the error
	gateRounding = 0x1p-49
)

// State runs any gates on one basis state. It keeps the state as a product, and splits a qubit off again as soon
// as it is no longer entangled. Fourier arithmetic entangles only a few at a time, however many it superposes.
type State struct {
	alone   [][2]complex128 // the state of each qubit that is in no factor
	factors []*factor       // by qubit
	phase   complex128
	Error   float64
	Work    trial.Work
	spare   []*factor

	Budget trial.Work // if positive, a run that takes more ends in ErrBudget
}

// ErrBudget says that a run was given up.
var ErrBudget = errors.New("the run takes more than its budget")

// factor is the joint state of some qubits. Bit i of an index is qubits[i].
type factor struct {
	qubits     []circuit.Qubit
	amplitudes []complex128
}

func New(qubits int) *State {
	return &State{alone: make([][2]complex128, qubits), factors: make([]*factor, qubits)}
}

// Run applies the gates to the basis state in which just the given qubits are 1.
func (s *State) Run(ctx context.Context, gates []circuit.Gate, ones []circuit.Qubit) error {
	clear(s.factors)
	for q := range s.alone {
		s.alone[q] = [2]complex128{1, 0}
	}
	for _, q := range ones {
		s.alone[q] = [2]complex128{0, 1}
	}
	s.phase, s.Error, s.Work = 1, 0, trial.Work(len(s.alone))
	for i, poll := 0, s.Work; i < len(gates); i++ {
		if s.Budget > 0 && s.Work > s.Budget {
			return ErrBudget
		}
		if s.Work >= poll {
			if poll = s.Work + trial.ChunkWork; ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if !s.apply(gates[i]) {
			return fault.New(fault.Limit, "cannot simulate this circuit: by gate %d it entangles more than %d qubits on one input", i+1, maxEntangled).
				Hint("an oracle must map basis states to basis states; if this one does, export it before it is transpiled")
		}
	}
	return nil
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// is reports whether a qubit certainly has the value.
func (s *State) is(q circuit.Qubit, value int) bool {
	if s.factors[q] != nil || norm(s.alone[q][1-value]) > negligible*negligible {
		return false
	}
	if other := &s.alone[q][1-value]; *other != 0 {
		s.Error, *other = s.Error+math.Sqrt(norm(*other)), 0
	}
	return true
}

// bodies has the definition of each kind of gate that has one.
var bodies = func() (bodies [circuit.NumKinds][]circuit.Gate) {
	for kind := range circuit.NumKinds {
		bodies[kind] = kind.Body()
	}
	return bodies
}()

// apply takes one gate, unless that would entangle too many qubits.
func (s *State) apply(g circuit.Gate) bool {
	var room [4]circuit.Qubit
	if lift.Compound(g.Kind) {
		for _, part := range bodies[g.Kind] {
			qubits := room[:0]
			for _, q := range part.Qubits() {
				qubits = append(qubits, g.Qubits()[q])
			}
			if !s.controlled(part, qubits) {
				return false
			}
		}
		return true
	}
	return s.controlled(g, g.Qubits())
}

func (s *State) controlled(g circuit.Gate, qubits []circuit.Qubit) bool {
	var room [4]circuit.Qubit
	s.Work += 4
	symmetric := len(qubits) != 1 && g.Kind.Diagonal()
	open := room[:0] // the controls that may or may not be 1, and the target
	for i, q := range qubits {
		switch {
		case i == len(qubits)-1 && !symmetric:
			open = append(open, q)
		case s.is(q, 0):
			return true
		case !s.is(q, 1):
			open = append(open, q)
		}
	}
	m := lift.MatrixOf(g)
	s.Error += gateRounding
	if len(open) == 0 {
		s.phase *= m[1][1]
		return true
	}
	target := open[len(open)-1]
	if len(open) == 1 && s.factors[target] == nil {
		a := &s.alone[target]
		a[0], a[1] = m[0][0]*a[0]+m[0][1]*a[1], m[1][0]*a[0]+m[1][1]*a[1]
		return true
	}

	f := s.join(open)
	if f == nil {
		return false
	}
	mask, bit := 0, 0
	for _, q := range open {
		bit = 1 << slices.Index(f.qubits, q)
		mask |= bit
	}
	for i := mask; i < len(f.amplitudes); i = (i + 1) | mask {
		a0, a1 := f.amplitudes[i^bit], f.amplitudes[i]
		f.amplitudes[i^bit], f.amplitudes[i] = m[0][0]*a0+m[0][1]*a1, m[1][0]*a0+m[1][1]*a1
	}
	s.Work += trial.Work(len(open) * (8 + len(f.amplitudes)))
	// A gate does not change how entangled the other qubits are.
	for i := 0; len(open) > 1 && i < len(open) && s.factors[open[i]] != nil; i++ {
		s.split(open[i])
	}
	return true
}

// join puts the qubits in one factor, or returns nil if it would be too large.
func (s *State) join(qubits []circuit.Qubit) *factor {
	f := s.factors[qubits[0]]
	if f == nil {
		if len(s.spare) == 0 {
			s.spare = append(s.spare, new(factor))
		}
		f, s.spare = s.spare[len(s.spare)-1], s.spare[:len(s.spare)-1]
		f.qubits, f.amplitudes = f.qubits[:0], append(f.amplitudes[:0], 1)
	}
	for i, q := range qubits {
		added, amplitudes := qubits[i:i+1], s.alone[q][:]
		if other := s.factors[q]; other == f {
			continue
		} else if other != nil {
			added, amplitudes = other.qubits, other.amplitudes
		}
		if len(f.qubits)+len(added) > maxEntangled {
			return nil
		}
		size := len(f.amplitudes)
		f.amplitudes = slices.Grow(f.amplitudes, size*(len(amplitudes)-1))[:size*len(amplitudes)]
		for high, a := range slices.Backward(amplitudes) {
			for low := range size {
				f.amplitudes[high*size+low] = a * f.amplitudes[low]
			}
		}
		for _, q := range added {
			f.qubits, s.factors[q] = append(f.qubits, q), f
		}
	}
	return f
}

// split takes a qubit out of its factor, if it is not entangled with the rest.
func (s *State) split(q circuit.Qubit) {
	f := s.factors[q]
	at := slices.Index(f.qubits, q)
	bit, a := 1<<at, f.amplitudes
	// If it is not, every pair of amplitudes is a multiple of its state, and the largest pair shows that best.
	var own [2]complex128
	largest := 0.0
	for i := bit; i < len(a); i = (i + 1) | bit {
		if size := norm(a[i^bit]) + norm(a[i]); size > largest {
			own, largest = [2]complex128{a[i^bit], a[i]}, size
		}
	}
	scale := complex(1/math.Sqrt(largest), 0)
	own[0], own[1] = own[0]*scale, own[1]*scale
	left := 0.0
	for i := bit; i < len(a); i = (i + 1) | bit {
		if left += norm(own[0]*a[i] - own[1]*a[i^bit]); left > negligible*negligible {
			return
		}
	}
	f.amplitudes = a[:0]
	for i := bit; i < len(a); i = (i + 1) | bit {
		f.amplitudes = append(f.amplitudes, cmplx.Conj(own[0])*a[i^bit]+cmplx.Conj(own[1])*a[i])
	}
	f.qubits = slices.Delete(f.qubits, at, at+1)
	s.alone[q], s.factors[q], s.Error = own, nil, s.Error+math.Sqrt(left)+gateRounding
	if len(f.qubits) == 1 {
		s.alone[f.qubits[0]], s.factors[f.qubits[0]] = [2]complex128(f.amplitudes), nil
		s.spare = append(s.spare, f)
	}
}

// Likeliest returns the likeliest basis state, its phase, and for each qubit the amplitude of its other value.
func (s *State) Likeliest() (values []bool, phase circuit.Angle, strays []float64) {
	values, strays = make([]bool, len(s.alone)), make([]float64, len(s.alone))
	total := s.phase
	for q := range s.alone {
		f := s.factors[q]
		if f == nil {
			f = &factor{[]circuit.Qubit{circuit.Qubit(q)}, s.alone[q][:]}
		} else if int(f.qubits[0]) != q {
			continue
		}
		best := 0
		for i, a := range f.amplitudes {
			if norm(a) > norm(f.amplitudes[best])+negligible {
				best = i
			}
		}
		total *= f.amplitudes[best] / complex(math.Sqrt(norm(f.amplitudes[best])), 0)
		for at, member := range f.qubits {
			chance := 0.0
			for i, a := range f.amplitudes {
				if (i^best)>>at&1 == 1 {
					chance += norm(a)
				}
			}
			values[member], strays[member] = best>>at&1 == 1, math.Sqrt(chance)
		}
	}
	return values, lift.AngleOf(total), strays
}

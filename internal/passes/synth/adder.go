package synth

import (
	"slices"

	"github.com/qsmtc/qsmtc/internal/ir/circuit"
)

// position is one bit of an in-place addition.
type position struct {
	target *signal // alone on its wire; it becomes the sum
	addend *signal // constant, or on a wire that the addition restores
	carry  spare   // where the carry out goes if the addend is constant
}

// add computes x + y + carry with Cuccaro's adder, drops the operands, and returns the bits of the sum.
// At each position it overwrites an operand that nothing else needs, or else a copy.
func (m *machine) add(x, y []*signal, carry *signal) []*signal {
	last := len(x) - 1
	top := m.track(x[last].xor(y[last].form), urgent) // no carry leaves it, so XOR does
	m.drop(x[last], y[last])
	if !m.own(top) {
		top = m.copyOnto(top, m.take())
	}
	positions := make([]position, last)
	for i := last - 1; i >= 0; i-- {
		positions[i] = m.chooseTarget(x[i], y[i])
	}
	if len(carry.wires) == 0 {
		carry, positions[0].addend = positions[0].addend, carry
	}

	operands := []**signal{&carry}
	for i := range positions {
		if p := &positions[i]; len(p.addend.wires) > 0 {
			operands = append(operands, &p.addend)
		} else if i < last-1 {
			p.carry = m.take()
			defer m.giveBack(p.carry)
		}
	}
	var copies []loan
	for _, operand := range m.spread(operands) {
		original, scratch := m.track((*operand).form, live), m.take()
		*operand = m.copyOnto(*operand, scratch)
		copies = append(copies, loan{*operand, original, scratch})
	}
	m.spread(operands)

	m.ripple(positions, m.upright(carry), m.upright(top))
	for _, c := range copies {
		m.uncopy(c)
	}
	m.drop(carry)
	sum := make([]*signal, 0, len(x))
	for _, p := range positions {
		m.drop(p.addend)
		sum = append(sum, p.target)
	}
	return append(sum, top)
}

func (m *machine) chooseTarget(x, y *signal) position {
	switch {
	case m.own(x):
	case m.own(y):
		x, y = y, x
	case len(y.wires) == 0: // a constant is the cheaper one to copy
		x, y = m.copyOnto(y, m.take()), x
	default:
		x = m.copyOnto(x, m.take())
	}
	return position{target: x, addend: y}
}

// own puts s on a wire that no other signal reads, if the others can do without it.
func (m *machine) own(s *signal) bool {
	direction := m.direction([]*signal{s})
	if direction == nil {
		return false
	}
	w := m.collapse(direction)
	m.moveOnto(s, w)
	m.forget(w)
	return true
}

// copyOnto drops s, and returns its value on the spare wire.
func (m *machine) copyOnto(s *signal, onto spare) *signal {
	copied := m.track(s.xor(form{[]wire{onto.wire}, onto.value}), urgent)
	m.drop(s)
	m.moveOnto(copied, onto.wire)
	return copied
}

// loan is a copy of an operand on a wire that goes back after the addition.
type loan struct {
	copied, original *signal
	spare
}

func (m *machine) uncopy(l loan) {
	zero := m.track(l.copied.xor(l.original.form), urgent)
	m.drop(l.copied, l.original)
	m.moveOnto(zero, l.wire)
	m.drop(zero)
	l.value = zero.flip
	m.giveBack(l.spare)
}

// spread puts each operand on a wire of its own, and returns those that are XORs of the ones before.
func (m *machine) spread(operands []**signal) (dependent []**signal) {
	taken := make(map[wire]bool, len(operands))
	for _, operand := range operands {
		s := *operand
		for {
			free := slices.DeleteFunc(slices.Clone(s.wires), func(w wire) bool { return taken[w] })
			if len(free) == 0 {
				dependent = append(dependent, operand)
				break
			}
			if len(free) == 1 {
				m.moveOnto(s, free[0])
				taken[free[0]] = true
				break
			}
			mv := m.bestMove(free)
			m.cx(mv.control, mv.target)
		}
	}
	return dependent
}

// ripple emits the carry chain. The last carry goes straight onto the top bit, so it is never uncomputed.
func (m *machine) ripple(positions []position, carry, top wire) {
	for _, p := range positions {
		if m.upright(p.target); len(p.addend.wires) > 0 {
			m.upright(p.addend)
		}
	}
	carries := []wire{carry}
	for _, p := range positions[:len(positions)-1] {
		b, c := p.target.wires[0], carries[len(carries)-1]
		if len(p.addend.wires) == 0 {
			m.constantCarry(p, c, p.carry)
			carries = append(carries, p.carry.wire)
			continue
		}
		a := p.addend.wires[0]
		m.emit(circuit.CX, a, b)
		m.emit(circuit.CX, a, c)
		m.emit(circuit.RTof, c, b, a)
		carries = append(carries, a)
	}
	for i, p := range slices.Backward(positions) {
		b, c := p.target.wires[0], carries[i]
		switch {
		case len(p.addend.wires) == 0:
			if i == len(positions)-1 {
				p.carry = spare{wire: top}
			}
			m.constantCarry(p, c, p.carry)
			m.emit(circuit.CX, c, b)
			p.target.flip = p.addend.flip
		case i == len(positions)-1:
			m.lastCarry(p.addend.wires[0], b, c, top)
		default:
			m.emit(circuit.RTof, c, b, p.addend.wires[0])
			m.emit(circuit.CX, p.addend.wires[0], c)
			m.emit(circuit.CX, c, b)
		}
	}
}

// constantCarry toggles a wire by b AND c where the addend is 0, and by b OR c where it is 1.
func (m *machine) constantCarry(p position, c wire, onto spare) {
	b, or := p.target.wires[0], p.addend.flip
	negate := func(when bool, wires ...wire) {
		for _, w := range wires {
			if when {
				m.emit(circuit.X, w)
			}
		}
	}
	negate(or, b, c)
	m.emit(circuit.RTof, c, b, onto.wire)
	negate(or, b, c)
	negate(or != onto.value, onto.wire)
}

// lastCarry adds a and c to b, and their carry to top.
func (m *machine) lastCarry(a, b, c, top wire) {
	m.emit(circuit.CX, a, b)
	if m.plan.ParityControls {
		m.parityToffoli(a, c, b, top)
	} else {
		m.emit(circuit.CX, a, c)
		m.emit(circuit.RTof, c, b, top)
		m.emit(circuit.CX, a, c)
	}
	m.emit(circuit.CX, a, top)
	m.emit(circuit.CX, c, b)
}

package qasm

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/suggest"
)

// space is the qubits, or the classical bits, declared so far.
type space struct {
	element   string // "qubit" or "bit"
	registers []Register
	spans     map[string]span
	size      int
}

// span is consecutive elements of a space. A single one is repeated when a gate is broadcast over the others.
type span struct {
	first, size int
	single      bool
}

// history is what has happened to a qubit.
type history uint8

const (
	untouched history = iota
	touched
	measured
)

func (s *space) physical() bool {
	return len(s.registers) > 0 && s.registers[0].Name == physicalRegister
}

func (r *reader) declare(d *declaration, offset int) error {
	name, digits := d.Name+d.OldName, d.Size+d.OldSize
	s := &r.bits
	if d.Keyword == "qubit" || d.Old == "qreg" {
		s = &r.qubits
	}
	size := 1.0
	if digits != "" {
		if strings.Trim(digits, "0123456789") != "" {
			return inputError(offset, "the size of a register is a whole number, not %.40s", digits)
		}
		size, _ = strconv.ParseFloat(digits, 64) // past the range it is infinite, and so past the limit
	}
	_, isQubits := r.qubits.spans[name]
	_, isBits := r.bits.spans[name]
	switch total := float64(s.size) + size; {
	case isQubits || isBits:
		return inputError(offset, "%.40s is declared already", name)
	case s.physical() || name[0] == '$':
		return mixedQubits(offset)
	case total > MaxQubits:
		return fault.New(fault.Limit, "the program has %.15g %ss, and the limit is %d", total, s.element, MaxQubits)
	}
	s.spans[name] = span{first: s.size, size: int(size), single: digits == ""}
	s.registers = append(s.registers, Register{name, int(size)})
	s.size += int(size)
	if d.Measured != nil {
		return r.measure(d.Measured, &operand{offset: offset, name: name})
	}
	return nil
}

func mixedQubits(offset int) error {
	return inputError(offset, "physical qubits such as $0 cannot be declared, or mixed with declared ones")
}

func (s *space) resolve(o *operand) (span, error) {
	if o.name[0] == '$' && s.element == "qubit" {
		return s.resolvePhysical(o)
	}
	whole, found := s.spans[o.name]
	switch {
	case !found:
		err := fault.New(fault.Input, "no %s register %.40q is declared", s.element, o.name)
		if nearest, found := suggest.Nearest(o.name, slices.Sorted(maps.Keys(s.spans))); found {
			err = err.Hint("did you mean %s?", nearest)
		}
		return span{}, problem{o.offset, err}
	case !o.indexed:
		return whole, nil
	case o.last >= whole.size:
		return span{}, inputError(o.offset, "%.40s has %s, so it has no index %d", o.name, plural(whole.size, s.element), o.last)
	case o.first > o.last:
		return span{}, inputError(o.offset, "this range is empty")
	}
	return span{first: whole.first + o.first, size: o.last - o.first + 1, single: !o.ranged}, nil
}

func (s *space) resolvePhysical(o *operand) (span, error) {
	index, err := strconv.Atoi(o.name[1:])
	switch {
	case err != nil || o.indexed:
		return span{}, inputError(o.offset, "a physical qubit is $ and a number")
	case len(s.registers) > 0 && !s.physical():
		return span{}, mixedQubits(o.offset)
	case index >= MaxQubits:
		return span{}, limitError(o.offset, "the number of a physical qubit", index, MaxQubits-1)
	}
	s.size = max(s.size, index+1)
	s.registers = append(s.registers[:0], Register{physicalRegister, s.size})
	return span{first: index, size: 1, single: true}, nil
}

// broadcast resolves r.operands into r.spans, and returns how many times a gate on them is applied.
func (r *reader) broadcast() (int, error) {
	r.spans = r.spans[:0]
	times, fixed := 1, false
	for i := range r.operands {
		s, err := r.qubits.resolve(&r.operands[i])
		if err != nil {
			return 0, err
		}
		if !s.single {
			if fixed && s.size != times {
				return 0, inputError(r.operands[i].offset, "this has %s, and the register before it has %d", plural(s.size, "qubit"), times)
			}
			times, fixed = s.size, true
		}
		r.spans = append(r.spans, s)
	}
	return times, nil
}

// run applies a line of gates outside any definition.
func (r *reader) run(a application) error {
	times, err := r.broadcast()
	if err != nil {
		return err
	}
	isCall := a.arguments == nil && a.gate.own && a.gate.form == defined
	size := 1.0
	if !isCall {
		size = a.size()
	}
	if err := r.reserve(float64(times) * size); err != nil {
		return err
	}
	for round := range times {
		qubits, err := r.touch(round)
		switch {
		case err != nil:
		case isCall:
			err = r.call(a.gate, qubits)
		default:
			err = r.apply(a, nil, qubits, r.noteID())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// touch returns the qubits of one round of a broadcast, and checks that a gate may act on them.
func (r *reader) touch(round int) ([]circuit.Qubit, error) {
	qubits, histories := r.arena.New(len(r.spans)), r.histories()
	for i, s := range r.spans {
		q := s.first
		if !s.single {
			q += round
		}
		if histories[q] == measured {
			return nil, problem{r.operands[i].offset, fault.New(fault.Input, "a gate on a qubit that was measured is not supported").
				Hint("move the measurements to the end of the program")}
		}
		qubits[i], histories[q] = circuit.Qubit(q), touched
	}
	return qubits, r.checkDistinct(qubits, r.qubits.size)
}

// checkDistinct checks the qubits of r.operands, all below bound, for a repeat.
func (r *reader) checkDistinct(qubits []circuit.Qubit, bound int) error {
	position := r.scratch(bound)
	for i, q := range qubits {
		if j := int(position[q]); j < i && qubits[j] == q {
			return inputError(r.operands[i].offset, "a gate cannot take the same qubit twice")
		}
		position[q] = circuit.Qubit(i)
	}
	return nil
}

// scratch returns a table of at least the size, with whatever its last user left in it.
func (r *reader) scratch(size int) []circuit.Qubit {
	r.table = grown(r.table, size)
	return r.table
}

func (r *reader) histories() []history {
	r.history = grown(r.history, r.qubits.size)
	return r.history
}

func grown[T any](list []T, size int) []T {
	if missing := size - len(list); missing > 0 {
		return append(list, make([]T, missing)...)
	}
	return list
}

// measure records measurements, into no bits if that operand is nil.
func (r *reader) measure(of, into *operand) error {
	qubits, err := r.qubits.resolve(of)
	if err != nil {
		return err
	}
	var bits span
	if into != nil {
		if bits, err = r.bits.resolve(into); err != nil {
			return err
		}
		if bits.size != qubits.size {
			return inputError(into.offset, "%s cannot be measured into %s", plural(qubits.size, "qubit"), plural(bits.size, "bit"))
		}
	}
	p := r.program
	if count := len(p.Measures) + qubits.size; count > MaxQubits {
		return limitError(of.offset, "the number of measurements", count, MaxQubits)
	}
	r.writers = grown(r.writers, r.bits.size)
	for i := range qubits.size {
		m := Measure{Qubit: circuit.Qubit(qubits.first + i), Bit: NoBit}
		if into != nil {
			m.Bit = bits.first + i
			if overwritten := r.writers[m.Bit]; overwritten > 0 {
				p.Measures[overwritten-1].Bit = NoBit
			}
			r.writers[m.Bit] = len(p.Measures) + 1
		}
		p.Measures, r.histories()[m.Qubit] = append(p.Measures, m), measured
	}
	return nil
}

func (r *reader) reset(o *operand) error {
	qubits, err := r.qubits.resolve(o)
	if err != nil {
		return err
	}
	if count := len(r.program.Resets) + qubits.size; count > MaxQubits {
		return limitError(o.offset, "the number of resets", count, MaxQubits)
	}
	for q := qubits.first; q < qubits.first+qubits.size; q++ {
		if r.histories()[q] != untouched {
			return problem{o.offset, fault.New(fault.Input, "a reset of a qubit that is in use is not supported").
				Hint("return ancillas to 0 by undoing the gates that set them")}
		}
		r.program.Resets = append(r.program.Resets, circuit.Qubit(q))
	}
	return nil
}

func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return strconv.Itoa(count) + " " + noun
}

package lift

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/qsmtc/qsmtc/ir/circuit"
)

// Mirror restates gates as a Circuit whose Compute is as much of their start as their end is found to undo.
// It returns nil if they do not lift.
func Mirror(ctx context.Context, gates []circuit.Gate, qubits int) (*Circuit, error) {
	p := newPeeler(gates, qubits)
	l, err := p.liftFront(ctx)
	if err != nil {
		return nil, err
	}

	// The front need not end on a block's border. What it leaves in the frames goes on both sides of the middle.
	left := map[circuit.Qubit]wire{}
	for q, w := range l.wires {
		if !w.bare() {
			left[circuit.Qubit(q)] = wire{frame: slices.Clone(w.frame), reads: slices.Clone(w.reads)}
		}
	}
	compute := l.Steps()
	l.flipsOnly, l.global, l.error = false, p.global, 2*l.error+p.error
	if err := l.addAll(ctx, p.gatesIn(middle)); err != nil {
		return nil, err
	}
	for q, rest := range p.rests {
		if rest != nil {
			l.turn(circuit.Qubit(q), rest)
		}
	}
	if l.Classical() && l.undo(left) {
		if c := l.circuit(compute); c != nil {
			return c, nil
		}
	}
	return Gates(ctx, gates, qubits)
}

// liftFront peels, and returns a lifter that has taken the front, without its phases.
func (p *peeler) liftFront(ctx context.Context) (*Lifter, error) {
	if err := p.peel(ctx); err != nil {
		return nil, err
	}
	l := NewLifter(len(p.lines))
	l.flipsOnly, l.steps = true, make([]Step, 0, p.flips())
	if err := l.addAll(ctx, p.gatesIn(front)); err != nil {
		return nil, err
	}
	for q := range circuit.Qubit(len(p.lines)) {
		l.settle(q, alongZ)
	}
	return l, nil
}

// undo takes the inverses of frames as gates, those of readers last, and reports whether it could.
func (l *Lifter) undo(frames map[circuit.Qubit]wire) bool {
	stack := slices.Sorted(maps.Keys(frames))
	for len(stack) > 0 {
		q := stack[len(stack)-1]
		w, waiting := frames[q]
		reads := slices.Concat(w.reads...)
		if i := slices.IndexFunc(reads, func(r circuit.Qubit) bool { return frames[r].frame != nil }); i >= 0 {
			stack = append(stack, reads[i])
			continue
		}
		if stack = stack[:len(stack)-1]; !waiting {
			continue
		}
		delete(frames, q)
		for v := range w.frame {
			w.frame[v] = w.frame[v].Inverse()
		}
		l.endRun(q)
		if slices.ContainsFunc(reads, func(r circuit.Qubit) bool { return !l.settle(r, alongZ) }) ||
			!l.multiply(q, w.reads, func(v int) *Matrix { return &w.frame[v] }) {
			return false
		}
	}
	return true
}

// part is where a gate ends up.
type part uint8

const (
	middle part = iota
	front
	back
)

// peeler takes gates off both ends of each wire, while they undo each other. Its invariant is that the circuit
// equals the front, the middle, the rests, and the inverse of the front, times the global phase.
type peeler struct {
	gates  []circuit.Gate
	parts  []part
	lines  [][]int32 // for each wire, its gates of the middle
	rests  []*Matrix // for each wire, what its one-qubit gates at the two ends do not cancel; nil for nothing
	global circuit.Angle
	error  float64

	quotas []int // if set: for each wire, how many more gates on several wires to take off. Then it takes nothing more
}

func newPeeler(gates []circuit.Gate, qubits int) *peeler {
	p := &peeler{gates: gates, parts: make([]part, len(gates)), lines: make([][]int32, qubits), rests: make([]*Matrix, qubits)}
	counts, total := make([]int32, qubits), 0
	for _, g := range gates {
		for _, q := range g.Qubits() {
			counts[q]++
		}
		total += len(g.Qubits())
	}
	room := make([]int32, total)
	for q, count := range counts {
		p.lines[q], room = room[:0:count], room[count:]
	}
	for i, g := range gates {
		for _, q := range g.Qubits() {
			p.lines[q] = append(p.lines[q], int32(i))
		}
	}
	return p
}

// flips counts the gates before the back that flip a wire, which is about how many steps they make.
func (p *peeler) flips() (count int) {
	for i := range p.gates {
		if p.parts[i] != back && p.gates[i].Kind.Flips() {
			count++
		}
	}
	return count
}

func (p *peeler) gatesIn(where part) iter.Seq[circuit.Gate] {
	return func(yield func(circuit.Gate) bool) {
		for i, g := range p.gates {
			if p.parts[i] == where && !yield(g) {
				return
			}
		}
	}
}

// peel goes through the gates once: whether one can be taken off depends only on those before it.
func (p *peeler) peel(ctx context.Context) error {
	for q := range circuit.Qubit(len(p.lines)) {
		p.strip(q)
	}
	for i, g := range p.gates {
		if i%pollEvery == 0 && ctx.Err() != nil {
			break
		}
		if len(g.Qubits()) < 2 || p.parts[i] != middle {
			continue
		}
		line := p.lines[g.Target()]
		last := line[len(line)-1]
		if int(last) == i || !p.mirrored(int32(i), last) {
			continue
		}
		p.parts[i], p.parts[last] = front, back
		for _, q := range g.Qubits() {
			if p.rests[q] != nil {
				p.error += p.drift(q, g)
			}
			if p.quotas != nil {
				p.quotas[q]--
			}
			p.lines[q] = p.lines[q][1 : len(p.lines[q])-1]
			p.strip(q)
		}
	}
	return ctx.Err()
}

// mirrored reports whether two gates are the outermost on all their wires, and cancel across those wires' rests.
func (p *peeler) mirrored(first, last int32) bool {
	g := p.gates[first]
	return inverses(g, p.gates[last]) && !slices.ContainsFunc(g.Qubits(), func(q circuit.Qubit) bool {
		line := p.lines[q]
		return p.spent(q) || line[0] != first || line[len(line)-1] != last || p.rests[q] != nil && p.drift(q, g) > tolerance
	})
}

func (p *peeler) spent(q circuit.Qubit) bool { return p.quotas != nil && p.quotas[q] == 0 }

// drift bounds how far a wire's rest is from commuting with a gate.
func (p *peeler) drift(q circuit.Qubit, g circuit.Gate) float64 {
	rest := p.rests[q]
	switch {
	case g.Kind.Diagonal() || g.Kind.Flips() && q != g.Target():
		keeping, _ := rest.leak()
		return 2 * keeping
	case g.Kind.Flips() && !Compound(g.Kind):
		return size(rest[0][0]-rest[1][1]) + size(rest[0][1]-rest[1][0])
	}
	return 2
}

// inverses reports whether two gates are exact inverses.
func inverses(g, h circuit.Gate) bool {
	rotation := g.Kind == circuit.RZ || g.Kind == circuit.RY
	if g.Kind.Inverse() != h.Kind || g.Angle() != -h.Angle() || rotation && g.Angle() == circuit.HalfTurn {
		return false
	}
	symmetric := g.Kind == circuit.CZ || g.Kind == circuit.CP || g.Kind == circuit.Swap
	return slices.Equal(g.Qubits(), h.Qubits()) || symmetric && g.Qubits()[0] == h.Qubits()[1] && g.Qubits()[1] == h.Qubits()[0]
}

// strip takes the one-qubit gates off both ends of a wire.
func (p *peeler) strip(q circuit.Qubit) {
	if p.spent(q) {
		return
	}
	line := p.lines[q]
	single := func(i int) bool { return len(line) > 0 && len(p.gates[line[i]].Qubits()) == 1 }
	for p.rests[q] == nil && len(line) > 1 && single(0) && inverses(p.gates[line[0]], p.gates[line[len(line)-1]]) {
		p.parts[line[0]], p.parts[line[len(line)-1]] = front, back
		line = line[1 : len(line)-1]
	}
	rest, changed := identity, false
	if p.rests[q] != nil {
		rest = *p.rests[q]
	}
	// Gates at the very centre of a wire stay in the middle, where their angles stay exact.
	inner := slices.ContainsFunc(line, func(i int32) bool { return len(p.gates[i].Qubits()) > 1 })
	for ; inner && single(0); line = line[1:] {
		gate := MatrixOf(p.gates[line[0]])
		p.parts[line[0]], rest, changed = front, gate.After(&rest), true
		p.error += rounding
	}
	for ; inner && single(len(line)-1); line = line[:len(line)-1] {
		gate := MatrixOf(p.gates[line[len(line)-1]])
		p.parts[line[len(line)-1]], rest, changed = back, rest.After(&gate), true
		p.error += rounding
	}
	if p.lines[q] = line; !changed {
		return
	}
	keeping, _ := rest.leak()
	if distance := keeping + size(rest[0][0]-rest[1][1]); distance > tolerance {
		p.rests[q] = new(rest)
	} else {
		angle, moved := snap(rest[0][0])
		p.rests[q], p.global, p.error = nil, p.global+angle, p.error+distance+moved
	}
}

package lift

import (
	"context"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/lift/layers"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// coarseStep, 2^-12 turns, divides the angles that Toffolis and other gates on a few qubits are lowered to.
const coarseStep circuit.Angle = 1 << 52

// HasFineAngles reports whether the steps turn by angles so fine that Diagonal may add them up better than a prover.
func (c *Circuit) HasFineAngles() bool {
	return slices.ContainsFunc(c.Steps, func(s Step) bool { return s.Angle%coarseStep != 0 && len(s.Controls) > 0 })
}

// Diagonal is Mirror for gates whose middle keeps every basis state, however many wires its blocks read: see package layers.
// The Steps then say what the phases of the middle add up to, and the last of them is the global one.
// To find that, it may round by so many radians in all, which become part of the Error.
func Diagonal(ctx context.Context, gates []circuit.Gate, qubits int, mayMove float64) (*Circuit, error) {
	p, err := newClosedPeeler(ctx, gates, qubits)
	if err != nil {
		return nil, err
	}
	l, err := p.liftFront(ctx)
	if err != nil {
		return nil, err
	}
	if !l.Classical() || !l.Closed() {
		return nil, nil
	}
	c := &Circuit{Compute: l.Steps(), Error: 2*l.error + p.error, Rounded: true}
	var frames, rests []circuit.Gate
	for q := range circuit.Qubit(qubits) {
		frame := l.Frame(q)
		spelled, distance := frame.spell(q)
		frames, c.Error = append(frames, spelled...), c.Error+2*distance
		if p.rests[q] != nil {
			spelled, distance = p.rests[q].spell(q)
			rests, c.Error = append(rests, spelled...), c.Error+distance
		}
	}
	centre := slices.Concat(frames, slices.Collect(p.gatesIn(middle)), rests, circuit.Inverse(frames))
	phase, err := phaseOf(ctx, centre, layers.Options{Qubits: qubits, MayMove: mayMove})
	if phase == nil {
		return nil, err
	}
	phase.Global += p.global
	c.Steps, c.Error = stepsOf(phase), c.Error+phase.Error
	return c, nil
}

// Summed is Diagonal for gates that have lifted, but to a long middle: a router moves the values of a wide gate about,
// so that it is no mirror image. The result holds only where all qubits but the inputs start at 0.
func (c *Circuit) Summed(ctx context.Context, qubits int, inputs []circuit.Qubit) (*Circuit, error) {
	opt := layers.Options{Qubits: qubits}
	for q := range circuit.Qubit(qubits) {
		if !slices.Contains(inputs, q) {
			opt.Zeros = append(opt.Zeros, q)
		}
	}
	// Only the whole shows which ancillas are clean in the middle. If that is too much, the middle may not need any.
	summed, compute, middle := *c, gatesOf(c.Compute), gatesOf(c.Steps)
	phase, err := phaseOf(ctx, slices.Concat(compute, middle, circuit.Inverse(compute)), opt)
	if phase != nil {
		summed.Compute = nil
	} else if err == nil {
		phase, err = phaseOf(ctx, middle, layers.Options{Qubits: qubits})
	}
	if phase == nil {
		return nil, err
	}
	summed.Steps = stepsOf(phase)
	return &summed, nil
}

func phaseOf(ctx context.Context, gates []circuit.Gate, opt layers.Options) (*layers.Phase, error) {
	opt.Order = orderOfMeeting(ctx, gates, opt.Qubits)
	return layers.PhaseOf(ctx, gates, opt)
}

func gatesOf(steps []Step) (gates []circuit.Gate) {
	for _, s := range steps {
		if s.Target == NoTarget {
			gates = append(gates, circuit.PhaseGate(s.Angle, s.Controls...))
		} else {
			gates = append(gates, circuit.FlipGate(append(slices.Clip(s.Controls), s.Target)...))
		}
	}
	return gates
}

func stepsOf(phase *layers.Phase) (steps []Step) {
	for _, term := range phase.Terms {
		var negations []Step
		turn := Step{Target: NoTarget, Angle: term.Angle}
		for _, literal := range term.Literals {
			q := phase.Qubits[literal.Variable]
			if turn.Controls = append(turn.Controls, q); !literal.Value {
				negations = append(negations, Step{Target: q})
			}
		}
		steps = append(steps, negations...)
		slices.Reverse(negations)
		steps = append(append(steps, turn), negations...)
	}
	return append(steps, Step{Target: NoTarget, Angle: phase.Global})
}

// newClosedPeeler returns a peeler whose front will end where the lifter last has only plain frames.
func newClosedPeeler(ctx context.Context, gates []circuit.Gate, qubits int) (*peeler, error) {
	whole := newPeeler(gates, qubits)
	if err := whole.peel(ctx); err != nil {
		return nil, err
	}
	l, quotas, open := NewLifter(qubits), make([]int, qubits), []circuit.Qubit(nil)
	l.flipsOnly = true
	for g := range whole.gatesIn(front) {
		if l.Add(g); len(g.Qubits()) < 2 {
			continue
		}
		if l.EndRuns(g.Qubits()...); !l.Classical() || ctx.Err() != nil {
			break
		}
		if open, l.steps = append(open, g.Qubits()...), l.steps[:0]; l.Closed() {
			for _, q := range open {
				quotas[q]++
			}
			open = open[:0]
		}
	}
	p := newPeeler(gates, qubits)
	p.quotas = quotas
	return p, ctx.Err()
}

// spell returns gates for m on the qubit, with its global phase, and how far they are from it.
func (m *Matrix) spell(q circuit.Qubit) (gates []circuit.Gate, distance float64) {
	if *m == identity {
		return nil, 0
	}
	gates, product := m.Gates(q), identity
	for _, g := range gates {
		gate := MatrixOf(g)
		product = gate.After(&product)
	}
	rest := product.undoing(m)
	keeping, _ := rest.leak()
	global, moved := snap(rest[0][0])
	return append(gates, circuit.PhaseGate(global)), keeping + size(rest[0][0]-rest[1][1]) + moved + 4*rounding
}

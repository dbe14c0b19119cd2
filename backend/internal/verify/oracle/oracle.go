// Package oracle decides whether some gates mark just the solutions of a formula, and do nothing else.
//
// It runs them in the first of these ways that they allow:
//
//	lifted    as classical steps: 2,048 inputs at a time, and the prover can take them too
//	fourier   as adders in the Fourier basis: 2,048 inputs at a time
//	dense     as one state vector of all inputs, on at most 26 qubits, if that is quicker than
//	factored  one input at a time
//
// A fault is reported only once the gates as written, run alone on its input, have shown it too.
package oracle

import (
	"context"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/bitslice"
	"github.com/qsmtc/qsmtc/backend/internal/verify/dense"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove"
	"github.com/qsmtc/qsmtc/backend/internal/verify/trial"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

const (
	// LeastTolerance is what a phase or an amplitude may be off by: 2^-34 turns, or 3.7e-10. A circuit whose own
	// rounding is larger is allowed that much, up to MaxRounding.
	LeastTolerance circuit.Angle = 1 << 30
	MaxRounding                  = 1e-5
)

// Oracle is a circuit that is meant to mark some inputs, and to do nothing else.
type Oracle struct {
	Gates  []circuit.Gate
	Qubits int
	Inputs []circuit.Qubit // NoQubit for an input that it does not have
	Flag   circuit.Qubit   // NoQubit in a phase oracle
	Slack  float64         // the rounding of the angles as they were read
	Name   func(circuit.Qubit) string
	Routed bool // it is for a device, where a wide gate is no mirror image

	Global circuit.Angle // the phase that it may put on all inputs

	// Prepare sets the rest. At most one of the first three is set, and with none each input is run alone.
	Lifted    *lift.Circuit
	fourier   bool
	signs     *dense.Signs
	laneWork  trial.Work    // for one input alone
	Kicked    bool          // it is run with H on both sides of the flag, which makes it a controlled phase oracle
	tolerance circuit.Angle // a power of two
}

// ones returns the qubits that start at 1.
func (o *Oracle) ones(input []bool, flag bool) (ones []circuit.Qubit) {
	for i, q := range o.Inputs {
		if q != layout.NoQubit && input[i] {
			ones = append(ones, q)
		}
	}
	if flag {
		ones = append(ones, o.Flag)
	}
	return ones
}

// Excess returns, for chosen inputs, the phase that the oracle applies beyond the sign that f asks for, if f is given.
func (o *Oracle) Excess(ctx context.Context, f *term.Formula, count int, fill trial.Filler) ([]circuit.Angle, error) {
	t := trial.New(len(o.Inputs))
	p := o.effect(t, bitslice.Zero).phase
	if f != nil && o.Flag == layout.NoQubit {
		p.Add(t, circuit.HalfTurn, t.Holds(f), bitslice.One)
	}
	numbers, err := t.Finish(p[:]...).Numbers(ctx, count, fill)
	angles := make([]circuit.Angle, len(numbers))
	for i, number := range numbers {
		angles[i] = circuit.Angle(number)
	}
	return angles, err
}

// voters is how many random inputs choose a global phase.
const voters = 16

// AllowGlobalPhase sets the global phase. Any choice is sound, and a vote keeps the blame for a fault on the
// few inputs that have it. It leans to no phase at all.
func (o *Oracle) AllowGlobalPhase(ctx context.Context, f *term.Formula) error {
	angles, err := o.Excess(ctx, f, voters, trial.RandomInputs)
	most := 0
	for _, angle := range angles {
		votes := 0
		for _, other := range angles {
			if o.Near(angle, other) {
				votes++
			}
		}
		if o.Near(angle, 0) {
			votes *= 3
		}
		if votes > most {
			o.Global, most = angle, votes
		}
	}
	return err
}

// Near is a little stricter than sign, so that what fails there is also seen to fail when it is run alone.
func (o *Oracle) Near(a, b circuit.Angle) bool {
	return -o.tolerance/2 <= a-b && a-b <= o.tolerance/2
}

// Claim returns the lifted oracle, without its global phase, for the prover. A kicked flag is its last input.
func (o *Oracle) Claim() prove.Circuit {
	c := prove.Circuit{Qubits: o.Qubits, Inputs: slices.Clone(o.Inputs), Compute: o.Lifted.Compute, Steps: o.Lifted.Steps, Name: o.Name}
	for i, q := range c.Inputs {
		if q == layout.NoQubit {
			c.Inputs[i] = circuit.Qubit(c.Qubits)
			c.Qubits++
		}
	}
	if global := o.Global + o.globalRounding(); global != 0 {
		c.Steps = append(slices.Clip(c.Steps), lift.Step{Target: lift.NoTarget, Angle: -global})
	}
	if o.Kicked {
		c.Inputs = append(c.Inputs, o.Flag)
	} else if o.Flag != layout.NoQubit {
		c.Flips, c.Flag = true, o.Flag
	}
	return c
}

// globalRounding returns by how much a rounded circuit misses its global phase or the opposite one, if that is within
// the tolerance. The prover has none of its own.
func (o *Oracle) globalRounding() circuit.Angle {
	if !o.Lifted.Rounded {
		return 0
	}
	global := o.Lifted.Steps[len(o.Lifted.Steps)-1].Angle
	if miss := 2 * (global - o.Global) / 2; o.Near(miss, 0) {
		return miss
	}
	return 0
}

// SameAs reports whether two oracles are written alike, their global phases aside.
func (o *Oracle) SameAs(other *Oracle) bool {
	if o.Lifted == nil || other.Lifted == nil {
		return SameGates(o.Gates, other.Gates)
	}
	same := func(a, b []lift.Step) bool {
		return slices.EqualFunc(withoutGlobalPhase(a), withoutGlobalPhase(b), func(s, t lift.Step) bool {
			return s.Target == t.Target && s.Angle == t.Angle && slices.Equal(s.Controls, t.Controls)
		})
	}
	return same(o.Lifted.Compute, other.Lifted.Compute) && same(o.Lifted.Steps, other.Lifted.Steps)
}

func withoutGlobalPhase(steps []lift.Step) []lift.Step {
	if last := len(steps) - 1; last >= 0 && steps[last].Target == lift.NoTarget && len(steps[last].Controls) == 0 {
		return steps[:last]
	}
	return steps
}

// SameGates reports whether two lists of gates are equal, their notes aside.
func SameGates(a, b []circuit.Gate) bool {
	return slices.EqualFunc(a, b, func(g, h circuit.Gate) bool {
		return g.Kind == h.Kind && g.Angle() == h.Angle() && slices.Equal(g.Qubits(), h.Qubits())
	})
}

// Entangles reports whether a gate is on several qubits.
func Entangles(g circuit.Gate) bool { return len(g.Qubits()) > 1 }

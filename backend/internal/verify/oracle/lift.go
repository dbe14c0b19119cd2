package oracle

import (
	"context"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

const (
	// So few inputs are soon run, whatever the gates are.
	fewInputs = 16
	// The middle of a mirror image has fewer steps than this.
	fewSteps = 1 << 8
)

// lift sets Lifted, if the gates fall into classical steps.
func (o *Oracle) lift(ctx context.Context) (err error) {
	gates := o.kickedGates()
	evening, doubtful := o.evenAncillas()
	if len(evening) > 0 {
		gates = slices.Concat(gates, evening)
	}
	o.Kicked = o.Flag != layout.NoQubit
	if o.Lifted, err = lift.Mirror(ctx, gates, o.Qubits); err == nil && len(doubtful) > 0 && o.hasLongMiddle() {
		var evener *lift.Circuit
		if evener, err = lift.Mirror(ctx, slices.Concat(gates, doubtful), o.Qubits); evener != nil && len(evener.Steps) < len(o.Lifted.Steps) {
			o.Lifted = evener
		}
	}
	if err != nil {
		return err
	}
	summed, err := o.sumPhases(ctx, gates)
	switch {
	case summed != nil:
		o.Lifted = summed
	case err == nil && o.Lifted == nil && o.Kicked:
		o.Kicked = false
		o.Lifted, err = lift.Gates(ctx, o.Gates, o.Qubits)
	}
	return err
}

func (o *Oracle) hasLongMiddle() bool { return o.Lifted != nil && len(o.Lifted.Steps) > fewSteps }

// sumPhases returns a simpler form of an oracle that seems to have a wide gate with too few ancillas, or else nil.
func (o *Oracle) sumPhases(ctx context.Context, gates []circuit.Gate) (*lift.Circuit, error) {
	switch {
	case len(o.present()) <= fewInputs:
	case o.Lifted == nil || o.Lifted.HasFineAngles():
		return lift.Diagonal(ctx, gates, o.Qubits, (LeastTolerance/2).Radians()+o.Slack)
	case o.Routed && o.hasLongMiddle():
		return o.Lifted.Summed(ctx, o.Qubits, o.present())
	}
	return nil, nil
}

// evenAncillas returns phases that make each ancilla's last one-qubit gates the inverse of its first, where phases
// can. They do nothing to an ancilla that ends at 0, and without them a transpiled circuit is no mirror image.
// Those of an ancilla that starts as a control are doubtful: its last phase may have been put off from further in.
func (o *Oracle) evenAncillas() (phases, doubtful []circuit.Gate) {
	first, last := lift.NoFrames(o.Qubits), lift.NoFrames(o.Qubits)
	joined, readFirst := make([]bool, o.Qubits), make([]bool, o.Qubits)
	for _, g := range o.Gates {
		for _, q := range g.Qubits() {
			switch {
			case joined[q]:
			case Entangles(g):
				joined[q], readFirst[q] = true, first[q].Permutes() && (g.Kind.Diagonal() || q != g.Target())
			default:
				first.Add(g)
			}
		}
	}
	open := slices.Clone(joined)
	for _, g := range slices.Backward(o.Gates) {
		for _, q := range g.Qubits() {
			if open[q] = open[q] && !Entangles(g); open[q] {
				gate := lift.MatrixOf(g)
				last[q] = last[q].After(&gate)
			}
		}
	}
	for _, q := range append(slices.Clip(o.Inputs), o.Flag) {
		if q != layout.NoQubit {
			joined[q] = false
		}
	}
	identity := lift.Identity()
	for q := range circuit.Qubit(o.Qubits) {
		if ends := last[q].After(&first[q]); joined[q] && ends.Diagonal() && !ends.Like(&identity) {
			phase := circuit.PhaseGate(lift.AngleOf(ends[0][0])-lift.AngleOf(ends[1][1]), q)
			if readFirst[q] {
				doubtful = append(doubtful, phase)
			} else {
				phases = append(phases, phase)
			}
		}
	}
	return phases, doubtful
}

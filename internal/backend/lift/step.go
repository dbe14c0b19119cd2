// Package lift recognises the stretches of a circuit that permute basis states, and restates them as classical steps.
package lift

import "github.com/qsmtc/qsmtc/internal/ir/circuit"

// Step acts on a basis state where all its controls are 1: it flips Target or, if that is NoTarget, adds Angle to the phase.
type Step struct {
	Controls []circuit.Qubit
	Target   circuit.Qubit
	Angle    circuit.Angle
}

// NoTarget marks a Step that only changes the phase.
const NoTarget circuit.Qubit = -1

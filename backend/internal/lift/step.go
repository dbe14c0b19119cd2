// Package lift finds the classical circuit inside quantum gates: it restates them as steps that flip a bit, or add a
// phase, where some other bits are 1. Steps can be run on thousands of inputs at once, and the prover can read them.
//
// The idea is to put off whatever is not classical. Each wire has a label, which is a plain bit, and a frame: the
// one-qubit gate that still has to be applied to the label to give the wire's real state. A gate that only permutes
// labels, when it is seen through the frames, becomes steps. Any other is multiplied into its target's frame.
//
//	gate      frame of b   steps
//	h b       H                         not classical, so it waits
//	cz a, b   H            b ^= a       through H a Z is an X: H Z H = X
//	h b       none                      H H = 1, and the wire is its label again
//
// Half way through a Toffoli, the frame of the target depends on the labels of the controls. So a frame is really a
// table of gates, by the values of a few parities of other labels, which it is said to read. When the rest of the
// Toffoli makes the table's entries differ only by flips and phases, those become steps and the table shrinks again.
//
// Nothing here matches patterns, so it matters neither how gates were merged nor how blocks interleave. A frame that
// cannot be kept, as when two superposed wires meet and do not just trade places, is put out as a Mix. The gates then do
// not lift, but the simulator can still use the stretches between the mixes.
//
// Diagonal is a second, slower way, for a gate that is too wide for any frame.
package lift

import "github.com/qsmtc/qsmtc/ir/circuit"

// Step acts on a basis state where all its controls are 1: it flips Target or, if that is NoTarget, adds Angle to the phase.
type Step struct {
	Controls []circuit.Qubit
	Target   circuit.Qubit
	Angle    circuit.Angle
}

// NoTarget marks a Step that only changes the phase.
const NoTarget circuit.Qubit = -1

// Mix is a one-qubit gate that makes superpositions. It applies Matrices[v], where bit i of v is Controls[i].
type Mix struct {
	Target   circuit.Qubit
	Controls []circuit.Qubit
	Matrices []Matrix
}

// Stretch is some steps, and then some gates that are not classical.
type Stretch struct {
	Steps []Step
	Mixes []Mix
}

// Circuit is Compute, then Steps, then the exact inverse of Compute. The phases of Compute are left out. They cancel on
// any basis state that Steps keeps, and a state that Steps does not keep is not kept by the circuit either.
type Circuit struct {
	Compute, Steps []Step
	Error          float64 // bounds the distance from the gates, as operators
	Rounded        bool    // its phases were rounded, so that its global phase may be off by as much too
}

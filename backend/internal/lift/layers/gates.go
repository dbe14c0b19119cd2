package layers

import "github.com/qsmtc/qsmtc/ir/circuit"

// taker takes the two gates that all others are made of.
type taker interface {
	hadamard(circuit.Qubit)
	aboutZ(circuit.Angle, ...circuit.Qubit)
}

// give hands over a gate as H and phases.
func give(to taker, g circuit.Gate) {
	qubits := g.Qubits()
	aboutX := func(angle circuit.Angle) {
		to.hadamard(g.Target())
		to.aboutZ(angle, qubits...)
		to.hadamard(g.Target())
	}
	switch {
	case g.Kind.Parts() > 0 && g.Kind != circuit.CCX:
		g.Expand(func(part circuit.Gate) { give(to, part) })
	case g.Kind == circuit.H:
		to.hadamard(g.Target())
	case g.Kind == circuit.SX:
		aboutX(circuit.QuarterTurn)
	case g.Kind.Flips():
		aboutX(circuit.HalfTurn)
	case g.Kind == circuit.RY:
		to.aboutZ(-(g.Angle() / 2))
		to.aboutZ(-circuit.QuarterTurn, qubits...)
		aboutX(g.Angle())
		to.aboutZ(circuit.QuarterTurn, qubits...)
	case g.Kind == circuit.RZ:
		to.aboutZ(-(g.Angle() / 2))
		to.aboutZ(g.Angle(), qubits...)
	default:
		to.aboutZ(g.Phase(), qubits...)
	}
}

// hastened moves each one-qubit gate up to the gate before it on its wire. A block whose last gates were put off then
// ends before the next one starts.
func hastened(gates []circuit.Gate, qubits int) []circuit.Gate {
	last, places, starts := make([]int, qubits), make([]int, len(gates)), make([]int, len(gates)+1)
	for i, g := range gates {
		if places[i] = i; len(g.Qubits()) == 1 {
			places[i] = last[g.Target()]
		}
		for _, q := range g.Qubits() {
			last[q] = places[i]
		}
		starts[places[i]+1]++
	}
	for i := range gates {
		starts[i+1] += starts[i]
	}
	moved := make([]circuit.Gate, len(gates))
	for i, place := range places {
		moved[starts[place]] = gates[i]
		starts[place]++
	}
	return moved
}

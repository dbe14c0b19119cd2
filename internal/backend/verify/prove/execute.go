package prove

import (
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/lift"
	"github.com/qsmtc/qsmtc/internal/backend/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
)

// behaviour is what a circuit does, as functions of its input. It means nothing if the meter has run out.
type behaviour struct {
	conjuncts []xag.Lit // it marks an input where all of these hold
	faults    []xag.Lit // where one of these holds, a qubit is not restored or the phase is stray
	suspects  []xag.Lit // where a phase is applied and never taken back: good places to look for a wrong input
}

// maxPeelings bounds how often a circuit is run again. Once is nearly always enough.
const maxPeelings = 8

// execute runs a folded circuit symbolically, and splits what it marks into conjuncts that are free of junk.
//
// Junk comes from conditionally clean ancillas. A fold is a Toffoli that fires on every marked input. After it, its
// controls are known to be 1 wherever that matters, and the circuit may use them as scratch space. So we run the frame
// again, and at each fold take its controls as conjuncts and put constants in their place. Where those conjuncts hold
// the second run is the true one, and where one fails a fold does not fire, so nothing is marked.
func (p *proof) execute(c Circuit, global circuit.Angle) behaviour {
	g, folds := p.graph, make([]bool, len(c.Frame))
	m := newMachine(g, c)
	fired, _ := m.runFrame(folds)
	b := m.runSteps(global)
	for range maxPeelings {
		known, found := g.Propagate(b.conjuncts), false
		if known.Has(xag.False) {
			b.conjuncts = []xag.Lit{xag.False}
			break
		}
		for i, s := range c.Frame {
			if !folds[i] && len(s.Controls) > 1 && known.Has(fired[i]) {
				folds[i], found = true, true
			}
		}
		if !found {
			break
		}
		m = newMachine(g, c)
		fired, b.conjuncts = m.runFrame(folds)
		b.conjuncts = append(b.conjuncts, m.runSteps(global).conjuncts...)
	}
	b.conjuncts = g.Split(b.conjuncts...)
	return b
}

// machine holds the value of each qubit as a function of the input.
type machine struct {
	Circuit
	graph    *xag.Graph
	wires    []xag.Lit
	controls []xag.Lit
}

func newMachine(g *xag.Graph, c Circuit) *machine {
	m, inputs := &machine{Circuit: c, graph: g, wires: make([]xag.Lit, c.Qubits)}, g.Inputs()
	for i, q := range c.Inputs {
		m.wires[q] = inputs[i]
	}
	if c.Flips {
		m.wires[c.Flag] = inputs[len(c.Inputs)]
	}
	return m
}

// condition returns where a step acts.
func (m *machine) condition(s lift.Step) xag.Lit {
	m.controls = m.controls[:0]
	for _, q := range s.Controls {
		m.controls = append(m.controls, m.wires[q])
	}
	slices.Sort(m.controls)
	return xag.All(m.graph, m.controls)
}

// runFrame returns where each step acts, and the controls of the folds.
func (m *machine) runFrame(folds []bool) (fired, conjuncts []xag.Lit) {
	fired = make([]xag.Lit, len(m.Frame))
	for i, s := range m.Frame {
		if m.graph.Meter.Out() {
			break
		}
		if folds[i] {
			for _, q := range s.Controls {
				conjuncts, m.wires[q] = append(conjuncts, m.wires[q]), xag.True
			}
		}
		fired[i] = m.condition(s)
		m.wires[s.Target] = m.graph.Xor(m.wires[s.Target], fired[i])
	}
	return fired, conjuncts
}

// runSteps returns the behaviour of Steps on the present wires, with one conjunct.
func (m *machine) runSteps(global circuit.Angle) behaviour {
	if mark, ok := m.tabulate(global); ok {
		return behaviour{conjuncts: []xag.Lit{mark}}
	}
	g, before := m.graph, slices.Clone(m.wires)
	phase := phases{angles: map[xag.Node]circuit.Angle{}}
	phase.add(xag.True, -global)
	for _, s := range m.Steps {
		switch {
		case g.Meter.Out():
			return behaviour{}
		case s.Target == lift.NoTarget:
			phase.add(m.condition(s), s.Angle)
		default:
			m.wires[s.Target] = g.Xor(m.wires[s.Target], m.condition(s))
		}
	}
	var b behaviour
	phase.simplify(g)
	digits := phase.digits(g)
	mark := &digits[len(digits)-1]
	for q := range m.wires {
		before[q] = g.Xor(before[q], m.wires[q])
	}
	if m.Flips {
		mark = &before[m.Flag]
	}
	b.conjuncts, *mark = []xag.Lit{*mark}, xag.False
	b.faults = slices.DeleteFunc(append(before, digits[:]...), func(l xag.Lit) bool { return l == xag.False })
	for _, n := range phase.order {
		if phase.angles[n] != 0 {
			b.suspects = append(b.suspects, n.Lit())
		}
	}
	return b
}

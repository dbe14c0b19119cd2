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
	g, readings := p.graph, make([]reading, len(c.Frame))
	m := newMachine(g, c)
	m.runFrame(readings)
	b := m.runSteps(global)
	for changed, round := m.pairControls(readings), 0; round < maxPeelings; changed, round = false, round+1 {
		known := g.Propagate(b.conjuncts)
		if known.Has(xag.False) {
			b.conjuncts = []xag.Lit{xag.False}
			break
		}
		for i, s := range c.Frame {
			if r := &readings[i]; !r.fold && len(s.Controls) > 1 && known.Has(r.fired) {
				r.fold, changed = true, true
			}
		}
		if !changed {
			break
		}
		m = newMachine(g, c)
		b.conjuncts = m.runFrame(readings)
		b.conjuncts = append(b.conjuncts, m.runSteps(global).conjuncts...)
	}
	b.conjuncts = g.Split(b.conjuncts...)
	return b
}

// reading is what one run tells the next about a step of the frame.
type reading struct {
	fired xag.Lit // where it acted
	fold  bool
	last  uint8 // of three controls, the one to AND last, from 1; 0 if unknown
}

// machine holds the value of each qubit as a function of the input.
type machine struct {
	Circuit
	graph    *xag.Graph
	wires    []xag.Lit
	controls []xag.Lit
	triples  []triple
}

// triple is the values of the three controls of a step of the frame.
type triple struct {
	step     int
	controls [3]xag.Lit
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

// condition returns where a step acts. It ignores the order of the controls, so that a step and its inverse meet.
func (m *machine) condition(s lift.Step) xag.Lit {
	m.controls = m.controls[:0]
	for _, q := range s.Controls {
		m.controls = append(m.controls, m.wires[q])
	}
	slices.Sort(m.controls)
	if len(m.controls) == 3 { // often two links of a carry chain: the carry is the latest, and meets the earlier bit first
		m.controls[1], m.controls[2] = m.controls[2], m.controls[1]
	}
	return xag.All(m.graph, m.controls)
}

// runFrame returns the controls of the folds.
func (m *machine) runFrame(readings []reading) (conjuncts []xag.Lit) {
	g := m.graph
	for i, s := range m.Frame {
		r := &readings[i]
		if g.Meter.Out() {
			break
		}
		if r.fold {
			for _, q := range s.Controls {
				conjuncts, m.wires[q] = append(conjuncts, m.wires[q]), xag.True
			}
		}
		if len(s.Controls) == 3 {
			m.triples = append(m.triples, triple{i, [3]xag.Lit{m.wires[s.Controls[0]], m.wires[s.Controls[1]], m.wires[s.Controls[2]]}})
		}
		if r.last == 0 {
			r.fired = m.condition(s)
		} else {
			x := m.triples[len(m.triples)-1].controls
			r.fired = g.And(g.And(x[r.last%3], x[(r.last+1)%3]), x[r.last-1])
		}
		m.wires[s.Target] = g.Xor(m.wires[s.Target], r.fired)
	}
	return conjuncts
}

// pairControls has each step of three controls start from the pair that a Toffoli elsewhere computes, so that the two
// share a gate. It reports whether that needs a new run.
func (m *machine) pairControls(readings []reading) (changed bool) {
	g := m.graph
	toffolis := make([]bool, g.Len())
	for i, s := range m.Frame {
		toffolis[readings[i].fired.Node()] = toffolis[readings[i].fired.Node()] || len(s.Controls) == 2
	}
	for _, t := range m.triples {
		r := &readings[t.step]
		a, b := g.Operands(r.fired.Node())
		var latest xag.Node // so that the choice does not depend on the order of the controls
		for last := uint8(1); last <= 3; last++ {
			if pair := g.FindAnd(t.controls[last%3], t.controls[(last+1)%3]); pair > latest && toffolis[pair] {
				r.last, latest = last, pair
			}
		}
		changed = changed || r.last != 0 && t.controls[r.last-1] != a && t.controls[r.last-1] != b
	}
	return changed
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

package prove

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// symbolicRun holds the value of each qubit as a function of the input.
type symbolicRun struct {
	Circuit
	graph    *xag.Graph
	wires    []xag.Lit
	assumed  []xag.Lit            // by qubit: a literal that it held at a fold, and so holds on marked inputs; else a constant
	pinned   map[xag.Node]xag.Lit // in a routed run: the conjuncts so far
	scratch  bool                 // it has written on a qubit that was assumed
	controls []xag.Lit
	triples  triples
	erasures *erasures
}

func newRun(g *xag.Graph, c Circuit) *symbolicRun {
	m, inputs := &symbolicRun{Circuit: c, graph: g, wires: make([]xag.Lit, c.Qubits)}, g.Inputs()
	m.triples = triples{graph: g, products: map[[3]xag.Lit]xag.Lit{}}
	m.assumed, m.erasures = make([]xag.Lit, c.Qubits), newErasures(g)
	m.pinned = map[xag.Node]xag.Lit{}
	for i, q := range c.Inputs {
		m.wires[q] = inputs[i]
	}
	if c.Flips {
		m.wires[c.Flag] = inputs[len(c.Inputs)]
	}
	return m
}

// values returns what the controls of a step hold, in a slice that the next call reuses.
func (m *symbolicRun) values(s lift.Step) []xag.Lit {
	m.controls = m.controls[:0]
	for _, q := range s.Controls {
		m.controls = append(m.controls, m.wires[q])
	}
	return m.controls
}

// product returns the AND of the values, which it may reorder. Their order does not matter, so that a step and its
// inverse meet. See triples.product for last.
func (m *symbolicRun) product(values []xag.Lit, last int8) xag.Lit {
	if len(values) == 3 {
		return m.triples.product([3]xag.Lit(values), last)
	}
	slices.Sort(values)
	product := xag.All(m.graph, values)
	if len(values) == 2 {
		m.triples.note(product)
	}
	return product
}

// compute runs Compute, and returns the controls of the folds. It takes the steps before from as they were last read.
func (m *symbolicRun) compute(readings []reading, from int) (conjuncts []xag.Lit) {
	given := xag.Node(1 + len(m.graph.Inputs()))
	for i, s := range m.Compute {
		r := &readings[i]
		if m.graph.Meter.Out() {
			break
		}
		if r.fold {
			conjuncts = append(conjuncts, m.values(s)...)
			m.assume(s, r.restores)
		}
		if len(s.Controls) == 3 {
			if r.last == 0 {
				r.last = copiedControl(m.Compute, i)
			}
			m.triples.steps = append(m.triples.steps, triple{i, [3]xag.Lit(m.values(s))})
		}
		if i < from {
			m.recall(s, r.fired)
			if m.wires[s.Target] = r.value; m.routed {
				m.pin(s, r)
			}
			continue
		}
		switch r.fired = m.product(m.values(s), r.last); {
		case !r.restores:
			m.flip(s.Target, r.fired)
		case r.source.Node() < given:
			m.wires[s.Target] = r.source
		default:
			m.wires[s.Target] = readings[r.source.Node()-given].value ^ r.source.Sign()
		}
		if m.routed {
			m.pin(s, r)
		}
		r.value = m.wires[s.Target]
	}
	return conjuncts
}

// assume notes that the controls of a fold may be used as scratch space from now on. They may not if the step takes a
// fold back, or if it is a Toffoli that only copies its one control that is not constant.
func (m *symbolicRun) assume(fold lift.Step, undoes bool) {
	copies := len(fold.Controls) > 1 && len(slices.DeleteFunc(m.values(fold), xag.Lit.IsConst)) < 2
	for _, q := range fold.Controls {
		if undoes {
			m.assumed[q] = xag.False
		} else if !copies {
			m.assumed[q] = m.wires[q]
		}
	}
}

// recall tells triples of a product that an earlier run made.
func (m *symbolicRun) recall(s lift.Step, fired xag.Lit) {
	if len(s.Controls) == 3 {
		m.triples.products[sorted([3]xag.Lit(m.values(s)))] = fired
	}
	if len(s.Controls) == 2 || len(s.Controls) == 3 {
		m.triples.note(fired)
	}
}

// flip writes on a constant if the qubit holds what a fold has assumed of it. Until it is used as scratch space like
// that, it keeps its own value, which is what the formula has.
func (m *symbolicRun) flip(q circuit.Qubit, where xag.Lit) {
	before := m.wires[q]
	if holds := m.assumed[q]; !holds.IsConst() && !where.IsConst() && holds.Node() == before.Node() {
		before, m.scratch = xag.Const(before == holds), true
	}
	m.wires[q] = m.erasures.simplify(before, toggled(m.graph, before, where))
}

// toggled returns x XOR y. Where that is q XOR (q AND r), it returns the gate q AND NOT r, which splits into conjuncts.
func toggled(g *xag.Graph, x, y xag.Lit) xag.Lit {
	for range 2 {
		if x, y = y, x; g.Kind(y.Node()) != xag.And {
			continue
		}
		q, r := g.Operands(y.Node())
		if r.Node() == x.Node() {
			q, r = r, q
		}
		if q.Node() == x.Node() {
			return g.And(q, r.Not()) ^ x.Sign() ^ q.Sign() ^ y.Sign()
		}
	}
	return g.Xor(x, y)
}

// centre returns the behaviour of Steps on the present wires, with one conjunct.
func (m *symbolicRun) centre(global circuit.Angle) behaviour {
	if mark, ok := m.tabulate(global); ok {
		return behaviour{conjuncts: []xag.Lit{mark}}
	}
	g, before := m.graph, slices.Clone(m.wires)
	var turns []turn
	for _, s := range m.Steps {
		switch {
		case g.Meter.Out():
			return behaviour{}
		case s.Target == lift.NoTarget:
			turns = append(turns, turn{slices.Clone(m.values(s)), s.Angle})
		default:
			m.flip(s.Target, m.product(m.values(s), 0))
		}
	}
	if global != 0 {
		turns = append(turns, turn{nil, -global})
	}
	flags, phase := takeCommon(turns), phases{angles: map[xag.Node]circuit.Angle{}}
	for _, t := range turns {
		phase.add(m.product(t.controls, 0), t.angle)
	}
	phase.simplify(g)
	digits, all := phase.digits(g), xag.All(g, flags)
	for i := range digits {
		digits[i] = g.And(all, digits[i])
	}
	for q := range m.wires {
		before[q] = g.Xor(before[q], m.wires[q])
	}
	mark := &digits[len(digits)-1]
	if m.Flips {
		mark = &before[m.Flag]
	}
	var b behaviour
	b.conjuncts, *mark = []xag.Lit{*mark}, xag.False
	b.faults = slices.DeleteFunc(append(before, digits[:]...), func(l xag.Lit) bool { return l == xag.False })
	for _, n := range phase.order {
		if phase.angles[n] != 0 {
			b.suspects = append(b.suspects, g.And(all, n.Lit()))
		}
	}
	return b
}

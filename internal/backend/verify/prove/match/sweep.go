// Package match finds the gates and sums of a formula among those of a circuit, so that the formula can be built on the
// circuit's own nodes. Simulation proposes each match, and SAT or algebra proves it before it is used.
package match

import (
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/sat"
)

// Matcher makes gates like its graph, but returns an earlier literal wherever it proves one equal.
type Matcher struct {
	graph   *xag.Graph
	classes *classes
	solver  *xag.Solver
	windows []*xag.Window // smallest first
	limit   int64         // for one question to the solver
	left    int64         // for all of them; after that only structure and algebra match

	met       []bool    // by node
	stands    []xag.Lit // by node, once met: the literal that stands for it
	conjuncts map[xag.Node]bool
	atoms     []xag.Node // of the circuit
	basis     *basis     // built when first needed
}

// New returns a matcher that knows only the inputs. It spends at most limit on one SAT question, and total on all.
func New(g *xag.Graph, limit, total int64) *Matcher {
	m := &Matcher{graph: g, classes: newClasses(g), solver: xag.NewSolver(g), limit: limit, left: total}
	m.windows = []*xag.Window{xag.NewWindow(g, 24), xag.NewWindow(g, 150), xag.NewWindow(g, 600)}
	m.conjuncts = map[xag.Node]bool{}
	m.admit(0)
	for _, input := range g.Inputs() {
		m.admit(input.Node())
	}
	return m
}

// Offer makes the conjuncts of a circuit, and all the nodes below them, available as matches.
func (m *Matcher) Offer(conjuncts []xag.Lit) {
	for _, n := range m.graph.Cone(conjuncts) {
		if !m.hasMet(n) {
			m.admit(n)
		}
		if m.graph.IsAtom(n) {
			m.atoms = append(m.atoms, n)
		}
	}
	for _, l := range conjuncts {
		m.conjuncts[l.Node()] = true
	}
}

// Sweep rebuilds the roots, merging the nodes below them that it proves equal.
func (m *Matcher) Sweep(roots []xag.Lit) []xag.Lit {
	return m.graph.Rewrite(m, roots, func(_ xag.Node, rebuilt xag.Lit) xag.Lit { return rebuilt })
}

// And returns a literal that equals a AND b.
func (m *Matcher) And(a, b xag.Lit) xag.Lit { return m.earliest(m.graph.And(a, b)) }

// Xor returns a literal that equals a XOR b.
func (m *Matcher) Xor(a, b xag.Lit) xag.Lit { return m.earliest(m.graph.Xor(a, b)) }

func (m *Matcher) earliest(l xag.Lit) xag.Lit {
	if n := l.Node(); !m.hasMet(n) {
		if equal, found := m.findEqual(n.Lit()); found {
			m.meet(n, equal)
		} else {
			m.admit(n)
		}
	}
	return m.stands[l.Node()] ^ l.Sign()
}

func (m *Matcher) hasMet(n xag.Node) bool { return int(n) < len(m.met) && m.met[n] }

func (m *Matcher) meet(n xag.Node, stands xag.Lit) {
	more := m.graph.Len() - len(m.met)
	m.met, m.stands = append(m.met, make([]bool, more)...), append(m.stands, make([]xag.Lit, more)...)
	m.met[n], m.stands[n] = true, stands
}

func (m *Matcher) admit(n xag.Node) {
	m.meet(n, n.Lit())
	m.classes.add(n)
}

// tellingEffort is how much harder we try where the twins are almost surely equal. One missed match spoils all above it.
const tellingEffort = 16

// findEqual tries the twins of l in turn. An input that tells one apart is kept, to spare later questions.
func (m *Matcher) findEqual(l xag.Lit) (equal xag.Lit, found bool) {
	meter := m.graph.Meter
	defer func(before int64) { m.left -= before - meter.Left() }(meter.Left())
	for start := meter.Left(); start-meter.Left() < m.left; {
		twin, found := m.classes.twin(l)
		if !found {
			break
		}
		limit := m.limit
		if m.classes.signature(l).telling() {
			limit *= tellingEffort
		}
		if slices.ContainsFunc(m.windows, func(w *xag.Window) bool { return w.Equates(l, twin, limit) }) {
			return twin, true
		}
		status := m.solver.Solve(m.limit, l, twin.Not())
		if status == sat.Unsatisfiable {
			m.solver.Require(l.Not(), twin)
			status = m.solver.Solve(m.limit, l.Not(), twin)
		}
		if status == sat.Unsatisfiable {
			m.solver.Require(l, twin.Not())
			return twin, true
		}
		if status == sat.Unknown || !m.classes.refine(m.solver.Model()) {
			break
		}
	}
	return xag.False, false
}

// Likeness says, in percent, how many of the AND gates that build makes have operands that look like known nodes.
func (m *Matcher) Likeness(build func(xag.Gates)) int {
	c := &census{Graph: m.graph, classes: m.classes}
	build(c)
	return 100 * c.familiar / max(c.all, 1)
}

// census makes gates in the graph, and counts the operands whose signatures tell anything.
type census struct {
	*xag.Graph
	classes       *classes
	all, familiar int
}

func (c *census) And(a, b xag.Lit) xag.Lit {
	for _, operand := range [...]xag.Lit{a, b} {
		if c.classes.signature(operand).telling() {
			c.all++
			if _, found := c.classes.twin(operand); found {
				c.familiar++
			}
		}
	}
	return c.Graph.And(a, b)
}

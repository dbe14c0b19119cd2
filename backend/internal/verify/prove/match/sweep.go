// Package match finds the gates, tables and sums of a formula among the gates of a circuit, so that the formula can be
// built on the circuit's own nodes. Simulation proposes each match, and nothing is used until it is proved.
//
// A literal is loose while it is made with a gate that the circuit does not have. Its match need not be on any qubit:
// any parity of the circuit's atoms will do, and is looked for among the gates that read the same values (neighbours.go).
// Gates are proved equal by truth tables or SAT, tables by truth tables, and sums by the law of the full adder
// (adders.go, long.go, offsets.go) or by decision diagrams (columns.go).
package match

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/sat"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// Matcher makes gates like its graph, but returns an earlier literal wherever it proves one equal.
type Matcher struct {
	graph    *xag.Graph
	inputs   []xag.Lit
	classes  *classes
	solver   *xag.Solver
	windows  []*xag.Window // smallest first
	limit    int64         // for one question to the solver
	left     int64         // for all of them; after that only structure and algebra match
	patience int64         // tellingEffort, or less after questions that went unanswered
	learning bool          // look for inputs that overflow; a hash has too many sums for that
	nearOnly bool          // ask only the smallest window

	met       []bool    // by node
	stands    []xag.Lit // by node, once met: the literal that stands for it
	offered   []xag.Lit // the conjuncts
	conjuncts map[xag.Node]bool
	live      []xag.Node   // the AND gates among the atoms that matter; found when first needed
	atoms     []xag.Node   // of the circuit
	equated   *lower.Sum   // what the circuit computes for the last equation that was found
	loose     []bool       // by node; see isLoose
	unpaid    int64        // what locate has spent, less its refunds
	credit    int64        // the work left for locate
	misses    int          // see maxMisses
	stretched int          // how often inputs were added; see stretch
	extremes  []xag.Values // those inputs

	// Built when first needed.
	basis      *basis
	neighbours *neighbours
	span       span
}

// New returns a matcher that knows only the inputs. It spends at most limit on one SAT question, and total on all.
func New(g *xag.Graph, limit, total int64) *Matcher {
	m := &Matcher{graph: g, inputs: g.Inputs(), classes: newClasses(g), solver: xag.NewSolver(g), limit: limit, left: total, patience: tellingEffort}
	m.windows = []*xag.Window{xag.NewWindow(g, 24), xag.NewWindow(g, 150), xag.NewWindow(g, 600)}
	m.conjuncts = map[xag.Node]bool{}
	m.loose = make([]bool, 1+len(g.Inputs()))
	m.admit(0)
	for _, input := range m.inputs {
		m.admit(input.Node())
	}
	return m
}

// Offer makes the conjuncts of a circuit available as matches, with the nodes below them and every parity of their atoms.
func (m *Matcher) Offer(conjuncts []xag.Lit) {
	g := m.graph
	m.credit = min(locateCredit, m.left/4)
	m.loose = append(m.loose, slices.Repeat([]bool{true}, g.Len()-len(m.loose))...)
	for _, n := range g.ConeOfParities(conjuncts) {
		if m.loose[n] = false; g.IsAtom(n) {
			m.atoms = append(m.atoms, n)
		}
	}
	for n := range xag.Node(g.Len()) {
		if a, b := g.Parts(n); !g.IsAtom(n) && !m.loose[a.Node()] && !m.loose[b.Node()] {
			m.loose[n] = false
		}
		if !m.loose[n] && !m.hasMet(n) {
			m.admit(n)
		}
	}
	m.offered, m.live = conjuncts, nil
	for _, l := range conjuncts {
		m.conjuncts[l.Node()] = true
	}
}

// share limits the graph's meter to so many units of what is left for matching, until the result is called.
func (m *Matcher) share(units int64) (done func()) {
	whole := m.graph.Meter
	before := whole.Left()
	m.graph.Meter = whole.Share(min(units, m.left))
	return func() { m.graph.Meter, m.left = whole, m.left-(before-whole.Left()) }
}

// Sweep rebuilds the roots, merging the nodes below them that it proves equal.
func (m *Matcher) Sweep(roots []xag.Lit) []xag.Lit {
	return m.graph.Rewrite(m, roots, nil)
}

// Tidy is Sweep for only the nodes that a few gates show equal, such as a qubit that was cleared in another way than it
// was set. Adders stay adders, which Sweep does not promise.
func (m *Matcher) Tidy(roots []xag.Lit) []xag.Lit {
	m.nearOnly = true
	defer func() { m.nearOnly = false }()
	return m.Sweep(roots)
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

// findEqual tries what a truth table can settle, and then asks SAT about the twins of l in turn.
func (m *Matcher) findEqual(l xag.Lit) (equal xag.Lit, found bool) {
	if m.left <= 0 {
		return xag.False, false
	}
	if twin, found := m.classes.twin(l); found && m.equalNearby(l, twin) {
		return twin, true
	}
	if equal, found = m.locate(l); found {
		return equal, true
	}
	for m.left > 0 {
		twin, found := m.classes.twin(l)
		if !found {
			break
		}
		limit := m.limit
		if m.classes.signature(l).telling() {
			limit *= m.patience
		}
		if status := m.differ(l, twin, limit); status != sat.Satisfiable {
			m.patience = max(m.patience/4, 1)
			if status == sat.Unsatisfiable {
				m.patience = tellingEffort
			}
			return twin, status == sat.Unsatisfiable
		}
	}
	return xag.False, false
}

// nearbyGates is the most gates that are opened for a truth table before SAT is asked.
const nearbyGates = 96

func (m *Matcher) equalNearby(a, b xag.Lit) bool {
	defer func(before int64) { m.left -= before - m.graph.Meter.Left() }(m.graph.Meter.Left())
	return m.graph.EqualNearby(a, b, nearbyGates)
}

// differ asks whether a and b can differ: of the gates nearest to them first, and then of all. An input that tells them
// apart is kept, to spare later questions. If it cannot be kept, the answer is Unknown.
func (m *Matcher) differ(a, b xag.Lit, limit int64) sat.Status {
	meter := m.graph.Meter
	defer func(before int64) { m.left -= 1 + before - meter.Left() }(meter.Left())
	for _, w := range m.windows {
		if w.Equates(a, b, limit) {
			return sat.Unsatisfiable
		} else if m.nearOnly {
			return sat.Unknown
		}
	}
	for _, sign := range [...]xag.Lit{xag.False, xag.True} {
		status := m.solver.Solve(limit, a^sign, b.Not()^sign)
		if status == sat.Satisfiable && !m.classes.refine(m.solver.Model()) {
			return sat.Unknown
		} else if status != sat.Unsatisfiable {
			return status
		}
		m.solver.Require(a.Not()^sign, b^sign)
	}
	return sat.Unsatisfiable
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

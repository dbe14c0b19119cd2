package xag

import (
	"slices"

	"github.com/qsmtc/qsmtc/internal/sat"
)

// Solver answers questions about a graph by SAT. It takes in a gate when a question first depends on it.
type Solver struct {
	graph   *Graph
	sat     sat.Solver
	lits    []sat.Lit // by node; 0 until it is taken in, since variable 0 is the constant's
	charged int64
}

// NewSolver returns a solver with no facts.
func NewSolver(g *Graph) *Solver {
	s := &Solver{graph: g}
	s.sat.Add(s.sat.NewVar().Not())
	return s
}

// Require adds the fact that at least one of the literals holds.
func (s *Solver) Require(clause ...Lit) {
	s.sat.Add(s.load(clause)...)
	s.charge()
}

// Solve looks for an input on which the facts and the literals all hold, within a limit and the graph's meter.
func (s *Solver) Solve(limit int64, lits ...Lit) sat.Status {
	meter := s.graph.Meter
	if meter.Out() {
		return sat.Unknown
	}
	defer s.charge()
	assumptions := s.load(lits)
	if slices.ContainsFunc(assumptions, func(l sat.Lit) bool { return s.sat.Implied(l.Not()) }) {
		return sat.Unsatisfiable
	}
	s.focus(lits)
	return s.sat.Solve(meter.Context(), min(limit, meter.Left()), assumptions...)
}

// Model returns the input that Solve last found. Inputs that no question has depended on are false.
func (s *Solver) Model() []bool {
	model := make([]bool, s.graph.inputs)
	for i := range model {
		model[i] = s.loaded(Node(i+1)) && s.sat.Value(s.lits[i+1])
	}
	return model
}

// Steer makes the search start from the given input.
func (s *Solver) Steer(input []bool) {
	for i, value := range input {
		l := s.load([]Lit{Node(i+1).Lit() ^ Const(!value)})[0]
		s.sat.Suggest(l)
		s.sat.Prefer(l)
	}
	s.graph.Meter.Spend(int64(len(input)))
}

// focus has the nodes nearest to the literals decided first, since that is where most questions are settled.
func (s *Solver) focus(lits []Lit) {
	const size = 24
	near := make([]Node, 0, size+1)
	add := func(l Lit) {
		if !l.IsConst() && len(near) < size && !slices.Contains(near, l.Node()) {
			near = append(near, l.Node())
		}
	}
	for _, l := range lits {
		add(l)
	}
	for i := 0; i < len(near); i++ {
		a, b := s.graph.Operands(near[i])
		add(a)
		add(b)
	}
	for _, n := range slices.Backward(near) {
		s.sat.Prefer(s.lits[n])
	}
}

func (s *Solver) loaded(n Node) bool { return n == 0 || int(n) < len(s.lits) && s.lits[n] != 0 }

func (s *Solver) lit(l Lit) sat.Lit { return s.lits[l.Node()] ^ sat.Lit(l.Sign()) }

// load takes in the cones of the literals, and returns them as the SAT solver knows them.
func (s *Solver) load(lits []Lit) []sat.Lit {
	g := s.graph
	s.lits = append(s.lits, make([]sat.Lit, g.Len()-len(s.lits))...)
	loaded := make([]sat.Lit, len(lits))
	var stack []Node
	for i, l := range lits {
		for stack = append(stack, l.Node()); len(stack) > 0; {
			n := stack[len(stack)-1]
			switch a, b := g.Operands(n); {
			case s.loaded(n):
				stack = stack[:len(stack)-1]
			case !s.loaded(a.Node()):
				stack = append(stack, a.Node())
			case !s.loaded(b.Node()):
				stack = append(stack, b.Node())
			default:
				s.lits[n] = s.sat.NewVar()
				g.clauses(n, func(x, y, z Lit) { s.sat.Add(s.lit(x), s.lit(y), s.lit(z)) })
				g.Meter.Spend(NodeCost)
			}
		}
		loaded[i] = s.lit(l)
	}
	return loaded
}

func (s *Solver) charge() {
	s.graph.Meter.Spend(s.sat.Work() - s.charged)
	s.charged = s.sat.Work()
}

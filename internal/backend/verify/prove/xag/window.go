package xag

import "github.com/qsmtc/qsmtc/internal/sat"

// Window compares two literals by only the gates nearest to them, with the nodes below those as free cut points.
// That can show them equal but never different, and its cost does not grow with the depth of the graph.
type Window struct {
	solver *Solver
	size   int
	depths []uint32 // by node
	queue  queue
}

// NewWindow returns a window of so many gates.
func NewWindow(g *Graph, size int) *Window { return &Window{solver: NewSolver(g), size: size} }

// Equates reports whether it shows that a equals b, within about twice the limit.
func (w *Window) Equates(a, b Lit, limit int64) bool {
	s := w.solver
	if len(s.named) > 4*w.size { // neighbours share what is learnt, but a large solver is slow to find a model
		s.clear()
	}
	s.grow()
	w.open(a, b)
	for _, lits := range [...][]Lit{{a, b.Not()}, {a.Not(), b}} {
		x, y := s.lit(lits[0]), s.lit(lits[1])
		if s.solve(limit, lits, []sat.Lit{x, y}) != sat.Unsatisfiable {
			return false
		}
		s.sat.Add(x.Not(), y.Not())
	}
	return true
}

// open defines the deepest gates below a and b.
func (w *Window) open(a, b Lit) {
	g := w.solver.graph
	for n := Node(len(w.depths)); int(n) < g.Len(); n++ {
		w.depths = append(w.depths, 0)
		if x, y := g.Operands(n); x != y {
			w.depths[n] = 1 + max(w.depths[x.Node()], w.depths[y.Node()])
		}
	}
	push := func(a, b Lit) {
		for _, n := range [...]Node{a.Node(), b.Node()} {
			if w.depths[n] > 0 {
				w.queue.push(uint64(w.depths[n])<<32 | uint64(n))
			}
		}
	}
	w.queue = w.queue[:0]
	push(a, b)
	for opened, last := 0, Node(0); opened < w.size && len(w.queue) > 0; {
		if n := Node(w.queue.pop()); n != last {
			if opened, last = opened+1, n; !w.solver.defined[n] {
				w.solver.define(n)
			}
			g.Meter.Spend(2)
			push(g.Operands(n))
		}
	}
}

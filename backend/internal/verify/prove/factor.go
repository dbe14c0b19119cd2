package prove

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/ir/term"
)

// spread is two gates pq and pr that were XORed onto a qubit one after the other.
type spread struct{ p, q, r xag.Lit }

// factored returns the conjuncts with each such pair as the one gate p(q XOR r). A Toffoli whose control is a parity of
// qubits lifts into one step for each of them, and an adder is known only by its whole gate.
func factored(g *xag.Graph, conjuncts []xag.Lit, spreads map[xag.Node]spread) []xag.Lit {
	images := make([]xag.Lit, g.Len())
	image := func(l xag.Lit) xag.Lit { return images[l.Node()] ^ l.Sign() }
	return g.Split(g.Rewrite(g, conjuncts, func(n xag.Node, rebuilt xag.Lit) xag.Lit {
		if s, found := spreads[n]; found { // the three gates add up to 0, whatever the images are
			p, q, r := image(s.p), image(s.q), image(s.r)
			rebuilt = g.Xor(g.Xor(g.Xor(rebuilt, g.And(p, q)), g.And(p, r)), g.And(p, g.Xor(q, r)))
		}
		images[n] = rebuilt
		return rebuilt
	})...)
}

// spreadsOf returns the pairs among the steps of Compute, by the value that each left on its qubit.
func spreadsOf(g *xag.Graph, c Circuit, readings []reading) map[xag.Node]spread {
	spreads := map[xag.Node]spread{}
	latest := make([][]xag.Lit, c.Qubits) // by qubit: the operands of the last gate on it, until it is read
	for i, s := range c.Compute {
		r, earlier := readings[i], latest[s.Target]
		for _, q := range s.Controls {
			latest[q] = nil
		}
		if len(s.Controls) != 2 || g.Kind(r.fired.Node()) != xag.And {
			continue
		}
		p, q := g.Operands(r.fired.Node())
		for range 2 {
			p, q = q, p
			if shared := slices.IndexFunc(earlier, func(l xag.Lit) bool { return l.Node() == p.Node() }); shared >= 0 {
				if _, seen := spreads[r.value.Node()]; !seen && r.value.Node() > r.fired.Node() {
					spreads[r.value.Node()] = spread{p, q, earlier[1-shared]}
				}
				q = g.Xor(q, earlier[1-shared])
				break
			}
		}
		latest[s.Target] = []xag.Lit{p, q}
	}
	return spreads
}

// hasLongSum reports whether a formula multiplies, or adds more words than SAT can match. Other formulas gain nothing by
// factoring.
func hasLongSum(f *term.Formula) bool {
	const few = 3
	g, additions := f.Graph, make([]int, f.Graph.Len())
	for _, t := range g.Cone(f.Roots()...) {
		switch g.Op(t) {
		case term.Mul:
			return true
		case term.Add, term.Sub:
			additions[t] = 1
			fallthrough
		case term.Neg, term.ZeroExtend, term.Extract:
			for _, arg := range g.Args(t) {
				additions[t] += additions[arg]
			}
		}
		if additions[t] >= few {
			return true
		}
	}
	return false
}

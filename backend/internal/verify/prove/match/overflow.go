package match

import (
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/sat"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// merge is the top column of an adder that cannot overflow: three bits that are never all equal. They add up to 1 or 2,
// so one bit holds their sum, less 1, and no gate computes a carry. If the third is True, the others exclude each other.
type merge [3]xag.Lit

// bit returns the sum of the three, less 1.
func (m merge) bit(g *xag.Graph) xag.Lit { return g.Xor(g.Xor(m[0], m[1]), m[2]).Not() }

func (m merge) negated() merge { return merge{m[0].Not(), m[1].Not(), m[2].Not()} }

// splitOffCarry takes a bit as that of a merge, one of whose bits is the carry at gate. That is a guess, which
// noneOverflows justifies later. It reports whether it added weight times the bit in that way.
func (u *unwinding) splitOffCarry(bit xag.Lit, gate xag.Node, weight *big.Int) bool {
	g := u.graph
	p, q := g.Operands(gate)
	corners, below := u.corners(g.Xor(bit, gate.Lit()), p, q), u.groups[max(g.Lead(p), g.Lead(q))]
	if below == nil || slices.ContainsFunc(corners[:], func(l xag.Lit) bool { return !l.IsConst() && u.weights[l.Node()] != nil }) {
		return false // it is a carry itself
	}
	// The carry's adder has a sum bit, with half the weight.
	negated := new(big.Int).Neg(weight)
	negated.And(negated, u.mask)
	signed := [...]*big.Int{xag.False: weight, xag.True: negated}
	for _, n := range u.live(below) {
		twice := new(big.Int).Lsh(u.weights[n], 1)
		for _, sign := range [...]xag.Lit{xag.False, xag.True} {
			if twice.And(twice, u.mask).Cmp(signed[sign]) != 0 {
				continue
			}
			z := u.corners(n.Lit()^sign, p, q)[3]
			carry := g.Xor(z, gate.Lit())
			rest := g.Xor(bit, carry)
			if rest.IsConst() || g.Lead(rest) == gate {
				continue
			}
			if third, found := u.guessThird(carry, rest, u.corners(z, p, q)); found {
				other := g.Xor(rest, third).Not()
				u.merges = append(u.merges, merge{other, carry, third})
				u.add(other, weight)
				u.add(third.Not(), negated)
				u.unwind(z, gate, weight)
				return true
			}
		}
	}
	return false
}

// guessThird returns a bit of a merge, given its carry and the XNOR of its other two bits. Where those two are equal,
// each is the opposite of the carry. The bit is a constant if the row is always added, or always subtracted. Else it
// is the row's sign, which is an input of the graph or of the adder below.
func (m *Matcher) guessThird(carry, agree xag.Lit, below [4]xag.Lit) (third xag.Lit, found bool) {
	carries, equal := m.classes.signature(carry), m.classes.signature(agree)
	// If the two are rarely equal, both constants seem to fit, and the true carry is the one that is rare too.
	for _, candidates := range [...][]xag.Lit{{carries.usual().Not()}, below[:3], m.inputs} {
		for _, candidate := range candidates {
			m.graph.Meter.Spend(1)
			for _, l := range [...]xag.Lit{candidate, candidate.Not()} {
				if m.classes.signature(l.Not()).xor(carries).and(equal) == (signature{}) {
					return l, true
				}
			}
		}
	}
	return xag.False, false
}

// cell is a full adder: on every input of the graph, its inputs add up to sum + 2 carry.
type cell struct {
	inputs     [3]xag.Lit
	sum, carry xag.Lit
}

// noneOverflows reports whether it shows of each merge that its bits are never all equal. It takes the earliest first,
// since a bound may rest on the merges before it.
func (u *unwinding) noneOverflows() bool {
	if len(u.merges) == 0 {
		return true
	}
	g := u.graph
	n := newNetwork(g, u.cells, u.merges)
	for _, m := range slices.Backward(u.merges) {
		for _, bits := range [...]merge{m, m.negated()} {
			if slices.Contains(bits[:], xag.False) || n.neverAll(g, bits) {
				continue
			}
			if u.learning && u.overflows(bits, n.worst) || u.differ(xag.All(g, bits[:]), xag.False, u.limit*tellingEffort) != sat.Unsatisfiable {
				return false
			}
		}
		n.admit(g, m)
	}
	return true
}

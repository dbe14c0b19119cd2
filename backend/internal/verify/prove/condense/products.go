package condense

import (
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// product is a partial product, x AND y. Its gate is that of a half adder whose sum bit is their parity.
type product struct {
	x, y   xag.Lit
	parity *bit
	adder  *adder // if the circuit has the gate
}

// multiply puts the partial products that an adder reads in place of their parities.
func (n *network) multiply(sum tally, products []product) {
	for i, p := range products {
		a := n.byGate[n.graph.FindAnd(p.x, p.y)]
		if a == nil || !a.touches(p.parity) || !a.touches(n.one) {
			continue
		}
		if products[i].adder, a.product = a, true; len(a.read) > 0 {
			n.cancel(sum, a.law(), p.parity)
		}
	}
}

// multiplyRest does the same for the products that are left, if the circuit has their gates or the sum has half a bit
// of them. Each takes the signs that leave the fewest digits.
func (n *network) multiplyRest(sum tally, products []product) {
	for _, p := range products {
		if p.adder != nil {
			for _, l := range p.adder.laws {
				n.cancel(sum, l, l.output())
			}
		}
		weight := sum[p.parity]
		if weight == nil || p.adder == nil && weight.Bit(0) == 0 {
			continue
		}
		var laws []law
		for _, z := range [...]xag.Lit{xag.False, p.x, p.y, p.parity.lit} {
			if l := n.adderLaw(z, p.x, p.y); l.cancelling(p.parity, weight) != nil {
				laws = append(laws, l)
			}
		}
		if len(laws) > 0 {
			multiple := func(l law) *big.Int { return l.cancelling(p.parity, weight) }
			best := slices.MinFunc(laws, func(a, b law) int { return n.growth(sum, a, multiple(a)) - n.growth(sum, b, multiple(b)) })
			n.apply(sum, best, multiple(best))
		}
	}
}

// Package condense restates a long sum as a short one, by adding it up the way that a circuit does.
//
// Each adder gives a law: its three inputs add up to its sum bit plus twice its carry. Adding a multiple of a law to a
// sum keeps the sum's value, and the right multiple makes the inputs cancel. Take 4a + 4b + 4c + 8d:
//
//	adder                law                  times   the sum is now
//	a, b, c to s and k   a + b + c = s + 2k   4       4s + 8k + 8d
//	k, d to t and l      k + d = t + 2l       8       4s + 8t + 16l
//
// So a sum of thousands of bits shrinks to the few that the circuit's last gates read. Those gates may test it in any
// way, and need not be adders: what is left to prove is small. Nothing is simulated, so it does not matter that the top
// bits of a long sum are the same on nearly every input.
//
// The steps are to find the adders (adders.go), the columns that are added with no adders because they cannot overflow
// (merges.go), and the multiple of each law (blocks.go, sweep.go). Those only guess. What is trusted is this file, the
// laws (laws.go, ranges.go) and their sum (tally.go): a wrong guess leaves a sum that is longer, and still equal.
package condense

import (
	"math/big"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// maxBitsPerColumn says when a sum is short.
const maxBitsPerColumn = 8

// Short is a sum of few of a circuit's nodes.
type Short struct {
	lower.Sum
	network *network
}

// Sum returns a short sum that equals s on every input, if the AND gates add s up. They are in the graph's order.
func Sum(g *xag.Graph, gates []xag.Node, s lower.Sum) (short Short, ok bool) {
	if s.Width == 0 {
		return short, false
	}
	n := newNetwork(g, s.Width)
	sum, products := n.spell(s)
	n.findAdders(gates)
	n.multiply(sum, products)
	n.addBlock(sum)
	n.addMerges(sum)
	n.sweep(sum, backward)
	n.sweep(sum, forward)
	n.addLastMerges(sum)
	n.sweep(sum, forward)
	n.multiplyRest(sum, products)
	short.network = n
	short.Sum, ok = n.sumOf(sum)
	return short, ok && len(short.Addends) <= maxBitsPerColumn*s.Width && !g.Meter.Out()
}

// spell returns twice the sum as a tally, unless the meter runs out. Its bits are the network's sources.
//
// Twice a partial product xy is x + y - (x XOR y). A circuit that adds or subtracts each row has those parities, and no
// gate for it.
func (n *network) spell(s lower.Sum) (sum tally, products []product) {
	g, sum := n.graph, tally{}
	put := func(l xag.Lit, weight *big.Int) {
		sum.add(n.spelt(l), weight)
		n.bit(l).source = true
	}
	put(xag.True, new(big.Int).Lsh(s.Constant, 1))
	for _, a := range s.Addends {
		for column, pair := range a.Products(s.Width) {
			x, y, weight := pair[0], pair[1], new(big.Int).Lsh(a.Factor, uint(column))
			if g.Meter.Spend(costPerTerm); g.Meter.Out() {
				return sum, nil
			}
			if y == xag.True {
				put(x, weight.Lsh(weight, 1))
				continue
			}
			put(x, weight)
			put(y, weight)
			put(g.Xor(x, y), weight.Neg(weight))
			if !x.IsConst() && x.Node() != y.Node() {
				products = append(products, product{x: x, y: y, parity: n.bit(g.Xor(x, y))})
			}
		}
	}
	return sum, products
}

// sumOf returns half of a tally as a sum. It fails if a weight is odd.
func (n *network) sumOf(sum tally) (s lower.Sum, ok bool) {
	s, top := lower.Number(new(big.Int), n.width), xag.False
	for _, b := range n.bits {
		weight := sum[b]
		switch {
		case weight == nil:
			continue
		case weight.Bit(0) == 1:
			return s, false
		case b == n.one:
			s.Constant.Rsh(weight, 1)
			continue
		}
		// The top column sees only parity, so all that it has of any bit is one XOR.
		low := n.belowTop(weight)
		if new(big.Int).Sub(weight, low).Bit(n.width) == 1 {
			top = n.graph.Xor(top, b.lit)
		}
		if low.Sign() != 0 {
			s.Addends = append(s.Addends, lower.Addend{Factor: low.Rsh(low, 1), X: lower.Word{b.lit}, Y: lower.Word{xag.True}})
		}
	}
	return s.Plus(lower.Word{top}.Sum(n.width).Times(new(big.Int).Lsh(big.NewInt(1), uint(n.width-1)))), true
}

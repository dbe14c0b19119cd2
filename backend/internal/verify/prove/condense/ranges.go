package condense

import (
	"math/big"
	"math/bits"
	"slices"
)

// maxDoubts bounds the members of a merge that are tried with both signs.
const maxDoubts = 3

// showRange gives a merge its law, if it can show that its members add up to one of two values.
// The sum says which carries are subtracted. For any other member it tries both signs.
func (n *network) showRange(sum tally, m *merge) {
	members, doubts := make([]term, len(m.members)), []int(nil)
	for i, b := range m.members {
		if members[i] = (term{b, 1}); n.reduced(sum[b]).Sign() < 0 {
			members[i].times = -1
		}
		if b.carryOf == nil || b.carryOf.product || n.digits(sum[b]) != 1 {
			doubts = append(doubts, i)
		}
	}
	for choice := uint(1); len(doubts) <= maxDoubts && choice <= 1<<len(doubts) && !n.graph.Meter.Out(); choice++ {
		if least, most := n.rangeOf(members); least.IsInt64() && most.Sub(most, least).Cmp(big.NewInt(1)) <= 0 {
			m.law = n.mergeLaw(members, least.Int64())
			return
		}
		if next := bits.TrailingZeros(choice); next < len(doubts) { // a Gray code
			members[doubts[next]].times *= -1
		}
	}
}

// rangeOf returns bounds on the sum of some terms.
//
// It takes the carries back through their adders, latest first, to the rows that were added. Each bit that is left is
// then taken at its worst. For a merge, that gives the range of the total so far, less the total's lower columns.
func (n *network) rangeOf(terms []term) (least, most *big.Int) {
	unit, sum := new(big.Int).Lsh(big.NewInt(1), uint(n.width+2)), tally{} // weights are halved from column to column
	sum.add(terms, unit)
	n.graph.Meter.Spend(4 * int64(len(n.adders)))
	for _, a := range slices.Backward(n.adders) {
		if !a.product {
			for _, l := range a.laws {
				n.cancel(sum, l, l.output())
			}
		}
		if m := a.merge; m != nil && m.law != nil {
			n.cancel(sum, m.law, m.law.output())
		}
	}
	least, most = new(big.Int), new(big.Int)
	for b, weight := range sum {
		if b == n.one || weight.Sign() < 0 {
			least.Add(least, weight)
		}
		if b == n.one || weight.Sign() > 0 {
			most.Add(most, weight)
		}
	}
	return least.Neg(least.Div(least.Neg(least), unit)), most.Div(most, unit) // rounded inward
}

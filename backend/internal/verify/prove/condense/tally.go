package condense

import (
	"math/big"
	"math/bits"

	"github.com/qsmtc/qsmtc/internal/modular"
)

// costPerTerm is the work charged for changing one weight.
const costPerTerm = 8

// tally is a sum of weights times bits, over the integers. No weight is 0.
type tally map[*bit]*big.Int

func (t tally) add(terms []term, weight *big.Int) {
	for _, term := range terms {
		sum := new(big.Int).Mul(weight, big.NewInt(term.times))
		if earlier := t[term.bit]; earlier != nil {
			sum.Add(sum, earlier)
		}
		if t[term.bit] = sum; sum.Sign() == 0 {
			delete(t, term.bit)
		}
	}
}

// addMultiple adds a multiple of another tally. If that is a sum of laws, the value stays.
func (t tally) addMultiple(other tally, multiple *big.Int) {
	for b, weight := range other {
		t.add([]term{{b, 1}}, new(big.Int).Mul(weight, multiple))
	}
}

// apply adds a multiple of a law to a tally, which keeps its value.
func (n *network) apply(sum tally, l law, multiple *big.Int) {
	n.graph.Meter.Spend(int64(len(l)) * costPerTerm)
	sum.add(l, multiple)
}

// cancel applies the multiple of a law that takes a bit out of a tally, if there is one.
func (n *network) cancel(sum tally, l law, b *bit) {
	if multiple := l.cancelling(b, sum[b]); multiple != nil {
		n.apply(sum, l, multiple)
	}
}

// reduced returns a doubled weight modulo the sum's width, as near to 0 as it can be.
func (n *network) reduced(weight *big.Int) *big.Int { return nearest(weight, n.width+1) }

// belowTop is reduced without the top column.
func (n *network) belowTop(weight *big.Int) *big.Int { return nearest(weight, n.width) }

func nearest(weight *big.Int, width int) *big.Int {
	if weight == nil {
		return new(big.Int)
	}
	return modular.Signed(modular.Wrap(new(big.Int).Set(weight), width), width)
}

// digits returns in how many columns, the top one aside, a bit of that doubled weight has to be added.
func (n *network) digits(weight *big.Int) (count int) {
	size := n.belowTop(weight)
	size.Abs(size)
	// The fewest signed digits of v are where 3v and v differ.
	for _, word := range size.Xor(size, new(big.Int).Mul(size, big.NewInt(3))).Bits() {
		count += bits.OnesCount(uint(word))
	}
	return count
}

// growth returns how many more digits a tally would have after a multiple of a law.
func (n *network) growth(sum tally, l law, multiple *big.Int) (growth int) {
	n.graph.Meter.Spend(int64(len(l)) * costPerTerm)
	for _, t := range l {
		if t.bit != n.one {
			after := new(big.Int).Mul(multiple, big.NewInt(t.times))
			growth += n.digits(after.Add(after, n.belowTop(sum[t.bit]))) - n.digits(sum[t.bit])
		}
	}
	return growth
}

package condense

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"
)

// placing says in which column an adder stands, beside the others of its block, and whether it adds or subtracts.
type placing struct {
	*adder
	column int
	sign   int64
}

// maxBlocks bounds the blocks that are tried for one sum.
const maxBlocks = 64

// addBlock applies the laws of the block of adders that cancels most of the sum's sources.
//
// Nothing near an adder says which column it is in, since 23x may have been added as 32x - 8x - x. But a bit that goes
// from one adder to just one other ties their columns together, and such ties hold a whole block of adders in place.
func (n *network) addBlock(sum tally) {
	var blocks [][]placing
	seen := map[*adder]bool{}
	for _, a := range n.adders {
		if a.settled() && !seen[a] {
			blocks = append(blocks, n.blockOf(a, seen))
		}
	}
	slices.SortStableFunc(blocks, func(a, b []placing) int { return cmp.Compare(len(b), len(a)) })
	var best struct {
		laws      tally
		scale     *big.Int
		cancelled int
	}
	for _, block := range blocks[:min(len(blocks), maxBlocks)] {
		if 4*len(block) < best.cancelled || n.graph.Meter.Out() {
			break
		}
		laws := n.lawsOf(block)
		if scale, cancelled := n.scale(sum, laws); cancelled > best.cancelled {
			best.laws, best.scale, best.cancelled = laws, scale, cancelled
		}
	}
	sum.addMultiple(best.laws, best.scale)
}

// blockOf returns the adders that are tied to one, placed so that the bits between them cancel.
//
// It takes the earliest first, and leaves out any whose ties disagree. The gates that test the finished sum look like
// adders too, but may read two columns at once.
func (n *network) blockOf(first *adder, seen map[*adder]bool) (block []placing) {
	proposed := map[*adder][]placing{first: {{first, 0, 1}}}
	for queue := []*adder{first}; len(queue) > 0; {
		a := queue[0]
		queue = queue[1:]
		if seen[a] = true; len(slices.Compact(proposed[a])) > 1 {
			continue
		}
		from := proposed[a][0]
		block = append(block, from)
		for _, tie := range a.law() {
			if n.graph.Meter.Spend(costPerTerm); tie.source || len(tie.adders) != 2 {
				continue
			}
			for _, to := range tie.adders {
				if seen[to] || !to.settled() || tie.times*to.law().times(tie.bit) == 0 {
					continue
				}
				if proposed[to] == nil {
					i, _ := slices.BinarySearchFunc(queue, to, func(a, b *adder) int { return cmp.Compare(a.place, b.place) })
					queue = slices.Insert(queue, i, to)
				}
				proposed[to] = append(proposed[to], from.across(tie, to))
			}
		}
	}
	return block
}

// across returns the placing of another adder under which a term of this one's law cancels.
func (p placing) across(tie term, to *adder) placing {
	times := to.law().times(tie.bit)
	column := p.column + bits.TrailingZeros64(uint64(tie.times)) - bits.TrailingZeros64(uint64(times))
	return placing{to, column, -p.sign * int64(cmp.Compare(tie.times*times, 0))}
}

// lawsOf returns the sum of a block's laws, with its lowest column as column 0. It takes in the adders of each word
// that the block reads several times.
func (n *network) lawsOf(block []placing) tally {
	laws, inside := tally{}, map[*adder]bool{}
	lowest := slices.MinFunc(block, func(a, b placing) int { return cmp.Compare(a.column, b.column) }).column
	for _, p := range block {
		n.apply(laws, p.law(), new(big.Int).Lsh(big.NewInt(p.sign), uint(p.column-lowest)))
		inside[p.adder] = true
	}
	n.graph.Meter.Spend(int64(len(n.adders)))
	for _, a := range slices.Backward(n.adders) {
		if !inside[a] && !a.product {
			for _, i := range a.read {
				n.cancel(laws, a.laws[i], a.laws[i].output())
			}
		}
	}
	return laws
}

// scale returns the power of two, with a sign, at which the laws cancel the most bits of the sum, and how many.
func (n *network) scale(sum, laws tally) (scale *big.Int, cancelled int) {
	votes := map[string]int{}
	n.graph.Meter.Spend(int64(len(n.bits)))
	for _, b := range n.bits {
		if b == n.one || laws[b] == nil {
			continue
		}
		have, take := n.belowTop(sum[b]), laws[b]
		if n.graph.Meter.Spend(4 * costPerTerm); have.Sign() == 0 || take.TrailingZeroBits() > have.TrailingZeroBits() {
			continue
		}
		for _, sign := range [...]int64{1, -1} {
			candidate := new(big.Int).Lsh(big.NewInt(sign), have.TrailingZeroBits()-take.TrailingZeroBits())
			if left := new(big.Int).Mul(take, candidate); n.belowTop(left.Add(left, have)).Sign() != 0 {
				continue
			}
			if votes[candidate.String()]++; votes[candidate.String()] > cancelled {
				scale, cancelled = candidate, cancelled+1
			}
		}
	}
	return scale, cancelled
}

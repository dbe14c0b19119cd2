package condense

import (
	"math/big"
	"slices"
)

// direction is the order of a sweep.
type direction bool

const (
	forward  direction = true
	backward direction = false
)

// sweep applies, adder by adder, whichever multiple of a law leaves the fewest digits. Forward, that takes the sum
// through the adders that no block has. Backward, it takes the sum out of those that add something else to it.
// A half adder gives as many bits as it takes, and is passed only forward.
func (n *network) sweep(sum tally, way direction) {
	adders := slices.DeleteFunc(slices.Clone(n.adders), func(a *adder) bool { return a.product })
	if way == backward {
		slices.Reverse(adders)
	}
	for _, a := range adders {
		if n.graph.Meter.Spend(costPerTerm); n.graph.Meter.Out() {
			return
		}
		if l, multiple := n.bestMove(sum, a, way); l != nil {
			n.apply(sum, l, multiple)
		}
	}
}

func (n *network) bestMove(sum tally, a *adder, way direction) (best law, multiple *big.Int) {
	least := 1
	for _, i := range a.variants() {
		l := a.laws[i]
		for _, t := range l {
			if t.bit == n.one || sum[t.bit] == nil || n.digits(sum[t.bit]) == 0 {
				continue
			}
			candidate := l.cancelling(t.bit, n.reduced(sum[t.bit]))
			if candidate == nil {
				continue
			}
			if growth := n.growth(sum, l, candidate); growth < least && (growth < 0 || way == forward && !n.isThrough(sum, a, l)) {
				best, multiple, least = l, candidate, growth
			}
		}
	}
	return best, multiple
}

// variants returns the laws whose carry is read. If none is, it returns all, first the one whose carry is the gate itself.
func (a *adder) variants() []int {
	if len(a.read) > 0 {
		return a.read
	}
	all := []int{0, 1, 2, 3}
	plain := max(0, slices.IndexFunc(a.laws[:], func(l law) bool { return l.output().lit.Node() == a.gate }))
	all[0], all[plain] = plain, 0
	return all
}

// isThrough reports whether the sum has an output of the adder.
func (n *network) isThrough(sum tally, a *adder, l law) bool {
	return n.digits(sum[l.output()]) > 0 || a.sum != nil && n.digits(sum[a.sum]) > 0
}

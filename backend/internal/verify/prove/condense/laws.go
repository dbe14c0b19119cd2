package condense

import (
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// term is a small multiple of a bit.
type term struct {
	*bit
	times int64
}

// law is terms that add up to 0 on every input. No two have one bit.
type law []term

// output returns the bit that the law gives: a carry, or a merge's XOR.
func (l law) output() *bit { return l[0].bit }

// times returns the multiple of a bit in the law.
func (l law) times(b *bit) int64 {
	if i := slices.IndexFunc(l, func(t term) bool { return t.bit == b }); i >= 0 {
		return l[i].times
	}
	return 0
}

// cancelling returns the multiple of the law that takes a weight of one of its bits away, or nil if none does.
func (l law) cancelling(b *bit, weight *big.Int) *big.Int {
	if weight == nil || l.times(b) == 0 {
		return nil
	}
	multiple, rest := new(big.Int).QuoRem(weight, big.NewInt(-l.times(b)), new(big.Int))
	if rest.Sign() != 0 {
		return nil
	}
	return multiple
}

// spelt returns terms whose sum is the literal. The first has its bit, which it makes if there is none.
func (n *network) spelt(l xag.Lit) []term {
	g := n.graph
	if b := n.byKey[g.Key(l)]; b != nil {
		switch g.Xor(l, b.lit) {
		case xag.False:
			return []term{{b, 1}}
		case xag.True: // NOT x = 1 - x
			return []term{{b, -1}, {n.one, 1}}
		}
	}
	b, lead := &bit{lit: l}, g.Lead(l)
	n.bits, n.byKey[g.Key(l)], n.byLead[lead] = append(n.bits, b), b, append(n.byLead[lead], b)
	return []term{{b, 1}}
}

func (n *network) bit(l xag.Lit) *bit { return n.spelt(l)[0].bit }

// plus returns the terms with a multiple of a literal added, and each bit still in one of them.
func (n *network) plus(terms []term, l xag.Lit, times int64) []term {
	for _, t := range n.spelt(l) {
		i := slices.IndexFunc(terms, func(other term) bool { return other.bit == t.bit })
		if i < 0 {
			i, terms = len(terms), append(terms, term{bit: t.bit})
		}
		terms[i].times += times * t.times
	}
	return terms
}

// adderLaw returns the law of the adder whose carry is z XOR pq. It holds for any three bits:
//
//	2 (z XOR pq) = z + (z XOR p) + (z XOR q) - (z XOR p XOR q)
func (n *network) adderLaw(z, p, q xag.Lit) law {
	g := n.graph
	terms := n.plus(nil, g.Xor(z, g.And(p, q)), -2)
	for _, input := range [...]xag.Lit{z, g.Xor(z, p), g.Xor(z, q)} {
		terms = n.plus(terms, input, 1)
	}
	return n.plus(terms, g.Xor(g.Xor(z, p), q), -1)
}

// mergeLaw returns the law of bits, each added or subtracted, whose sum is always least or one more. Their XOR says which.
func (n *network) mergeLaw(members []term, least int64) law {
	isMore := xag.Const(least&1 == 1)
	for _, t := range members {
		isMore = n.graph.Xor(isMore, t.lit)
	}
	terms := n.plus(n.plus(nil, isMore, 1), xag.True, least)
	for _, t := range members {
		terms = n.plus(terms, t.lit, -t.times)
	}
	return terms
}

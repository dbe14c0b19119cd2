package condense

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// network is the adders that a circuit has on the bits of one sum.
type network struct {
	graph *xag.Graph
	width int // of the sum

	one    *bit
	bits   []*bit
	byKey  map[uint64]*bit
	byLead map[xag.Node][]*bit

	adders []*adder // inputs first
	byGate map[xag.Node]*adder
	merges []*merge // inputs first
}

func newNetwork(g *xag.Graph, width int) *network {
	n := &network{graph: g, width: width, byKey: map[uint64]*bit{}, byLead: map[xag.Node][]*bit{}, byGate: map[xag.Node]*adder{}}
	n.one = n.bit(xag.True)
	return n
}

// bit is a parity that a tally may count. Its negation is the same bit.
type bit struct {
	lit    xag.Lit
	adders []*adder // that give it or read it
	source bool     // the formula or a merge has it, so those adders are not all that touch it
	isRead bool

	carryOf *adder // if it can be that adder's carry
	variant int    // and by which of its laws
}

// giver returns the adder whose sum or carry the bit is, or nil.
func (b *bit) giver() *adder {
	switch {
	case len(b.adders) > 0 && b.adders[0].sum == b:
		return b.adders[0]
	case b.carryOf != nil && !b.carryOf.product:
		return b.carryOf
	}
	return nil
}

func (b *bit) markRead() {
	b.isRead = true
	if a := b.carryOf; a != nil && !slices.Contains(a.read, b.variant) {
		a.read = append(a.read, b.variant)
	}
}

// adder is an AND gate pq with four corners: z, z XOR p, z XOR q and z XOR p XOR q. Three are its inputs, and the other
// is its sum bit. A half adder has a constant corner.
//
// The gate does not say which inputs are subtracted. Each choice has another law, whose carry is the gate XOR another
// corner, and the gate that reads the carry tells which it is.
type adder struct {
	gate    xag.Node
	place   int // later adders have greater ones
	corners [4]*bit
	sum     *bit   // the corner that was no bit before, if any
	laws    [4]law // by corner
	read    []int  // the laws whose carry is read
	merge   *merge // of which it is the first reader
	product bool   // it is a partial product of the formula
}

func (a *adder) touches(b *bit) bool { return slices.Contains(a.corners[:], b) }

// settled reports whether it is known which law the adder follows.
func (a *adder) settled() bool { return len(a.read) == 1 && !a.product }

// law returns the first law whose carry was read.
func (a *adder) law() law { return a.laws[a.read[0]] }

// addAdder adds the adder of a gate, given one corner.
func (n *network) addAdder(gate xag.Node, z xag.Lit) *adder {
	g, a := n.graph, &adder{gate: gate, place: len(n.adders)}
	p, q := g.Operands(gate)
	corners := [...]xag.Lit{z, g.Xor(z, p), g.Xor(z, q), g.Xor(g.Xor(z, p), q)}
	for i, corner := range corners {
		known := len(n.bits)
		b := n.bit(corner)
		if a.corners[i], b.adders = b, append(b.adders, a); len(n.bits) > known {
			a.sum = b
		} else {
			b.markRead()
		}
	}
	for i, corner := range corners {
		a.laws[i] = n.adderLaw(corner, p, q)
		carry := a.laws[i].output()
		carry.carryOf, carry.variant, carry.adders = a, i, append(carry.adders, a)
	}
	if n.adders = append(n.adders, a); n.byGate[gate] == nil {
		n.byGate[gate] = a
	}
	return a
}

// Footing returns parities from which the circuit computes the sum's bits, column by column: those bits at depth 0,
// the inputs of their adders at depth 1, and so on. The circuit's last gates may read some of those too.
func (s Short) Footing(depth int) []xag.Lit {
	footing := s.AddendBits()
	for range depth {
		opened := map[*adder]bool{}
		var below []*bit
		for _, l := range footing {
			b := s.network.bit(l)
			if a := b.giver(); a != nil {
				opened[a], below = true, append(below, a.corners[:]...)
			} else {
				below = append(below, b)
			}
		}
		footing = nil
		for _, b := range below {
			if !opened[b.giver()] {
				footing = append(footing, b.lit)
			}
		}
	}
	return footing
}

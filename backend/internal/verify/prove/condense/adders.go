package condense

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// findAdders takes each gate whose inputs are bits so far as an adder, and its outputs as further bits.
//
// A sum bit does not wait for its adder's gate, so the gates of a column can come in any order, and it goes over them
// to and fro. A merge is easily mistaken, and is tried only when nothing else is left.
func (n *network) findAdders(gates []xag.Node) {
	gates = slices.Clone(gates)
	pass := func(find func(gate xag.Node) bool) (found bool) {
		before := len(gates)
		n.graph.Meter.Spend(int64(before))
		gates = slices.DeleteFunc(gates, func(gate xag.Node) bool { return !n.graph.Meter.Out() && find(gate) })
		return len(gates) < before
	}
	crowded := slices.DeleteFunc(slices.Clone(n.bits), func(b *bit) bool { return len(n.byLead[n.graph.Lead(b.lit)]) < 3 })
	pass(func(gate xag.Node) bool { return n.findAdder(gate, crowded) })
	for going := true; going; {
		slices.Reverse(gates)
		found := pass(func(gate xag.Node) bool { return n.findAdder(gate, nil) })
		slices.Reverse(gates)
		going = pass(func(gate xag.Node) bool { return n.findAdder(gate, nil) || !found && n.findAdderOnMerge(gate) }) || found
	}
	n.dropRivals()
}

// findAdder adds the adder of a gate if three of its corners are bits, and reports whether it did. One of them has the
// latest atom of the gate's operands, unless all three share a later one: crowded has the sources that may.
func (n *network) findAdder(gate xag.Node, crowded []*bit) bool {
	g := n.graph
	p, q := g.Operands(gate)
	lead := max(g.Lead(p), g.Lead(q))
	rivals := n.likeliestCorners(n.byLead[lead], p, q)
	if rivals == nil && len(crowded) > 0 {
		g.Meter.Spend(int64(len(crowded) / 8))
		rivals = n.likeliestCorners(slices.DeleteFunc(slices.Clone(crowded), func(b *bit) bool { return g.Lead(b.lit) <= lead }), p, q)
	}
	for _, corners := range rivals {
		n.addAdder(gate, corners[0].lit)
	}
	return rivals != nil
}

const (
	maxRivals = 3  // readings of one gate
	maxReread = 16 // bits with one latest atom that are tried although an adder reads them already
)

// likeliestCorners returns the sets of corners, each with one of the candidates and two more bits, whose bits are the
// readiest. Near a sign that is read twice, several may fit equally well.
func (n *network) likeliestCorners(candidates []*bit, p, q xag.Lit) (rivals [][4]*bit) {
	most := spent
	for i, z := range candidates {
		if z.isRead && !z.source && i < len(candidates)-maxReread {
			continue
		}
		corners, ranks := n.cornersAt(z, p, q), make([]readiness, 0, 4)
		for _, b := range corners {
			if b != nil {
				ranks = append(ranks, b.readiness())
			}
		}
		if len(ranks) < 3 {
			continue
		}
		slices.Sort(ranks)
		inputs := ranks[len(ranks)-3:]
		rank := inputs[0] + inputs[1] + inputs[2]
		if rank > most {
			rivals, most = nil, rank
		}
		if rank == most && len(rivals) < maxRivals && !slices.ContainsFunc(rivals, func(r [4]*bit) bool { return slices.Contains(r[:], z) }) {
			rivals = append(rivals, corners)
		}
	}
	return rivals
}

// cornersAt returns the corners of a gate that seem to be bits already, and nil for the others, given the first.
func (n *network) cornersAt(z *bit, p, q xag.Lit) [4]*bit {
	g := n.graph
	g.Meter.Spend(2)
	key, keyP, keyQ := g.Key(z.lit), g.Key(p), g.Key(q)
	return [4]*bit{z, n.byKey[key^keyP], n.byKey[key^keyQ], n.byKey[key^keyP^keyQ]}
}

// readiness says how likely a bit is to be the input of a further adder.
type readiness int

const (
	spent readiness = iota // its adder's carry is another
	shared
	waiting
)

func (b *bit) readiness() readiness {
	switch {
	case b.source:
		return waiting
	case b.isRead:
		return shared
	case b.carryOf != nil && len(b.carryOf.read) > 0:
		return spent
	}
	return waiting
}

// dropRivals keeps, of several readings of one gate, those whose outputs are read, or else the first.
func (n *network) dropRivals() {
	dropped, kept := map[*adder]bool{}, map[xag.Node]bool{}
	isReadByOthers := func(a *adder, b *bit) bool {
		return b != nil && slices.ContainsFunc(b.adders, func(other *adder) bool { return other != a && !dropped[other] })
	}
	for _, a := range slices.Backward(n.adders) {
		a.read = slices.DeleteFunc(a.read, func(i int) bool {
			carry := a.laws[i].output()
			return !carry.source && !isReadByOthers(a, carry)
		})
		isUsed := len(a.read) > 0 || isReadByOthers(a, a.sum)
		if dropped[a] = !isUsed && (kept[a.gate] || n.byGate[a.gate] != a); !dropped[a] {
			kept[a.gate] = true
		}
	}
	isDropped := func(a *adder) bool { return dropped[a] }
	n.adders = slices.DeleteFunc(n.adders, isDropped)
	for _, a := range n.adders {
		n.byGate[a.gate] = a
	}
	for _, b := range n.bits {
		b.adders = slices.DeleteFunc(b.adders, isDropped)
	}
}

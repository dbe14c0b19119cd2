package xag

import "slices"

// Live returns the AND gates that the roots depend on, in order. A gate that cancels out of every parity is not one.
// It goes by hashes, and so may miss a gate.
func (g *Graph) Live(roots []Lit) (gates []Node) {
	readers, parities := make([]uint64, g.Len()), uint64(0) // by node: a hash of the parities that have it
	read := func(lits ...Lit) {
		for _, l := range lits {
			parities++
			readers[l.Node()] ^= Mix(parities)
		}
	}
	read(roots...)
	g.Meter.Spend(int64(g.Len()))
	for n := Node(g.Len() - 1); n > 0; n-- {
		switch {
		case readers[n] == 0 || g.Kind(n) == Input:
		case g.IsAtom(n):
			read(g.Operands(n))
			gates = append(gates, n)
		default:
			a, b := g.Parts(n)
			readers[a.Node()] ^= readers[n]
			readers[b.Node()] ^= readers[n]
		}
	}
	slices.Reverse(gates)
	return gates
}

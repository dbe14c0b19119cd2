package condense

import (
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// merge is the top column of a running total, between the rows at which the total grows by a bit. The circuit only XORs
// the carries into it, since the total's range lets their sum take just two values.
type merge struct {
	members []*bit // the latest carry first
	law     law    // nil until that range is shown
}

// findAdderOnMerge adds the adder of a gate that has two inputs among the bits, if the third is a merge.
func (n *network) findAdderOnMerge(gate xag.Node) bool {
	g := n.graph
	p, q := g.Operands(gate)
	for _, z := range n.byLead[max(g.Lead(p), g.Lead(q))] {
		// With the wrong one of an adder's carries as the first input, a corner of that adder passes for the second.
		// A constant or a row's sign does go into both adders.
		isSecond := func(b *bit) bool {
			return b != nil && b.readiness() == waiting &&
				(z.carryOf == nil || !z.carryOf.touches(b) || b == n.one || g.Kind(b.lit.Node()) == xag.Input)
		}
		corners := n.cornersAt(z, p, q)
		if z.readiness() != waiting || !slices.ContainsFunc(corners[1:], isSecond) {
			continue
		}
		for i, offset := range [...]xag.Lit{p, q, g.Xor(p, q)} {
			third := g.Xor(z.lit, offset)
			if corners[i+1] != nil || g.Lead(third) == g.Lead(z.lit) {
				continue
			}
			if m := n.mergeOf(third); m != nil {
				for _, b := range m.members {
					b.markRead()
					b.source = true
				}
				n.bit(third).source, n.merges = true, append(n.merges, m)
				n.addAdder(gate, z.lit).merge = m
				return true
			}
		}
	}
	return false
}

// maxMergedRows bounds the members of a merge that are not carries.
const maxMergedRows = 8

// mergeOf writes a parity as a XOR of unread carries and of a few other bits, or returns nil.
//
// It takes out the latest atom again and again. An adder's four carries differ by its operands, so those stay at hand
// for later atoms, and in the end say which carry it was.
func (n *network) mergeOf(l xag.Lit) *merge {
	type choice struct {
		lit      xag.Lit
		operands *big.Int // bits 2i and 2i+1 stand for those of the ith adder
	}
	g, choices, rest := n.graph, map[xag.Node]choice{}, choice{l, new(big.Int)}
	reduce := func(c choice) choice {
		for by, ok := choices[g.Lead(c.lit)]; ok && !g.Meter.Out(); by, ok = choices[g.Lead(c.lit)] {
			g.Meter.Spend(costPerTerm)
			c = choice{g.Xor(c.lit, by.lit), new(big.Int).Xor(c.operands, by.operands)}
		}
		return c
	}
	var adders []*adder
	var rows []*bit
	for ; !rest.lit.IsConst(); rest = reduce(rest) {
		if a := n.byGate[g.Lead(rest.lit)]; a != nil && len(a.read) == 0 && !slices.Contains(adders, a) {
			p, q := g.Operands(a.gate)
			for i, operand := range [...]xag.Lit{p, q} {
				if c := reduce(choice{operand, new(big.Int).SetBit(new(big.Int), 2*len(adders)+i, 1)}); !c.lit.IsConst() {
					choices[g.Lead(c.lit)] = c
				}
			}
			adders, rest.lit = append(adders, a), g.Xor(rest.lit, a.laws[0].output().lit)
			continue
		}
		row := n.rowIn(rest.lit, adders)
		if row == nil || len(rows) == maxMergedRows {
			return nil
		}
		rows, rest.lit = append(rows, row), g.Xor(rest.lit, row.lit)
	}
	if len(adders) == 0 {
		return nil
	}
	var carries []*bit
	for i, a := range adders {
		carries = append(carries, a.laws[rest.operands.Bit(2*i)+2*rest.operands.Bit(2*i+1)].output())
	}
	return &merge{members: append(carries, rows...)}
}

// rowIn returns a bit with the latest atom of a parity: the parity itself, or an input of the adders, or that atom.
func (n *network) rowIn(l xag.Lit, adders []*adder) *bit {
	g := n.graph
	if b := n.byKey[g.Key(l)]; b != nil {
		return b
	}
	for _, a := range slices.Backward(adders) {
		for _, b := range a.corners {
			if b != a.sum && g.Lead(b.lit) == g.Lead(l) {
				return b
			}
		}
	}
	return n.byKey[g.Key(g.Lead(l).Lit())]
}

// addMerges puts each merge's XOR in place of its members, where it can show their range.
func (n *network) addMerges(sum tally) {
	for _, m := range n.merges { // a range rests on the merges before it
		n.showRange(sum, m)
	}
	for _, m := range slices.Backward(n.merges) { // and a merge's weight on those that read it
		switch {
		case m.law == nil:
		case sum[m.law.output()] != nil:
			n.cancel(sum, m.law, m.law.output())
		default:
			n.cancel(sum, m.law, m.members[0])
		}
	}
}

// maxStrays is how many of the latest carries in a column may go to the circuit's last gates, and not into its merge.
const maxStrays = 3

// addLastMerges merges each column that still has several unread carries. No adder reads those merges.
func (n *network) addLastMerges(sum tally) {
	columns := make([][]*bit, n.width)
	for _, a := range n.adders {
		for _, l := range a.laws {
			if carry := l.output(); len(a.read) == 0 && n.digits(sum[carry]) == 1 {
				column := n.belowTop(sum[carry]).TrailingZeroBits()
				columns[column] = append(columns[column], carry)
			}
		}
	}
	for _, carries := range columns {
		for strays := 0; strays <= maxStrays && len(carries)-strays >= 2; strays++ {
			m := &merge{members: carries[:len(carries)-strays]}
			if n.showRange(sum, m); m.law != nil {
				n.cancel(sum, m.law, carries[0])
				break
			}
		}
	}
}

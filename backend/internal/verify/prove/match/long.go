package match

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/condense"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

const (
	// longRows is the fewest words in a sum that is condensed when its bits are not found. The sums of a hash have fewer,
	// and are too many to take a pass over the circuit each.
	longRows = 8

	// maxGuessedRows is the most words in a compared sum whose bits are guessed before it is condensed. The longer the
	// sum, the likelier a guess is to be wrong, and the more of the budget it takes to find that out.
	maxGuessedRows = 128

	maxMisses       = 3 // sums that stay long, after which the circuit is taken to add in some other way
	maxFootingDepth = 3
)

// FindSign returns the top bit of a sum, if the circuit is proved to have it.
//
// A comparison reads only that bit. So the last adders have no sum bits, and a compiler may regroup their carries at will.
func (m *Matcher) FindSign(s lower.Sum) (sign xag.Lit, found bool) {
	if s.Rows() <= easyRows {
		return xag.False, false
	}
	first, second := m.findSignByOffset, m.findCondensedSign
	if s.Rows() > maxGuessedRows {
		first, second = second, first
	}
	if sign, found = first(s); found {
		return sign, true
	}
	if sign, found = second(s); found {
		return sign, true
	}
	if word := m.Find(s); len(word) == s.Width {
		return word[s.Width-1], true
	}
	return xag.False, false
}

// findCondensedSign returns the top bit of a sum, if the gates that read the condensed sum give it or its negation.
func (m *Matcher) findCondensedSign(s lower.Sum) (sign xag.Lit, found bool) {
	if short, ok := m.condensed(s); ok {
		for _, negated := range [...]xag.Lit{xag.False, xag.True} {
			if checks, found := m.findTest(short, func(_ *xag.Graph, w lower.Word) xag.Lit { return w[len(w)-1] ^ negated }); found {
				return xag.All(m.graph, checks) ^ negated, true
			}
		}
	}
	return xag.False, false
}

// findLongZero returns literals that all hold exactly where a long sum is 0.
func (m *Matcher) findLongZero(s lower.Sum) (checks []xag.Lit, found bool) {
	if s.Width = s.Deciding(); s.Width < 0 || s.Rows() < longRows {
		return nil, false
	}
	short, ok := m.condensed(s)
	if !ok {
		return nil, false
	}
	return m.findTest(short, func(g *xag.Graph, w lower.Word) xag.Lit {
		return xag.All(g, lower.Agree(g, w, make(lower.Word, len(w))))
	})
}

// findLong returns all the bits of a long sum, or nil. Those that the circuit lacks are built on its last adders.
func (m *Matcher) findLong(s lower.Sum) lower.Word {
	width := s.Width
	if s.Width = s.Span(); s.Rows() < longRows {
		return nil
	}
	short, ok := m.condensed(s)
	if !ok {
		return nil
	}
	found := map[int]xag.Lit{}
	for depth := 0; depth <= maxFootingDepth && len(found) < short.Span(); depth++ {
		for column, bit := range m.bitsByDiagram(short.Footing(depth), short.Sum) {
			if _, earlier := found[column]; !earlier {
				found[column] = bit
				m.adopt(bit)
			}
		}
	}
	word := make(lower.Word, width)
	if len(found) < short.Span() {
		copy(word, short.Bits(m.graph, m))
	}
	for column, bit := range found {
		word[column] = bit
	}
	return word
}

// condensed returns a sum as a short one of the circuit's nodes, if the circuit has adders for it.
func (m *Matcher) condensed(s lower.Sum) (short condense.Short, ok bool) {
	if m.misses == maxMisses {
		return short, false
	}
	defer m.share(m.left / 2)()
	if m.live == nil {
		m.live = m.graph.Live(m.offered)
	}
	if short, ok = condense.Sum(m.graph, m.live, s); !ok {
		m.misses++
	}
	return short, ok
}

// test builds a condition on the bits of a sum.
type test func(*xag.Graph, lower.Word) xag.Lit

// findTest returns literals of the circuit that all hold exactly where a short sum passes a test.
func (m *Matcher) findTest(s condense.Short, passes test) (checks []xag.Lit, found bool) {
	for depth := 0; depth <= maxFootingDepth && !found; depth++ {
		checks, found = m.findTestOn(s.Footing(depth), s.Sum, passes)
	}
	return checks, found
}

// findTestOn looks among the gates that depend on the footing alone, by decision diagrams: for conjuncts of the circuit
// that together make the test, and else for a parity that does.
func (m *Matcher) findTestOn(footing []xag.Lit, s lower.Sum, passes test) (checks []xag.Lit, found bool) {
	defer m.share(diagramEffort * m.limit)()
	n := m.around(footing)
	n.gather(xag.MaxCut)
	conjuncts := slices.DeleteFunc(slices.Clone(m.offered), func(l xag.Lit) bool { return !n.Spans(l) })
	local, ok := n.Restate(slices.Concat(conjuncts, s.AddendBits())...)
	if !ok {
		return nil, false
	}
	wanted := passes(local.Graph, s.On(local.Roots[len(conjuncts):]).Bits(local.Graph, local.Graph))
	solver := newParitySolver(local)
	d, all := solver.diagram, xag.True
	for i, conjunct := range conjuncts {
		if holds := solver.image(local.Roots[i]); d.And(solver.image(wanted), holds.Not()) == xag.False {
			checks, all = append(checks, conjunct), d.And(all, holds)
		}
	}
	if all == solver.image(wanted) && !m.graph.Meter.Out() {
		return checks, true
	}
	members, found := solver.solve(wanted)
	parity := xag.False
	for i := range members.Ones {
		parity = m.graph.Xor(parity, n.Member(i))
	}
	return []xag.Lit{parity}, found
}

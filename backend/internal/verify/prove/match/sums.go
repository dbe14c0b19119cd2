package match

import (
	"iter"
	"maps"
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// easyRows is the most words in a sum that is left to SAT, which matches any two adders of two words.
const easyRows = 2

// Find returns as many of the low bits of a sum as the circuit is proved to have.
func (m *Matcher) Find(s lower.Sum) lower.Word {
	if s.Rows() <= easyRows {
		return nil
	}
	found := m.find(s)
	if len(found) < s.Span() && m.equated != nil {
		if whole := m.findFromEquation(s); whole != nil {
			return whole
		}
	}
	for _, bit := range found {
		m.adopt(bit)
	}
	if len(found) < s.Span() {
		if whole := m.findLong(s); whole != nil {
			return whole
		}
	}
	if len(found) == s.Span() {
		found = append(found, make(lower.Word, s.Width-len(found))...)
	}
	return found
}

// find guesses the bits from their signatures, and has algebra bear the guess out. The dearer ways come after that.
func (m *Matcher) find(s lower.Sum) (found lower.Word) {
	own := s.Bits(m.graph, m.graph)[:s.Span()]
	m.stretch(s, own)
	guess := m.guessBits(own)
	if slices.Equal(guess, own) {
		return guess
	}
	for _, word := range m.readings(guess) {
		if found == nil && m.vanishes(s.Minus(word.Sum(s.Width)), len(word)) {
			found = word
		}
	}
	if len(found) < len(own) {
		if more := m.findByDiagram(s); len(more) > len(found) {
			found = more
		}
	}
	if len(found) < len(guess) && m.isZeroOnEveryValue(s.Minus(guess.Sum(s.Width)), len(guess)) {
		return guess
	}
	return found
}

// findFromEquation builds a sum from the word that the circuit has for an earlier equation on the same addends, as when
// a product must equal a constant and must not overflow. It returns nil if the circuit has no such word.
func (m *Matcher) findFromEquation(s lower.Sum) lower.Word {
	plus, minus := big.NewInt(1), big.NewInt(-1)
	for _, sign := range []*big.Int{plus, minus} {
		offset, alike := s.Offset(m.equated.Times(sign))
		if !alike {
			continue
		}
		if found := m.find(s.Minus(offset).Times(sign)); len(found) == s.Width {
			return found.Sum(s.Width).Times(sign).Minus(offset.Times(minus)).Bits(m.graph, m)
		}
	}
	return nil
}

// guessBits returns literals of the circuit that seem to equal the low bits of a word, as far as it has them.
func (m *Matcher) guessBits(word lower.Word) (guess lower.Word) {
	for _, bit := range word {
		twin, ok := m.findBit(bit)
		if !ok {
			break
		}
		guess = append(guess, twin)
	}
	return guess
}

// readings returns the words that a guess may stand for, the likelier first.
func (m *Matcher) readings(guess lower.Word) []lower.Word {
	return slices.CompactFunc([]lower.Word{m.inOrder(guess), guess}, slices.Equal)
}

// inOrder replaces each bit that is out of order by the first of its twins that is made after the bit below it.
// A bit waits for the carry from below, but it has other twins: in a signed sum with room to spare the top bits are
// all equal, and adding a constant with a long run of zeros hardly ever changes a bit.
func (m *Matcher) inOrder(word lower.Word) lower.Word {
	g, word := m.graph, slices.Clone(word)
	for i := 1; i < len(word); i++ {
		repeated := i+1 < len(word) && word[i].Node() == word[i+1].Node() || word[i].Node() == word[i-1].Node()
		if (repeated || g.Lead(word[i]) <= g.Lead(word[i-1])) && m.classes.signature(word[i]).telling() {
			if twin, found := m.firstAfter(word[i-1], m.classes.twins(word[i]), func(l xag.Lit) bool { return !m.isLoose(l.Node()) }); found {
				word[i] = twin
			}
		}
	}
	return word
}

// follows reports whether the latest atom of l reads that of below, as each carry of an adder reads the one before.
func (m *Matcher) follows(l, below xag.Lit) bool {
	g := m.graph
	p, q := g.Operands(g.Lead(l))
	return !below.IsConst() && max(g.Lead(p), g.Lead(q)) == g.Lead(below)
}

// firstAfter returns, of the eligible literals whose latest atom is later than that of below, the one with the earliest.
func (m *Matcher) firstAfter(below xag.Lit, lits iter.Seq[xag.Lit], eligible func(xag.Lit) bool) (first xag.Lit, found bool) {
	g := m.graph
	for l := range lits {
		if eligible(l) && g.Lead(l) > g.Lead(below) && (!found || g.Lead(l) < g.Lead(first)) {
			first, found = l, true
		}
	}
	return first, found
}

// isZero reports whether it shows that a sum is always 0 modulo 2^width: by algebra, or else on each value of the
// inputs that it reads, if those are few.
func (m *Matcher) isZero(s lower.Sum, width int) bool {
	return m.vanishes(s, width) || m.isZeroOnEveryValue(s, width)
}

func (m *Matcher) isZeroOnEveryValue(s lower.Sum, width int) bool {
	g := m.graph
	return g.Always(lower.Agree(g, s.Bits(g, g)[:width], make(lower.Word, width)), g.Meter.Left()*3/4)
}

// findBit returns a literal of the circuit that seems to equal l.
func (m *Matcher) findBit(l xag.Lit) (twin xag.Lit, found bool) {
	if m.hasMet(l.Node()) {
		return m.earliest(l), true
	}
	if twin, found = m.classes.twin(l); found {
		return twin, true
	}
	return m.findParity(l)
}

// maxRescalings bounds the multiples of an equation that are tried.
const maxRescalings = 16

// FindZero returns literals of the circuit that all hold exactly where a sum is 0, if it finds them.
// The circuit may have multiplied the equation by an odd number, to make one of its factors 1.
func (m *Matcher) FindZero(s lower.Sum) ([]xag.Lit, bool) {
	if s.Rows() <= easyRows+1 {
		return nil, false
	}
	if checks, ok := m.findZero(s); ok {
		return checks, true
	}
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(s.Width))
	for _, a := range s.Addends[:min(len(s.Addends), maxRescalings)] {
		if inverse := new(big.Int).ModInverse(a.Factor, modulus); inverse != nil && s.Times(inverse).Rows() < s.Rows() {
			if checks, ok := m.findZero(s.Times(inverse)); ok {
				return checks, true
			}
		}
	}
	return m.findLongZero(s)
}

// findZero looks for words u and v whose difference is the sum, such that the circuit has each bit of u XOR v.
//
// A circuit need not compute either side of an equation, since it may move terms across. What it does have is one
// check for each column, and the sum is 0 where those are all 0.
func (m *Matcher) findZero(s lower.Sum) ([]xag.Lit, bool) {
	u, v := m.findChecks(s)
	least, most := s.Deciding(), len(u)
	if least < 0 || least > most {
		return nil, false
	}
	check := func(column int) xag.Lit { return m.graph.Xor(u[column], v[column]) }
	for most > least && (u[most-1] == v[most-1] || most > 1 && check(most-1) == check(most-2)) {
		most--
	}
	for _, width := range slices.Compact([]int{most, least}) {
		if m.isZero(s.Minus(v.Sum(s.Width).Minus(u.Sum(s.Width))), width) {
			m.equated = new(s.Minus(u.Sum(s.Width).Times(big.NewInt(-1))))
			return lower.Agree(m.graph, u[:width], v[:width]), true
		}
	}
	return nil, false
}

// findChecks guesses u and v from signatures, column by column, for as long as it finds a check.
// What is left of the difference shows the next check, but only if the last bit of u was the right one.
func (m *Matcher) findChecks(difference lower.Sum) (u, v lower.Word) {
	width := difference.Width
	rest := make([]signature, width+1)
	for i, bit := range difference.Bits(m.graph, m.graph) {
		rest[i] = m.classes.signature(bit)
	}
	previous := xag.False
	for i := range width {
		check, rank := m.findCheck(rest[i], previous)
		if rank == noCheck && i > 0 {
			check, rank = m.findMixedCheck(rest[i])
		}
		if rank == noCheck {
			break
		}
		if rank == conjunctCheck { // the top columns of a signed sum have twin checks, one for each
			if next, found := m.firstAfter(previous, m.classes.with(rest[i]), func(l xag.Lit) bool { return m.conjuncts[l.Node()] }); found {
				check = next
			}
		}
		if rank >= conjunctCheck {
			previous = check
		}
		best, bestRank := xag.False, noCheck
		for _, guess := range append(m.guesses(difference, i, check), m.checksBelow(u, v)...) {
			if _, rank := m.findCheck(rest[i+1].xor(rest[i].and(m.classes.signature(guess))), previous); rank > bestRank && i+1 < width {
				best, bestRank = guess, rank
			}
		}
		if bestRank == noCheck && i+1 < width {
			_, rank := m.findMixedCheck(rest[i+1].xor(rest[i]))
			best = xag.Const(rank != noCheck)
		}
		u, v = append(u, best), append(v, m.graph.Xor(best, check))
		// Taking v - u away clears this column: it adds 1 where u has the bit, and takes 1 where v has.
		carry := rest[i].and(m.classes.signature(best))
		for j := i + 1; j < width; j++ {
			carry, rest[j] = carry.and(rest[j]), rest[j].xor(carry)
		}
	}
	return u, v
}

// How likely a literal is to be a column's check.
const (
	noCheck = iota
	innerCheck
	constantCheck
	conjunctCheck
	idleCheck // a conjunct that seems always to hold, and reads the carry of the check before it
)

// findCheck returns the likeliest check that has a signature. The last check that was a conjunct is previous.
func (m *Matcher) findCheck(s signature, previous xag.Lit) (check xag.Lit, rank int) {
	if idle(s) && !previous.IsConst() {
		for l := range m.classes.with(s) {
			if m.conjuncts[l.Node()] && m.follows(l, previous) {
				return l, idleCheck
			}
		}
	}
	for l := range m.classes.with(s) {
		switch {
		case l.IsConst():
			return l, constantCheck
		case m.conjuncts[l.Node()]:
			return l, conjunctCheck
		case rank == noCheck:
			check, rank = l, innerCheck
		}
	}
	return check, rank
}

// findMixedCheck looks for a check that is the XOR of two conjuncts. An AND of two checks may read their XOR in place of one.
func (m *Matcher) findMixedCheck(s signature) (check xag.Lit, rank int) {
	for _, n := range slices.Sorted(maps.Keys(m.conjuncts)) {
		m.graph.Meter.Spend(1)
		if other, rank := m.findCheck(s.xor(m.classes.signature(n.Lit())), xag.False); rank == conjunctCheck {
			return m.graph.Xor(n.Lit(), other), innerCheck
		}
	}
	return xag.False, noCheck
}

// guesses returns what a check may compare its column with: a constant, a bit of an addend, or a part of itself.
// The likelier come first, since signatures cannot tell them apart above a long carry.
func (m *Matcher) guesses(difference lower.Sum, column int, check xag.Lit) []xag.Lit {
	const most = 32
	parts := []xag.Lit{check}
	for i := 0; i < len(parts) && len(parts) < most; i++ {
		if n := parts[i].Node(); m.graph.Kind(n) == xag.Xor {
			a, b := m.graph.Operands(n)
			parts = append(parts, a, b)
		}
	}
	guesses := []xag.Lit{xag.False}
	for _, a := range difference.Addends[:min(most, len(difference.Addends))] {
		if column < len(a.X) {
			guesses = append(guesses, a.X[column])
		}
	}
	var signed []xag.Lit
	for _, guess := range append(guesses, parts...) {
		signed = append(signed, guess, guess.Not())
	}
	return signed
}

// checksBelow returns the checks of the last few columns, in both signs. A compiler that knows a column to be right may
// leave its check in the carry, where it looks like a bit that the next column is compared with.
func (m *Matcher) checksBelow(u, v lower.Word) (checks []xag.Lit) {
	const few = 3
	for i := max(0, len(u)-few); i < len(u); i++ {
		check := m.graph.Xor(u[i], v[i])
		checks = append(checks, check, check.Not())
	}
	return checks
}

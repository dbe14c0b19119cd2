package match

import (
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/verify/prove/lower"
	"github.com/qsmtc/qsmtc/internal/backend/verify/prove/xag"
)

// Sum returns the bits of a sum, taking from the circuit as many of the low ones as algebra can justify.
func (m *Matcher) Sum(s lower.Sum) lower.Word {
	if s.Rows() <= easyRows {
		return s.Bits(m.graph, m)
	}
	own := s.Bits(m.graph, m.graph)[:s.Span()]
	var found lower.Word
	for _, bit := range own {
		twin, ok := m.classes.twin(bit)
		if m.hasMet(bit.Node()) {
			twin = m.earliest(bit)
		} else if !ok {
			if twin, ok = m.findParity(bit); !ok {
				break
			}
		}
		found = append(found, twin)
	}
	if !slices.Equal(found, own[:len(found)]) && !vanishes(m.graph, s.Minus(asSum(found, s.Width)), len(found)) {
		found = nil
	}
	if len(found) == len(own) {
		return append(found, make(lower.Word, s.Width-len(own))...)
	}
	return append(found, s.Bits(m.graph, m)[len(found):]...)
}

// easyRows is the most words in a sum that is left to SAT, which matches any two adders of two words.
const easyRows = 2

func asSum(word lower.Word, width int) lower.Sum {
	return lower.Sum{Width: width, Constant: new(big.Int), Addends: []lower.Addend{{Factor: big.NewInt(1), X: word, Y: lower.Word{xag.True}}}}
}

// Equal returns literals that all hold exactly where two sums are equal.
//
// A circuit need not compute either side: it may subtract one from the other, or move terms across. What it does have
// is one check for each column. So we look for words u and v with left - right = v - u, such that the circuit has
// each bit of u XOR v. Then the sums are equal where those bits are all 0.
func (m *Matcher) Equal(left, right lower.Sum) []xag.Lit {
	difference := left.Minus(right)
	if difference.Rows() > easyRows+1 {
		u, v := m.findChecks(difference, max(left.Span(), right.Span()))
		for _, width := range slices.Compact([]int{len(u), lower.Deciding(left, right)}) {
			if width < lower.Deciding(left, right) || width > len(u) {
				break
			}
			rest := difference.Minus(asSum(v[:width], left.Width).Minus(asSum(u[:width], left.Width)))
			if vanishes(m.graph, rest, width) {
				return lower.Agree(m.graph, u[:width], v[:width])
			}
		}
	}
	return lower.Agree(m, m.Sum(left), m.Sum(right))
}

// findChecks guesses u and v for Equal from signatures, column by column, for as long as it finds a check.
// What is left of the difference shows the next check, but only if the last bit of u was the right one.
func (m *Matcher) findChecks(difference lower.Sum, width int) (u, v lower.Word) {
	rest := make([]signature, width+1)
	for i, bit := range difference.Bits(m.graph, m.graph)[:width] {
		rest[i] = m.classes.signature(bit)
	}
	for i := range width {
		check, rank := m.findCheck(rest[i])
		if rank == noCheck {
			break
		}
		best, bestRank := xag.False, noCheck
		for _, guess := range m.guesses(difference, i, check) {
			if _, rank := m.findCheck(rest[i+1].xor(rest[i].and(m.classes.signature(guess)))); rank > bestRank && i+1 < width {
				best, bestRank = guess, rank
			}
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
)

func (m *Matcher) findCheck(s signature) (check xag.Lit, rank int) {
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

// guesses returns what a check may compare its column with: a constant, a bit of an addend, or a part of itself.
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
	guesses = append(guesses, parts...)
	for _, guess := range guesses {
		guesses = append(guesses, guess.Not())
	}
	return guesses
}

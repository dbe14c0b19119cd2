package match

import (
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// maxOffsets bounds the constants that are followed from one column to the next.
const maxOffsets = 16

// findSignByOffset returns the top bit of a sum, if the circuit is proved to have the sum less some constant: the word
// that goes into the adder of a comparison. Unlike condensing, this is not misled by adders that two sums share.
func (m *Matcher) findSignByOffset(s lower.Sum) (sign xag.Lit, found bool) {
	own := s.Bits(m.graph, m.graph)
	m.stretch(s, own)
	for known := -1; known < m.stretched; { // a wrong guess may teach an input that gives a better one
		known = m.stretched
		if whole, found := m.findShifted(s, own); found {
			return whole.Bits(m.graph, m)[s.Width-1], true
		}
	}
	return xag.False, false
}

// findShifted returns a word of the circuit plus a constant, which it has proved equal to a sum with the given bits.
func (m *Matcher) findShifted(s lower.Sum, own lower.Word) (whole lower.Sum, found bool) {
	m.learning = true
	defer func() { m.learning = false }()
	known := m.stretched
	for _, o := range m.guessOffsets(own) {
		for _, word := range slices.CompactFunc(append(m.readings(o.guess), m.chained(o.guess)), slices.Equal) {
			whole = word.Sum(s.Width).Plus(lower.Number(o.offset, s.Width))
			if m.vanishes(s.Minus(whole), s.Width) {
				for _, bit := range word {
					m.adopt(bit)
				}
				return whole, true
			}
			if m.stretched > known {
				return lower.Sum{}, false
			}
		}
	}
	return lower.Sum{}, false
}

// chained replaces each bit that does not follow the one below it by a twin that does. An adder may have top bits
// that no input tells from a constant, or from each other.
func (m *Matcher) chained(word lower.Word) lower.Word {
	g, word := m.graph, slices.Clone(word)
	for i := 1; i < len(word); i++ {
		if m.follows(word[i], word[i-1]) && g.Kind(word[i].Node()) != xag.And {
			continue
		}
		isNext := func(l xag.Lit) bool {
			return g.Kind(l.Node()) == xag.Xor && !m.isLoose(l.Node()) && m.follows(l, word[i-1])
		}
		if twin, found := m.firstAfter(word[i-1], m.classes.twins(word[i]), isNext); found {
			word[i] = twin
		}
	}
	return word
}

// shifted is a sum less an offset, whose low bits the circuit seems to have.
type shifted struct {
	offset *big.Int
	own    lower.Word // all its bits, as the formula has them
	guess  lower.Word
	absent int // bits of guess that are on no qubit
}

// guessOffsets returns the offsets, likeliest first, that leave a word of which the circuit seems to have every bit.
// Each digit of an offset shows only in the columns above it, so it follows several at once.
func (m *Matcher) guessOffsets(own lower.Word) []shifted {
	g := m.graph
	alive := []shifted{{offset: new(big.Int), own: own}}
	for i := 0; i < len(own) && !g.Meter.Out(); i++ {
		var next []shifted
		for _, o := range alive {
			choices := []shifted{o}
			if i > 0 {
				choices = append(choices, o.lessPower(g, i-1))
			}
			for _, c := range choices {
				if _, present := m.classes.twin(c.own[i]); !present {
					c.absent++
				}
				if bit, ok := m.findBit(c.own[i]); ok {
					c.guess = append(slices.Clip(c.guess), bit)
					next = append(next, c)
				}
			}
		}
		slices.SortStableFunc(next, func(a, b shifted) int { return a.absent - b.absent })
		alive = next[:min(len(next), maxOffsets)]
	}
	if g.Meter.Out() {
		return nil
	}
	return alive
}

// lessPower takes 2^column more away. That is the last column guessed.
func (o shifted) lessPower(g *xag.Graph, column int) shifted {
	o.offset, o.own, o.guess = new(big.Int).SetBit(o.offset, column, 1), slices.Clone(o.own), slices.Clone(o.guess)
	o.guess[column] = o.guess[column].Not()
	for i, borrow := column, xag.True; i < len(o.own); i++ {
		o.own[i], borrow = g.Xor(o.own[i], borrow), g.And(o.own[i].Not(), borrow)
	}
	return o
}

package lower

import (
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/ir/term"
)

// divide returns the quotient and the remainder by long division. A zero divisor fits at every step, which gives the
// results that SMT-LIB asks for.
func (l *lowering) divide(dividend, divisor term.ID) [2]Word {
	key := [2]term.ID{dividend, divisor}
	if known, ok := l.divisions[key]; ok {
		return known
	}
	g, x, y := l.matcher, l.word(dividend), l.word(divisor)
	width := len(x)
	narrow := make(Word, width+1) // narrow[i]: the divisor has at most i bits
	narrow[width] = xag.True
	for i := width - 1; i > 0; i-- {
		narrow[i] = g.And(narrow[i+1], y[i].Not())
	}
	quotient, rest := make(Word, width), Word{}
	for i := width - 1; i >= 0 && !l.graph.Meter.Out(); i-- {
		rest = slices.Concat(x[i:i+1], rest)
		difference, borrow := make(Word, len(rest)), xag.False
		for j := range rest {
			difference[j] = g.Xor(rest[j], g.Xor(y[j], borrow))
			borrow = majority(g, rest[j].Not(), y[j], borrow)
		}
		quotient[i] = g.And(borrow.Not(), narrow[len(rest)])
		rest = choose(g, quotient[i], difference, rest)
	}
	l.divisions[key] = [2]Word{quotient, rest.extended(width, xag.False)}
	return l.divisions[key]
}

package lower

import (
	"math/big"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/ir/term"
)

// maxReworked is the most addends in a sum that stays open through anything but an addition. It keeps long chains linear.
const maxReworked = 256

// word returns the bits of t, adding them up if that was put off. Top bits that no term reads may be wrong.
func (l *lowering) word(t term.ID) Word {
	if s, open := l.sums[t]; open {
		delete(l.sums, t)
		if width, demand := s.Width, l.demands[t]; 0 < demand && demand < width { // a circuit has no adders above that
			s.Width = demand
			l.words[t] = l.add(s.tidy()).extended(width, xag.False)
		} else {
			l.words[t] = l.add(s.tidy())
			l.normal.record(t)
		}
	}
	return l.words[t]
}

func (l *lowering) add(s Sum) Word {
	for l.running && len(s.Addends) > 2 && !l.graph.Meter.Out() {
		total := Sum{s.Width, new(big.Int), s.Addends[:2]}.Bits(l.graph, l.matcher)
		s.Addends = s.Addends[1:]
		s.Addends[0] = Addend{one, total.trimmed(s.Width), Word{xag.True}}
	}
	found := l.matcher.Find(s)
	if len(found) == s.Width {
		return found
	}
	return append(found, s.Bits(l.graph, l.matcher)[len(found):]...)
}

// sum returns t as a sum for its user to consume.
func (l *lowering) sum(t term.ID) Sum {
	if s, open := l.sums[t]; open {
		delete(l.sums, t)
		return s
	}
	return l.words[t].Sum(l.terms.Bits(t))
}

// short reports whether t is still a sum, and cheap to rework. A long one is added up.
func (l *lowering) short(t term.ID) bool {
	if len(l.sums[t].Addends) > maxReworked {
		l.word(t)
	}
	return l.words[t] == nil
}

func (l *lowering) scaled(t term.ID, factor *big.Int) Sum {
	l.short(t)
	return l.sum(t).Times(factor)
}

// asSum returns t as a sum if it is arithmetic, or wiring around a sum that is still open.
func (l *lowering) asSum(t term.ID) (s Sum, ok bool) {
	op, args, width := l.terms.Op(t), l.terms.Args(t), l.terms.Bits(t)
	if len(args) == 0 {
		return Sum{}, false
	}
	first, last := args[0], args[len(args)-1]
	switch op {
	case term.Add:
		return l.sum(first).plus(l.sum(last)), true
	case term.Sub:
		return l.sum(first).plus(l.scaled(last, minusOne)), true
	case term.Neg:
		return l.scaled(first, minusOne), true
	case term.Mul:
		for i, arg := range args {
			if factor, ok := l.words[arg].value(); ok {
				return l.scaled(args[1-i], factor), true
			}
		}
		return product(l.word(first), l.word(last), width), true
	}
	if !l.short(first) && (op != term.Xor || l.words[first].signAt(width) < 0) { // a sign-extended word is compared as a sum
		return Sum{}, false
	}
	switch distance, fixed := l.words[last].value(); {
	case op == term.Not:
		return l.scaled(first, minusOne).plus(Number(minusOne, width)), true
	case op == term.Xor && fixed && distance.Cmp(new(big.Int).Lsh(one, uint(width-1))) == 0: // as in a signed comparison
		return l.sum(first).plus(Number(distance, width)), true
	case op == term.Shl && fixed && distance.Cmp(big.NewInt(int64(width))) < 0:
		return l.scaled(first, distance.Lsh(one, uint(distance.Int64()))), true
	case op == term.Extract && l.terms.Low(t) == 0, op == term.ZeroExtend && l.sums[first].tidy().exact():
		s = l.sum(first).tidy()
		s.Width = width
		return s, true
	}
	return Sum{}, false
}

// equal returns literals that all hold exactly where two terms are equal.
func (l *lowering) equal(left, right term.ID) []xag.Lit {
	if equal, decided := l.normal.compare(left, right); decided {
		return []xag.Lit{xag.Const(equal)}
	}
	if l.words[left] == nil || l.words[right] == nil {
		difference := l.peek(left).Minus(l.peek(right))
		if l.normal != nil && difference.Deciding() < 0 {
			l.Rewritten = true
			return []xag.Lit{xag.False}
		}
		if checks, ok := l.matcher.FindZero(difference); ok {
			return checks
		}
	}
	return Agree(l.matcher, l.word(left), l.word(right))
}

// peek returns t as a sum, and leaves it open.
func (l *lowering) peek(t term.ID) Sum {
	if s, open := l.sums[t]; open {
		return s.tidy()
	}
	return l.sum(t).tidy()
}

// less compares two terms. Between sums that cannot wrap around, a circuit may have only the sign of the difference.
func (l *lowering) less(left, right term.ID) xag.Lit {
	if equal, _ := l.normal.compare(left, right); equal {
		return xag.False
	}
	if l.words[left] != nil && l.words[right] != nil {
		return less(l.matcher, l.words[left], l.words[right])
	}
	x, y := l.unwrapped(left), l.unwrapped(right)
	xLow, xHigh := x.bounds()
	yLow, yHigh := y.bounds()
	// The width that holds x - y in two's complement.
	width := 1 + max(nonNegative(xHigh.Sub(xHigh, yLow)).BitLen(), nonNegative(yHigh.Sub(yHigh, xLow.Add(xLow, one))).BitLen())
	x.Width, y.Width = width, width
	if sign, found := l.matcher.FindSign(x.Minus(y)); found {
		return sign
	}
	return less(l.matcher, l.word(left), l.word(right))
}

// unwrapped returns t as a sum that is the same at any width. It leaves t open if it can.
func (l *lowering) unwrapped(t term.ID) Sum {
	if s := l.peek(t); s.exact() {
		return s
	}
	return l.word(t).Sum(l.terms.Bits(t))
}

func nonNegative(n *big.Int) *big.Int {
	if n.Sign() < 0 {
		return new(big.Int)
	}
	return n
}

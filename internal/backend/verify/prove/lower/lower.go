// Package lower is the prover's own bit-blaster. It shares nothing with the compiler's, so that one mistake cannot
// stand on both sides of a proof.
package lower

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/ir/term"
)

// Word is the bits of a value, lowest first. Words are shared, and never changed in place.
type Word []xag.Lit

// Matcher makes gates like a graph, but hands back literals that it already has wherever it can prove them equal.
type Matcher interface {
	xag.Gates
	// Sum returns the bits of a sum.
	Sum(Sum) Word
	// Equal returns literals that all hold exactly where two sums are equal.
	Equal(left, right Sum) []xag.Lit
}

// Options says how to lower a formula.
type Options struct {
	Inputs  []xag.Lit // the search bits; nil for the graph's inputs
	Matcher Matcher   // nil to build everything anew
	Algebra bool      // apply word-level identities first
}

// Result is a lowered formula.
type Result struct {
	Conjuncts []xag.Lit // the formula is their AND
	Rewritten bool      // Algebra made a difference
}

type lowering struct {
	Result
	graph   *xag.Graph
	matcher Matcher
	terms   *term.Graph

	words     []Word
	asserted  []bool // the term is a conjunct of the formula
	absorbed  []bool // the term is lowered as part of the sum or equation that uses it
	divisions map[[2]term.ID][2]Word
	normal    *normalizer // nil without Algebra
}

// Formula lowers f into g. It fails when the graph's meter runs out.
func Formula(g *xag.Graph, f *term.Formula, opt Options) (result Result, ok bool) {
	l := &lowering{graph: g, matcher: opt.Matcher, terms: f.Graph, divisions: map[[2]term.ID][2]Word{}}
	if l.matcher == nil {
		l.matcher = plain{g}
	}
	if opt.Algebra {
		l.normal = newNormalizer(l)
	}
	l.words = make([]Word, l.terms.Len())
	inputs := opt.Inputs
	if inputs == nil {
		inputs = g.Inputs()
	}
	for _, v := range f.Variables {
		width := l.terms.Bits(v.Term)
		l.words[v.Term], inputs = inputs[:width:width], inputs[width:]
	}
	cone := l.terms.Cone(f.Roots()...)
	l.plan(cone, f.Roots())
	for _, t := range cone {
		if g.Meter.Spend(int64(l.terms.Bits(t))); g.Meter.Out() || l.leastCost(t) > g.Meter.Left() {
			return Result{}, false
		}
		if l.words[t] == nil && !l.absorbed[t] {
			l.words[t] = l.lower(t)
		}
		if l.normal != nil {
			l.normal.record(t)
		}
	}
	for _, t := range f.Roots() {
		l.Conjuncts = append(l.Conjuncts, l.words[t][0])
	}
	l.Conjuncts = g.Split(l.Conjuncts...)
	return l.Result, !g.Meter.Out()
}

// plan finds the conjuncts, and the parts of sums that need no bits of their own.
func (l *lowering) plan(cone, roots []term.ID) {
	g := l.terms
	l.asserted, l.absorbed = make([]bool, g.Len()), make([]bool, g.Len())
	for _, t := range roots {
		l.asserted[t] = true
	}
	used := make([]bool, g.Len())
	for _, t := range slices.Backward(cone) {
		for _, arg := range g.Args(t) {
			l.asserted[arg] = l.asserted[arg] || l.asserted[t] && g.Op(t) == term.And
			l.absorbed[arg] = !used[arg] && isSum(g.Op(arg)) && l.isLinear(t)
			used[arg] = true
		}
	}
}

// leastCost refuses a huge divider before its memory is taken.
func (l *lowering) leastCost(t term.ID) int64 {
	if op, width := l.terms.Op(t), int64(l.terms.Bits(t)); op == term.Udiv || op == term.Urem {
		return width * width
	}
	return 0
}

func (l *lowering) lower(t term.ID) Word {
	g, op, width := l.matcher, l.terms.Op(t), l.terms.Bits(t)
	args := l.terms.Args(t)
	var x, y Word
	if len(args) > 0 {
		x, y = l.words[args[0]], l.words[args[len(args)-1]]
	}
	switch op {
	case term.Const:
		return constant(l.terms.Value(t), width)
	case term.Var: // not one of the formula's, and so 0 as in the reference semantics
		return make(Word, width)
	case term.Not:
		return x.not()
	case term.And:
		return build(width, func(i int) xag.Lit { return l.joiner(t).And(x[i], y[i]) })
	case term.Or:
		return build(width, func(i int) xag.Lit { return xag.Or(g, x[i], y[i]) })
	case term.Xor:
		return build(width, func(i int) xag.Lit { return g.Xor(x[i], y[i]) })
	case term.Ite:
		return choose(g, x[0], l.words[args[1]], y)
	case term.Eq:
		return Word{l.equal(t)}
	case term.Ne:
		return Word{l.equal(t).Not()}
	case term.Ult:
		return Word{less(g, x, y)}
	case term.Ule:
		return Word{less(g, y, x).Not()}
	case term.Ugt:
		return Word{less(g, y, x)}
	case term.Uge:
		return Word{less(g, x, y).Not()}
	case term.Neg, term.Add, term.Sub, term.Mul:
		if word := l.normal.known(t); word != nil {
			return word
		}
		return g.Sum(l.flatten(t, true))
	case term.Udiv:
		return l.divide(args[0], args[1])[0]
	case term.Urem:
		return l.divide(args[0], args[1])[1]
	case term.Shl:
		return shiftLeft(g, x, y)
	case term.Lshr:
		return shift(g, x, y, xag.False)
	case term.Ashr:
		return shift(g, x, y, x[width-1])
	case term.Concat:
		return slices.Concat(y, x)
	case term.Extract:
		return x[l.terms.Low(t):][:width]
	case term.ZeroExtend:
		return x.extended(width, xag.False)
	case term.SignExtend:
		return x.extended(width, x[len(x)-1])
	}
	panic("lower: unknown operator " + op.String())
}

// joiner returns what to AND the parts of t with. A conjunct's parts are split again, so matching them is no use.
func (l *lowering) joiner(t term.ID) xag.Gates {
	if l.asserted[t] {
		return l.graph
	}
	return l.matcher
}

func (l *lowering) equal(t term.ID) xag.Lit {
	left, right := l.terms.Args(t)[0], l.terms.Args(t)[1]
	if equal, decided := l.normal.compare(left, right); decided {
		return xag.Const(equal)
	}
	if l.absorbed[left] || l.absorbed[right] {
		return xag.All(l.joiner(t), l.matcher.Equal(l.flatten(left, false), l.flatten(right, false)))
	}
	return xag.All(l.joiner(t), Agree(l.matcher, l.words[left], l.words[right]))
}

// Agree returns, for each position, whether two words have the same bit there.
func Agree(g xag.Gates, x, y Word) []xag.Lit {
	return build(len(x), func(i int) xag.Lit { return g.Xor(x[i], y[i]).Not() })
}

func less(g xag.Gates, x, y Word) xag.Lit {
	borrow := xag.False
	for i := range x {
		borrow = majority(g, x[i].Not(), y[i], borrow)
	}
	return borrow
}

func majority(g xag.Gates, x, y, z xag.Lit) xag.Lit {
	for range 3 {
		if x, y, z = y, z, x; z.IsConst() { // a plain AND or OR propagates better
			return g.And(x^z, y^z) ^ z
		}
	}
	return g.Xor(z, g.And(g.Xor(x, z), g.Xor(y, z)))
}

func choose(g xag.Gates, choice xag.Lit, yes, no Word) Word {
	switch choice {
	case xag.True:
		return yes
	case xag.False:
		return no
	}
	return build(len(no), func(i int) xag.Lit { return xag.Mux(g, choice, yes[i], no[i]) })
}

// shift moves x toward bit 0, and fills in from the top.
func shift(g xag.Gates, x, distance Word, fill xag.Lit) Word {
	width := len(x)
	stages := bits.Len(uint(width - 1))
	for i, bit := range distance[:stages] {
		x = choose(g, bit, x[1<<i:].extended(width, fill), x)
	}
	return choose(g, xag.All(g, distance[stages:].not()), x, Word{}.extended(width, fill))
}

func shiftLeft(g xag.Gates, x, distance Word) Word {
	return shift(g, x.reversed(), distance, xag.False).reversed()
}

func build(width int, bit func(i int) xag.Lit) Word {
	word := make(Word, width)
	for i := range word {
		word[i] = bit(i)
	}
	return word
}

func constant(value *big.Int, width int) Word {
	return build(width, func(i int) xag.Lit { return xag.Lit(value.Bit(i)) })
}

func (w Word) not() Word { return build(len(w), func(i int) xag.Lit { return w[i].Not() }) }

func (w Word) reversed() Word { return build(len(w), func(i int) xag.Lit { return w[len(w)-1-i] }) }

func (w Word) extended(width int, fill xag.Lit) Word {
	return slices.Concat(w, slices.Repeat(Word{fill}, width-len(w)))
}

// bounds returns the least and the greatest value that the word's constant bits allow.
func (w Word) bounds() (low, high *big.Int) {
	low, high = new(big.Int), new(big.Int)
	for i, bit := range slices.Backward(w) {
		if bit == xag.True {
			low.SetBit(low, i, 1)
		}
		if bit != xag.False {
			high.SetBit(high, i, 1)
		}
	}
	return low, high
}

// key is the same for words with the same literals.
func (w Word) key() string {
	key := make([]byte, 0, 4*len(w))
	for _, bit := range w {
		key = append(key, byte(bit), byte(bit>>8), byte(bit>>16), byte(bit>>24))
	}
	return string(key)
}

// Package lower is the prover's own bit-blaster. It shares nothing with the compiler's, so that one mistake cannot
// stand on both sides of a proof.
package lower

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/ir/term"
)

// Matcher makes gates like a graph, but hands back literals that it already has wherever it can prove them equal.
type Matcher interface {
	xag.Gates
	// Find returns as many of the low bits of a sum as it has.
	Find(Sum) Word
	// FindSign returns the top bit of a sum, if it has that.
	FindSign(Sum) (xag.Lit, bool)
	// FindZero returns literals that all hold exactly where a sum is 0, if it has them.
	FindZero(Sum) ([]xag.Lit, bool)
	// FindTable returns the row of a table that index spells, or nil.
	FindTable(index Word, table Table) Word
	// Likeness says, in percent, how many of the gates that build makes look like gates that it has.
	Likeness(build func(xag.Gates)) int
}

// plain is the Matcher that has nothing.
type plain struct{ *xag.Graph }

func (plain) Find(Sum) Word { return nil }

func (plain) FindSign(Sum) (xag.Lit, bool) { return xag.False, false }

func (plain) FindZero(Sum) ([]xag.Lit, bool) { return nil, false }

func (plain) FindTable(Word, Table) Word { return nil }

func (plain) Likeness(func(xag.Gates)) int { return 0 }

// Options says how to lower a formula.
type Options struct {
	Inputs  []xag.Lit // the search bits; nil for the graph's inputs
	Matcher Matcher   // nil to build everything anew
	Algebra bool      // apply word-level identities

	// Running adds up sums one addend after another. Each gate is then a function of a partial sum, and has a small
	// decision diagram. In a tree of adders, the diagram of forty weighted bits already has millions of nodes.
	Running bool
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
	running bool

	words     []Word          // by term; nil while it is in sums
	sums      map[term.ID]Sum // not added up yet, since the one term that reads each may take it as a sum
	asserted  []bool          // by term: it is a conjunct of the formula
	visited   []bool          // by term
	demands   []int           // by term: how many of its low bits are read
	readers   []int32         // by term
	tables    *tables
	divisions map[[2]term.ID][2]Word
	normal    *normalizer // nil without Algebra
}

// Formula lowers f into g. It fails when the graph's meter runs out.
func Formula(g *xag.Graph, f *term.Formula, opt Options) (result Result, ok bool) {
	rewritten := false
	if opt.Algebra {
		if restated := withoutKnownQuotients(f); restated != nil {
			f, rewritten = restated, true
		}
	}
	l, conjuncts := newLowering(g, f, opt), conjunctsOf(f)
	l.Rewritten = rewritten
	cone := l.terms.Cone(conjuncts...)
	l.tables = findTables(l.terms, cone)
	needed := l.survey(cone, conjuncts)
	for _, t := range cone {
		if !needed[t] {
			continue
		}
		if index, isTable := l.tables.index(t); isTable {
			l.lookUp(t, index)
		} else {
			l.visit(t)
		}
		if g.Meter.Out() {
			return Result{}, false
		}
	}
	for _, t := range conjuncts {
		l.Conjuncts = append(l.Conjuncts, l.words[t][0])
	}
	l.Conjuncts = g.Split(l.Conjuncts...)
	return l.Result, !g.Meter.Out()
}

// survey counts the readers of each term. It returns which terms are needed, as those inside a table may not be.
func (l *lowering) survey(cone, conjuncts []term.ID) (needed []bool) {
	needed = make([]bool, l.terms.Len())
	for _, t := range conjuncts {
		l.asserted[t], needed[t], l.demands[t] = true, true, 1
	}
	for _, t := range slices.Backward(cone) {
		index, isTable := l.tables.index(t)
		if isTable && needed[t] {
			needed[index] = true
		}
		for _, arg := range l.terms.Args(t) {
			l.readers[arg]++
			l.demands[arg] = max(l.demands[arg], l.reads(t, arg))
			needed[arg] = needed[arg] || needed[t] && !isTable
		}
	}
	return needed
}

// reads returns how many low bits of its argument a term reads.
func (l *lowering) reads(t, arg term.ID) int {
	if l.terms.Op(t) == term.Extract {
		return l.terms.Low(t) + l.terms.Bits(t)
	}
	return l.terms.Bits(arg)
}

// visit lowers a term whose arguments it has visited, unless the meter has run out.
func (l *lowering) visit(t term.ID) {
	if l.visited[t] {
		return
	}
	if l.graph.Meter.Spend(int64(l.terms.Bits(t))); l.graph.Meter.Out() {
		return
	}
	if l.visited[t] = true; l.words[t] == nil {
		l.lower(t)
	}
	if l.readers[t] > 1 || l.asserted[t] {
		l.word(t)
	}
}

// lookUp lowers a table: as the circuit has it, or else as the formula spells it.
func (l *lowering) lookUp(t, index term.ID) {
	if l.visited[t] {
		return
	}
	if _, alone := l.matcher.(plain); !alone {
		l.words[t] = l.matcher.FindTable(l.word(index), l.tables.table(t, l.graph.Meter.Spend))
	}
	if l.visited[t] = l.words[t] != nil; !l.visited[t] {
		for _, inner := range l.tables.inside(t) {
			l.visit(inner)
		}
	}
}

func newLowering(g *xag.Graph, f *term.Formula, opt Options) *lowering {
	l := &lowering{
		graph: g, matcher: opt.Matcher, terms: f.Graph, running: opt.Running,
		words: make([]Word, f.Graph.Len()), asserted: make([]bool, f.Graph.Len()),
		visited: make([]bool, f.Graph.Len()), readers: make([]int32, f.Graph.Len()),
		demands: make([]int, f.Graph.Len()),
		sums:    map[term.ID]Sum{}, divisions: map[[2]term.ID][2]Word{},
	}
	if l.matcher == nil {
		l.matcher = plain{g}
	}
	if opt.Algebra {
		l.normal = newNormalizer(l)
	}
	inputs := opt.Inputs
	if inputs == nil {
		inputs = g.Inputs()
	}
	for _, v := range f.Variables {
		width := l.terms.Bits(v.Term)
		l.words[v.Term], inputs = inputs[:width:width], inputs[width:]
	}
	return l
}

// conjunctsOf returns the assertions, with their ANDs taken apart.
func conjunctsOf(f *term.Formula) (conjuncts []term.ID) {
	seen := make([]bool, f.Graph.Len())
	for terms := f.Roots(); len(terms) > 0; terms = terms[1:] {
		switch t := terms[0]; {
		case seen[t]:
		case f.Graph.Op(t) == term.And:
			terms = append(terms, f.Graph.Args(t)...)
		default:
			conjuncts = append(conjuncts, t)
		}
		seen[terms[0]] = true
	}
	return conjuncts
}

func (l *lowering) lower(t term.ID) {
	if l.words[t] = l.normal.known(t); l.words[t] != nil {
		return
	}
	if s, ok := l.asSum(t); ok {
		l.sums[t] = s
	} else if l.terms.Op(t).IsComparison() {
		l.words[t] = Word{l.compare(t)}
	} else {
		l.words[t] = l.asWord(t)
		l.normal.record(t)
	}
}

func (l *lowering) compare(t term.ID) xag.Lit {
	x, y := l.terms.Args(t)[0], l.terms.Args(t)[1]
	switch l.terms.Op(t) {
	case term.Eq:
		if l.asserted[t] { // its parts are split again, so matching their AND is no use
			return xag.All(l.graph, l.equal(x, y))
		}
		return xag.All(l.matcher, l.equal(x, y))
	case term.Ne:
		return xag.All(l.matcher, l.equal(x, y)).Not()
	case term.Ult:
		return l.less(x, y)
	case term.Ule:
		return l.less(y, x).Not()
	case term.Ugt:
		return l.less(y, x)
	}
	return l.less(x, y).Not()
}

func (l *lowering) asWord(t term.ID) Word {
	g, op, args, width := l.matcher, l.terms.Op(t), l.terms.Args(t), l.terms.Bits(t)
	switch op {
	case term.Const:
		return constant(l.terms.Value(t), width)
	case term.Var: // not one of the formula's, and so 0 as in the reference semantics
		return make(Word, width)
	}
	x, y := l.word(args[0]), l.word(args[len(args)-1])
	switch op {
	case term.Not:
		return x.not()
	case term.And:
		return build(width, func(i int) xag.Lit { return g.And(x[i], y[i]) })
	case term.Or:
		return build(width, func(i int) xag.Lit { return xag.Or(g, x[i], y[i]) })
	case term.Xor:
		return build(width, func(i int) xag.Lit { return g.Xor(x[i], y[i]) })
	case term.Ite:
		return choose(g, x[0], l.word(args[1]), y)
	case term.Udiv:
		return l.divide(args[0], args[1])[0]
	case term.Urem:
		return l.divide(args[0], args[1])[1]
	case term.Shl:
		return shiftLeft(g, x, y)
	case term.Lshr:
		return shiftRight(g, x, y, xag.False)
	case term.Ashr:
		return shiftRight(g, x, y, x[width-1])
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

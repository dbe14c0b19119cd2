package lower

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/work"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/formulatest"
	"github.com/qsmtc/qsmtc/ir/term"
)

// eager has every sum, so that the paths for sums that a circuit has are taken too.
type eager struct {
	*xag.Graph
	asked *int
}

func (e eager) Find(s Sum) Word { return s.Bits(e.Graph, e.Graph) }

func (e eager) FindSign(s Sum) (xag.Lit, bool) { return e.Find(s)[s.Width-1], true }

func (e eager) FindZero(s Sum) ([]xag.Lit, bool) {
	if s.Deciding() < 0 {
		return nil, false
	}
	return e.Find(s)[:s.Deciding()].not(), true
}

// FindTable has the tables of an even width, as ORs of their rows.
func (e eager) FindTable(index Word, table Table) Word {
	if table.Width%2 == 1 {
		return nil
	}
	word := make(Word, table.Width)
	for row, value := range table.Rows {
		here := xag.All(e, Agree(e, index, constant(big.NewInt(int64(row)), len(index))))
		for i := range word {
			word[i] = xag.Or(e, word[i], here*xag.Lit(value>>i&1))
		}
	}
	return word
}

// Likeness prefers what it is asked about first, which is the divider that is not the default.
func (e eager) Likeness(func(xag.Gates)) int {
	*e.asked++
	return *e.asked % 2
}

func newGraph(t *testing.T, f *term.Formula) *xag.Graph {
	return xag.New(work.NewMeter(t.Context(), math.MaxInt64), f.Bits())
}

// expectReference lowers f in every way, and compares it with the reference semantics on 64 inputs.
func expectReference(t *testing.T, f *term.Formula, rng *rand.Rand) {
	t.Helper()
	inputs := make([]uint64, f.Bits())
	for i := range inputs {
		inputs[i] = rng.Uint64()&^0xf | 0x2 | rng.Uint64()&0xc // the first two are all zeros and all ones
	}
	var want uint64
	for lane := range 64 {
		if f.Holds(f.Unpack(func(i int) bool { return inputs[i]>>lane&1 == 1 })) {
			want |= 1 << lane
		}
	}
	g := newGraph(t, f)
	for _, opt := range []Options{{}, {Running: true}, {Algebra: true}, {Matcher: eager{g, new(int)}}, {Algebra: true, Matcher: eager{g, new(int)}}} {
		result, ok := Formula(g, f, opt)
		all := xag.All(g, result.Conjuncts)
		if got := g.Simulate(func(i int) uint64 { return inputs[i] }).Of(all); !ok || got != want {
			t.Fatalf("with %+v, got %x, want %x, on\n%v", opt, got, want, f)
		}
	}
}

func TestEveryOperatorAgainstTheReference(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		expectReference(t, formulatest.Parse(t, formulatest.Random(rng, 12)), rng)
	}
}

// randomArithmetic compares terms that mostly stay open as sums, through the wiring that changes their width.
func randomArithmetic(rng *rand.Rand) *term.Formula {
	g := term.NewGraph()
	f := &term.Formula{Graph: g}
	for i := range 3 {
		f.Variables = append(f.Variables, term.Variable{Name: fmt.Sprint("x", i), Term: g.Var(term.Sort(1 + rng.IntN(3)))})
	}
	fit := func(t term.ID, width int) term.ID {
		if g.Bits(t) > width {
			return g.Extract(t, width-1, 0)
		}
		return g.Extend([]term.Op{term.ZeroExtend, term.ZeroExtend, term.SignExtend}[rng.IntN(3)], t, width-g.Bits(t))
	}
	var draw func(width, depth int) term.ID
	draw = func(width, depth int) term.ID {
		switch choice := rng.IntN(10); {
		case depth == 0 && choice < 3:
			return g.Const(term.Sort(width), big.NewInt(rng.Int64N(12)-3))
		case depth == 0:
			return fit(f.Variables[rng.IntN(3)].Term, width)
		case choice < 2:
			return fit(draw(1+rng.IntN(7), depth-1), width)
		case choice == 2:
			return g.Apply([]term.Op{term.Neg, term.Not}[rng.IntN(2)], draw(width, depth-1))
		}
		ops := []term.Op{term.Add, term.Add, term.Sub, term.Mul, term.Mul, term.Shl, term.Udiv, term.Urem}
		return g.Apply(ops[rng.IntN(len(ops))], draw(width, depth-1), draw(width, rng.IntN(depth)))
	}
	width := 1 + rng.IntN(7)
	x, y := draw(width, rng.IntN(4)), draw(width, rng.IntN(3))
	if sign := g.Const(term.Sort(width), big.NewInt(1<<(width-1))); rng.IntN(3) == 0 {
		x, y = g.Apply(term.Xor, x, sign), g.Apply(term.Xor, y, sign)
	}
	comparison := g.Apply(term.Eq+term.Op(rng.IntN(6)), x, y)
	f.Assertions = []term.Assertion{{Term: comparison}}
	return f
}

func TestOpenSumsAgainstTheReference(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 2500 {
		expectReference(t, randomArithmetic(rng), rng)
	}
}

func TestLongChainsOfSumsAreCut(t *testing.T) {
	g := term.NewGraph()
	f, sum := &term.Formula{Graph: g}, g.Int(2, 1)
	for i := range 3 * maxReworked {
		f.Variables = append(f.Variables, term.Variable{Name: fmt.Sprint("x", i), Term: g.Var(2)})
		sum = g.Apply(term.Sub, f.Variables[i].Term, sum)
	}
	f.Assertions = []term.Assertion{{Term: g.Apply(term.Ult, sum, g.Int(2, 2))}}
	expectReference(t, f, rand.New(rand.NewPCG(3, 3)))
}

func TestAlgebraDecidesIdentities(t *testing.T) {
	const declarations = "(declare-const a (_ BitVec 24))(declare-const b (_ BitVec 24))(declare-const c (_ BitVec 24))"
	for _, denial := range []string{
		"(distinct (bvmul a (bvadd b c)) (bvadd (bvmul a b) (bvmul c a)))",
		"(bvult (bvmul (bvmul a b) c) (bvmul a (bvmul c b)))",
		"(= (bvmul (bvnot a) b) (bvsub (_ bv1 24) (bvadd b (bvmul a b))))",
		"(distinct (bvmul (bvshl a c) b) (bvshl (bvmul a b) c))",
	} {
		f := formulatest.Parse(t, declarations+"(assert "+denial+")")
		result, _ := Formula(newGraph(t, f), f, Options{Algebra: true})
		if !result.Rewritten || !slices.Equal(result.Conjuncts, []xag.Lit{xag.False}) {
			t.Errorf("%s is not seen to be false", denial)
		}
	}
}

func TestHugeOperatorsStopWithTheMeter(t *testing.T) {
	for _, op := range []string{"bvmul", "bvudiv"} {
		f := formulatest.Parse(t, "(declare-const a (_ BitVec 20000))(declare-const b (_ BitVec 20000))(assert (= a ("+op+" a b)))")
		g := xag.New(work.NewMeter(t.Context(), 4_000_000), f.Bits())
		if _, ok := Formula(g, f, Options{}); ok || g.Len() > 400_000 {
			t.Errorf("%s: ok is %v after %d nodes", op, ok, g.Len())
		}
	}
}

func TestKnownQuotientsAgainstTheReference(t *testing.T) {
	const script = "(declare-const a (_ BitVec 3))(declare-const b (_ BitVec 3))(assert (= (bvudiv a b) (_ bv%d 3)))"
	more := []string{"", "(assert (= (bvudiv a b) #b001))", "(assert (and (= (bvurem a b) #b001) (= (bvurem a b) #b010)))"}
	for r := range 8 {
		more = append(more, fmt.Sprintf("(assert (= (_ bv%d 3) (bvurem a b)))", r))
	}
	for q := range 8 {
		for _, assertion := range more {
			f := formulatest.Parse(t, fmt.Sprintf(script, q)+assertion)
			restated := withoutKnownQuotients(f)
			if restated == nil && q != 7 {
				t.Fatalf("nothing is restated in\n%v", f)
			}
			if restated != nil && fmt.Sprint(formulatest.Models(restated)) != fmt.Sprint(formulatest.Models(f)) {
				t.Errorf("%v\nis not\n%v", restated, f)
			}
		}
	}
}

func TestDividersOnAllOperands(t *testing.T) {
	g := xag.New(work.NewMeter(t.Context(), math.MaxInt64), 0)
	l := &lowering{graph: g}
	for name, divider := range map[string]func(xag.Gates, Word, Word) (Word, Word){"restoring": l.restoring, "other": l.nonRestoring} {
		for x := range int64(32) {
			for y := range int64(32) {
				wantQuotient, wantRest, size := int64(31), x, 5
				if y != 0 {
					wantQuotient, wantRest, size = x/y, x%y, big.NewInt(y).BitLen()
				}
				quotient, rest := divider(g, constant(big.NewInt(x), 5), constant(big.NewInt(y), size))
				q, _ := quotient.value()
				if r, _ := rest.value(); q.Int64() != wantQuotient || r.Int64() != wantRest {
					t.Errorf("%s: %d / %d is %v, remainder %v", name, x, y, q, r)
				}
			}
		}
	}
}

package prove

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/match"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/formulatest"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// weightedSum returns a script in which a sum with weights of either sign stands in a relation to the bound. Its terms
// are Bools if most is 1, and else Ints from 0 to most.
func weightedSum(seed uint64, terms, most int, relation string, bound int) string {
	rng := rand.New(rand.NewPCG(seed, 1))
	var declarations, sum strings.Builder
	for i := range terms {
		weight := fmt.Sprintf([]string{"%d", "(- %d)"}[rng.IntN(2)], 1+rng.IntN(60))
		if most == 1 {
			fmt.Fprintf(&declarations, "(declare-const x%d Bool)", i)
			fmt.Fprintf(&sum, " (ite x%d %s 0)", i, weight)
		} else {
			fmt.Fprintf(&declarations, "(declare-const x%d Int)(assert (<= 0 x%[1]d %d))", i, most)
			fmt.Fprintf(&sum, " (* %s x%d)", weight, i)
		}
	}
	return fmt.Sprintf("%s(assert (%s (+%s) %d))", &declarations, relation, &sum, bound)
}

func TestLongWeightedSums(t *testing.T) {
	for _, most := range []int{1, 5} {
		for _, relation := range []string{"<=", "="} {
			t.Run(fmt.Sprint(most, relation), func(t *testing.T) {
				f := formulatest.Parse(t, weightedSum(1, 44, most, relation, 37))
				c := compile(t, f, settings.OptimizeBalanced)
				expect(t, Proved, Claim{Formula: f, Circuit: c})
				if most == 1 { // a random input is hardly ever within 44 ranges, and the solver is slow to hit a sum
					expect(t, Refuted, Claim{Formula: formulatest.Parse(t, weightedSum(1, 44, most, relation, 38)), Circuit: c})
				}
			})
		}
	}
}

// The sums are short enough to run on every input, and long enough to have adders that are cut short by their range.
func TestMutantsOfWeightedSums(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(3, 3)), map[Status]int{}
	for seed := range uint64(4) {
		terms, most := 10, 1
		if seed%4 == 3 {
			terms, most = 5, 2
		}
		f := formulatest.Parse(t, weightedSum(seed, terms, most, []string{"<=", "=", ">"}[seed%3], 9))
		c := compile(t, f, settings.OptimizeBalanced)
		for range min(8, len(c.Compute)) {
			seen[expectTruth(t, Claim{Formula: f, Circuit: mutant(rng, c)})]++
			// A gate that is missing on both sides leaves the circuit clean, so only the match can tell.
			at, clean := rng.IntN(len(c.Compute)), c
			clean.Compute = slices.Delete(slices.Clone(c.Compute), at, at+1)
			seen[expectTruth(t, Claim{Formula: f, Circuit: clean})]++
		}
	}
	if seen[Proved] < 2 || seen[Refuted] < 30 {
		t.Errorf("the mutants are lopsided: %v", seen)
	}
}

// These have top bits that no random input moves, and between them adders by rows and by columns.
func TestSumsOfAHundredTerms(t *testing.T) {
	for i, objective := range []circuit.Objective{settings.OptimizeBalanced, settings.OptimizeGates} {
		f := formulatest.Parse(t, weightedSum(uint64(i), 100, 3, ">=", -20))
		expect(t, Proved, Claim{Formula: f, Circuit: compile(t, f, objective)})
	}
}

// The compiler builds what the two sums have in common once, so some adders belong to both.
func TestTwoBoundsOnTheSameInts(t *testing.T) {
	weights := [2][]int{
		{-10, -10, -11, -19, -17, 35, -6, 22, 12, 29, 4, 16, 25},
		{2, -13, 8, 23, 26, -24, 0, 9, -4, -12, 4, -13, -12},
	}
	var declarations string
	var sums [2]string
	for i := range weights[0] {
		declarations += fmt.Sprintf("(declare-const x%d Int)(assert (<= 0 x%[1]d 15))", i)
		for j := range sums {
			sums[j] += fmt.Sprintf(" (* (- %d 100) x%d)", 100+weights[j][i], i)
		}
	}
	script := func(least int) string {
		return fmt.Sprintf("%s(assert (<= (+%s) 1065))(assert (>= (+%s) %d))", declarations, sums[0], sums[1], least)
	}
	f := formulatest.Parse(t, script(1))
	c := compile(t, f, settings.OptimizeBalanced)
	expect(t, Proved, Claim{Formula: f, Circuit: c})
	expect(t, Refuted, Claim{Formula: formulatest.Parse(t, script(2)), Circuit: c})
}

// Random inputs refute nearly every small mutant before anything is matched, so this asks the matcher itself.
func TestMatchingKeepsASumOnWrongCircuitsAndShortBudgets(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for seed := range uint64(6) {
		f := formulatest.Parse(t, weightedSum(seed, 5, 3, []string{"<=", "=", "distinct"}[seed%3], 0))
		right := compile(t, f, settings.Objectives[int(seed)%len(settings.Objectives)])
		for round := range 12 {
			c := right
			if at := rng.IntN(len(c.Compute)); round%2 == 1 {
				c.Compute = slices.Delete(slices.Clone(c.Compute), at, at+1)
			}
			p := newProof(t.Context(), DefaultBudget, c)
			g, b := p.graph, p.execute(c.folded(), 0, false)
			m := match.New(g, 1<<(4+rng.IntN(12)), 1<<(12+rng.IntN(10)))
			m.Offer(factored(g, b.conjuncts, b.spreads))
			matched, _ := lower.Formula(g, f, lower.Options{Matcher: m})
			plain, ok := lower.Formula(g, f, lower.Options{})
			agree := g.Xor(xag.All(g, matched.Conjuncts), xag.All(g, plain.Conjuncts)).Not()
			if !ok || !g.Always([]xag.Lit{agree}, g.Meter.Left()) {
				t.Fatalf("seed %d, round %d: matching changed\n%v", seed, round, f)
			}
		}
	}
}

func TestABoundOnACut(t *testing.T) {
	const nodes, edges = 40, 70
	rng := rand.New(rand.NewPCG(5, 5))
	var declarations, cut strings.Builder
	for i := range nodes {
		fmt.Fprintf(&declarations, "(declare-const x%d Bool)", i)
	}
	for i := range edges {
		fmt.Fprintf(&cut, " (ite (xor x%d x%d) 1 0)", i%nodes, (i+1+rng.IntN(nodes-1))%nodes)
	}
	script := func(least int) string { return fmt.Sprintf("%s(assert (>= (+%s) %d))", &declarations, &cut, least) }
	f := formulatest.Parse(t, script(44))
	c := compile(t, f, settings.OptimizeBalanced)
	expect(t, Proved, Claim{Formula: f, Circuit: c})
	expect(t, Refuted, Claim{Formula: formulatest.Parse(t, script(45)), Circuit: c})
}

func TestSignExtendedBitVectors(t *testing.T) {
	const script = `(declare-const x (_ BitVec 16))(declare-const y (_ BitVec 16))(declare-const z (_ BitVec 16))
		(define-fun wide ((v (_ BitVec 16))) (_ BitVec 32) ((_ sign_extend 16) v))(assert %s)`
	for _, c := range []struct {
		relation  string
		objective circuit.Objective
	}{
		{"(= (bvmul (wide x) (wide y)) #xeaed8dec)", settings.OptimizeBalanced},
		{"(= (bvmul (wide x) (wide y)) #xeaed9deb)", settings.OptimizeGates},
		{"(bvslt (bvmul (wide x) (wide y)) #xeaed8dec)", settings.OptimizeBalanced},
		{"(bvsle ((_ extract 23 8) (bvmul (wide x) (wide y))) z)", settings.OptimizeBalanced},
		{"(bvsle (bvadd (bvmul #xffffffe9 (wide x)) (bvmul #x0000001b (wide y)) (bvmul #xfffffff3 (wide z))) #xffffffb3)", settings.OptimizeBalanced},
	} {
		t.Run(c.relation, func(t *testing.T) {
			f := formulatest.Parse(t, fmt.Sprintf(script, c.relation))
			oracle := compile(t, f, c.objective)
			expect(t, Proved, Claim{Formula: f, Circuit: oracle})
			corner := fmt.Sprintf("(xor %s (= x y z #x8000))", c.relation)
			expect(t, Refuted, Claim{Formula: formulatest.Parse(t, fmt.Sprintf(script, corner)), Circuit: oracle})
		})
	}
}

func TestSignedProducts(t *testing.T) {
	const script = "(declare-const x Int)(declare-const y Int)(assert (<= (- 524288) x 524287))(assert (<= (- 524288) y 524287))(assert %s)"
	for _, relation := range []string{"(= (* x y) (- 1234567))", "(<= (* x y) (- 1234567))"} {
		f := formulatest.Parse(t, fmt.Sprintf(script, relation))
		c := compile(t, f, settings.OptimizeBalanced)
		expect(t, Proved, Claim{Formula: f, Circuit: c})
		// The greatest product is the only one that needs the top bit.
		corner := fmt.Sprintf("(or %s (= x y (- 524288)))", relation)
		expect(t, Refuted, Claim{Formula: formulatest.Parse(t, fmt.Sprintf(script, corner)), Circuit: c})
	}
}

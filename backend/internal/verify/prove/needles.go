package prove

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/sat"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

const (
	maxNeedles = 48 // how many rare gates are tried
	rareRounds = 16 // a gate is rare if it holds on none of so many times 64 random inputs
	shortTry   = 16 // units for each node
)

// probe tries the claim on an input where each literal holds. The solver sees only what that literal reads, so a gate
// that has slipped in is found however rarely it acts, and however hard the formula is.
func (p *proof) probe(lits []xag.Lit) {
	g := p.graph
	var s *xag.Solver
	for i, l := range lits {
		if p.result.Status != Unknown || g.Meter.Out() {
			return
		}
		limit, status := g.Meter.Left()/int64(min(4, len(lits)-i)), sat.Unknown
		if s != nil { // neighbours read much the same gates, so the last solver gets a short try
			status = s.Solve(min(limit/4, shortTry*int64(g.Len())), l)
		}
		if status == sat.Unknown {
			s = xag.NewSolver(g)
			status = s.Solve(limit, l)
		}
		if status == sat.Satisfiable {
			p.try(s.Model())
		}
		g.Meter.Spend(int64(g.Len()))
	}
}

// needles returns the ends of the long ANDs below the roots, which no random input makes true. The shallowest come
// first, since they are the easiest to solve.
func needles(g *xag.Graph, roots []xag.Lit) (ends []xag.Lit) {
	ever := make([]uint64, g.Len())
	for round := range uint64(rareRounds) {
		for n, values := range g.Simulate(func(i int) uint64 { return xag.Mix(round<<32 | uint64(i)) }) {
			ever[n] |= values
		}
	}
	cone, depths, isEnd := g.Cone(roots), make([]int32, g.Len()), make([]bool, g.Len())
	for _, l := range roots {
		isEnd[l.Node()] = true
	}
	for _, n := range cone {
		a, b := g.Operands(n)
		depths[n] = 1 + max(depths[a.Node()], depths[b.Node()])
		for _, operand := range [...]xag.Lit{a, b} {
			isEnd[operand.Node()] = isEnd[operand.Node()] || g.Kind(n) == xag.Xor || operand.Sign() == xag.True
		}
	}
	for _, n := range cone {
		if isEnd[n] && ever[n] == 0 && g.Kind(n) == xag.And {
			ends = append(ends, n.Lit())
		}
	}
	slices.SortStableFunc(ends, func(a, b xag.Lit) int { return cmp.Compare(depths[a.Node()], depths[b.Node()]) })
	return ends[:min(len(ends), maxNeedles)]
}

// tryAtRandom tries the claim on a random input where one of the literals holds, if 64 such inputs have one.
func (p *proof) tryAtRandom(lits []xag.Lit) {
	if len(lits) == 0 {
		return
	}
	values := p.graph.Simulate(func(i int) uint64 { return xag.Mix(uint64(i)) })
	for lane := range 64 {
		if slices.ContainsFunc(lits, func(l xag.Lit) bool { return values.Of(l)>>lane&1 == 1 }) {
			p.tryLane(values, lane)
			return
		}
	}
}

// randomRounds is how many times 64 inputs are tried before the solver is asked.
const randomRounds = 64

// failsAtRandom reports whether a random input keeps the facts and breaks a goal, and tries the claim there. A long sum
// hits a given value by chance much sooner than the solver can steer it there.
func (p *proof) failsAtRandom(facts, goals []xag.Lit) bool {
	for round := range uint64(randomRounds) {
		values := p.graph.Simulate(func(i int) uint64 { return xag.Mix(round<<32 | uint64(i)) })
		all := func(lits []xag.Lit) uint64 {
			lanes := ^uint64(0)
			for _, l := range lits {
				lanes &= values.Of(l)
			}
			return lanes
		}
		if lanes := all(facts) &^ all(goals); lanes != 0 {
			p.tryLane(values, bits.TrailingZeros64(lanes))
			return true
		}
	}
	return false
}

// tryLane tries the claim on one of 64 simulated inputs.
func (p *proof) tryLane(values xag.Values, lane int) {
	var input []bool
	for _, l := range p.graph.Inputs() {
		input = append(input, values.Of(l)>>lane&1 == 1)
	}
	p.try(input)
}

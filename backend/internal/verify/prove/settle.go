package prove

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/match"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/work"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/ir/term"
)

// side builds the conjuncts of what a circuit should mark: a formula, or what another circuit marks.
// It fails when the meter runs out.
type side func(opt lower.Options) (lower.Result, bool)

func (p *proof) formulaSide(f *term.Formula) side {
	return func(opt lower.Options) (lower.Result, bool) { return lower.Formula(p.graph, f, opt) }
}

func (p *proof) circuitSide(b behaviour) side {
	return func(opt lower.Options) (lower.Result, bool) {
		conjuncts := p.graph.Substitute(b.conjuncts, opt.Inputs)
		if opt.Matcher != nil {
			conjuncts = p.graph.Rewrite(opt.Matcher, conjuncts, nil)
		}
		return lower.Result{Conjuncts: conjuncts}, true
	}
}

// tactic is one way to attempt a proof.
type tactic struct {
	algebra bool                                      // rewrite the formula's arithmetic, as an optimising compiler would have
	factor  bool                                      // join the gates that a parity control was spread over
	refold  bool                                      // from now on, take every fold
	eager   bool                                      // start afresh, and take each fold's controls for 1 at once
	needles bool                                      // prove nothing, and look for a wrong input
	diagram bool                                      // match nothing, and compare decision diagrams
	merge   func(*match.Matcher, []xag.Lit) []xag.Lit // first merges the circuit's own equal nodes, if not nil
	limit   int64                                     // for one question while matching
	share   int64                                     // beyond the cost of building, it may spend one part in so many of the work that is left
}

// Each tactic with algebra has its double without, for a compiler that left the arithmetic as it was written.
var tactics = [...]tactic{
	{factor: true, algebra: true, limit: 50_000, share: 12},
	{algebra: true, limit: 50_000, share: 12},
	{factor: true, limit: 50_000, share: 12},
	{limit: 50_000, share: 12},
	{needles: true, share: 8},
	{refold: true, algebra: true, limit: 50_000, share: 12},
	{eager: true, share: 1},
	{diagram: true, share: 8},
	{algebra: true, merge: (*match.Matcher).Tidy, limit: 200_000, share: 3},
	{merge: (*match.Matcher).Tidy, limit: 200_000, share: 3},
	{algebra: true, merge: (*match.Matcher).Sweep, limit: 1_000_000, share: 1},
	{merge: (*match.Matcher).Sweep, limit: 1_000_000, share: 1},
}

// task is what has to be shown of a circuit, and how far that has come.
type task struct {
	*proof
	behaviour
	want   side
	linear solution  // of the circuit's conjuncts
	built  []xag.Lit // the wanted conjuncts, as each tactic has matched them

	clean, matched, tied bool
	rewritten            bool // algebra changes the formula, so the tactics without it are worth trying
}

// settle sets the result of the proof.
func (p *proof) settle(b behaviour, want side) {
	t := &task{proof: p, behaviour: b, want: want, linear: solveLinear(p.graph, b.conjuncts)}
	if p.meter.Out() {
		p.result.Why = "the circuit is too large for the budget"
		return
	}
	p.graph.Meter = p.meter.Share(p.meter.Left() / 32)
	t.tryAtRandom(b.faults)
	t.probe(b.suspects)
	for _, tactic := range t.tactics() {
		if p.result.Status != Unknown || !t.worthTrying(tactic) {
			continue
		}
		if tactic.algebra && tactic.share == 1 && t.rewritten { // leave half to its double
			tactic.share++
		}
		p.graph.Meter = p.meter.Share(p.building + (p.meter.Left()-p.building)/tactic.share)
		if tactic.diagram { // each unit is memory
			p.graph.Meter = p.meter.Share(min(p.meter.Left()/tactic.share, maxDiagramWork))
		}
		if t.attempt(tactic) {
			p.result = Result{Status: Proved}
		}
	}
	switch {
	case p.result.Status != Unknown:
	case !t.clean:
		p.result.Why = "the budget ran out before every qubit was shown restored, with no stray phase"
	default:
		p.result.Why = "the budget ran out before the marked inputs were matched"
		p.graph.Meter = work.NewMeter(p.meter.Context(), int64(SmallBudget)+p.building)
		if step, found := t.unmatched(); found {
			p.result.Why += p.circuit.locate(step)
		}
	}
}

// stepsPerSpread says when spreads are so few that they are likely to be chance, and the sums do not need factoring.
const stepsPerSpread = 2000

// tactics returns the tactics in the order for this circuit.
func (t *task) tactics() []tactic {
	order := tactics
	if len(t.spreads)*stepsPerSpread < len(t.fired) {
		order[0], order[1] = order[1], order[0]
	}
	return order[:]
}

// maxDiagramWork keeps a diagram within a few hundred megabytes.
const maxDiagramWork = 16_000_000

// worthTrying reports whether a tactic differs from those before it on this formula.
func (t *task) worthTrying(tactic tactic) bool {
	if tactic.refold {
		return t.again != nil && (!t.matched || !t.tied)
	}
	if tactic.factor && len(t.spreads) == 0 {
		return false
	}
	if tactic.eager {
		return t.eagerly != nil && t.scratch
	}
	return tactic.algebra || tactic.diagram || tactic.needles || t.rewritten
}

// seekNeedles tries the claim where each long AND of the circuit or the formula holds.
func (t *task) seekNeedles() {
	want, _ := t.want(lower.Options{Inputs: t.graph.Inputs()})
	t.probe(needles(t.graph, slices.Concat(t.faults, t.conjuncts, want.Conjuncts)))
}

// attempt shows as much as it can with one tactic, and reports whether nothing is left.
func (t *task) attempt(tactic tactic) bool {
	switch {
	case tactic.needles:
		t.seekNeedles()
		return false
	case tactic.eager:
		return t.eagerly()
	case tactic.diagram:
		return t.attemptDiagrams()
	case tactic.refold:
		b := t.again()
		if t.graph.Meter.Out() {
			return false
		}
		t.fired, t.spreads = b.fired, b.spreads
		t.conjuncts, t.linear, t.matched, t.tied = b.conjuncts, solveLinear(t.graph, b.conjuncts), false, false
	}
	t.clean = t.clean || t.showClean(tactic)
	t.matched = t.matched || t.result.Status == Unknown && t.showMatch(tactic)
	t.tied = t.tied || t.result.Status == Unknown && t.showTies(tactic)
	return t.clean && t.matched && t.tied
}

func (t *task) attemptDiagrams() bool {
	t.clean = t.clean || t.equalByDiagram(negated(t.faults), nil)
	if t.result.Status == Unknown && (!t.matched || !t.tied) {
		if want, ok := t.want(lower.Options{Inputs: t.graph.Inputs(), Running: true}); ok && t.equalByDiagram(withoutJunk(t.graph, t.conjuncts), want.Conjuncts) {
			t.matched, t.tied = true, true
		}
	}
	return t.clean && t.matched && t.tied
}

func negated(lits []xag.Lit) []xag.Lit {
	lits = slices.Clone(lits)
	for i := range lits {
		lits[i] = lits[i].Not()
	}
	return lits
}

// wanted builds what the circuit should mark on the given inputs.
func (t *task) wanted(inputs []xag.Lit, m *match.Matcher, tactic tactic) (conjuncts []xag.Lit, ok bool) {
	want, ok := t.want(lower.Options{Inputs: inputs, Matcher: m, Algebra: tactic.algebra})
	t.rewritten, t.built = t.rewritten || want.Rewritten, append(t.built, want.Conjuncts...)
	return want.Conjuncts, ok
}

func (t *task) newMatcher(tactic tactic) *match.Matcher {
	return match.New(t.graph, tactic.limit, t.graph.Meter.Left()/2)
}

// showClean shows that no input has a fault.
func (t *task) showClean(tactic tactic) bool {
	if len(t.faults) == 0 {
		return true
	}
	return t.implies(nil, negated(t.newMatcher(tactic).Sweep(t.faults)))
}

// showMatch shows that the circuit marks the right inputs among those that satisfy its linear conjuncts. A compiler
// builds the rest on those, such as a multiplier on fixed bits, so both sides are built on them here.
func (t *task) showMatch(tactic tactic) bool {
	have := t.conjuncts
	if tactic.factor {
		have = factored(t.graph, have, t.spreads)
	}
	m, have := t.newMatcher(tactic), t.linear.apply(t.graph, have)
	if tactic.merge != nil {
		have = t.graph.Split(tactic.merge(m, have)...)
	}
	m.Offer(have)
	want, ok := t.wanted(t.linear.inputs, m, tactic)
	return ok && t.implies(slices.Concat(have, t.linear.ties), want) &&
		t.implies(slices.Concat(want, t.linear.ties), have)
}

// showTies shows that no other input should be marked.
func (t *task) showTies(tactic tactic) bool {
	if len(t.linear.ties) == 0 {
		return true
	}
	want, ok := t.wanted(t.graph.Inputs(), t.newMatcher(tactic), tactic)
	return ok && t.implies(want, t.linear.ties)
}

package prove

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// behaviour is what a circuit does, as functions of its input. It means nothing if the meter has run out.
type behaviour struct {
	conjuncts []xag.Lit // it marks an input where all of these hold
	faults    []xag.Lit // where one of these holds, a qubit is not restored or the phase is stray
	suspects  []xag.Lit // where a phase is applied and never taken back: good places to look for a wrong input

	fired   []xag.Lit           // where each step of Compute acts
	folds   []bool              // and whether it is a fold
	spreads map[xag.Node]spread // see factored
	scratch bool                // it writes on the control of a fold

	again func() behaviour // if some folds were left alone, runs the circuit with them all
}

// sureReruns is how often a circuit may be run again at any cost. Once is nearly always enough, but a ladder of clauses
// shows only a few more folds each time, and goes on while its runs have taken less than rerunWork.
const (
	sureReruns = 8
	rerunWork  = 40_000_000
)

// execute runs a circuit symbolically, and splits what it marks into conjuncts that are free of junk.
//
// Junk comes from conditionally clean ancillas. A fold is a Toffoli that fires on every marked input. After it, its
// controls are known to be 1 wherever that matters, and the circuit may use them as scratch space: it may turn a control
// c into NOT c XOR t, and read that as t. So we run Compute again, take each fold's controls as conjuncts, and write
// on constants in their place. Where those conjuncts hold the second run is the true one, and where one fails a fold
// does not fire, so nothing is marked.
//
// Where the first fold comes late, the circuit is most likely one long computation whose output is compared, and the
// folds in its last rounds are chance. Those are left alone unless everyFold is set, so that the rounds keep the values
// that the formula has.
func (p *proof) execute(c Circuit, global circuit.Angle, everyFold bool) behaviour {
	g, readings := p.graph, make([]reading, len(c.Compute))
	size, r := g.Len(), newRun(g, c)
	r.compute(readings, 0)
	b := r.centre(global)
	firstFold, enough := 0, max(g.Meter.Left()-rerunWork, g.Meter.Left()/2)
	for rerun := 0; rerun < sureReruns || g.Meter.Left() > enough; rerun++ {
		known := g.Propagate(b.conjuncts)
		if known.Has(xag.False) {
			b.conjuncts = []xag.Lit{xag.False}
			break
		}
		if first, ladder := findFolds(c, readings, known); rerun == 0 && !everyFold && first < ladder && 4*first > 3*len(readings) {
			firstFold = ladder
			b.again = func() behaviour { return p.execute(c, global, true) }
		}
		from := min(r.triples.regroup(readings), markFolds(c, readings, known, firstFold))
		if from == len(readings) || g.Meter.Out() {
			break
		}
		if rerun == 0 {
			markRestoring(g, c, readings)
		}
		if len(b.faults)+len(b.suspects) == 0 { // stale nodes would pass for the circuit's when matching
			g.Truncate(max(size, nodesOf(readings[:from])))
		}
		r = newRun(g, c)
		b.conjuncts = r.compute(readings, from)
		b.conjuncts = append(b.conjuncts, r.centre(global).conjuncts...)
	}
	b.conjuncts, b.scratch = g.Split(b.conjuncts...), r.scratch
	if p.longSums {
		b.spreads = spreadsOf(g, c, readings)
	}
	b.fired, b.folds = make([]xag.Lit, len(readings)), make([]bool, len(readings))
	for i, r := range readings {
		b.fired[i], b.folds[i] = r.fired, r.fold
	}
	return b
}

// reading is what one run tells the next about a step of Compute.
type reading struct {
	fired, value xag.Lit // where it acted, and what it left on its target
	// If it restores, that value is on every input the one that source names. Up to the graph's last input a source is a
	// literal, and the nodes after that stand for the steps in order.
	source   xag.Lit
	restores bool
	fold     bool
	last     int8 // of three controls, the one to AND last, from 1; 0 if unknown
}

// findFolds returns the first step that is known to fire, and the step after the last Toffoli that is not.
func findFolds(c Circuit, readings []reading, known xag.Known) (first, ladder int) {
	first = len(readings)
	for i, s := range c.Compute {
		switch {
		case len(s.Controls) < 2:
		case !known.Has(readings[i].fired):
			ladder = i + 1
		case readings[i].fired != xag.True:
			first = min(first, i)
		}
	}
	return first, ladder
}

// markFolds marks the steps from start on that are known to fire, and returns the first that is new, or else the number of steps.
func markFolds(c Circuit, readings []reading, known xag.Known, start int) (first int) {
	first = len(readings)
	for i, s := range c.Compute {
		if r := &readings[i]; i >= start && !r.fold && (len(s.Controls) > 1 || opensClause(c.Compute, i)) && known.Has(r.fired) {
			r.fold, first = true, min(first, i)
		}
	}
	return first
}

// markRestoring notes the steps that restore a value. The last carries of an adder are folds if its sum is known, and a
// constant in their place must not keep the adder from cleaning up after itself.
func markRestoring(g *xag.Graph, c Circuit, readings []reading) {
	given := 1 + len(g.Inputs())
	sources := make([]xag.Lit, g.Len()) // by node; False until a step has made it
	for n := range xag.Node(given) {
		sources[n] = n.Lit()
	}
	for i := range readings {
		r := &readings[i]
		if n := r.value.Node(); n != 0 && sources[n] == xag.False {
			if !c.routed || !startsSwap(c.Compute[i:]) { // a later step may make for good what a swap makes in passing
				sources[n] = xag.Node(given+i).Lit() ^ r.value.Sign()
			}
		} else {
			r.restores, r.source = true, sources[n]^r.value.Sign()
		}
	}
}

// nodesOf returns how many nodes a graph needs for what the steps left.
func nodesOf(readings []reading) (nodes int) {
	for _, r := range readings {
		nodes = max(nodes, 1+int(max(r.fired, r.value).Node()))
	}
	return nodes
}

// opensClause reports whether a step is a CX that, with the step after it, adds q XOR qr to its target. That is the AND
// of q and a clause NOT r, so the CX is a fold of q although it has one control.
func opensClause(steps []lift.Step, at int) bool {
	if len(steps[at].Controls) != 1 || at+1 == len(steps) {
		return false
	}
	next := steps[at+1]
	return next.Target == steps[at].Target && len(next.Controls) > 2 && slices.Contains(next.Controls, steps[at].Controls[0])
}

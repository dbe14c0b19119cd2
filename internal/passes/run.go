package passes

import (
	"context"

	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/term"
	"github.com/qsmtc/qsmtc/internal/passes/simplify"
	"github.com/qsmtc/qsmtc/internal/passes/synth"
)

// gateFactor is how many times the gates of the balanced oracle the fewest qubits may cost.
const gateFactor = 4

// Run compiles f to the cheapest oracle that it finds, with one input for each search bit.
func Run(ctx context.Context, f *term.Formula, opt Options) (*Result, error) {
	s := newSearch(ctx, f, opt)
	if err := s.run(&s.start, termPasses); err != nil {
		return nil, err
	}
	s.traits = traitsOf(s.start.terms)
	best, err := s.best()
	if err != nil {
		return nil, err
	}
	if !s.fits(best) {
		return nil, fault.New(fault.Limit, "--max-qubits %d cannot be met: the fewest qubits found are %d", opt.MaxQubits, best.cost.qubits).
			Hint("raise --max-qubits to %d, or shrink the search with --reduce", best.cost.qubits)
	}
	for i, step := range best.trace {
		best.trace[i].Time = s.times[step.Pass]
	}
	n := best.netlist
	rewritten := !best.windowed && opt.Objective != None
	return &Result{
		Oracle: best.oracle, Terms: best.terms, Netlist: n, Trace: best.trace,
		Windowed: best.windowed, Pinned: rewritten && simplify.Pinned(n),
		Always: len(n.Conjuncts) == 0 && !n.Negated, Never: len(n.Conjuncts) == 0 && n.Negated,
	}, nil
}

// best pursues the objective. No objective may lose to the balanced oracle on its own ground, so that is found first.
func (s *search) best() (*candidate, error) {
	if s.Objective == None {
		return s.try(choice{plan: synth.Plan{Fold: synth.Whole, Plain: true, KeepMCX: true}})
	}
	best, err := s.pursue(goal{objective: Balanced})
	if err != nil {
		return nil, err
	}
	narrow := goal{objective: Qubits, maxGates: gateFactor * max(1, best.cost.gates)}
	wanted := goal{objective: s.Objective}
	if s.Objective == Qubits {
		wanted = narrow
	}
	if s.fits(best) && s.Objective != Balanced {
		if best, err = s.pursue(wanted); err != nil {
			return nil, err
		}
	}
	if s.fits(best) {
		return best, nil
	}
	// These goals do not depend on the cap, so a cap at the fewest qubits that they find is always met.
	fewest := s.cheapest(narrow)
	for _, g := range []goal{narrow, {objective: Qubits}} {
		if !s.fits(fewest) {
			if fewest, err = s.pursue(g); err != nil {
				return nil, err
			}
		}
	}
	if best, err = s.pursue(goal{objective: s.Objective, maxQubits: s.MaxQubits}); err == nil && !s.fits(best) {
		return fewest, nil
	}
	return best, err
}

func (s *search) fits(c *candidate) bool { return s.MaxQubits == 0 || c.cost.qubits <= s.MaxQubits }

package whole

import (
	"context"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/oracle"
	"github.com/qsmtc/qsmtc/backend/internal/verify/trial"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// half is the oracle or the diffuser of a Grover round. Both are phase oracles: in the basis of the prepared state,
// the diffuser is that of "all bits are 0".
type half struct {
	word    string // in the name of a gate that is likely to be this half
	formula *term.Formula
	witness []bool        // a rare input that samples must include: a solution, or the prepared state
	basis   []lift.Matrix // for each qubit; nil for the computational basis

	global circuit.Angle // the phase that the header promises
	signed bool          // there is such a promise, so the opposite phase is a fault
	exact  bool          // any other phase is one too. Not so between comments, which may have been moved by a gate or two

	signSeen bool // it was found to be right, with the promised phase
	negated  bool // it was found to be right but for its sign

	passed  []*oracle.Oracle // rounds are alike, so these are not checked again
	weakest check.Verdict    // of their verdicts
}

// attempt is some gates, taken as a half.
type attempt struct {
	*half
	*oracle.Oracle
	idle lift.Frames // afterwards, of the counting qubits that the half must leave alone
}

// newAttempt takes the gates up to end as the half. It returns nil if they involve an idle counting qubit.
func (w *walk) newAttempt(h *half, end int) *attempt {
	a := &attempt{half: h, Oracle: &oracle.Oracle{Qubits: len(w.frames), Inputs: w.halfInputs, Flag: layout.NoQubit, Slack: w.program.Slack}, idle: slices.Clone(w.frames)}
	a.Routed = w.program.Stated().Settings.Device != ""
	a.Name = func(q circuit.Qubit) string { return w.Name(w.swapControl(q)) }
	var swapped []circuit.Qubit
	add := func(g circuit.Gate) {
		if len(w.Counting) > 0 {
			swapped = swapped[:0]
			for _, q := range g.Qubits() {
				swapped = append(swapped, w.swapControl(q))
			}
			g = g.On(swapped...)
		}
		a.Gates = append(a.Gates, g)
	}
	for _, g := range w.frames.Gates(h.basis) {
		if !w.isIdle(g.Target()) {
			add(g)
		}
	}
	for _, g := range w.between(w.at, end) {
		switch {
		case !slices.ContainsFunc(g.Qubits(), w.isIdle):
			add(g)
		case oracle.Entangles(g):
			return nil
		default:
			a.idle.Add(g)
		}
	}
	return a
}

// ready takes the frames that the gates leave off them, and prepares the rest to be run.
func (a *attempt) ready(ctx context.Context, left lift.Frames, opt check.Options) error {
	a.Gates = append(a.Gates, circuit.Inverse(left.Gates(a.basis))...)
	return a.Prepare(ctx, opt)
}

// check judges the gates as the half followed by the frames.
func (a *attempt) check(ctx context.Context, left lift.Frames, doubts *[][]bool, opt check.Options) (check.Verdict, error) {
	if err := a.ready(ctx, left, opt); err != nil {
		return check.Verdict{}, err
	}
	if slices.ContainsFunc(a.passed, a.SameAs) { // a global phase that only later rounds have does no harm
		return a.weakest, nil
	}
	if a.Global = a.global; !a.exact {
		if err := a.AllowGlobalPhase(ctx, a.formula); err != nil {
			return check.Verdict{}, err
		}
	}
	for _, input := range *doubts {
		if found, err := a.Explain(ctx, input, a.formula.Holds(check.Unpack(a.formula, input))); err != nil {
			return check.Verdict{}, err
		} else if found.Cause != check.None {
			return a.Verdict(ctx, a.formula, trial.Answer{Failed: true, Input: input})
		}
	}
	opt.Witness = a.witness
	decided, err := a.Question(ctx, a.formula, opt).Decide(ctx, opt)
	switch {
	case err != nil:
		return check.Verdict{}, err
	case decided.Failed:
		*doubts = append(*doubts, decided.Input)
	case a.signed && a.Near(a.Global, a.global+circuit.HalfTurn): // then every input shows it
		a.Global, a.negated, decided = a.global, true, trial.Answer{Failed: true, Input: make([]bool, len(a.Inputs))}
	case a.signed && a.Near(a.Global, a.global):
		a.signSeen = true
	}
	return a.Verdict(ctx, a.formula, decided)
}

// accept moves on past an attempt that passed.
func (w *walk) accept(a *attempt, end int, left lift.Frames, v check.Verdict) {
	if !slices.ContainsFunc(a.passed, a.SameAs) {
		if len(a.passed) == 0 || v.ShowsLess(a.weakest) {
			a.weakest = v
		}
		const remembered = 4
		a.passed = append(a.passed[max(0, len(a.passed)-remembered+1):], a.Oracle)
	}
	w.at, w.frames = end, a.idle
	for q := range circuit.Qubit(len(w.frames)) {
		if !w.isIdle(q) {
			w.frames[q] = left[w.swapControl(q)]
		}
	}
}

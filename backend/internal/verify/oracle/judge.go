package oracle

import (
	"context"
	"fmt"
	"math/big"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove"
	"github.com/qsmtc/qsmtc/backend/internal/verify/trial"
	"github.com/qsmtc/qsmtc/internal/circuits"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/memory"
	"github.com/qsmtc/qsmtc/internal/register"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/internal/space"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// NotUnitary says why a program cannot be an oracle, if it measures or resets.
func NotUnitary(p *circuit.Program) string {
	switch {
	case len(p.Measures) > 0:
		return "an oracle must not measure, and this one measures " + layout.Namer(p)(p.Measures[0].Qubit)
	case len(p.Resets) > 0:
		return "an oracle must not reset, and this one resets " + layout.Namer(p)(p.Resets[0])
	}
	return ""
}

// PromisedPhase returns the global phase that the oracle of a program must have, if the program makes a promise.
// Other people's files make none, and neither do those that the first release wrote with --gates ibm.
func PromisedPhase(p *circuit.Program) (phase circuit.Angle, promised bool) {
	if recorded := p.Stated().GlobalPhase; recorded != nil {
		return *recorded, true
	}
	return 0, p.Header != nil && p.Header.Settings.Gates != settings.GatesIBM
}

// Read readies a whole file as one oracle, which is meant to mark the solutions of f.
func Read(ctx context.Context, f *term.Formula, p *circuit.Program, l *layout.Layout, opt check.Options) (*Oracle, error) {
	gates, err := Flatten(p)
	if err != nil {
		return nil, err
	}
	o := &Oracle{Gates: gates, Qubits: p.Qubits(), Inputs: l.Inputs, Flag: l.Flag, Slack: p.Slack, Name: l.Name, Routed: p.Stated().Settings.Device != ""}
	var promised bool
	o.Global, promised = PromisedPhase(p)
	if err = o.Prepare(ctx, opt); err == nil && !promised {
		err = o.AllowGlobalPhase(ctx, f)
	}
	return o, err
}

// Check judges a whole file as an oracle for f.
func Check(ctx context.Context, f *term.Formula, p *circuit.Program, l *layout.Layout, opt check.Options) (check.Verdict, error) {
	return checkBy(ctx, f, p, l, opt, func(o *Oracle) (trial.Answer, error) { return o.Question(ctx, f, opt).Decide(ctx, opt) })
}

func checkBy(ctx context.Context, f *term.Formula, p *circuit.Program, l *layout.Layout, opt check.Options, decide func(*Oracle) (trial.Answer, error)) (check.Verdict, error) {
	if why := NotUnitary(p); why != "" {
		return check.Misshapen("%s", why), nil
	}
	o, err := Read(ctx, f, p, l, opt)
	if err != nil {
		return check.Verdict{}, err
	}
	a, err := decide(o)
	if err != nil {
		return check.Verdict{}, err
	}
	v, err := o.Verdict(ctx, f, a)
	v.Notes = append(v.Notes, o.phaseNotes(p)...)
	if v.Cause == check.DirtyAncilla && p.Header == nil && l.Kind == settings.EmitPhase && f.Holds(v.Counterexample) {
		v.Notes = append(v.Notes, "if that qubit is the target of a bit-flip oracle, name it with --map flag=QUBIT")
	}
	return v, err
}

// trial runs the oracle beside the formula. Its outputs are the faults, and the marks.
func (o *Oracle) trial(f *term.Formula, inOrder bool) *trial.Trial {
	t := trial.New(len(o.Inputs))
	t.InOrder = inOrder
	marked, faulty := o.Marks(t)
	return t.Finish(t.Or(faulty, t.Xor(marked, t.Holds(f))), marked)
}

// NotLifted stands in for a proof about gates that the prover cannot take.
var NotLifted = prove.Result{Why: "the gates do not fall into blocks that permute basis states"}

// Question asks whether the oracle is wrong on any input.
func (o *Oracle) Question(ctx context.Context, f *term.Formula, opt check.Options) trial.Question {
	return trial.Question{
		Bits:  len(o.Inputs),
		Trial: func() *trial.Trial { return o.trial(f, false) },
		Seeds: func() ([][]bool, error) { return trial.SeedsOf(ctx, f, opt) },
		Prove: func(budget prove.Budget) (prove.Result, error) {
			if o.Lifted == nil {
				return NotLifted, nil
			}
			claim := prove.Claim{Formula: f, Circuit: o.Claim()}
			if o.Kicked {
				claim.Formula = space.Widen(f, register.Flag, 1, 1)
			}
			proof, err := prove.Oracle(ctx, claim, budget)
			if err != nil || proof.Status != prove.Refuted {
				return proof, err
			}
			proof.Input = proof.Input[:len(o.Inputs)]
			found, err := o.Explain(ctx, proof.Input, f.Holds(check.Unpack(f, proof.Input)))
			if found.Cause == check.None {
				return Inexact, err
			}
			return proof, err
		},
	}
}

// Inexact stands in for a refutation that simulation does not confirm: the prover has no tolerance.
var Inexact = prove.Result{Why: "the angles are right only up to rounding"}

// Verdict puts an answer in words. A fault is named only once the gates themselves have shown it.
func (o *Oracle) Verdict(ctx context.Context, f *term.Formula, a trial.Answer) (check.Verdict, error) {
	v := check.Verdict{OK: !a.Failed, Level: a.Level, Notes: a.Notes}
	if v.OK {
		v.Notes = append(v.Notes, o.Notes()...)
	}
	switch {
	case a.Failed:
		v.Counterexample = check.Unpack(f, a.Input)
		found, err := o.Explain(ctx, a.Input, f.Holds(v.Counterexample))
		if err != nil {
			return check.Verdict{}, err
		} else if found.Cause == check.None {
			return check.Verdict{}, o.Unconfirmed()
		}
		v.Cause, v.Reason, v.Deviation = found.Cause, found.String(), found.Deviation
	case a.Level == settings.VerifyExhaustive:
		v.Solutions = new(big.Int).SetUint64(a.Tallies[trial.Marked].Count)
	case a.Level == settings.VerifySampled:
		v.Samples, v.SampledSolutions = a.Samples, int(a.Tallies[trial.Marked].Count)
	}
	return v, nil
}

// Marks checks an oracle on every input, and returns those that it marks unless it is wrong.
func Marks(ctx context.Context, f *term.Formula, p *circuit.Program, l *layout.Layout, opt check.Options) ([]uint64, check.Verdict, error) {
	lanes := uint64(1) << len(l.Inputs)
	var marks []uint64
	v, err := checkBy(ctx, f, p, l, opt, func(o *Oracle) (trial.Answer, error) {
		t := o.trial(f, true)
		if t.ExhaustiveWork() > trial.DemandedWork {
			return trial.Answer{}, fault.New(fault.Limit, "running %d gates on all 2^%d inputs would take hours", len(o.Gates), len(l.Inputs))
		}
		marks = make([]uint64, (lanes+63)/64)
		return trial.SweepFor(ctx, settings.VerifyExhaustive, trial.Sweep{Trial: t, Lanes: lanes, Fill: trial.EveryInput, Marks: marks, Progress: opt.Progress})
	})
	if !v.OK {
		marks = nil
	}
	return marks, v, err
}

// phaseNotes tells of a global phase that the file does not promise, and of what that leaves open.
func (o *Oracle) phaseNotes(p *circuit.Program) []string {
	_, promised := PromisedPhase(p)
	signed := o.Flag == layout.NoQubit
	switch {
	case promised:
	case p.Header != nil && signed:
		return []string{fmt.Sprintf("the file does not record its global phase of %s, so it cannot be told from the oracle of the opposite formula; compile it again to have the sign checked", radians(o.Global))}
	case signed && o.Near(o.Global, circuit.HalfTurn):
		return []string{"the oracle has a global phase of pi, so it negates the inputs that are not solutions: a search does not see that, but a controlled oracle would"}
	case !o.Near(o.Global, 0):
		return []string{fmt.Sprintf("the oracle has a global phase of %s, which a search does not see but a controlled oracle would", radians(o.Global))}
	}
	return nil
}

// Flatten returns all the gates that a program runs, if there is memory to check them.
func Flatten(p *circuit.Program) ([]circuit.Gate, error) {
	if err := memory.AffordCheck(p.Qubits(), p.Size()); err != nil && p.Size() <= circuit.MaxGates {
		return nil, err
	}
	return circuits.Flatten(p)
}

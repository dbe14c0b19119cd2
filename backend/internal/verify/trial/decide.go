package trial

import (
	"context"
	"sync"

	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// What exhaustive runs may take. These are amounts of work, so that a verdict is the same on every machine.
const (
	QuickWork    Work = 1e8  // a fraction of a second: not worth trying a proof
	PatientWork  Work = 3e9  // some seconds: better than sampling
	DemandedWork Work = 1e12 // an hour: only when sampling will not do

	MaxExhaustiveBits = 48 // no trial is small enough to go further
	demandedProof     = 10 * prove.DefaultBudget
)

// Question asks whether any input fails, in each of the ways in which that can be settled.
type Question struct {
	Bits  int
	Trial func() *Trial
	Seeds func() ([][]bool, error)
	// Prove returns Refuted only with an input that was seen to fail.
	Prove func(prove.Budget) (prove.Result, error)

	LastRefuting int // an input is a counterexample if an output of the trial up to this one is 1; most have only Fails
}

// Answer is how a question was settled.
type Answer struct {
	Level   circuit.Level
	Failed  bool
	Input   []bool  // that failed
	Tallies []tally // of the trial's outputs, unless the answer is a proof or a failure
	Samples int
	Notes   []string
}

// Decide takes the strongest check that is quick, or else the one demanded.
func (q Question) Decide(ctx context.Context, opt check.Options) (Answer, error) {
	q.Trial = sync.OnceValue(q.Trial)
	within := func(limit Work) bool { return q.Bits <= MaxExhaustiveBits && q.Trial().ExhaustiveWork() <= limit }
	switch {
	case opt.Level == settings.VerifySampled:
		return q.sample(ctx, opt)
	case within(QuickWork), opt.Level == settings.VerifyExhaustive && within(DemandedWork):
		return q.exhaust(ctx, opt)
	case opt.Level == settings.VerifyExhaustive:
		return Answer{}, fault.New(fault.Limit, "there are too many inputs to run them all: 2^%d, where this circuit allows about 2^%d", q.Bits, q.reach()).
			Hint("use --verify proved, which covers every input too")
	}

	proof, err := q.Prove(prove.DefaultBudget)
	if err == nil && proof.Status == prove.Unknown && opt.Level == settings.VerifyProved && !within(10*PatientWork) {
		proof, err = q.Prove(demandedProof)
	}
	switch {
	case err != nil:
		return Answer{}, err
	case proof.Status != prove.Unknown:
		return Answer{Level: settings.VerifyProved, Failed: proof.Status == prove.Refuted, Input: proof.Input}, nil
	case within(PatientWork), opt.Level == settings.VerifyProved && within(DemandedWork):
		return q.exhaust(ctx, opt)
	}
	sampled, err := q.sample(ctx, opt)
	if err == nil && !sampled.Failed && proof.Hunt != nil && opt.Level != settings.VerifyOwn &&
		(Sweep{lastStop: q.LastRefuting}).stopper(sampled.Tallies) == nil {
		sampled, err = q.hunt(ctx, &proof, sampled, opt)
	}
	if err != nil || sampled.Failed || sampled.Level != settings.VerifySampled {
		return sampled, err
	}
	if opt.Level == settings.VerifyProved {
		return Answer{}, fault.New(fault.Limit, "no proof was found (%s), and 2^%d inputs are too many to run", proof.Why, q.Bits).
			Hint("use --verify auto to accept the %d sampled inputs, which showed no fault", sampled.Samples)
	}
	sampled.Notes = []string{check.UnprovedNote(proof.Why)}
	return sampled, nil
}

func (q Question) exhaust(ctx context.Context, opt check.Options) (Answer, error) {
	return SweepFor(ctx, settings.VerifyExhaustive, Sweep{Trial: q.Trial(), Lanes: 1 << q.Bits, Fill: EveryInput, Progress: opt.Progress})
}

// reach returns the most bits that a demanded exhaustive run of the trial could have.
func (q Question) reach() int {
	bits := 0
	for q.Trial().workOn(float64(int64(2)<<bits)) <= DemandedWork {
		bits++
	}
	return bits
}

func (q Question) sample(ctx context.Context, opt check.Options) (Answer, error) {
	seeds, err := q.Seeds()
	if err != nil {
		return Answer{}, err
	}
	s := Samples(q.Trial(), seeds, opt.Seed)
	a, err := SweepFor(ctx, settings.VerifySampled, s)
	a.Samples = int(s.Lanes)
	return a, err
}

func SweepFor(ctx context.Context, level circuit.Level, s Sweep) (Answer, error) {
	tallies, err := s.Run(ctx)
	if err != nil {
		return Answer{}, err
	} else if failure := s.stopper(tallies); failure != nil {
		return Answer{Level: level, Failed: true, Input: failure.Input}, nil
	}
	return Answer{Level: level, Tallies: tallies}, nil
}

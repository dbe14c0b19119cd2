package backend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/verify"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/solutions"
	"github.com/qsmtc/qsmtc/backend/internal/verify/witness"
	"github.com/qsmtc/qsmtc/internal/display"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/internal/space"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// VerifyOptions steer [Verify]. A program that qsmtc wrote needs none of them.
type VerifyOptions struct {
	Emit circuit.Emit // what the program is; if empty, its measurements and register names tell

	// Map places variables, and the "flag" of a bit-flip oracle, as "a=q[4:7]": lowest bit first, both ends included.
	// The other variables take the first qubits that are left.
	Map []string

	Device string // if set, the program must also be native to this device, which is given as in [circuit.Settings]

	// Witness is a known solution, as "a=5" or "a=#x05" for each variable. It joins the samples, with its neighbours.
	Witness []string

	Verify   circuit.Level // the level demanded; not "off"
	Seed     uint64
	Progress Progress
}

// Verdict is the outcome of a check that ran to its end. Its JSON is what "qsmtc verify --json" prints.
type Verdict struct {
	OK       bool          `json:"ok"`
	Verified circuit.Level `json:"verified,omitempty"` // how far OK was shown; empty if it is false
	Evidence string        `json:"-"`                  // what Verified rests on, in words

	Reason         string     `json:"reason,omitempty"`
	Counterexample Assignment `json:"counterexample,omitzero"` // nil if no one input is to blame

	Notes []string `json:"notes,omitempty"`

	solutions *big.Int // of the formula as parsed, if they were counted
}

func checkOptions(task string, level circuit.Level, seed uint64, progress Progress) check.Options {
	opt := check.Options{Level: level, Seed: seed}
	if progress != nil {
		opt.Progress = func(done, total uint64) { progress(task, done, total) }
	}
	return opt
}

// Verify checks an oracle, a search or a counting program, anyone's, against the formula as parsed.
// A wrong program is a Verdict that is not OK. One that cannot be judged is an error, never a pass.
//
// The formula is taken as it is given. Where the header has a Query, a Bound or a BetterThan, the caller applies
// them first, as for [NewPlan].
//
// Samples that all had the same answer show nothing, so unless samples were demanded that is an error too. It is the
// only one that comes with a Verdict: one that is not OK, and says what was run.
func Verify(ctx context.Context, f *term.Formula, p *circuit.Program, opt VerifyOptions) (*Verdict, error) {
	if opt.Verify == settings.VerifyOff {
		return nil, fault.New(fault.Input, "--verify off leaves verify nothing to do").Hint("--verify sampled is the quickest check")
	}
	if err := settings.Among("emit", cmp.Or(opt.Emit, settings.EmitPhase), settings.Emits...); err != nil {
		return nil, err
	}
	if err := settings.CheckLevel(opt.Verify); err != nil && opt.Verify != settings.VerifyOwn {
		return nil, err
	}
	var s *space.Space
	p, err := forVerifier(p, opt)
	if err == nil {
		s, err = space.Of(f, p)
	}
	if err != nil {
		return refutation(err)
	}
	hints, err := layout.ParseMap(f, p, opt.Map)
	if err != nil {
		return nil, err
	}
	hints.Kind = cmp.Or(opt.Emit, p.Stated().Settings.Emit)
	demand := checkOptions("verifying", opt.Verify, opt.Seed, opt.Progress)
	if demand.Witness, err = witness.Find(ctx, s, opt.Witness); err != nil {
		return refutation(err)
	}
	found, err := verify.Program(ctx, s.Searched, p, hints, demand)
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{OK: found.OK, Reason: found.Reason, Notes: found.Notes}
	if !found.OK {
		if found.Counterexample != nil {
			verdict.Counterexample = newAssignment(s.Parsed, s.Expand(found.Counterexample, nil))
		}
		return verdict, nil
	}
	verdict.Verified, verdict.Evidence = found.Level, evidence(found, s.Bits())
	verdict.solutions = s.WholeCount(found.Solutions)
	if s.Reduction != nil {
		if verdict, err = judgeReduction(ctx, s, verdict, opt); err != nil || !verdict.OK {
			return verdict, err
		}
	}
	if err := judgeEncoding(ctx, s, verdict, checkOptions("checking the encoding", opt.Verify, opt.Seed, opt.Progress)); err != nil || !verdict.OK {
		return verdict, err
	}
	doubt, advice, err := doubtOf(ctx, s, found, verdict.Verified, demand)
	if err != nil {
		return nil, err
	} else if doubt != "" {
		verdict.Notes = append(verdict.Notes, fault.Warning+doubt+"; "+advice)
		if verdict.OK = opt.Verify == settings.VerifySampled; !verdict.OK {
			return verdict, fault.New(fault.Limit, "%s%s", doubt, check.AndUnproved(found.Notes)).Hint("%s, or accept the samples with --verify sampled", advice)
		}
	}
	return verdict, nil
}

// refutation turns an error that refutes the program into its verdict.
func refutation(err error) (*Verdict, error) {
	if mismatch := (*fault.Error)(nil); errors.As(err, &mismatch) && mismatch.Kind == fault.Refuted {
		return &Verdict{Reason: mismatch.Message}, nil
	}
	return nil, err
}

const (
	nothing     = "the check shows nothing: "
	giveWitness = "give a known one with --witness NAME=VALUE"
)

// doubtOf says why a pass at that level shows nothing, if so, and what would show more. Found is about the circuit alone.
func doubtOf(ctx context.Context, s *space.Space, found check.Verdict, level circuit.Level, opt check.Options) (doubt, advice string, err error) {
	if found.OneSided() {
		doubt, advice = oneSided(found)
		return doubt, advice, nil
	}
	// A header may leave inputs out of the search. If it left out every solution, an empty circuit is right on the rest.
	narrowed := s.Reduction != nil || s.Stray != nil
	if !narrowed || level != settings.VerifySampled || opt.Witness != nil || found.SampledSolutions > 0 || found.Solutions != nil && found.Solutions.Sign() > 0 {
		return "", "", nil
	}
	if solution, err := witness.Complete(ctx, s.Searched, nil); solution != nil || err != nil {
		return "", "", err
	}
	return nothing + "no solution was found among the inputs that the program searches, and the others could only be sampled", giveWitness, nil
}

// oneSided is doubtOf for samples that all had one answer.
func oneSided(found check.Verdict) (doubt, advice string) {
	switch samples := english.Count(found.Samples, "sampled input"); {
	case found.Samples == 0:
		return nothing + "the search runs no round, and the solutions could not be counted", "verify the oracle alone, with --emit phase"
	case found.SampledSolutions > 0:
		return nothing + "all " + samples + " are solutions, so a circuit that ignores its input would pass too", "try longer with --verify proved"
	default:
		return nothing + "no solution is among the " + samples + ", so an empty circuit would pass too", giveWitness
	}
}

// judgeReduction extends the verdict on a reduced oracle to the formula as parsed.
func judgeReduction(ctx context.Context, s *space.Space, verdict *Verdict, opt VerifyOptions) (*Verdict, error) {
	if opt.Verify == settings.VerifyExhaustive { // that is asked of the circuit: the bits left out may be too many to run
		opt.Verify = settings.VerifyProved
	}
	found, err := solutions.Unsatisfiable(ctx, s.Reduction.Obligation(), checkOptions("checking the reduction", opt.Verify, opt.Seed, opt.Progress))
	switch {
	case err != nil:
		return nil, err
	case !found.OK:
		return &Verdict{
			Reason:         "wrong reduction: the one in the header does not hold for this solution of the formula",
			Counterexample: newAssignment(s.Parsed, found.Counterexample),
		}, nil
	case found.Level == settings.VerifySampled:
		verdict.Verified, verdict.solutions = settings.VerifySampled, nil
		verdict.Evidence += "; the reduction could only be sampled"
		verdict.Notes = append(verdict.Notes, "that the reduction loses no model could only be sampled")
	default:
		verdict.Evidence += "; the reduction loses no model"
	}
	return verdict, nil
}

func evidence(found check.Verdict, bits int) string {
	if found.Level == settings.VerifySampled {
		return fmt.Sprintf("%s, %d of them solutions", english.Count(found.Samples, "input"), found.SampledSolutions)
	}
	return allInputs(bits)
}

func allInputs(bits int) string {
	if bits == 0 {
		return "the one input"
	}
	return "all " + display.PowerOfTwo(bits) + " inputs"
}

package qsmtc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/qsmtc/qsmtc/internal/backend/report"
	"github.com/qsmtc/qsmtc/internal/backend/verify"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/term"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

// VerifyOptions steer [Verify]. A program that qsmtc wrote needs none of them.
type VerifyOptions struct {
	Emit  Emit // what the program is; if empty, its measurements and register names tell
	Query int  // which check-sat it is for, from 1; if 0, its header tells

	// Map places variables, and the "flag" of a bit-flip oracle, as "a=q[4:7]": lowest bit first, both ends included.
	// The other variables take the first qubits that are left.
	Map []string

	Verify   Level // the level demanded; not [VerifyOff]
	Seed     uint64
	Progress Progress
}

// Verdict is the outcome of a check that ran to its end. Its JSON is what "qsmtc verify --json" prints.
type Verdict struct {
	OK       bool   `json:"ok"`
	Verified Level  `json:"verified,omitempty"` // how far OK was shown; empty if it is false
	Evidence string `json:"-"`                  // what Verified rests on, in words

	Reason         string     `json:"reason,omitempty"`
	Counterexample Assignment `json:"counterexample,omitzero"` // nil if no one input is to blame

	Notes []string `json:"notes,omitempty"`

	solutions *big.Int // of the formula as parsed, if they were counted
}

// Verify checks an OpenQASM oracle, search or counting program, anyone's, against a formula.
// A wrong program is a Verdict that is not OK. One that cannot be read or simulated is an error, never a pass.
func Verify(ctx context.Context, formula, program File, opt VerifyOptions) (verdict *Verdict, err error) {
	defer fault.Recover(&err)
	if opt.Verify == VerifyOff {
		return nil, fault.New(fault.Input, "--verify off leaves verify nothing to do").Hint("--verify sampled is the quickest check")
	}
	if _, err := (Options{Emit: opt.Emit, Query: opt.Query, Verify: opt.Verify}).settled(); err != nil {
		return nil, err
	}
	f, p, notes, err := readPair(ctx, formula, program, opt.Query)
	if err != nil {
		return nil, err
	}
	if verdict, err = judge(ctx, f, p, opt); err != nil {
		return nil, err
	}
	verdict.Notes = append(notes, verdict.Notes...)
	return verdict, nil
}

// readPair reads a program and the query that it is for, which is the one that its header names if query is 0.
func readPair(ctx context.Context, formula, program File, query int) (*term.Formula, *qasm.Program, []string, error) {
	script, err := parseScript(ctx, formula)
	if err != nil {
		return nil, nil, nil, err
	}
	p, err := readProgram(ctx, program)
	if err != nil {
		return nil, nil, nil, err
	}
	if recorded, found := p.Header.Flag("query"); found && query == 0 {
		if query, err = strconv.Atoi(recorded); err != nil || query < 1 {
			return nil, nil, nil, fault.New(fault.Input, "its header has --query %.20q", recorded).At(fault.Place{File: program.Name})
		}
	}
	f, notes, err := selectQuery(script, query)
	return f, p, notes, err
}

var (
	demands = map[Level]verify.Level{VerifySampled: verify.Sampled, VerifyProved: verify.Proved, VerifyExhaustive: verify.Exhaustive}
	kinds   = map[Emit]verify.Kind{EmitPhase: verify.PhaseOracle, EmitBitflip: verify.BitFlipOracle, EmitGrover: verify.Search, EmitCount: verify.Counting}
)

func checkOptions(task string, level Level, seed uint64, progress Progress) verify.Options {
	opt := verify.Options{Level: demands[level], Seed: seed}
	if progress != nil {
		opt.Progress = func(done, total uint64) { progress(task, done, total) }
	}
	return opt
}

// judge checks a program against the formula as parsed. It knows only what the program's text says of itself.
func judge(ctx context.Context, f *term.Formula, p *qasm.Program, opt VerifyOptions) (*Verdict, error) {
	space, err := spaceOf(f, p)
	if mismatch := (*fault.Error)(nil); errors.As(err, &mismatch) && mismatch.Kind == fault.Refuted {
		return &Verdict{Reason: mismatch.Message}, nil
	} else if err != nil {
		return nil, err
	}
	check := checkOptions("verifying", opt.Verify, opt.Seed, opt.Progress)
	recorded, _ := p.Header.Flag("emit")
	check.Kind = kinds[cmp.Or(opt.Emit, Emit(recorded))]
	if check.Map, check.Flag, err = placement(f, p, opt.Map); err != nil {
		return nil, err
	}
	found, err := verify.Program(ctx, space.searched, p, check)
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{OK: found.OK, Reason: found.Reason, Notes: found.Notes}
	if !found.OK {
		if found.Counterexample != nil {
			verdict.Counterexample = space.assignment(found.Counterexample)
		}
		return verdict, nil
	}
	verdict.Verified, verdict.Evidence = Level(found.Level.String()), evidence(found, space.bits())
	verdict.solutions = space.wholeCount(found.Solutions)
	if space.reduction == nil {
		return verdict, nil
	}
	return judgeReduction(ctx, space, verdict, opt)
}

// judgeReduction extends the verdict on a reduced oracle to the formula as parsed.
func judgeReduction(ctx context.Context, space searchSpace, verdict *Verdict, opt VerifyOptions) (*Verdict, error) {
	if opt.Verify == VerifyExhaustive { // that is asked of the circuit: the bits left out may be too many to run
		opt.Verify = VerifyProved
	}
	found, err := verify.Unsatisfiable(ctx, space.reduction.Obligation(), checkOptions("checking the reduction", opt.Verify, opt.Seed, opt.Progress))
	switch {
	case err != nil:
		return nil, err
	case !found.OK:
		return &Verdict{
			Reason:         "wrong reduction: the one in the header does not hold for this solution of the formula",
			Counterexample: newAssignment(space.parsed, found.Counterexample),
		}, nil
	case found.Level == verify.Sampled:
		verdict.Verified, verdict.solutions = VerifySampled, nil
		verdict.Evidence += "; the reduction could only be sampled"
	default:
		verdict.Evidence += "; the reduction loses no model"
	}
	return verdict, nil
}

func evidence(found verify.Verdict, bits int) string {
	if found.Level == verify.Sampled {
		return fmt.Sprintf("%s, %d of them solutions", english.Count(found.Samples, "input"), found.SampledSolutions)
	}
	return allInputs(bits)
}

func allInputs(bits int) string {
	if bits == 0 {
		return "the one input"
	}
	return "all " + report.PowerOfTwo(bits) + " inputs"
}

package qsmtc

import (
	"context"
	"math/bits"

	"github.com/qsmtc/qsmtc/internal/backend/verify"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/term"
)

// marking is a compiled oracle, and the inputs that it was seen to mark. Solving and counting both start from it.
type marking struct {
	*compilation
	marks []uint64 // bit x is set if input x is marked
	count uint64
}

// oracleOptions returns, settled, those of the options that shape the reduced phase oracle.
func (o Options) oracleOptions() (Options, error) {
	return Options{
		Gates: o.Gates, Optimize: o.Optimize, MaxQubits: o.MaxQubits, Window: o.Window, Construction: o.Construction,
		Reduce: true, Query: o.Query, Seed: o.Seed, Progress: o.Progress,
	}.settled()
}

// reduceForMarking starts the compilation of f, and refuses it if too many bits are left to run them all.
func reduceForMarking(ctx context.Context, f *term.Formula, opt Options) (*marking, error) {
	c := &compilation{opt: opt, space: searchSpace{parsed: f}, result: new(Result)}
	if err := c.chooseSpace(ctx); err != nil {
		return nil, err
	}
	if searched := c.space.bits(); searched > verify.MaxMarkedBits {
		return nil, fault.New(fault.Limit, "%d search bits are left after reduction, and the simulator's limit is %d", searched, verify.MaxMarkedBits).
			Hint("a classical solver will answer it; qsmtc compile writes its oracle at any size")
	}
	return &marking{compilation: c}, nil
}

// mark compiles the oracle, and runs its text on every input.
func (m *marking) mark(ctx context.Context) error {
	for _, stage := range []func(context.Context) error{m.synthesise, m.assemble, m.write} {
		if err := stage(ctx); err != nil {
			return err
		}
	}
	p, err := readProgram(ctx, File{Name: "the compiled oracle", Data: m.result.Program})
	if err != nil {
		return err
	}
	marks, verdict, err := verify.Marks(ctx, m.space.searched, p, checkOptions("running the oracle", VerifyAuto, m.opt.Seed, m.opt.Progress))
	if err != nil {
		return err
	}
	if !verdict.OK {
		return ownFault("is wrong: %s", verdict.Reason)
	}
	m.marks = marks
	for _, word := range marks {
		m.count += uint64(bits.OnesCount64(word))
	}
	return nil
}

// checkReduction backs an answer that speaks of all models. It returns a note if it could only sample.
func (m *marking) checkReduction(ctx context.Context) (notes []string, err error) {
	verdict, err := verify.Unsatisfiable(ctx, m.space.reduction.Obligation(),
		checkOptions("checking the reduction", VerifyAuto, m.opt.Seed, m.opt.Progress))
	switch {
	case err != nil:
		return nil, err
	case !verdict.OK:
		return nil, ownFault("rests on a reduction that loses a model")
	case verdict.Level == verify.Sampled:
		return []string{"this answer trusts that the reduction loses no model, which could only be sampled"}, nil
	}
	return nil, nil
}

// values returns the searched variables of an input.
func (m *marking) values(input uint64) term.Assignment {
	return m.space.searched.Unpack(func(i int) bool { return input>>i&1 == 1 })
}

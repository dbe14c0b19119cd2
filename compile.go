package qsmtc

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"time"

	"github.com/qsmtc/qsmtc/internal/backend/gateset"
	"github.com/qsmtc/qsmtc/internal/backend/grover"
	"github.com/qsmtc/qsmtc/internal/backend/report"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/term"
	"github.com/qsmtc/qsmtc/internal/memory"
	"github.com/qsmtc/qsmtc/internal/passes"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

// Result is a compiled program.
type Result struct {
	Program  []byte // OpenQASM; the same formula and options always give the same bytes
	Report   Report
	Evidence string   // what Report.Verified rests on, in words
	Notes    []string // what the user should know, a sentence each
}

// Compile turns an SMT-LIB script or a DIMACS file into an OpenQASM program. Unless told not to, it reads
// the text back and checks it as [Verify] does; a program that fails is not returned, and the error is a [KindBug].
func Compile(ctx context.Context, formula File, opt Options) (result *Result, err error) {
	defer fault.Recover(&err)
	if opt, err = opt.settled(); err != nil {
		return nil, err
	}
	if opt.Dump == "ast" {
		return dumpAST(ctx, formula)
	}
	f, notes, err := readQuery(ctx, formula, opt.Query)
	if err != nil {
		return nil, err
	}
	c, err := compileFormula(ctx, formula.Name, f, opt)
	if err != nil {
		return nil, err
	}
	c.result.Notes = append(notes, c.result.Notes...)
	return c.result, nil
}

// compilation is a formula on its way to a program. Each stage fills in what the later ones read.
type compilation struct {
	opt      Options // settled
	fileName string

	space      searchSpace
	solutions  *big.Int // of the formula as parsed, or nil
	plan       grover.Plan
	defaultPad int // what the plan would take unasked
	synthesis  *passes.Result
	program    *qasm.Program // at first as built, and in the end as read back from the text
	trace      []passes.Step
	result     *Result
}

// compileFormula runs the stages in order, up to the one that is to be dumped, if any.
func compileFormula(ctx context.Context, fileName string, f *term.Formula, opt Options) (*compilation, error) {
	opt, err := opt.settled()
	if err != nil {
		return nil, err
	}
	c := &compilation{opt: opt, fileName: fileName, space: searchSpace{parsed: f}, result: new(Result)}
	for _, stage := range []func(context.Context) error{
		c.chooseSpace,
		c.planSearch, // before the oracle, which has to check the pad that the plan asks for
		c.synthesise,
		c.timed("assemble", c.assemble),
		c.timed("write", c.write),
		c.timed("verify", c.check),
		c.dumpPasses,
	} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := stage(ctx); err != nil {
			return nil, err
		}
		if c.dumpOracle() {
			return c, nil
		}
	}
	c.remark()
	return c, nil
}

// timed adds a stage to the table that --dump passes prints.
func (c *compilation) timed(name string, stage func(context.Context) error) func(context.Context) error {
	return func(ctx context.Context) error {
		start := time.Now()
		if err := stage(ctx); err != nil {
			return err
		}
		size := fmt.Sprintf("%d qubits, %d gates", c.program.Qubits(), c.program.Size())
		c.trace = append(c.trace, passes.Step{Pass: name, Time: time.Since(start), Size: size})
		return nil
	}
}

var gateSets = map[GateSet]gateset.Set{
	GatesToffoli: gateset.Toffoli, GatesCX: gateset.CX, GatesCliffordT: gateset.CliffordT, GatesIBM: gateset.IBM, GatesMCX: gateset.MCX,
}

// write lowers the program to its gate set, measures it, and prints it under its header.
func (c *compilation) write(ctx context.Context) error {
	lowered, err := gateset.Lower(ctx, c.program, gateSets[c.opt.Gates])
	if err != nil {
		return err
	}
	if err := memory.Afford(lowered.Stored()); err != nil {
		return err
	}
	if c.result.Report, err = c.describe(lowered); err != nil {
		return err
	}
	lowered.Header = c.header()
	var text bytes.Buffer
	if err := qasm.Write(&text, lowered, qasm.Version(c.opt.QASM)); err != nil {
		return err
	}
	c.program, c.result.Program = lowered, text.Bytes()
	c.synthesis.Oracle, c.synthesis.Netlist = nil, nil // reading the text back needs their memory
	return nil
}

// check judges the text alone, by the path that Verify takes.
func (c *compilation) check(ctx context.Context) error {
	if c.opt.Verify == VerifyOff {
		return nil
	}
	var verdict *Verdict
	var err error
	if c.program, err = readProgram(ctx, File{Name: "the compiled program", Data: c.result.Program}); err == nil {
		verdict, err = judge(ctx, c.space.parsed, c.program, VerifyOptions{Verify: c.opt.Verify, Seed: c.opt.Seed, Progress: c.opt.Progress})
	}
	switch {
	case err != nil && fault.KindOf(err) == fault.Input:
		return ownFault("cannot be checked: %v", err)
	case err != nil:
		return err
	case !verdict.OK && len(verdict.Counterexample) > 0:
		return ownFault("is wrong: %s, at %.1000s", verdict.Reason, verdict.Counterexample)
	case !verdict.OK:
		return ownFault("is wrong: %s", verdict.Reason)
	}
	c.result.Report.Verified, c.result.Evidence = verdict.Verified, verdict.Evidence
	c.result.Notes = append(c.result.Notes, verdict.Notes...)
	if verdict.solutions != nil {
		c.recount(verdict.solutions)
	}
	return nil
}

// recount gives the report the number of solutions that verifying found. The plan had none, or one taken on trust.
func (c *compilation) recount(found *big.Int) {
	r, planned := &c.result.Report, c.solutions
	c.solutions, r.Solutions = found, found
	if planned != nil && planned.Cmp(found) == 0 || c.opt.Emit != EmitGrover {
		return
	}
	if planned != nil {
		c.result.Notes = append(c.result.Notes, fmt.Sprintf("--solutions says %s, but the formula has %s; leave the flag out for the right rounds",
			report.Magnitude(planned), report.Magnitude(found)))
	}
	if r.Success = nil; !c.plan.Exact {
		r.Success = new(grover.Success(new(big.Int).Rsh(found, uint(c.space.freeBits())), c.space.bits(), c.plan.Rounds))
	}
}

func ownFault(format string, args ...any) error {
	return fault.New(fault.Bug, "qsmtc has a bug: the program that it compiled "+format, args...).
		Hint("please report it with the formula and the command; another --optimize may avoid it")
}

// remark tells of formulas and oracles that are not what the user is likely to expect.
func (c *compilation) remark() {
	bits, kept, s := c.space.parsed.Bits(), c.space.reduced.Bits(), c.synthesis
	never := s.Never || c.solutions != nil && c.solutions.Sign() == 0
	always := s.Always && c.space.reduction == nil || c.solutions != nil && c.solutions.BitLen() > bits
	for _, remark := range []struct {
		applies bool
		text    string
	}{
		{bits == 0, "the formula has no variable, so there is nothing to search"},
		{never, "the formula is always false (unsat), so the oracle marks nothing"},
		{always, "the formula is always true, so every input is a solution"},
		{c.opt.Reduce && kept > 0, fmt.Sprintf("--reduce kept %d of %s", kept, english.Count(bits, "bit"))},
		{bits > 0 && kept == 0 && !never && !always, "--reduce left no bit to search; qsmtc solve prints the answer"},
		{s.Pinned && kept > 0 && !never, "rewriting alone pinned every bit, so the oracle only compares its input with the answer"},
		{s.Windowed, windowedNote + "; --window 0 makes the oracle compute it"},
	} {
		if remark.applies {
			c.result.Notes = append(c.result.Notes, remark.text)
		}
	}
}

// Package driver takes a formula through the stages, in order. It is the one place that knows them all.
package driver

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/qsmtc/qsmtc/backend"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/progress"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
	"github.com/qsmtc/qsmtc/passes"
	"github.com/qsmtc/qsmtc/qasm"
)

// Options steer a compilation.
type Options struct {
	circuit.Settings
	Verify   circuit.Level
	Witness  []string
	Seed     uint64
	Progress backend.Progress
	Dump     string // the stage to stop at and show
}

// Check refuses options that no formula could make good.
func (o Options) Check() error {
	_, err := settings.Settle(o.Settings)
	return cmp.Or(err, settings.CheckLevel(o.Verify), settings.Among("dump", o.Dump, "", "ast", "terms", "netlist", "circuit", "passes"))
}

// Result is a compiled program, or a dump.
type Result struct {
	Program  []byte
	Report   backend.Report
	Evidence string
	Notes    []string
}

// compilation is a formula on its way to a program. Each stage fills in what the later ones read.
type compilation struct {
	Result
	opt       Options
	formula   *term.Formula
	sketching bool // only one round of the search is built

	header    circuit.Header
	plan      *backend.Plan
	synthesis *passes.Result
	program   *circuit.Program // at first as built, and in the end as read back from the text
	trace     []passes.Step
}

type stage struct {
	name string
	run  func(*compilation, context.Context) error
}

var (
	planning = []stage{
		{"reduce", (*compilation).reduce},
		{"plan", (*compilation).planProgram}, // before the oracle, which has to check the pad that the plan asks for
	}
	emitting = []stage{
		{"passes", (*compilation).runPasses},
		{"route", (*compilation).route},
		{"build", (*compilation).build},
		{"write", (*compilation).write},
	}
	reading  = stage{"read", (*compilation).readBack} // what follows knows the text alone, as a user's own check would
	checking = []stage{reading, {"verify", (*compilation).verify}}
)

// Compile runs the stages on a formula from the named file, up to the one that is to be dumped, if any.
func Compile(ctx context.Context, fileName string, f *term.Formula, opt Options) (*Result, error) {
	c := newCompilation(fileName, f, opt)
	if err := c.run(ctx, planning...); err != nil {
		return nil, err
	}
	if opt.Dump != "" && opt.Dump != "passes" {
		text, err := passes.Dump(ctx, c.plan.Formula(), c.plan.Settings(), opt.Dump)
		return &Result{Program: []byte(text)}, err
	}
	stages := emitting
	if opt.Verify != settings.VerifyOff {
		stages = slices.Concat(emitting, checking)
	}
	if err := c.run(ctx, stages...); err != nil {
		return nil, err
	}
	c.remark()
	if opt.Dump == "passes" {
		c.Program = passTable(c.trace)
	}
	return new(c.Result), nil
}

func newCompilation(fileName string, f *term.Formula, opt Options) *compilation {
	c := &compilation{opt: opt, formula: f, header: circuit.Header{Settings: opt.Settings, Formula: "<unnamed>"}}
	if fileName != "" {
		c.header.Formula = filepath.Base(fileName)
	}
	return c
}

func (c *compilation) run(ctx context.Context, stages ...stage) error {
	for _, s := range stages {
		if err := ctx.Err(); err != nil {
			return err
		}
		start := time.Now()
		if err := s.run(c, ctx); err != nil {
			return err
		}
		if c.program != nil { // before there is one, the passes keep the trace
			size := fmt.Sprintf("%d qubits, %d gates", c.program.Qubits(), c.program.Size())
			c.trace = append(c.trace, passes.Step{Pass: s.name, Time: time.Since(start), Size: size})
		}
	}
	return nil
}

func (c *compilation) reduce(ctx context.Context) (err error) {
	if c.opt.Reduce {
		c.header.Reduction, err = passes.Reduce(ctx, c.formula)
	}
	return err
}

func (c *compilation) planProgram(ctx context.Context) (err error) {
	newPlan := backend.NewPlan
	if c.sketching {
		newPlan = backend.NewSketch
	}
	if c.plan, err = newPlan(ctx, c.formula, c.header); err != nil {
		return err
	}
	return c.plan.CheckWitness(ctx, c.opt.Witness)
}

func (c *compilation) runPasses(ctx context.Context) (err error) {
	if c.synthesis, err = passes.Run(progress.With(ctx, c.opt.Progress), c.plan.Formula(), c.plan.Settings()); err == nil {
		c.trace = c.synthesis.Trace
	}
	return err
}

// route keeps the oracle that is best on the device, if there is one.
func (c *compilation) route(ctx context.Context) error {
	results := append([]*passes.Result{c.synthesis}, c.synthesis.Rivals...)
	oracles := make([]*circuit.Oracle, len(results))
	for i, r := range results {
		oracles[i] = r.Oracle
	}
	chosen, err := c.plan.Choose(ctx, oracles...)
	c.synthesis, c.trace = results[chosen], results[chosen].Trace
	return err
}

func (c *compilation) build(ctx context.Context) (err error) {
	s := c.synthesis
	if c.program, c.Report, err = c.plan.Build(ctx, s.Oracle); err != nil {
		return err
	}
	c.program.Header.Windowed = s.Windowed
	// Reading the text back needs the memory of the oracle and its netlist.
	c.synthesis = &passes.Result{Windowed: s.Windowed, Presolved: s.Presolved, Pinned: s.Pinned, Always: s.Always, Never: s.Never}
	return nil
}

func (c *compilation) write(context.Context) error {
	var text bytes.Buffer
	err := qasm.Write(&text, c.program, c.plan.Settings().QASM)
	c.Program = bytes.Clone(text.Bytes()) // without the room that the buffer had to grow in
	return err
}

func (c *compilation) readBack(ctx context.Context) (err error) {
	c.program = nil
	c.program, err = qasm.Read(ctx, "the compiled program", c.Program)
	return blameCompiler(err)
}

func (c *compilation) verify(ctx context.Context) error {
	restore, level := park(&c.Program), c.opt.Verify
	if level == "" || level == settings.VerifyAuto {
		level = settings.VerifyOwn
	}
	verdict, err := backend.Verify(ctx, c.formula, c.program, backend.VerifyOptions{
		Device: c.opt.Device, Witness: c.opt.Witness, Verify: level, Seed: c.opt.Seed, Progress: c.opt.Progress,
	})
	if err := restore(); err != nil {
		return err
	}
	switch {
	case err != nil && verdict != nil: // it showed nothing, which its notes say; the program is written all the same
	case err != nil:
		return blameCompiler(err)
	case !verdict.OK && len(verdict.Counterexample) > 0:
		return ownFault("is wrong: %s, at %.1000s", verdict.Reason, verdict.Counterexample)
	case !verdict.OK:
		return ownFault("is wrong: %s", verdict.Reason)
	}
	c.Evidence = verdict.Evidence
	c.Notes = slices.Concat(c.Notes, verdict.Notes, c.plan.Confirm(&c.Report, verdict))
	return nil
}

// blameCompiler restates an error about our own text. In a user's text it would be the user's move, but here it is ours.
func blameCompiler(err error) error {
	switch {
	case err == nil:
	case fault.KindOf(err) == fault.Input:
		return ownFault("cannot be checked: %v", err)
	case fault.KindOf(err) == fault.Refuted:
		return ownFault("fails its check: %v", err)
	}
	return err
}

func ownFault(format string, args ...any) error {
	return fault.New(fault.Bug, "qsmtc has a bug: the program that it compiled "+format, args...).
		Hint("please report it with the formula and the command; another --optimize may avoid it")
}

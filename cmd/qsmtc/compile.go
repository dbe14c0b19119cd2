package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/cmd/qsmtc/internal/outfile"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/parallel"
)

var compileCommand = &command{
	name:     "compile",
	operands: "FORMULA...",
	summary:  "write a verified oracle, search or counting program",
	details: `Compiles each formula (SMT-LIB QF_BV or DIMACS CNF) to OpenQASM, reads the text back and checks it against
the formula. With several formulas OUT is a folder, and nothing is written unless all of them compile.`,
	examples: []string{
		"qsmtc formula.smt2 -o oracle.qasm",
		"qsmtc formula.smt2 --emit grover --gates ibm -o search.qasm",
		"qsmtc formulas/*.smt2 -o oracles/ --check",
	},
	setup: func(s *session, flags *pflag.FlagSet) action {
		c := &compiler{session: s}
		flags.VarP(pathValue(&c.out), "output", "o", "write to `OUT`, a file or a folder, instead of standard output")
		optionFlags(flags, &c.options)
		flags.Var(pathValue(&c.device), "device", "write native gates on the qubits of `DEVICE`: a JSON file, line:N or grid:RxC")
		flags.Var(pathValue(&c.report), "report", "write the JSON report to `FILE`, or into a folder")
		flags.Var(oneOf(&c.options.Dump, "ast", "terms", "netlist", "circuit", "passes"), "dump",
			"print a `STAGE` instead of the program: ast, terms, netlist, circuit or passes")
		flags.BoolVar(&c.check, "check", false, "write nothing, and exit 1 if OUT is not what would be written")
		return c.run
	},
}

// compiler is a run of the compile command.
type compiler struct {
	*session
	options     qsmtc.Options
	out, report string
	device      string // as given
	check       bool
}

// job is one formula, where its files go, and how it went.
type job struct {
	formula         string
	program, report outfile.File // the report's Path is empty if none is wanted
	result          *qsmtc.Result
	err             error
}

func (c *compiler) run(ctx context.Context, formulas []string) error {
	jobs, err := c.plan(formulas)
	if err != nil {
		return err
	}
	if c.options.Device, err = c.readDevice(c.device); err != nil {
		return err
	}
	c.options.Seed, c.options.Progress = c.seed, c.progress
	err = parallel.Each(ctx, len(jobs), func(ctx context.Context, i int) error {
		jobs[i].err = c.compile(ctx, jobs[i])
		return nil
	})
	switch {
	case err != nil:
		return err
	case c.check:
		return c.checkAll(ctx, jobs)
	}
	if err := c.failures(jobs); err != nil {
		return err
	}
	return c.writeAll(ctx, jobs)
}

func (c *compiler) compile(ctx context.Context, j *job) error {
	formula, err := c.read(j.formula)
	if err != nil {
		return err
	}
	if j.result, err = qsmtc.Compile(ctx, formula, c.options); err != nil {
		return err
	}
	j.program.Data, j.result.Report.Notes = j.result.Program, append(j.result.Report.Notes, c.advice(j.result)...)
	if j.report.Path != "" {
		j.report.Data, err = marshal(j.result.Report)
	}
	return err
}

// failures shows the errors of the jobs in order, and returns the highest of their exit codes.
func (c *compiler) failures(jobs []*job) error {
	var worst exitCode
	failed := 0
	for _, j := range jobs {
		var known *fault.Error
		if errors.As(j.err, &known) && known.Place.File == "" && len(jobs) > 1 {
			known.Place.File = displayName(j.formula)
		}
		if j.err != nil {
			worst, failed = max(worst, c.fail(j.err)), failed+1
		}
	}
	if failed == 0 {
		return nil
	}
	if len(jobs) > 1 && !c.check {
		c.say("nothing was written: %d of %s failed", failed, english.Count(len(jobs), "formula"))
	}
	return worst
}

func (c *compiler) writeAll(ctx context.Context, jobs []*job) error {
	var files []outfile.File
	for _, j := range jobs {
		if files = append(files, j.program); j.report.Path != "" {
			files = append(files, j.report)
		}
	}
	if err := c.write(ctx, files...); err != nil {
		return err
	}
	for _, j := range jobs {
		if c.options.Dump == "" {
			c.summarise(j)
		}
	}
	return nil
}

// plan works out every path, and refuses those that clash, before any work is done.
func (c *compiler) plan(formulas []string) ([]*job, error) {
	if err := c.checkFlags(formulas); err != nil {
		return nil, err
	}
	jobs := make([]*job, len(formulas))
	inputs := slices.Clone(formulas)
	if isDeviceFile(c.device) {
		inputs = append(inputs, c.device)
	}
	var claimed outfile.Claims
	for i, formula := range formulas {
		j := &job{formula: formula, program: destination(c.out, formula, ".qasm"), report: destination(c.report, formula, ".json")}
		if c.out == "" {
			j.program.Path = outfile.Stdout
		}
		for _, want := range [...]struct{ path, owner string }{
			{j.program.Path, "the program of " + displayName(formula)},
			{j.report.Path, "the report of " + displayName(formula)},
		} {
			if want.path == "" {
				continue
			}
			if rival, taken := claimed.Claim(want.path, want.owner); taken {
				return nil, fault.New(fault.Input, "%s and %s would both go to %s", rival, want.owner, outfile.Name(want.path)).
					Hint("give them different names or folders")
			}
			if err := c.protect(want.path, inputs...); err != nil {
				return nil, err
			}
		}
		jobs[i] = j
	}
	return jobs, nil
}

func (c *compiler) checkFlags(formulas []string) error {
	several := len(formulas) > 1
	switch dumping := c.options.Dump != ""; {
	case dumping && (c.check || c.report != "" || c.out != "" || several):
		return fault.New(fault.Input, "--dump prints a stage of one formula to standard output").
			Hint("give one formula, and leave out -o, --report and --check")
	case len(formulas) == 2 && c.out == "" && filepath.Ext(formulas[1]) == ".qasm":
		return fault.New(fault.Input, "%s is not a formula", formulas[1]).
			Hint("to write it, put -o before it; to check it, use qsmtc verify %s", shellWords(formulas...))
	case c.check && (c.out == "" || outfile.IsStdout(c.out)):
		return fault.New(fault.Input, "--check needs the file to check").Hint("name it, or its folder, with -o")
	case several && !isFolder(c.out):
		return fault.New(fault.Input, "several formulas need a folder to go to").Hint("name one with a final slash, as in -o oracles/")
	case several && c.report != "" && !isFolder(c.report):
		return fault.New(fault.Input, "several reports need a folder to go to").Hint("name one with a final slash, as in --report reports/")
	}
	return nil
}

// destination returns the file that a flag's value names for a formula.
func destination(path, formula, extension string) outfile.File {
	if !isFolder(path) {
		return outfile.File{Path: path}
	}
	stem := strings.TrimSuffix(filepath.Base(formula), filepath.Ext(formula))
	if formula == stdinPath {
		stem = "stdin"
	}
	if !os.IsPathSeparator(path[len(path)-1]) {
		path += string(filepath.Separator)
	}
	return outfile.File{Path: path + stem + extension, MakeFolder: true}
}

func isFolder(path string) bool {
	if path == "" || path == outfile.Stdout {
		return false
	}
	info, err := os.Stat(path)
	return os.IsPathSeparator(path[len(path)-1]) || err == nil && info.IsDir()
}

package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/pflag"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/cmd/qsmtc/internal/histogram"
	"github.com/qsmtc/qsmtc/internal/display"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/source"
)

var solveCommand = &command{
	name:     "solve",
	operands: "FORMULA",
	summary:  "answer a script as an SMT solver would, by simulated Grover search",
	details: `Prints sat, unsat or unknown for each check-sat, and answers get-model, get-value, get-objectives, eval and echo; for
DIMACS, it prints the s and v lines. With minimize, maximize or assert-soft it finds the optimum, by searching again
for a better solution until there is none. The search is simulated on this computer, on the compiled oracle, and is
no faster than trying every input. Past 30 search bits after reduction, it says unknown and exits 3.`,
	examples: []string{"qsmtc solve formula.smt2", "qsmtc solve formula.smt2 --all --json"},
	json:     true,
	setup: func(s *session, flags *pflag.FlagSet) action {
		solver := &solver{session: s}
		flags.BoolVar(&solver.options.All, "all", false, "find every solution, or every optimal one, and print each on a line")
		valuesFlag(flags, &solver.options.Values)
		oracleFlags(flags, &solver.options.Options)
		flags.Lookup("query").Usage = "answer only the script's `N`th check-sat (default: all of them, or the first with --json)"
		solver.plot = s.plotFlag(flags)
		return solver.run
	},
}

// oracleFlags declares the flags that shape the oracle of solve and count.
func oracleFlags(flags *pflag.FlagSet, opt *qsmtc.Options, more ...string) {
	optionFlags(flags, opt, append(more, "gates", "optimize", "max-qubits", "window", "construction", "reduce", "query", "bound")...)
	flags.Lookup("reduce").Hidden = true // they always reduce
}

const nothingToPlot = "there is no solution to plot"

// solver is a run of solve.
type solver struct {
	*session
	options qsmtc.SolveOptions
	plot    *plotter
	name    string

	dimacs  atomic.Bool
	unknown sync.Once     // is done once the output says that something is unknown, or is complete
	queries int           // answered so far
	first   *qsmtc.Answer // that has solutions
	limit   error         // what the command ends with, if a query was unknown
}

func (s *solver) run(ctx context.Context, operands []string) error {
	if s.plot.path != "" && !s.options.All {
		return fault.New(fault.Input, "--plot draws how often each solution is measured").Hint("add --all")
	}
	s.name = displayName(operands[0])
	s.dimacs.Store(slices.Contains([]string{".cnf", ".dimacs"}, filepath.Ext(s.name)))

	// A blocked read outlasts the context, and whoever set the timeout still waits for a status.
	defer s.unknown.Do(func() {})
	defer context.AfterFunc(ctx, func() {
		time.Sleep(grace * 3 / 4)
		s.giveUp(ctx.Err())
	})()

	if err := s.solve(ctx, operands); err != nil {
		s.giveUp(err)
		return err
	}
	var err error
	if s.options.All && s.first != nil {
		err = s.plot.show(ctx, s.histogram)
	} else if s.plot.path != "" && !s.json {
		s.note(nothingToPlot)
	}
	return cmp.Or(err, s.limit)
}

func (s *solver) solve(ctx context.Context, operands []string) error {
	files, err := s.plot.readInputs(operands)
	if err != nil {
		return err
	}
	if start := bytes.TrimSpace(files[0].Data); len(start) > 0 && strings.IndexByte("cp-0123456789", start[0]) >= 0 {
		s.dimacs.Store(true)
	}
	s.options.Seed, s.options.Progress = s.seed, s.progress
	if !s.json {
		return qsmtc.SolveScript(ctx, files[0], s.options, s.reply)
	}
	answer, err := qsmtc.Solve(ctx, files[0], s.options)
	if err == nil {
		if s.plot.path != "" && len(answer.Solutions) == 0 {
			answer.Notes = append(answer.Notes, nothingToPlot)
		}
		err = s.printJSON(answer)
	}
	if err == nil {
		s.summarise(answer)
	}
	return err
}

func (s *solver) reply(r qsmtc.Reply) error {
	s.note(r.Notes...)
	if r.Err != nil {
		s.unknown.Do(func() {})
	}
	if err := s.print(r.Text); err != nil {
		return err
	}
	switch {
	case r.Answer != nil:
		s.summarise(r.Answer)
	case errors.Is(r.Err, context.DeadlineExceeded): // it ends all later queries too, and is told once
		s.limit = r.Err
	case r.Err != nil:
		s.queries++
		s.limit = s.fail(r.Err)
	}
	return nil
}

// giveUp says unknown if a limit ends the run and no reply has said so.
func (s *solver) giveUp(err error) {
	if qsmtc.KindOf(err) != qsmtc.KindLimit || errors.Is(err, context.Canceled) {
		return
	}
	s.unknown.Do(func() {
		reason := "not done within the --timeout"
		if limit := (*fault.Error)(nil); errors.As(err, &limit) {
			reason = limit.Message
		}
		switch { // err is what the command fails with, whether or not this is written
		case s.json:
			_ = s.printJSON(struct {
				Status    string             `json:"status"`
				Solutions []qsmtc.Assignment `json:"solutions"`
				Reason    string             `json:"reason"`
			}{"unknown", []qsmtc.Assignment{}, reason})
		case s.dimacs.Load():
			_ = s.print("s UNKNOWN\n")
		default:
			_ = s.print("unknown\n")
		}
	})
}

func (s *solver) summarise(a *qsmtc.Answer) {
	name := s.name
	if s.queries++; s.queries > 1 {
		name += fmt.Sprintf(", query %d", s.queries)
	}
	s.say("%s: %s, by Grover search simulated on this computer", s.paint(bold, name), a.Status)
	switch {
	case len(a.Solutions) == 0:
		s.say("  certain    the oracle was run on every input, and marks none")
	case s.options.All && len(a.Objectives) > 0:
		s.say("  solutions  %d as good, and the oracle marks no other", len(a.Solutions))
	case s.options.All:
		s.say("  solutions  %d, and the oracle marks no other", len(a.Solutions))
	case len(a.Solutions[0]) > 0:
		s.say("  model      %s", source.Shorten(a.Solutions[0].In(s.options.Values).String(), 2*defaultColumns))
	}
	for _, o := range a.Objectives {
		label, name := "best found", cmp.Or(o.Term, "the weight of broken soft assertions")
		if a.Optimal {
			label = "optimal"
		}
		s.say("  %-10s %s for %s", label, display.Unwrapped(o.Value), source.Shorten(name, defaultColumns/2))
	}
	if a.Inputs == 0 {
		s.say("  search     none: reduction left no bit to search")
	} else {
		s.say("  qubits     %d: %d searched after reduction, %s", a.Qubits, a.Inputs, english.Count(a.Qubits-a.Inputs, "ancilla"))
		s.say("  search     %s in %s of up to %s", english.Count(a.OracleCalls, "oracle call"), english.Count(a.Runs, "run"), english.Count(a.Rounds, "round"))
		s.say("  classical  %s expected, trying the inputs in random order", english.Count(int64(math.Round(a.Classical)), "evaluation"))
	}
	s.note(a.Notes...)
	if s.first == nil && len(a.Solutions) > 0 {
		s.first = a
	}
}

func (s *solver) histogram() histogram.Histogram {
	const shots = 1024
	h := histogram.Histogram{Title: fmt.Sprintf("%s: %d simulated shots of a search planned for %s", s.name, shots, english.Count(len(s.first.Solutions), "solution")),
		Meaning: satisfiesFormula}
	misses := shots
	for i, hits := range s.first.Hits {
		if misses -= hits; hits > 0 {
			h.Bars = append(h.Bars, histogram.Bar{Label: barLabel(s.first.Solutions[i], s.options.Values), Count: hits, Marked: true})
		}
	}
	h.Bars = append(h.Bars, histogram.Bar{Label: "any other", Count: misses})
	return h
}

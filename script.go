package qsmtc

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/frontend"
	"github.com/qsmtc/qsmtc/internal/ir/term"
)

// Reply is a solver's response to one command of a script.
type Reply struct {
	Text   string   // whole lines, as an SMT or a SAT solver prints them
	Answer *Answer  // to a check-sat that was decided
	Err    error    // why a check-sat is unknown: always a [KindLimit]
	Notes  []string // on the script, with the first reply
}

// SolveScript runs a script as an SMT solver would, or a DIMACS file as a SAT solver would, and hands over each reply
// as soon as it is known. It answers every query as [Solve] does, or only the one that opt.Query names.
// It goes on after an unknown query, and stops with the first error that reply returns.
func SolveScript(ctx context.Context, formula File, opt SolveOptions, reply func(Reply) error) (err error) {
	defer fault.Recover(&err)
	only := opt.Query
	if opt.Options, err = opt.oracleOptions(); err != nil {
		return err
	}
	script, err := parseScript(ctx, formula)
	if err != nil {
		return err
	}
	commands, notes := script.Commands, slices.Clone(script.Notes)
	if !slices.ContainsFunc(commands, func(c frontend.Command) bool { return c.Kind == frontend.CheckSat }) {
		commands = append(slices.Clone(commands), frontend.Command{Kind: frontend.CheckSat, Query: 1})
		notes = append(notes, "the script has no check-sat, so this answers for the assertions at its end")
	}
	if only > script.Queries() {
		_, err = script.Query(only)
		return err
	}
	s := solver{script: script, opt: opt}
	for _, c := range commands {
		if only != 0 && c.Query != only {
			continue
		}
		r := Reply{Notes: notes}
		if c.Kind != frontend.CheckSat {
			r.Text = s.respond(c) + "\n"
		} else if err := s.decide(ctx, c.Query, &r); err != nil {
			return err
		}
		if err := reply(r); err != nil {
			return err
		}
		notes = nil
	}
	return nil
}

// solver is a script being run.
type solver struct {
	script *frontend.Script
	opt    SolveOptions

	formula *term.Formula // of the last query
	answer  *Answer       // nil if that is unknown
}

func (s *solver) decide(ctx context.Context, query int, r *Reply) (err error) {
	s.answer = nil
	if err = ctx.Err(); err == nil {
		s.formula, err = s.script.Query(query)
	}
	if err == nil {
		r.Answer, err = solveFormula(ctx, s.formula, s.opt)
	}
	switch {
	case err == nil && s.script.DIMACS:
		s.answer, r.Text = r.Answer, dimacsAnswer(r.Answer, s.opt.All)
	case err == nil:
		s.answer, r.Text = r.Answer, smtAnswer(r.Answer, s.opt.All)
	case fault.KindOf(err) != fault.Limit || errors.Is(err, context.Canceled):
		return err
	case s.script.DIMACS:
		r.Answer, r.Err, r.Text = nil, err, "s UNKNOWN\n"
	default:
		r.Answer, r.Err, r.Text = nil, err, "unknown\n"
	}
	return nil
}

// respond answers a command other than check-sat.
func (s *solver) respond(c frontend.Command) string {
	var known *fault.Error
	switch {
	case c.Kind == frontend.Echo:
		return c.Text
	case errors.As(c.Err, &known):
		return smtError(fmt.Sprintf("line %d column %d: %s", known.Place.Line, known.Place.Column, known.Message))
	case c.Err != nil:
		return smtError(c.Err.Error())
	case c.Query == 0 || s.answer == nil || len(s.answer.Solutions) == 0:
		return smtError("model is not available")
	case c.Kind == frontend.GetModel:
		return smtModel(s.formula, s.answer.Solutions[0])
	}
	values := s.script.Values(c, s.answer.model)
	if c.Kind == frontend.Eval {
		return strings.Join(values, "\n")
	}
	for i, value := range values {
		values[i] = "(" + c.Terms[i] + " " + value + ")"
	}
	return "(" + strings.Join(values, "\n ") + ")"
}

func smtError(message string) string {
	return `(error "` + strings.ReplaceAll(message, `"`, `""`) + `")`
}

func smtModel(f *term.Formula, model Assignment) string {
	var b strings.Builder
	for i, v := range f.Variables {
		fmt.Fprintf(&b, "  (define-fun %s () %v %s)\n", term.Symbol(v.Name), f.Graph.Sort(v.Term), model[i].Value)
	}
	return "(\n" + b.String() + ")"
}

// smtAnswer writes the status and, if all solutions were asked for, each on a line as get-value would.
func smtAnswer(a *Answer, all bool) string {
	var b strings.Builder
	b.WriteString(a.Status + "\n")
	for i := 0; all && i < len(a.Solutions); i++ {
		pairs := make([]string, len(a.Solutions[i]))
		for j, binding := range a.Solutions[i] {
			pairs[j] = "(" + term.Symbol(binding.Name) + " " + binding.Value + ")"
		}
		b.WriteString("(" + strings.Join(pairs, " ") + ")\n")
	}
	return b.String()
}

// dimacsAnswer writes the status and the solutions. A lone one is folded, as SAT solvers do; each of all takes a line.
func dimacsAnswer(a *Answer, all bool) string {
	const literalsOnALine = 20
	if len(a.Solutions) == 0 {
		return "s UNSATISFIABLE\n"
	}
	var b strings.Builder
	b.WriteString("s SATISFIABLE\n")
	for _, solution := range a.Solutions {
		b.WriteString("v")
		for i, binding := range solution {
			if !all && i > 0 && i%literalsOnALine == 0 {
				b.WriteString("\nv")
			}
			literal := i + 1
			if binding.Value == "false" {
				literal = -literal
			}
			b.WriteString(" " + strconv.Itoa(literal))
		}
		b.WriteString(" 0\n")
	}
	return b.String()
}

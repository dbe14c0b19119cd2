package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/cmd/qsmtc/internal/histogram"
	"github.com/qsmtc/qsmtc/internal/english"
)

var decodeCommand = &command{
	name:     "decode",
	operands: "FORMULA PROGRAM COUNTS",
	summary:  "turn counts into assignments, and say which satisfy the formula",
	details: `Lists the assignments that were measured, the most frequent first, and sets the share of good shots beside
chance and the ideal. For a counting program, it estimates the number of solutions. COUNTS holds counts,
probabilities or single shots, as Qiskit, IBM Quantum, Braket, Cirq, PennyLane, pytket, CUDA-Q or a spreadsheet gives them.
If PROGRAM is an oracle, COUNTS is of its search qubits, from a circuit of your own.`,
	examples: []string{
		"qsmtc decode formula.smt2 grover.qasm counts.json --plot answers.svg",
		"qsmtc sim grover.qasm | qsmtc decode formula.smt2 grover.qasm -",
	},
	json: true,
	setup: func(s *session, flags *pflag.FlagSet) action {
		var given qsmtc.Options
		optionFlags(flags, &given, "query")
		var bitOrder string
		flags.Var(oneOf(&bitOrder, "right", "left"), "bit-order", "the `END` of a key where bit 0 is: right or left (default: what the file's form implies, or right)")
		var style string
		valuesFlag(flags, &style)
		plot := s.plotFlag(flags)
		return func(ctx context.Context, operands []string) error {
			files, err := plot.readInputs(operands)
			if err != nil {
				return err
			}
			decoding, err := qsmtc.Decode(ctx, files[0], files[1], files[2], qsmtc.DecodeOptions{Query: given.Query, BitOrder: bitOrder})
			switch {
			case err != nil:
				return err
			case decoding.Counting != nil:
				decoding.Counting.Notes = append(decoding.Counting.Notes, "the interval allows for no noise")
				return s.showEstimate(ctx, decoding.Counting, files[2].Name, "quantum counting", plot)
			}
			return s.showTally(ctx, decoding.Search, files[2].Name, style, plot)
		}
	},
}

func (s *session) showTally(ctx context.Context, t *qsmtc.Tally, name, style string, plot *plotter) error {
	if err := s.conclude(true, t, tallyTable(t, style), nil); err != nil {
		return err
	}
	success := percent(t.Success)
	if t.Chance != nil {
		success += "; " + percent(*t.Chance) + " by chance"
	}
	if t.Ideal != nil {
		success += ", " + percent(*t.Ideal) + " without noise"
	}
	s.say("%s: %s in %s", s.paint(bold, name), english.Count(len(t.Outcomes), "assignment"), english.Count(t.Shots, "shot"))
	s.say("  success    %s", success)
	if t.Kept != nil {
		kept := fmt.Sprintf("%d, whose ancillas read 0; only these are listed", *t.Kept)
		if t.KeptSuccess != nil {
			kept += ", and their success is " + percent(*t.KeptSuccess)
		}
		s.say("  kept       %s", kept)
	}
	if t.Satisfying != t.Success {
		s.say("  satisfying %s, with the shots whose pad or atoms are wrong", percent(t.Satisfying))
	}
	s.note(t.Notes...)
	return plot.show(ctx, func() histogram.Histogram {
		h := histogram.Histogram{Title: name + ": success " + success, Meaning: satisfiesFormula}
		for _, o := range t.Outcomes {
			h.Bars = append(h.Bars, histogram.Bar{Label: barLabel(o.Assignment, style), Count: o.Count, Marked: o.Satisfies})
		}
		return h
	})
}

const satisfiesFormula = "satisfies the formula"

func tallyTable(t *qsmtc.Tally, style string) string {
	var b strings.Builder
	width := len("count")
	if len(t.Outcomes) > 0 { // --detect may have set every shot aside
		width = max(width, len(strconv.Itoa(t.Outcomes[0].Count)))
	}
	fmt.Fprintf(&b, "%*s   share  satisfies  assignment\n", width, "count")
	for _, o := range t.Outcomes {
		satisfies := "no"
		if o.Satisfies {
			satisfies = "yes"
		}
		fmt.Fprintf(&b, "%*d  %5.1f%%  %-9s  %s\n", width, o.Count, 100*float64(o.Count)/float64(t.Shots), satisfies, cmp.Or(o.Assignment.In(style).String(), "(no variable)"))
	}
	return b.String()
}

func percent(share float64) string { return fmt.Sprintf("%.4g%%", 100*share) }

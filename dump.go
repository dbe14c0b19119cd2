package qsmtc

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/qsmtc/qsmtc/internal/backend/report"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/frontend"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
)

func dumpAST(ctx context.Context, formula File) (*Result, error) {
	text, err := formula.decode()
	if err != nil {
		return nil, err
	}
	tree, err := frontend.DumpAST(ctx, text)
	if err != nil {
		return nil, err
	}
	return &Result{Program: []byte(tree)}, nil
}

// dumpOracle reports whether a stage of the oracle was asked for and has been reached, and makes it the result.
func (c *compilation) dumpOracle() bool {
	var text string
	switch {
	case c.synthesis == nil:
		return false
	case c.opt.Dump == "terms":
		text = c.synthesis.Terms.String()
	case c.opt.Dump == "netlist":
		text = c.synthesis.Netlist.String()
	case c.opt.Dump == "circuit":
		text = listing(c.synthesis.Oracle)
	default:
		return false
	}
	c.result.Program = []byte(text)
	return true
}

// listing writes an oracle as the passes leave it: on numbered qubits, and without the mirror of its first half.
func listing(o *circuit.Oracle) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, of which %d inputs; ancillas from %d\n", english.Count(o.Qubits, "qubit"), o.Inputs, o.FirstAncilla())
	for i, part := range [][]circuit.Gate{o.Compute, o.Centre} {
		fmt.Fprintf(&b, "%v:\n", [...]circuit.Stage{circuit.Compute, circuit.Phase}[i])
		var note circuit.NoteID
		for _, g := range part {
			fmt.Fprintf(&b, "  %v", g.Kind)
			if g.Kind.Info().Angled {
				fmt.Fprintf(&b, "(%.6g)", g.Angle.Radians())
			}
			fmt.Fprintf(&b, " %s", strings.Trim(fmt.Sprint(g.Qubits), "[]"))
			if text := o.Notes.Get(g.Note).Text; g.Note != note && text != "" {
				fmt.Fprintf(&b, "  ; %s", report.Printable(text))
			}
			note = g.Note
			b.WriteByte('\n')
		}
	}
	fmt.Fprintf(&b, "%v: the inverse of %v\n", circuit.Uncompute, circuit.Compute)
	return b.String()
}

func (c *compilation) dumpPasses(context.Context) error {
	if c.opt.Dump != "passes" {
		return nil
	}
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "pass\t time (ms)\tcost after it")
	for _, step := range slices.Concat(c.synthesis.Trace, c.trace) {
		_, _ = fmt.Fprintf(table, "%s\t%10.2f\t%s\n", step.Pass, step.Time.Seconds()*1000, step.Size)
	}
	err := table.Flush()
	c.result.Program = text.Bytes()
	return err
}

package qsmtc

import (
	"context"
	"fmt"
	"slices"

	"github.com/qsmtc/qsmtc/internal/frontend"
	"github.com/qsmtc/qsmtc/internal/ir/term"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

func parseScript(ctx context.Context, formula File) (*frontend.Script, error) {
	text, err := formula.decode()
	if err != nil {
		return nil, err
	}
	return frontend.Parse(ctx, text)
}

// selectQuery returns the nth query, or the first if n is 0, with the script's notes.
func selectQuery(script *frontend.Script, n int) (*term.Formula, []string, error) {
	notes := slices.Clone(script.Notes)
	if script.Queries() > 1 {
		notes = append(notes, fmt.Sprintf("the script has %d queries, and this is query %d; --query N takes another", script.Queries(), max(n, 1)))
	}
	f, err := script.Query(max(n, 1))
	return f, notes, err
}

// readQuery parses a script and returns its nth query, with the notes.
func readQuery(ctx context.Context, formula File, n int) (*term.Formula, []string, error) {
	script, err := parseScript(ctx, formula)
	if err != nil {
		return nil, nil, err
	}
	return selectQuery(script, n)
}

func readProgram(ctx context.Context, program File) (*qasm.Program, error) {
	text, err := program.decode()
	if err != nil {
		return nil, err
	}
	return qasm.Read(ctx, text)
}

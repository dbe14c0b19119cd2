package verify

import (
	"context"

	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/term"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

var errPending = fault.New(fault.Limit, "the verifier is not built yet")

func checkProgram(ctx context.Context, f *term.Formula, p *qasm.Program, l *layout, opt Options) (Verdict, error) {
	return Verdict{}, errPending
}

// Compare says whether two oracles mark the same inputs.
func Compare(ctx context.Context, before, after *qasm.Program, opt Options) (Comparison, error) {
	return Comparison{}, errPending
}

package qsmtc

import (
	"cmp"
	"context"

	"github.com/qsmtc/qsmtc/internal/backend/sim"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

const (
	defaultShots = 1024
	maxShots     = 10_000_000
)

// SimOptions steer [Sim].
type SimOptions struct {
	Shots    int // 1024 if 0
	Seed     uint64
	Progress Progress
}

// Sim executes an OpenQASM program that measures, anyone's, without noise, and returns how often each outcome came up.
// The keys are those of Qiskit's get_counts(): bit 0 rightmost, and a space between classical registers.
func Sim(ctx context.Context, program File, opt SimOptions) (counts map[string]int, err error) {
	defer fault.Recover(&err)
	run := sim.Options{Seed: opt.Seed}
	if run.Shots, err = settledShots(opt.Shots); err != nil {
		return nil, err
	}
	if opt.Progress != nil {
		run.Progress = func(done, total uint64) { opt.Progress("simulating", done, total) }
	}
	p, err := readProgram(ctx, program)
	if err != nil {
		return nil, err
	}
	if searchesNothing(p) {
		return map[string]int{"": run.Shots}, nil
	}
	return sim.Run(ctx, p, run)
}

// searchesNothing reports whether p is a search that was left no bit to measure. Its one outcome is the empty one.
func searchesNothing(p *qasm.Program) bool {
	emit, _ := p.Header.Flag("emit")
	return Emit(emit) == EmitGrover && len(p.Measures) == 0 && p.Qubits() == len(p.Register(ancillaRegister))
}

func settledShots(shots int) (int, error) {
	return cmp.Or(shots, defaultShots), cmp.Or(notNegative("shots", &shots), atMost(fault.Limit, "shots", &shots, maxShots))
}

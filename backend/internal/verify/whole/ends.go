package whole

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/bitslice"
	"github.com/qsmtc/qsmtc/backend/internal/verify/oracle"
	"github.com/qsmtc/qsmtc/backend/internal/verify/trial"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// This file is for flat gates that no name or comment divides. It only guesses, and every guess is then checked.

// likelyEnds guesses where a half ends. An oracle leaves its inputs as it found them, so this follows 64 random inputs
// through the gates, and notes where all are back, but for flips that are the same on all. It stops when the gates no
// longer lift, which happens soon into the next half. The last place noted is then the likely end.
//
// There are two such guesses: one starts the ancillas at random too, and one at 0. And since an oracle of one-qubit
// gates does not stop the diffuser before it from lifting, for a diffuser the first few places are tried first.
func (w *walk) likelyEnds(ctx context.Context, h *half) []int {
	const cleanLanes = 1<<32 - 1
	rng, start := rand.New(rand.NewPCG(0, 0)), make([]uint64, len(w.frames))
	for q := range start {
		start[q] = rng.Uint64() &^ cleanLanes
	}
	for _, q := range w.halfInputs {
		start[w.swapControl(q)] = rng.Uint64()
	}
	masks, labels := [2]uint64{^uint64(0), cleanLanes}, slices.Clone(start)
	var astray [2]int // for each guess, the wires that are not back
	recount := func(q circuit.Qubit, by int) {
		for i, mask := range masks {
			if moved := (labels[q] ^ start[q]) & mask; moved != 0 && moved != mask {
				astray[i] += by
			}
		}
	}

	const mostEarly = 4
	l, early, ends := lift.NewLifter(len(w.frames)), []int(nil), []int{w.at, w.at}
	for _, g := range w.frames.Gates(h.basis) {
		l.Add(g)
	}
	for i, g := range w.between(w.at, w.end()) {
		if l.Add(g); !oracle.Entangles(g) {
			continue
		}
		if l.EndRuns(g.Qubits()...); !l.Classical() || slices.ContainsFunc(g.Qubits(), w.isIdle) || i-w.at > circuit.MaxGates || ctx.Err() != nil {
			break
		}
		for _, step := range l.Steps() {
			if step.Target != lift.NoTarget {
				recount(step.Target, -1)
				flipLanes(step, labels)
				recount(step.Target, 1)
			}
		}
		for guess := range ends {
			if astray[guess] == 0 && l.Closed() {
				ends[guess] = i + 1
			}
		}
		if h == w.diffuser && ends[0] == i+1 && len(early) < mostEarly {
			early = append(early, i+1)
		}
	}
	return slices.Compact(append(early, ends...))
}

// leftover guesses the frames that the gates leave, if they are the half. It returns nil if it has no guess.
func (w *walk) leftover(ctx context.Context, a *attempt) (lift.Frames, error) {
	left, err := a.leftoverOfSteps(ctx)
	if left == nil && err == nil && w.way == byUntangling {
		left = a.leftoverOfProducts(ctx)
	}
	for q := 0; q < len(left) && a.basis != nil; q++ {
		back := a.basis[q].Inverse()
		left[q] = left[q].After(&back)
	}
	return left, err
}

// leftoverOfSteps returns the frames that lifting leaves, and whatever flips and phases of single qubits set the steps
// right on the inputs with at most one 1. It returns nil if the gates do not lift.
func (a *attempt) leftoverOfSteps(ctx context.Context) (lift.Frames, error) {
	l, all := lift.NewLifter(a.Qubits), layout.Span(0, a.Qubits)
	for i := 0; i < len(a.Gates) && l.Classical(); i++ {
		l.Add(a.Gates[i])
	}
	if l.EndRuns(all...); !l.Classical() || !l.Closed() {
		return nil, nil
	}
	plain := *a.Oracle
	plain.Lifted = &lift.Circuit{Steps: l.Steps()}
	angles, err := plain.Excess(ctx, a.formula, len(a.Inputs)+1, func(r *trial.Runner, block uint64, _ bool) {
		for i := range a.Inputs {
			if r.Input(i).Fill(0); uint64(i/bitslice.Lanes) == block {
				r.Input(i).SetLane(i%bitslice.Lanes, true)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	left, labels := lift.NoFrames(a.Qubits), make([]uint64, a.Qubits)
	for i, q := range a.Inputs {
		left.Add(circuit.PhaseGate(angles[i]-angles[len(a.Inputs)], q))
	}
	for _, step := range plain.Lifted.Steps {
		flipLanes(step, labels)
	}
	for _, q := range all {
		if labels[q] != 0 {
			left.Add(circuit.FlipGate(q))
		}
		frame := l.Frame(q)
		left[q] = frame.After(&left[q])
	}
	return left, nil
}

// flipLanes applies a step to the labels of 64 inputs, and leaves its phase out.
func flipLanes(step lift.Step, labels []uint64) {
	if step.Target != lift.NoTarget {
		where := ^uint64(0)
		for _, q := range step.Controls {
			where &= labels[q]
		}
		labels[step.Target] ^= where
	}
}

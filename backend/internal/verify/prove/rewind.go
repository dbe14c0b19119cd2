package prove

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// A step with forty controls may lie behind twenty rounds of a cipher, where no solver can make it act. But a circuit
// can be run backwards. So run a random input up to that step, set its controls to 1, and run back to the start:
//
//	x, 0  ->  rounds  ->  y      the controls are set, which gives y'
//	x', ? <-  rounds  <-  y'     if the ancillas are 0 again, or the controls do not depend on them, the step acts on x'
//
// That finds any state of a permutation, or of a key schedule. Where k ancillas have to come out 0, it takes 2^k tries.

const (
	maxRewound = 16   // how many rare steps are tried
	maxRewinds = 1024 // of 64 inputs each, for one step
	maxHits    = 8    // inputs on which a step acts and the claim holds, before that step is let be
)

// rareStep is one that acts on no random input.
type rareStep struct {
	lift.Step
	after int // so many flips
}

// rewind tries the claim where each rare step of the circuit acts.
func (p *proof) rewind(c Circuit) {
	if c.routed = false; c.Flips {
		c.Inputs, c.Flips = append(slices.Clip(c.Inputs), c.Flag), false
	}
	g, whole := p.graph, p.graph.Meter
	flips, rare := rareSteps(g, c)
	covered, tried := make([]bool, len(flips)), 0
	for i, step := range rare {
		if tried == maxRewound || p.result.Status != Unknown || whole.Out() {
			return
		}
		if step.Target != lift.NoTarget && covered[step.after] {
			continue
		}
		// As an oracle that marks where the step acts, the flips before it have folds: those that must act too.
		tried, g.Meter = tried+1, whole.Share(whole.Left()/int64(min(2, len(rare)-i)))
		c.Compute, c.Steps = flips[:step.after], []lift.Step{{Controls: step.Controls, Target: lift.NoTarget, Angle: circuit.HalfTurn}}
		folds := p.execute(c, 0, true).folds
		for j, fold := range folds {
			covered[j] = covered[j] || fold
		}
		p.rewindFromCentre(c, folds)
	}
}

// rareSteps returns the flips of Compute and Steps, and one rare step for each condition: the phases, and then the flips
// from last to first, so that the end of a long AND comes before its links.
func rareSteps(g *xag.Graph, c Circuit) (flips []lift.Step, rare []rareStep) {
	var conditions []xag.Lit
	run, seen := newRun(g, c), map[xag.Lit]bool{xag.False: true}
	for _, s := range slices.Concat(c.Compute, c.Steps) {
		if g.Meter.Out() {
			return nil, nil
		}
		fired := run.product(run.values(s), 0)
		if isPhase := s.Target == lift.NoTarget; isPhase || len(s.Controls) > 1 && !seen[fired] {
			seen[fired], conditions, rare = true, append(conditions, fired), append(rare, rareStep{s, len(flips)})
		}
		if s.Target != lift.NoTarget {
			run.flip(s.Target, fired)
			flips = append(flips, s)
		}
	}
	ever := make([]uint64, len(conditions))
	for round := range uint64(rareRounds) {
		values := g.Simulate(func(i int) uint64 { return xag.Mix(round<<32 | uint64(i)) })
		for i, condition := range conditions {
			ever[i] |= values.Of(condition)
		}
	}
	var phases, others []rareStep
	for i, step := range slices.Backward(rare) {
		switch {
		case ever[i] != 0 || conditions[i] == xag.False:
		case step.Target == lift.NoTarget:
			phases = append(phases, step)
		default:
			others = append(others, step)
		}
	}
	return flips, append(phases, others...)
}

// rewindFromCentre tries the claim where the one step of a circuit's centre acts.
func (p *proof) rewindFromCentre(c Circuit, folds []bool) {
	rng, state, input := rand.New(rand.NewPCG(0, 0)), make(lanes, c.Qubits), make([]uint64, len(p.graph.Inputs()))
	start := func(value func(circuit.Qubit) uint64) {
		for i, q := range c.Inputs {
			input[i] = value(q)
		}
		clear(state)
		for i, q := range c.Inputs {
			state[q] = input[i]
		}
	}
	for round, hits := 0, 0; round < maxRewinds && hits < maxHits && !p.graph.Meter.Out(); round++ {
		p.graph.Meter.Spend(int64(len(c.Compute)+c.Qubits) / 2)
		start(func(circuit.Qubit) uint64 { return rng.Uint64() })
		for i, s := range c.Compute {
			if folds[i] {
				state.force(s)
			}
			state[s.Target] ^= state.acts(s)
		}
		state.force(c.Steps[0])
		for _, s := range slices.Backward(c.Compute) {
			state[s.Target] ^= state.acts(s)
		}
		start(func(q circuit.Qubit) uint64 { return state[q] })
		for _, s := range c.Compute {
			state[s.Target] ^= state.acts(s)
		}
		for acts := state.acts(c.Steps[0]); acts != 0 && hits < maxHits; acts, hits = acts&(acts-1), hits+1 {
			found := make([]bool, len(input))
			for i, word := range input {
				found[i] = word>>bits.TrailingZeros64(acts)&1 == 1
			}
			if p.try(found) {
				return
			}
		}
	}
}

// lanes holds each qubit's value in 64 basis states.
type lanes []uint64

func (l lanes) acts(s lift.Step) uint64 {
	all := ^uint64(0)
	for _, q := range s.Controls {
		all &= l[q]
	}
	return all
}

func (l lanes) force(s lift.Step) {
	for _, q := range s.Controls {
		l[q] = ^uint64(0)
	}
}

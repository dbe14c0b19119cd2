package trial

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/bitslice"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove"
	"github.com/qsmtc/qsmtc/internal/settings"
)

// longHunt is what a search for a marked input may take if a proof is demanded: a few minutes of one core.
const longHunt Work = 4e10

// huntsLonger ends the reason for a failed proof, where the long hunt has a chance that the short one has not.
const huntsLonger = "; --verify proved takes some minutes more, and may settle it"

// hunt goes on from samples that showed no fault, and returns them unless it has a better answer. What is slow is only
// tried if no sample was marked. A marked input that turns out right is not counted: the proof has failed, so a pass would
// rest on that one input. It may add advice to the proof's Why.
func (q Question) hunt(ctx context.Context, proof *prove.Result, sampled Answer, opt check.Options) (Answer, error) {
	h, work := proof.Hunt, PatientWork
	if opt.Level == settings.VerifyProved {
		work = longHunt
	}
	// The prover has no tolerance, so the trial has the last word on what it finds.
	confirm := func(input []bool, err error) (Answer, error) {
		if input == nil || err != nil {
			return Answer{}, err
		}
		return q.refute(ctx, Sweep{Lanes: 1, Fill: only(input)})
	}
	if a, err := confirm(h.Rewind(ctx)); err != nil || a.Failed {
		return a, err
	}
	if slices.ContainsFunc(sampled.Tallies, func(t tally) bool { return t.Count > 0 }) {
		return sampled, nil
	}
	if a, err := confirm(h.Solve(ctx)); err != nil || a.Failed {
		return a, err
	}
	stack, err := h.Haystack(ctx)
	if err != nil {
		return Answer{}, err
	}
	search := q.Trial().search(stack, work, opt)
	if a, err := q.refute(ctx, search); err != nil || a.Failed {
		return a, err
	}
	if search.Lanes < q.Trial().search(stack, longHunt, opt).Lanes {
		proof.Why += huntsLonger
	}
	return sampled, nil
}

// refute runs a sweep of the trial until any of its refuting outputs is 1.
func (q Question) refute(ctx context.Context, s Sweep) (Answer, error) {
	s.Trial, s.lastStop = q.Trial(), q.LastRefuting
	return SweepFor(ctx, settings.VerifySampled, s)
}

// only fills every lane with one input.
func only(input []bool) Filler {
	return func(r *Runner, _ uint64, _ bool) {
		for i := range r.trial.Inputs {
			r.Input(i).Fill(spread(input[i]))
		}
	}
}

// search returns a sweep that is likely to meet a marked input. It is empty if that would take more work.
func (t *Trial) search(stack prove.Haystack, work Work, opt check.Options) Sweep {
	const patience = 4 // times the expected wait, which misses one time in fifty
	var free []int
	corner := make([]bool, len(t.Inputs))
	for i := range corner {
		one, fixed := stack.Fixed[i]
		if corner[i] = one; !fixed {
			free = append(free, i)
		}
	}
	all, wait, affordable := math.Ldexp(1, len(free)), math.Exp2(stack.Rarity), float64(work/t.workOn(bitslice.Lanes))*bitslice.Lanes
	s, next := Sweep{Progress: opt.Progress}, Filler(nil)
	switch {
	case all <= affordable:
		s.Lanes, next = uint64(all), func(r *Runner, block uint64, fresh bool) { countThrough(r, free, block, fresh) }
	case wait <= affordable:
		s.Lanes, next = uint64(min(patience*wait, affordable)), wander(free, opt.Seed)
	}
	s.Fill = func(r *Runner, block uint64, fresh bool) {
		if fresh {
			only(corner)(r, block, fresh)
		}
		next(r, block, fresh)
	}
	return s
}

// wander draws some inputs at random, and then flips one of them for each block, which is much quicker than drawing again.
func wander(inputs []int, seed uint64) Filler {
	return func(r *Runner, block uint64, fresh bool) {
		var source rand.PCG
		if source.Seed(seed, block); !fresh {
			plane := r.Input(inputs[source.Uint64()%uint64(len(inputs))])
			for word := range plane {
				plane[word] = ^plane[word]
			}
			return
		}
		for _, i := range inputs {
			for word := range r.Input(i) {
				r.Input(i)[word] = source.Uint64()
			}
		}
	}
}

package oracle

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/verify/bitslice"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/dense"
	"github.com/qsmtc/qsmtc/backend/internal/verify/factored"
	"github.com/qsmtc/qsmtc/backend/internal/verify/fourier"
	"github.com/qsmtc/qsmtc/backend/internal/verify/trial"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

const (
	// A dense run is only worth its small chance of error if running each input alone takes longer than this.
	negligibleWork trial.Work = 1e6
	maxDenseWork   trial.Work = 1e11 // some minutes

	// A dense run sees the errors of many inputs together, so it allows this many tolerances.
	denseMargin = 8
)

// Prepare finds the fastest way to run the oracle: see the package comment.
func (o *Oracle) Prepare(ctx context.Context, opt check.Options) error {
	switch err := o.lift(ctx); {
	case err != nil:
		return err
	case o.Lifted != nil:
		return o.tolerate(o.Lifted.Error)
	}
	var err error
	if o.fourier, err = o.isFourier(ctx); err != nil || o.fourier {
		return cmp.Or(err, o.tolerate(0))
	}

	s, denseWork := factored.New(o.Qubits), dense.Work(len(o.Gates), min(o.Qubits, dense.MaxQubits))
	mayBeDense := o.Qubits <= dense.MaxQubits && denseWork <= maxDenseWork
	if mayBeDense && opt.Level != settings.VerifySampled {
		s.Budget = trial.Work(math.Ldexp(float64(max(denseWork, negligibleWork)), -len(o.present())))
	}
	rounding, err := o.tryLanes(ctx, s)
	switch {
	case err == nil:
		return o.tolerate(rounding)
	case !mayBeDense || ctx.Err() != nil:
		return err
	}
	return o.runDense(ctx, opt.Seed)
}

// kickedGates returns the gates with H on both sides of any flag. A flip of the flag then is a sign where it is 1.
func (o *Oracle) kickedGates() []circuit.Gate {
	if o.Flag == layout.NoQubit {
		return o.Gates
	}
	h := []circuit.Gate{circuit.H.On(o.Flag)}
	return slices.Concat(h, o.Gates, h)
}

// present returns the qubits of the inputs that the oracle has, and of its flag.
func (o *Oracle) present() []circuit.Qubit {
	return slices.DeleteFunc(append(slices.Clone(o.Inputs), o.Flag), func(q circuit.Qubit) bool { return q == layout.NoQubit })
}

// tryLanes runs a few inputs alone, to learn what one takes and how far it is rounded.
func (o *Oracle) tryLanes(ctx context.Context, s *factored.State) (rounding float64, err error) {
	rng, input := rand.New(rand.NewPCG(0, 0)), make([]bool, len(o.Inputs))
	for range 3 {
		for i := range input {
			input[i] = rng.IntN(2) == 1
		}
		if err := s.Run(ctx, o.Gates, o.ones(input, false)); err != nil {
			return 0, err
		}
		o.laneWork, rounding = max(o.laneWork, s.Work), max(rounding, s.Error)
	}
	return rounding, nil
}

// runDense runs all inputs at once, and keeps their signs.
func (o *Oracle) runDense(ctx context.Context, seed uint64) (err error) {
	const gateRounding = 0x1p-49
	if err = o.tolerate(gateRounding * float64(len(o.Gates))); err == nil {
		o.Kicked = o.Flag != layout.NoQubit
		o.signs, err = dense.FindSigns(ctx, o.kickedGates(), o.Qubits, o.present(), denseMargin*o.tolerance.Radians(), seed)
	}
	return err
}

// Notes says what a pass rests on, if that is more than arithmetic.
func (o *Oracle) Notes() []string {
	if o.signs == nil {
		return nil
	}
	return []string{fmt.Sprintf("all inputs were run at once, each with a random phase: a fault of a whole amplitude escapes that with a chance of about %.0e",
		denseMargin*o.tolerance.Radians())}
}

// tolerate sets the tolerance, given what simulation adds to the rounding of the angles.
func (o *Oracle) tolerate(rounding float64) error {
	if rounding += o.Slack; rounding > MaxRounding {
		return tooRounded(rounding)
	}
	o.tolerance = max(LeastTolerance, 1<<bits.Len64(uint64(rounding*((1<<63)/math.Pi))))
	return nil
}

func tooRounded(rounding float64) error {
	return fault.New(fault.Limit, "cannot simulate this circuit exactly enough: its rounding errors add up to %.1e, past the limit of %.0e", rounding, MaxRounding).
		Hint("write its angles with all 17 digits")
}

// isFourier reports whether runFourier settles on every input. Trying them all has to be quick.
func (o *Oracle) isFourier(ctx context.Context) (bool, error) {
	if len(o.Gates) > fourier.MaxGates || len(o.Inputs) > trial.MaxExhaustiveBits {
		return false, nil
	}
	t, flags, unsettled := trial.New(len(o.Inputs)), []bitslice.Bit{bitslice.Zero}, bitslice.Zero
	if o.Flag != layout.NoQubit {
		flags = append(flags, bitslice.One)
	}
	for _, flag := range flags {
		s := fourier.Run(t, o.Gates, o.startingWires(t, flag))
		if s == nil {
			return false, nil
		}
		unsettled = t.Or(unsettled, s.Unsettled)
	}
	if t.Finish(unsettled).ExhaustiveWork() > trial.PatientWork {
		return false, nil
	}
	found, err := trial.SweepFor(ctx, settings.VerifyExhaustive, trial.Sweep{Trial: t, Lanes: 1 << len(o.Inputs), Fill: trial.EveryInput})
	return err == nil && !found.Failed, err
}

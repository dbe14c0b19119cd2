package oracle

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/dense"
	"github.com/qsmtc/qsmtc/backend/internal/verify/factored"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// observation is what the gates themselves, not their lifted form, do to one basis state.
type observation struct {
	phase      circuit.Angle
	flipped    bool          // the flag
	disturbed  circuit.Qubit // a qubit that ends superposed or, the flag aside, changed; or NoQubit
	superposed bool
	leak       float64 // the largest amplitude with which a qubit has its other value
}

func (o *Oracle) observe(ctx context.Context, s *factored.State, input []bool, flag bool) (observation, error) {
	ones := o.ones(input, flag)
	likeliest, err := o.runAlone(ctx, s, ones)
	if err != nil {
		return observation{}, err
	}
	changed, phase, strays := likeliest()
	for _, q := range ones {
		changed[q] = !changed[q]
	}
	seen := observation{phase: phase, disturbed: layout.NoQubit, flipped: o.Flag != layout.NoQubit && changed[o.Flag]}
	stray := 0.0
	for q, amplitude := range strays {
		if stray += amplitude * amplitude; seen.disturbed == layout.NoQubit && changed[q] && circuit.Qubit(q) != o.Flag {
			seen.disturbed = circuit.Qubit(q)
		}
	}
	if seen.superposed = math.Sqrt(stray) > o.tolerance.Radians()+s.Error; seen.superposed {
		most := slices.Max(strays)
		seen.leak = most
		seen.disturbed = circuit.Qubit(slices.IndexFunc(strays, func(amplitude float64) bool { return amplitude > most/2 }))
	}
	return seen, nil
}

// runAlone runs the gates on the basis state with those ones, and returns the way to read the result.
func (o *Oracle) runAlone(ctx context.Context, s *factored.State, ones []circuit.Qubit) (func() ([]bool, circuit.Angle, []float64), error) {
	if o.signs != nil {
		s.Budget = max(negligibleWork, dense.Work(len(o.Gates), o.Qubits))
	}
	err := s.Run(ctx, o.Gates, ones)
	switch {
	case err == nil && s.Error > MaxRounding:
		return nil, tooRounded(s.Error)
	case err == nil || o.signs == nil || ctx.Err() != nil:
		return s.Likeliest, err
	}
	state, err := dense.New(o.Qubits)
	if err != nil {
		return nil, err
	}
	start := 0
	for _, q := range ones {
		start |= 1 << q
	}
	state[start], s.Error = 1, 0
	return state.Likeliest, state.Run(ctx, o.Gates)
}

// Unconfirmed is the error for a fault that did not show when its input was run alone.
func (o *Oracle) Unconfirmed() error {
	if o.signs != nil { // many errors within the tolerance may add up there
		return fault.New(fault.Limit, "cannot judge this circuit: its errors are about as large as its rounding allows").Hint("write its angles with all 17 digits")
	}
	return check.ErrUnconfirmed
}

// Finding is what is wrong on one input.
type Finding struct {
	Cause     check.Cause
	detail    string
	Deviation float64 // as in a verdict
	Marked    bool    // if nothing is wrong
}

func (f Finding) String() string { return fmt.Sprintf("%v: %s", f.Cause, f.detail) }

// Inspect runs the gates on one input, and says whether they mark it or what else they do.
func (o *Oracle) Inspect(ctx context.Context, input []bool) (Finding, error) {
	s := factored.New(o.Qubits)
	low, err := o.observe(ctx, s, input, false)
	if err != nil || o.Flag == layout.NoQubit {
		found := o.judge(low, "")
		found.Marked = o.Near(low.phase, o.Global+circuit.HalfTurn)
		return found, err
	}
	high, err := o.observe(ctx, s, input, true)
	found := o.judge(low, "")
	if found.Cause == check.None {
		found = o.judge(high, ", when the flag starts at 1")
	}
	if found.Cause == check.None && low.flipped != high.flipped {
		found = Finding{Cause: check.WrongSign, detail: "the flag " + o.Name(o.Flag) + " is overwritten, not flipped"}
	}
	found.Marked = low.flipped
	return found, err
}

func (o *Oracle) judge(seen observation, when string) Finding {
	q, turn, deviation := seen.disturbed, seen.phase-o.Global, seen.leak
	if q == layout.NoQubit {
		deviation = math.Abs((2 * turn).Radians()) / 2 // from the nearer sign
	}
	say := func(cause check.Cause, format string, args ...any) Finding {
		return Finding{Cause: cause, detail: fmt.Sprintf(format, args...) + when, Deviation: deviation}
	}
	switch {
	case q == layout.NoQubit && (o.Near(turn, 0) || o.Flag == layout.NoQubit && o.Near(turn, circuit.HalfTurn)):
		return Finding{}
	case q == layout.NoQubit:
		return say(check.StrayPhase, "this input is turned by %s", radians(turn))
	case q == o.Flag:
		return say(check.StrayPhase, "the flag %s is left in superposition", o.Name(q))
	case slices.Contains(o.Inputs, q) && seen.superposed:
		return say(check.ChangedInput, "%s is left in superposition", o.Name(q))
	case slices.Contains(o.Inputs, q):
		return say(check.ChangedInput, "%s is left flipped", o.Name(q))
	case seen.superposed:
		return say(check.DirtyAncilla, "%s is left in superposition", o.Name(q))
	}
	return say(check.DirtyAncilla, "%s is left at 1", o.Name(q))
}

// Explain is inspect for an input that must be marked just if it is wanted.
func (o *Oracle) Explain(ctx context.Context, input []bool, wanted bool) (Finding, error) {
	found, err := o.Inspect(ctx, input)
	if err != nil || found.Cause != check.None || found.Marked == wanted {
		return found, err
	}
	if found.Cause, found.detail = check.WrongSign, "this input is not a solution, but it is marked"; wanted {
		found.detail = "this input is a solution, but it is not marked"
	}
	return found, nil
}

// radians writes an angle as a fraction of pi if it is a simple one. Near pi, where four digits would hide a fault, it
// gives the difference.
func radians(angle circuit.Angle) string {
	const noise, near = 1e-10, 1e-2
	sign, size, beyond := "", math.Abs(angle.Radians()), (angle - circuit.HalfTurn).Radians()
	switch {
	case size < 1e-12:
		return "0"
	case math.Abs(beyond) <= noise:
		return "pi"
	case 0 < beyond && beyond < near:
		return fmt.Sprintf("pi + %.4g radians", beyond)
	case -near < beyond && beyond < 0:
		return fmt.Sprintf("pi - %.4g radians", -beyond)
	case angle < 0:
		sign = "-"
	}
	for parts := 2; parts <= 1<<10; parts *= 2 {
		n := int(math.Round(size / math.Pi * float64(parts)))
		switch {
		case n == 0 || math.Abs(size-math.Pi*float64(n)/float64(parts)) > 1e-9:
		case n == 1:
			return fmt.Sprintf("%spi/%d", sign, parts)
		default:
			return fmt.Sprintf("%s%d*pi/%d", sign, n, parts)
		}
	}
	return fmt.Sprintf("%s%.4g radians", sign, size)
}

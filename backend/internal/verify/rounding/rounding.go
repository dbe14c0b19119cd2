// Package rounding lets other people's circuits pass that are right but for the rounding of their angles.
//
// Tools write angles with ten digits or fewer, or find them numerically: 3.141592654 is not pi. A pass then states
// the rounding, and an error that might be either rounding or a fault is left undecided.
package rounding

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

const (
	allowed      = 1e-6 // for the whole circuit, as an amplitude or in radians
	fourDecimals = 5e-5 // what rounding may do to one angle, at worst: a fault within that is not called one
	plainFault   = 1e-2 // what is a fault however many angles were rounded

	nearFractionGap = allowed / 10 // an angle so near a simple fraction of a turn is taken for it at once
	sixDecimals     = 5e-7         // one so near is taken for it if nothing else decides,
	mostMoved       = 1e-3         // while all of them add up to no more than this
	threeDecimals   = 5e-4         // one so near may be taken for it to show a fault that is far larger

	finestFraction circuit.Angle = 1 << 44 // of the simple ones: 2^-20 turns

	measuredQubits = 10 // on so few, the rounding is measured; on more, it is first bounded by making the angles exact
)

// Allow judges a program strictly and then, if rounding may explain a failure, with some slack. Our own files get none.
func Allow(p *circuit.Program, judge func(*circuit.Program) (check.Verdict, error)) (check.Verdict, error) {
	if p.Header != nil || p.Slack == 0 && !hasHalvings(p) {
		return judge(p)
	}
	v, err := measure(p, judge)
	if err != nil && fault.KindOf(err) == fault.Limit {
		if coarse := makeExact(p, threeDecimals); coarse.left == 0 && coarse.moved > 0 && coarse.moved < mostBlurred {
			return coarse.reconsider(judge, v, err)
		}
	}
	return v, err
}

// hasHalvings reports whether the angles run through every halving from 2^-21 to 2^-30 turns, as in a wide gate.
// Though all are exact, the series may have gone on: Qiskit writes an angle below 1e-9 as 0.
func hasHalvings(p *circuit.Program) bool {
	const wanted = finestFraction - finestFraction>>10
	var seen circuit.Angle
	note := func(gates []circuit.Gate) {
		for _, g := range gates {
			seen |= g.Angle() & -g.Angle() // its finest bit
		}
	}
	for _, s := range p.Body {
		note(s.Gates)
	}
	for _, d := range p.Definitions() {
		note(d.Gates)
	}
	return seen&wanted == wanted
}

// mostBlurred is how far the angles may be moved in all, for a wrong sign or a flipped qubit to be a fault as written too.
// Moving one by d moves the circuit by at most d/2, up to a global phase, and such a fault is sqrt(2) from any right oracle.
const mostBlurred = 2

// reconsider judges the exact form of a program that was undecided as written, and keeps what holds of both.
func (e exactForm) reconsider(judge func(*circuit.Program) (check.Verdict, error), before check.Verdict, undecided error) (check.Verdict, error) {
	switch v, err := judge(e.program); {
	case err != nil:
	case v.OK && e.worst <= sixDecimals && e.moved <= mostMoved:
		return e.pass(v), nil
	case v.OK:
		return check.Verdict{}, fault.New(fault.Limit, "cannot judge this program: it is within %s of a right one, and that may be a fault or the rounding of its angles", small(e.moved)).Hint(allDigits)
	case v.Deviation == 0 && v.Counterexample == nil && e.moved >= 10*plainFault: // the size of this fault is not known
	case v.Deviation == 0 || v.Deviation > plainFault+2*e.moved:
		return v, nil
	}
	return before, undecided
}

const allDigits = "write its angles with all 17 digits"

func (e exactForm) pass(v check.Verdict) check.Verdict {
	v.Notes = append(v.Notes, fmt.Sprintf("its angles are rounded: it is within %s of the circuit with exact ones, which was checked", small(e.moved)))
	return v
}

// measure is Allow for a rounding so fine that the circuit can be run as it is written, or all but.
func measure(p *circuit.Program, judge func(*circuit.Program) (check.Verdict, error)) (check.Verdict, error) {
	exact := makeExact(p, nearFractionGap)
	doubt := min(plainFault, fourDecimals*float64(exact.inexact))
	mayBeRounding := func(v check.Verdict) bool { return 0 < v.Deviation && v.Deviation <= doubt }
	if p.Slack > 0 && p.Qubits() > measuredQubits && 0 < exact.moved && exact.moved <= 10*allowed {
		v, err := judge(exact.program)
		if v.OK {
			return exact.pass(v), nil
		} else if err == nil && exact.left == 0 && !mayBeRounding(v) {
			return v, nil
		}
	}

	strict, err := judge(p)
	unsure := fault.KindOf(err) == fault.Limit && strict.Deviation == 0
	if !unsure && !mayBeRounding(strict) {
		return strict, err
	}
	loose := *p
	loose.Slack += allowed
	v, err := judge(&loose)
	switch {
	case v.OK && unsure:
		v.Notes = append(v.Notes, fmt.Sprintf("its angles are rounded, so errors of about %s were allowed", small(allowed)))
	case v.OK:
		v.Notes = append(v.Notes, fmt.Sprintf("its angles are rounded: it is off by %s on the first input that shows it, and errors of about %s were allowed",
			small(strict.Deviation), small(allowed)))
	case err == nil && mayBeRounding(v):
		return check.Verdict{}, fault.New(fault.Limit, "cannot judge this program: it is off by %s, which may be a fault or the rounding of its angles", small(v.Deviation)).
			Hint(allDigits)
	}
	return v, err
}

// small writes a number far below 1 with two digits, as 2.4e-8.
func small(x float64) string {
	return strings.Replace(strings.Replace(fmt.Sprintf("%.1e", x), "e-0", "e-", 1), ".0e", "e", 1)
}

// exactForm is a program whose angles were moved onto the simple fractions of a turn that they are very near.
type exactForm struct {
	program *circuit.Program
	angleCount
}

// angleCount is of all the gates that are run.
type angleCount struct {
	inexact, left int     // the angles that were no such fraction, and those that still are none
	moved         float64 // in all, in radians: that bounds the distance between the two circuits
	worst         float64 // of one angle
}

func makeExact(p *circuit.Program, gap float64) exactForm {
	e := exactForm{program: new(*p)}
	e.program.Body = slices.Clone(p.Body)
	definitions, counts := map[*circuit.Definition]*circuit.Definition{}, map[*circuit.Definition]angleCount{}
	for _, d := range p.Definitions() {
		definitions[d] = &circuit.Definition{Name: d.Name, Qubits: d.Qubits}
		definitions[d].Gates, counts[d] = exactGates(d.Gates, gap)
	}
	for i := range e.program.Body {
		s, count := &e.program.Body[i], counts[p.Body[i].Call]
		if s.Call = definitions[s.Call]; s.Call == nil {
			s.Gates, count = exactGates(s.Gates, gap)
		}
		e.angleCount = angleCount{e.inexact + count.inexact, e.left + count.left, e.moved + count.moved, max(e.worst, count.worst)}
	}
	if e.left == 0 {
		e.program.Slack = 0
	}
	return e
}

func exactGates(gates []circuit.Gate, gap float64) (exact []circuit.Gate, count angleCount) {
	exact = make([]circuit.Gate, 0, len(gates))
	for _, g := range gates {
		if !g.Kind.Angled() {
			exact = append(exact, g)
			continue
		}
		angle, found := nearFraction(g.Angle(), gap)
		if !found {
			count.left++
		}
		if !found || angle != g.Angle() {
			moved := math.Abs((angle - g.Angle()).Radians())
			count.inexact, count.moved, count.worst = count.inexact+1, count.moved+moved, max(count.worst, moved)
		}
		exact = append(exact, g.Kind.By(angle, g.Qubits()...))
		// A rotation by pi is minus the one by -pi, which is how an Angle holds it.
		if angle == circuit.HalfTurn && g.Angle() > 0 && (g.Kind == circuit.RZ || g.Kind == circuit.RY) {
			exact = append(exact, circuit.PhaseGate(circuit.HalfTurn))
		}
	}
	return exact, count
}

// nearFraction returns the simplest multiple of 2^-20 turns that the angle is a rounding of, or else the angle.
// It has to lie so near that few other angles would.
func nearFraction(angle circuit.Angle, gap float64) (_ circuit.Angle, found bool) {
	for step := circuit.EighthTurn; step >= finestFraction; step /= 2 {
		nearest := (angle + step/2) &^ (step - 1)
		if math.Abs((angle - nearest).Radians()) <= min(gap, step.Radians()/1000) {
			return nearest, true
		}
	}
	return angle, false
}

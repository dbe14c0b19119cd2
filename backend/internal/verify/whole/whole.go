// Package whole checks a search or a counting program, round by round.
//
// A program on n search qubits is too large to simulate, but it is made of parts that can each be checked on all
// inputs. A round has two halves, and both are phase oracles: the oracle itself, and the diffuser, which is the oracle
// of "all bits are 0" in the basis of the prepared state. So a walk goes through the gates, and hands each half to
// package oracle. Rounds that repeat the one before are passed over.
//
// Tools merge one-qubit gates across the borders of the halves. The walk therefore carries a frame for each qubit: the
// one-qubit gate by which the real state is ahead of the ideal one. For a search for a = b = 1:
//
//	gates                  half       frames after it
//	                                  H on a and b: the ideal state is prepared, and the real one not yet
//	h a; h b; cz a, b      oracle     none. With the frames put first, the h cancel, and cz marks just 11
//	h a; h b; z a; z b
//	cz a, b                diffuser   H on a and b: the gates are a diffuser but for its last two h
//	h a; h b                          none, so the measurements see the ideal state
//
// A program is judged in up to four ways: by the halves that its calls name, by halves that are found from the gates
// alone, by the chances of its outcomes, and by halves whose gates have to be untangled first. Each is sound, so a false
// name costs only time.
package whole

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"strings"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/witness"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/memory"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// Check checks a search or a counting program against f, which has a variable for any pad.
func Check(ctx context.Context, f *term.Formula, p *circuit.Program, l *layout.Layout, opt check.Options) (check.Verdict, error) {
	if v := checkMeasures(p, l); !v.OK {
		return v, nil
	}
	if len(l.Inputs) == 0 && l.Kind == settings.EmitGrover { // there is nothing to measure, and the one candidate is the answer
		if !f.Holds(nil) {
			return check.Misshapen("it searches no bit, and its one candidate is not a solution"), nil
		}
		return check.Verdict{OK: true, Level: settings.VerifyExhaustive, Solutions: big.NewInt(1)}, nil
	}
	q := &inquiry{formula: f, program: p, layout: l, opt: opt}
	for _, way := range []way{byNames, byGates} {
		if q.inNamedPart && defined(p) {
			return q.failure, nil
		}
		v, settled, err := q.walk(ctx, way)
		if way == byGates && isLimit(err) { // a wrong guess at an end may have cut a wide gate in two
			if v, settled, err := q.walkUntangled(ctx); settled || err != nil {
				return v, err
			}
		}
		if settled || err != nil {
			return v, err
		}
	}
	// Our own programs must have the shape that we promise. Where that was only guessed at, outcomes decide.
	if q.marksWrongly || p.Header != nil && len(l.Inputs) > tinyBits && q.inNamedPart {
		return q.failure, nil
	}
	return q.simulate(ctx)
}

// inquiry is the check of one program, with what the ways that failed have found so far.
type inquiry struct {
	formula *term.Formula
	program *circuit.Program
	layout  *layout.Layout
	opt     check.Options

	failure       check.Verdict // the most telling one
	inNamedPart   bool          // the walk by names failed in a part that the program names
	marksWrongly  bool          // that part is the oracle, and it marks a wrong input
	inFirstOracle bool          // the walk by gates failed in the first oracle, whose start is beyond doubt
	culprit       []bool        // the input on which that oracle has the wrong sign, if that is its fault
	doubts        [][]bool      // the inputs on which any walk failed
}

// walk walks the program once for each way in which its pad may be prepared, until one settles the matter.
func (q *inquiry) walk(ctx context.Context, way way) (_ check.Verdict, settled bool, err error) {
	p, l := q.program, q.layout
	for i, lastPad := range padPreparations(p, l) {
		w := newWalk(q.formula, p, l, lastPad, q.opt)
		w.way, w.doubts = way, &q.doubts
		v, err := w.run(ctx)
		if err == nil && v.OK && v.Rounds == 0 {
			v, err = countInstead(ctx, q.formula, v, q.opt)
		}
		switch likeliest := i == 0; {
		case err != nil || w.oracle.negated:
			return v, true, err
		case v.OK:
			if v.Solutions == nil && v.Rounds > 0 && l.Kind == settings.EmitGrover && !w.oracle.signSeen {
				v.Notes = append(v.Notes, "the gates do not show the sign of the oracle, so this is also a search for the opposite formula")
			}
			// Found from the gates alone, several rounds around an oracle that does nothing may look like one.
			roundsSure := way == byNames || q.inNamedPart || w.rounds == 0 && len(l.Inputs) > tinyBits
			if v = checkRounds(p, l, v, cmplx.Abs(lastPad[0][0])); v.OK || roundsSure {
				return v, true, nil
			}
			q.failure = v
		case way == byUntangling && v.Counterexample == nil && len(w.oracle.passed) == 0: // it tells no more than the last
		case likeliest && way == byNames:
			q.failure, q.inNamedPart, q.marksWrongly = v, !w.lost, v.Cause == check.WrongSign
		case likeliest && (!q.inNamedPart || p.Header == nil && v.Counterexample != nil):
			q.failure, q.inFirstOracle = v, v.Counterexample != nil && w.rounds == 1
			if q.culprit = nil; q.inFirstOracle && v.Cause == check.WrongSign && l.Kind == settings.EmitGrover {
				q.culprit = witness.Bits(q.formula, v.Counterexample)
			}
		}
	}
	return check.Verdict{}, false, nil
}

// walkUntangled is the last resort for a search with no names. It is slow, as it holds all the gates and checks every round.
func (q *inquiry) walkUntangled(ctx context.Context) (_ check.Verdict, settled bool, err error) {
	p := q.program
	if q.inNamedPart || q.layout.Kind != settings.EmitGrover || p.Size() > circuit.MaxGates || memory.AffordCheck(p.Qubits(), p.Size()) != nil {
		return check.Verdict{}, false, nil
	}
	v, settled, err := q.walk(ctx, byUntangling)
	if !settled && err == nil {
		v = q.failure
		settled, err = q.searchesForAnother(ctx, byUntangling)
	}
	if isLimit(err) {
		return check.Verdict{}, false, ctx.Err()
	}
	return v, settled, err
}

func isLimit(err error) bool { return err != nil && fault.KindOf(err) == fault.Limit }

// simulate lets the outcomes decide, once the walks have failed.
func (q *inquiry) simulate(ctx context.Context) (check.Verdict, error) {
	v, gain, err := checkOutcomes(ctx, q.formula, q.program, q.layout)
	foreign := q.program.Header == nil
	var limit *fault.Error
	switch {
	case err != nil && (!errors.As(err, &limit) || limit.Kind != fault.Limit):
		return check.Verdict{}, err
	case err != nil && !q.inNamedPart:
		if wrong, err := q.searchesForAnother(ctx, byGates); wrong || err != nil {
			return q.failure, err
		}
		if v, settled, err := q.walkUntangled(ctx); settled || err != nil {
			return v, err
		}
		return check.Verdict{}, fault.New(fault.Limit, "cannot judge this program: its gates do not fall into right rounds (%s), and %s",
			unblamed.Replace(q.failure.Reason), limit.Message).Hint("verify its oracle alone")
	case v.OK && !foreign && q.guessedWrongSign():
		return q.failure, nil
	case v.OK:
		if q.layout.Kind == settings.EmitCount {
			v.Notes = append(v.Notes, "only its outcomes could be checked, and they are the same for any formula with as many solutions")
		}
		return checkRounds(q.program, q.layout, v, math.Sqrt2/2), nil
	case foreign && gain.amplified() && !q.blamesOracle(gain):
		return check.Verdict{Deviation: v.Deviation}, fault.New(fault.Limit,
			"cannot judge this program: it finds a solution with a chance of %.3g%%, against %.3g%% for a guess, but not as a Grover search from the uniform state does",
			100*gain.after, 100*gain.before).Hint("verify its oracle alone")
	case foreign && !q.inNamedPart:
		return v, nil
	}
	q.failure.Deviation = cmp.Or(q.failure.Deviation, v.Deviation)
	return q.failure, nil
}

// guessedWrongSign reports whether the first oracle, as it was found from the gates, marks a wrong input. The outcomes
// of counting cannot show that: they are the same for all formulas with as many solutions.
func (q *inquiry) guessedWrongSign() bool {
	return q.layout.Kind == settings.EmitCount && len(q.layout.Inputs) > tinyBits && q.inFirstOracle && q.failure.Cause == check.WrongSign
}

// unblamed turns the reason of a verdict into one for an error, which names no input.
var unblamed = strings.NewReplacer(check.WrongShape.String()+": ", "", "this input", "some input")

// blamesOracle reports whether a program that beats a guess is still seen to have a wrong oracle. From the gates alone,
// the preparation of another start state looks like a wrong first oracle, so that counts only if the program mostly fails.
func (q *inquiry) blamesOracle(g gain) bool {
	return q.failure.Counterexample != nil && (q.inNamedPart || q.inFirstOracle && g.after <= 0.5)
}

// defined reports whether the program is one of ours whose halves are gate definitions, and not mere comments.
// It is then held to them.
func defined(p *circuit.Program) bool { return p.Header != nil && !p.Flat }

package whole

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/oracle"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/register"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/internal/space"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// walk follows a program from half to half. Its invariant is that the gates before at make the ideal state of that
// many rounds, followed by the frames.
type walk struct {
	text
	*layout.Layout
	program *circuit.Program
	opt     check.Options

	halfInputs       []circuit.Qubit // the search qubits, and the first counting qubit if there is one
	oracle, diffuser *half

	at      int // the next gate
	frames  lift.Frames
	rounds  int
	control circuit.Qubit // the counting qubit that the present rounds are under

	way    way
	lost   bool      // it failed because it found no half to check, and not because one was wrong
	doubts *[][]bool // inputs on which some attempt failed, which every later one must get right

	culprit []bool // if set, the oracle of each round is taken just if it has the wrong sign on this input
}

// way is how a walk finds the halves.
type way int

const (
	byNames      way = iota // they are the calls that are named so
	byGates                 // from the gates alone, in the order in which they stand
	byUntangling            // from the gates alone, in any order that keeps each qubit's own
)

// newWalk starts on a program whose last pad qubit is prepared by the given gate.
func newWalk(f *term.Formula, p *circuit.Program, l *layout.Layout, lastPad lift.Matrix, opt check.Options) *walk {
	w := &walk{text: newText(p), Layout: l, program: p, opt: opt, halfInputs: l.Inputs, frames: lift.NoFrames(p.Qubits()), control: layout.NoQubit}
	basis := lift.NoFrames(p.Qubits())
	for _, q := range l.Inputs {
		basis[q] = hadamard()
	}
	if l.Pad > 0 {
		basis[l.Inputs[len(l.Inputs)-1]] = lastPad
	}
	for q := range basis {
		w.frames[q] = basis[q].Inverse()
	}
	for _, q := range l.Counting {
		w.frames[q] = hadamard()
	}

	// The diffuser negates all but the prepared state. Only under a control does it matter which of the two is negated.
	reflection := &term.Formula{Graph: term.NewGraph()}
	g, others := reflection.Graph, reflection.Graph.Truth(false)
	if sort := term.Sort(len(l.Inputs)); sort > 0 {
		reflection.Variables = []term.Variable{{Term: g.Var(sort)}}
		others = g.Apply(term.Ne, reflection.Variables[0].Term, g.Int(sort, 0))
	}
	reflection.Assertions = []term.Assertion{{Term: others}}
	solution, zero := opt.Witness, make([]bool, len(l.Inputs))
	if len(l.Counting) > 0 {
		if zero = append(zero, true); solution != nil {
			solution = slices.Concat(solution, zero[len(solution):])
		}
		w.halfInputs = append(slices.Clip(l.Inputs), l.Counting[0])
		f, reflection = space.Widen(f, register.Counting, 1, 1), space.Widen(reflection, register.Counting, 1, 1)
	}
	w.oracle, w.diffuser = &half{word: "oracle", formula: f, witness: solution}, &half{word: "diffus", formula: reflection, witness: zero, basis: basis}
	return w
}

func hadamard() lift.Matrix { return lift.MatrixOf(circuit.Gate{Kind: circuit.H}) }

// run walks the whole program. The verdict is OK, or names the first part that is wrong.
func (w *walk) run(ctx context.Context) (check.Verdict, error) {
	if w.way == byNames {
		// Negated, an oracle is that of the opposite formula. The search would run the same, for the wrong number of rounds.
		global, promised := oracle.PromisedPhase(w.program)
		w.oracle.global, w.oracle.exact = global, promised && defined(w.program)
		w.oracle.signed = promised && w.Kind == settings.EmitGrover // under a control, a wrong sign is no global phase
		if v := w.prepare(); !v.OK {
			return v, nil
		}
	}
	if w.way == byUntangling {
		w.text = w.flattened()
	}
	rest := w.searchRounds
	if w.Kind == settings.EmitCount {
		rest = w.countingRounds
	}
	v, err := rest(ctx)
	if !v.OK || err != nil {
		return v, err
	}
	notes := slices.Concat(w.oracle.weakest.Notes, w.diffuser.weakest.Notes)
	for _, h := range []*half{w.diffuser, w.oracle} {
		if len(h.passed) > 0 && (v.Level == "" || !v.ShowsLess(h.weakest)) {
			v = h.weakest
		}
	}
	if v.Level == "" { // no round, and so no input to try
		v.Level = settings.VerifyExhaustive
	}
	v.Solutions, v.Rounds, v.Notes = w.oracle.weakest.Solutions, w.rounds, slices.Compact(notes)
	return v, nil
}

// prepare takes in the gates before the first oracle. Any gates that make the right state will do.
func (w *walk) prepare() check.Verdict {
	end, _, found := w.nextCall(0, w.oracle.word)
	if !found {
		w.lost = true
		return check.Misshapen("it calls no oracle")
	}
	for _, g := range w.between(0, end) {
		w.frames.Add(g)
	}
	w.at = end
	for q := range circuit.Qubit(len(w.frames)) {
		ideal := w.diffuser.basis[q]
		if w.isIdle(q) {
			ideal = hadamard()
		}
		made, back := w.frames[q].After(&ideal), ideal.Inverse()
		if off := back.After(&made); !off.Diagonal() {
			w.lost = w.program.Header == nil // other people may mean to start elsewhere
			return check.Misshapen("the preparation leaves %s in the wrong state", w.Name(q))
		}
		w.frames[q] = lift.Identity()
	}
	return check.Verdict{OK: true}
}

// searchRounds walks all the rounds of a search, and the one-qubit gates after them.
func (w *walk) searchRounds(ctx context.Context) (check.Verdict, error) {
	for w.hasHalves() {
		before := w.at
		if v, err := w.takeRounds(ctx, math.MaxInt); !v.OK || err != nil {
			return v, err
		} else if w.at == before {
			return check.Misshapen("the gates after round %d are not a round", w.rounds-1), nil
		}
	}
	for _, g := range w.between(w.at, w.end()) {
		w.frames.Add(g)
	}
	// A phase just before a measurement is not seen, and neither is what someone else's program leaves on an ancilla.
	checked := w.Inputs
	if w.program.Header != nil {
		checked = layout.Span(0, len(w.frames))
	}
	slack := min(w.program.Slack, oracle.MaxRounding) // rounded angles may tilt the qubits by so much in all
	for _, q := range checked {
		if w.frames[q].Diagonal() {
			continue
		}
		tilt := cmplx.Abs(w.frames[q][0][1])
		if slack -= tilt; slack < 0 {
			v := check.Misshapen("%s is not left as the preparation and %s of a search leave it", w.Name(q), english.Count(w.rounds, "round"))
			v.Deviation = tilt
			return v, nil
		}
	}
	return check.Verdict{OK: true}, nil
}

// hasHalves reports whether more is left than one-qubit gates that no call names.
func (w *walk) hasHalves() bool {
	for _, h := range []*half{w.oracle, w.diffuser} {
		if _, end, found := w.nextCall(w.at, h.word); w.way == byNames && found && end > w.at {
			return true
		}
	}
	for _, g := range w.between(w.at, w.end()) {
		if oracle.Entangles(g) {
			return true
		}
	}
	return false
}

// takeRounds checks a round, and passes over those after it that have the same gates, up to a number in all.
func (w *walk) takeRounds(ctx context.Context, until int) (check.Verdict, error) {
	start, before := w.at, w.frames
	w.rounds++
	for _, h := range []*half{w.oracle, w.diffuser} {
		if v, err := w.takeHalf(ctx, h); !v.OK || err != nil {
			return v, err
		}
	}
	if length := w.at - start; w.frames.Like(before) {
		for ; w.rounds < until && (length > 0 || w.Kind == settings.EmitCount) && w.repeats(w.at-length, w.at); w.rounds++ {
			if _, offset := w.statementOf(w.at + length); w.way == byNames && offset > 0 { // its last call goes on
				break
			}
			w.at += length
		}
	}
	return check.Verdict{OK: true}, ctx.Err()
}

// takeHalf checks the next half, and moves past it if it is right.
func (w *walk) takeHalf(ctx context.Context, h *half) (check.Verdict, error) {
	var ends []int
	if w.way == byGates {
		ends = w.likelyEnds(ctx, h)
	} else if w.way == byUntangling {
		ends = []int{w.untangle(ctx, h)}
	} else if _, end, found := w.nextCall(w.at, h.word); found {
		ends = []int{end}
	} else if _, _, next := w.nextCall(w.at, w.oracle.word); h == w.diffuser && (next || !w.hasHalves()) {
		return check.Misshapen("the diffuser of round %d is missing", w.rounds), nil
	}
	var first check.Verdict
	for _, end := range ends {
		a, left, err := w.newAttempt(h, end), lift.NoFrames(len(w.frames)), error(nil)
		if a != nil && w.way != byNames {
			if left, err = w.leftover(ctx, a); err != nil {
				return check.Verdict{}, err
			}
		}
		if a == nil || left == nil {
			continue
		}
		v, err := w.judge(ctx, a, left)
		switch {
		case err != nil:
			return check.Verdict{}, err
		case v.OK:
			w.accept(a, end, left, v)
			return v, nil
		case first.Cause == check.None:
			first = w.locate(h, v)
		}
	}
	if w.lost = first.Cause == check.None; w.lost {
		first = check.Misshapen("round %d is not an oracle followed by a diffuser", w.rounds)
	}
	return first, ctx.Err()
}

// locate says in which half a fault is.
func (w *walk) locate(h *half, v check.Verdict) check.Verdict {
	if h == w.diffuser {
		what := "does not reflect about the prepared state"
		if v.Cause == check.DirtyAncilla {
			what = "leaves an ancilla dirty"
		} else if w.Kind == settings.EmitCount {
			what += ", with the right sign, just where " + w.Name(w.control) + " is 1"
		}
		located := check.Misshapen("the diffuser of round %d %s", w.rounds, what)
		located.Deviation = v.Deviation
		return located
	}
	v.Reason += fmt.Sprintf(", in the oracle of round %d", w.rounds)
	if last := len(v.Counterexample) - 1; w.Kind == settings.EmitCount {
		v.Reason += fmt.Sprintf(" with %s = %v", w.Name(w.control), v.Counterexample[last])
		v.Counterexample = v.Counterexample[:last]
	}
	return v
}

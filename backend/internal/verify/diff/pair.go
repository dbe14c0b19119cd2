package diff

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/qsmtc/qsmtc/backend/internal/layout"
	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/bitslice"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/oracle"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove"
	"github.com/qsmtc/qsmtc/backend/internal/verify/trial"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// pair is two oracles over the same inputs.
type pair struct {
	sides [2]*side
	Comparison

	// With the same reduction on both sides, the inputs are its kept bits. Otherwise they are all bits of Variables.
	shared bool
	bits   int
	places [2][]int // for each side, the input of each bit of its variables, unless shared
	views  [2]*view

	known   []bool // the witness, or nil
	guessed bool   // the sign of a side means nothing, so it was chosen to make the two most alike
}

// compareOracles says whether two oracles mark the same values of their variables, which are matched by name.
func compareOracles(ctx context.Context, before, after *circuit.Program, known []string, opt check.Options) (*pair, error) {
	c, err := newPair(before, after)
	if err != nil {
		return nil, err
	}
	inputs := c.match()
	for i := 0; i < 2 && c.Reason == "" && err == nil; i++ {
		err = c.sides[i].load(ctx, inputs[i], opt)
		c.Notes = append(c.Notes, c.sides[i].notes...)
	}
	if c.Reason != "" || err != nil {
		return c, err
	}
	if err := c.alignSigns(ctx); err != nil {
		return nil, err
	}
	if opt.Witness, err = c.witness(ctx, known); err != nil {
		return nil, err
	}
	c.known = opt.Witness
	return c, c.decide(ctx, opt)
}

// decide fills in the Comparison of two sides that are ready to run.
func (c *pair) decide(ctx context.Context, opt check.Options) error {
	a, err := trial.Question{
		Bits:  c.bits,
		Trial: c.trial,
		Seeds: func() ([][]bool, error) { return c.seeds(ctx, opt) },
		Prove: func(budget prove.Budget) (prove.Result, error) { return c.prove(ctx, budget) },

		LastRefuting: onlyNew,
	}.Decide(ctx, opt)
	if err != nil {
		return err
	}
	return c.conclude(ctx, a)
}

func newPair(before, after *circuit.Program) (*pair, error) {
	a, err := newSide("old", before)
	if err != nil {
		return nil, err
	}
	b, err := newSide("new", after)
	if err != nil {
		return nil, err
	}
	a.readCodings()
	b.readCodings()
	c := &pair{sides: [2]*side{a, b}}
	switch {
	case a.unnamed() && b.unnamed():
		if err := cmp.Or(a.share(b), b.share(a)); err != nil {
			return nil, err
		} else if len(a.variables) == 0 {
			return nil, fault.New(fault.Input, "the two files have no register in common, so their inputs cannot be matched").
				Hint("check each against its formula with qsmtc verify")
		}
		var names []string
		for _, v := range a.variables {
			names = append(names, v.Name)
		}
		c.Notes = append(c.Notes, "neither file names its variables, so these registers were taken for the inputs: "+strings.Join(names, ", "))
	case a.unnamed():
		err = a.follow(b)
	case b.unnamed():
		err = b.follow(a)
	}
	c.shared = a.reduction != nil && slices.Equal(a.lines, b.lines) && slices.EqualFunc(a.variables, b.variables, Variable.like)
	return c, err
}

// match lists the variables of both sides, and returns each side's qubit for each input.
func (c *pair) match() (inputs [2][]circuit.Qubit) {
	if c.shared {
		for i, s := range c.sides {
			inputs[i] = slices.DeleteFunc(slices.Concat(s.qubits...), func(q circuit.Qubit) bool { return q == layout.NoQubit })
		}
		c.Variables, c.bits = c.sides[0].variables, len(inputs[0])
		return inputs
	}
	type place struct{ index, first, sides int }
	places := map[string]*place{}
	for _, v := range slices.Concat(c.sides[0].variables, c.sides[1].variables) {
		if places[v.Name] == nil {
			places[v.Name], c.Variables = &place{index: len(c.Variables)}, append(c.Variables, v)
		}
		at := places[v.Name]
		at.sides++
		if c.Variables[at.index], c.Reason = cover(c.Variables[at.index], v); c.Reason != "" {
			return inputs
		}
	}
	for _, v := range c.Variables {
		places[v.Name].first = c.bits
		c.bits += v.Sort.Bits()
	}
	for i, s := range c.sides {
		c.views[i] = newView(c.Variables, s.variables)
		inputs[i] = slices.Repeat([]circuit.Qubit{layout.NoQubit}, c.bits)
		var own []string
		for j, v := range s.variables {
			for bit, q := range s.qubits[j] {
				inputs[i][places[v.Name].first+bit], c.places[i] = q, append(c.places[i], places[v.Name].first+bit)
			}
			if places[v.Name].sides == 1 {
				own = append(own, term.Symbol(v.Name))
			}
		}
		if len(own) > trial.MaxExamples {
			own = append(own[:trial.MaxExamples], "...")
		}
		if len(own) > 0 {
			c.Notes = append(c.Notes, fmt.Sprintf("only the %s file has %s, which the other was taken to ignore", s.label, strings.Join(own, ", ")))
		}
	}
	return inputs
}

// alignSigns settles what a global phase leaves open: a phase oracle times -1 is that of the opposite formula.
// Signs as written are kept, unless they are known to mean nothing or make the two opposite on every input tried.
func (c *pair) alignSigns(ctx context.Context) error {
	open := slices.DeleteFunc(slices.Clone(c.sides[:]), func(s *side) bool {
		return !s.anyPhase || s.oracles[0].Flag != layout.NoQubit
	})
	if len(open) == 0 {
		return nil
	}
	differing, err := c.differing(ctx)
	s := open[len(open)-1]
	if s.program.Header == nil && (open[0].program.Header != nil || !open[0].oracles[0].Near(open[0].oracles[0].Global, 0)) {
		s = open[0]
	}
	arbitrary := s.program.Header != nil || !s.oracles[0].Near(s.oracles[0].Global, 0)
	if differing == signTries || arbitrary && 2*differing > signTries {
		s.turn(s.oracles[0].Global + circuit.HalfTurn)
	}
	if c.guessed = arbitrary; arbitrary || differing == signTries {
		c.Notes = append(c.Notes, fmt.Sprintf("the %s file was compared up to a global phase, so it cannot be told from the oracle of the opposite formula", s.label))
	}
	return err
}

// marks returns what a side marks among the inputs, and where it is faulty.
func (c *pair) marks(t *trial.Trial, i int) (marked, faulty bitslice.Bit) {
	s, v := c.sides[i], c.views[i]
	run := func() {
		if marked, faulty = s.marks(t); s.reduction != nil && !c.shared {
			marked = t.And(marked, t.HoldsOn(s.undefined(), c.places[i]).Not())
		}
	}
	if v == nil {
		run()
		return marked, faulty
	}
	t.Through(slices.Concat(t.Terms(v.Formula, t.Inputs, v.seen)...), v.of, run)
	return t.And(marked, t.Holds(v.Formula)), faulty
}

// The outputs of a pair's trial. The first is 1 where either side is no oracle.
const (
	onlyOld = trial.Fails + 1 + iota
	onlyNew
	both
)

// trial runs both sides.
func (c *pair) trial() *trial.Trial {
	t := trial.New(c.bits)
	a, faultyA := c.marks(t, 0)
	b, faultyB := c.marks(t, 1)
	return t.Finish(t.Or(faultyA, faultyB), t.And(a, b.Not()), t.And(b, a.Not()), t.And(a, b))
}

func (c *pair) prove(ctx context.Context, budget prove.Budget) (prove.Result, error) {
	var claims [2]prove.Circuit
	var obligations [][2]prove.Circuit
	for i, s := range c.sides {
		o := s.oracles[0]
		switch {
		case len(s.oracles) > 1 || s.reduction != nil && !c.shared || c.views[i] != nil:
			return prove.Result{Why: "the two files search different bits"}, nil
		case o.Lifted == nil:
			return oracle.NotLifted, nil
		}
		if claims[i] = o.Claim(); o.Kicked { // with the flag at 1 it is a phase oracle, and at 0 it must do nothing
			claims[i].Inputs = claims[i].Inputs[:c.bits]
			obligations = append(obligations, [2]prove.Circuit{claims[i], {Qubits: c.bits, Inputs: layout.Span(0, c.bits)}})
			claims[i].Compute = slices.Concat([]lift.Step{{Target: o.Flag}}, claims[i].Compute)
		}
	}
	result := prove.Result{Status: prove.Proved}
	for _, two := range slices.Concat([][2]prove.Circuit{claims}, obligations) {
		proof, err := prove.Same(ctx, two[0], two[1], false, budget)
		if err != nil {
			return proof, err
		} else if proof.Status == prove.Unknown {
			result = proof
		} else if proof.Status == prove.Refuted {
			if found, err := c.inspect(ctx, proof.Input); found[0] == found[1] && found[0].Cause == check.None {
				return oracle.Inexact, err
			}
			return proof, nil
		}
	}
	return result, nil
}

// inspect runs the gates of both sides on an input.
func (c *pair) inspect(ctx context.Context, input []bool) (found [2]oracle.Finding, err error) {
	for i, s := range c.sides {
		input, fits := input, true
		if v := c.views[i]; v != nil {
			input, fits = v.of(input), v.Holds(check.Unpack(v.Formula, input))
		}
		if found[i], err = s.inspect(ctx, input); err != nil {
			return found, err
		}
		found[i].Marked = found[i].Marked && fits
		if s.reduction != nil && !c.shared {
			f := s.undefined()
			found[i].Marked = found[i].Marked && !f.Holds(check.Unpack(f, trial.Arrange(input, c.places[i])))
		}
	}
	return found, nil
}

// signTries is how many random inputs choose between a sign and its opposite.
const signTries = 256

// differing returns on how many of those the two sides have different signs.
func (c *pair) differing(ctx context.Context) (int, error) {
	t := trial.New(c.bits)
	a, _ := c.sides[0].marks(t)
	b, _ := c.sides[1].marks(t)
	differs, err := t.Finish(t.Xor(a, b)).Numbers(ctx, signTries, trial.RandomInputs)
	return len(slices.DeleteFunc(differs, func(d uint64) bool { return d == 0 })), err
}

// Package prove decides whether a circuit is the oracle of a formula, for all inputs at once and at any width.
//
// It runs the circuit on symbols, which gives a graph of XOR and AND gates. It then builds the formula in the same
// graph, and wherever it can prove that the circuit has a gate's value already, it takes the circuit's node instead.
// So the two stay one graph from the inputs up, and each proof is about a few gates, however deep they lie.
//
// Take the formula (a AND b) XOR (NOT a AND c), and a circuit for it:
//
//	cx c, b        b holds b^c
//	ccx a, b, c    c holds c^t, where t is the gate a(b^c)
//	z c            the sign is c^t; the first two gates follow in reverse
//
// The formula's gates ab and (NOT a)c are not in the circuit. But their XOR reads only a, b and c, and so does t. On
// random inputs it agrees with c^t, and a truth table of eight rows proves that. The formula is now the very node that
// the circuit marks. Had a, b and c been the state of a cipher after forty rounds, the table would be the same.
//
// What does not match goes to a SAT solver. Work is bounded by a budget, and a budget that runs out gives Unknown.
package prove

import (
	"context"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/work"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// Budget is an amount of work, the same on every machine. A large circuit is given more, in proportion to its size.
type Budget int64

// The budgets. One core does about fifty million units a second.
const (
	SmallBudget   Budget = 10_000_000
	DefaultBudget Budget = 200_000_000

	budgetPerStep = 600
)

// Circuit is Compute, then Steps, then the exact inverse of Compute. Qubits other than Inputs and Flag start at 0.
type Circuit struct {
	Qubits  int
	Inputs  []circuit.Qubit // the qubit of each search bit
	Compute []lift.Step     // may be empty; its phases may be left out if it does not touch Flag
	Steps   []lift.Step

	Flips bool // the circuit marks an input by flipping Flag, and not by its sign
	Flag  circuit.Qubit

	Name func(circuit.Qubit) string // for messages; may be nil

	routed bool // it is run as one whose values are moved about: see routed.go
}

// Claim says that a circuit marks exactly the models of a formula, and does nothing else to any input.
type Claim struct {
	Formula        *term.Formula
	Circuit        Circuit
	AnyGlobalPhase bool // allow one phase on all inputs alike
}

// Status is the outcome of an attempt at proof.
type Status uint8

// The outcomes.
const (
	Unknown Status = iota
	Proved
	Refuted
)

func (s Status) String() string { return [...]string{"unknown", "proved", "refuted"}[s] }

// Result is an outcome with its evidence.
type Result struct {
	Status      Status
	Input       []bool        // Refuted: search bits on which the claim was run, and failed
	FlagSet     bool          // Refuted: the flag started at 1
	GlobalPhase circuit.Angle // where one is allowed: the phase that the all-zero input has in excess
	Why         string        // Unknown: what was left unproved
	Hunt        *Hunt         // the search for a wrong input that may follow Unknown, or nil
}

// Oracle proves or refutes a claim. The only error is that of the context.
func Oracle(ctx context.Context, claim Claim, budget Budget) (Result, error) {
	c, f := claim.Circuit.folded(), claim.Formula
	var global circuit.Angle
	if claim.AnyGlobalPhase {
		zero := make([]bool, c.inputs())
		global = c.excessPhase(zero, holds(f, zero))
	}
	looksRouted := c.looksRouted()
	h := &Hunt{
		circuits: []Circuit{c},
		fails:    func(input []bool) bool { return !c.behaves(input, holds(f, input), global) },
		sides:    func(p *proof) (behaviour, side) { return p.execute(c, global, false), p.formulaSide(f) },
	}
	attempt := func(budget Budget) (Result, error) {
		p := h.begin(ctx, budget)
		p.places, p.longSums = byColumn(f), hasLongSum(f)
		if !looksRouted {
			p.eagerly = func() bool { return p.provesAsRouted(c, global, f) }
		}
		p.settle(h.sides(p))
		p.result.GlobalPhase, p.result.Hunt = global, h
		return p.finish(len(c.Inputs))
	}
	if c.routed = looksRouted; c.routed {
		const routedShare = 3
		if result, err := attempt(budget / routedShare); err != nil || result.Status != Unknown {
			return result, err
		}
		c.routed = false
	}
	return attempt(budget)
}

func holds(f *term.Formula, input []bool) bool {
	return f.Holds(f.Unpack(func(i int) bool { return input[i] }))
}

// Same proves that two circuits are oracles that mark the same inputs, or finds an input on which they are not.
// With anyGlobalPhase, each may have a phase of its own on all inputs, so a phase oracle equals its complement.
func Same(ctx context.Context, a, b Circuit, anyGlobalPhase bool, budget Budget) (Result, error) {
	a, b = a.folded(), b.folded()
	var globalA, globalB circuit.Angle
	if zero := make([]bool, max(a.inputs(), b.inputs())); anyGlobalPhase {
		// Either reading of the all-zero input is right for a phase oracle, but only the true one splits into conjuncts.
		globalA = a.excessPhase(zero, false)
		if !a.Flips && globalA == circuit.HalfTurn {
			globalA = 0
		}
		if !a.Flips && b.Flips {
			globalA = a.excessPhase(zero, b.marks(zero, 0))
		}
		globalB = b.excessPhase(zero, a.marks(zero, globalA))
	}
	h := &Hunt{circuits: []Circuit{a, b}}
	h.fails = func(input []bool) bool {
		marked := a.marks(input, globalA)
		return !a.behaves(input, marked, globalA) || !b.behaves(input, marked, globalB)
	}
	h.sides = func(p *proof) (behaviour, side) {
		first, second := p.execute(a, globalA, false), p.execute(b, globalB, false)
		first.faults = append(first.faults, second.faults...)
		first.suspects = append(first.suspects, second.suspects...)
		return first, p.circuitSide(second)
	}
	p := h.begin(ctx, budget)
	p.settle(h.sides(p))
	p.result.Hunt = h
	return p.finish(len(a.Inputs))
}

// proof is the state of one attempt to settle a claim.
type proof struct {
	graph    *xag.Graph
	meter    *work.Meter
	circuit  Circuit                 // the first, if there is one
	building int64                   // what one tactic may need for a circuit of this size, with no search
	fails    func(input []bool) bool // runs the claim on one input, with no graph involved
	places   []int                   // of the search bits in a diagram, if not as they come
	eagerly  func() bool             // if not nil, makes a short attempt on another reading of the circuit
	longSums bool                    // the formula has some
	result   Result
}

func newProof(ctx context.Context, budget Budget, circuits ...Circuit) *proof {
	units, inputs := int64(budget), 0
	for _, c := range circuits {
		inputs = max(inputs, c.inputs())
		units += budgetPerStep * int64(len(c.Compute)+len(c.Steps)+len(c.Inputs))
	}
	meter := work.NewMeter(ctx, units)
	return &proof{graph: xag.New(meter, inputs), meter: meter, building: (units - int64(budget)) / 2}
}

// try runs the claim on an input, and reports whether that refutes it. Nothing else gives Refuted.
func (p *proof) try(input []bool) bool {
	if p.result.Status == Unknown && p.fails(input) {
		p.result = Result{Status: Refuted, Input: input}
	}
	return p.result.Status == Refuted
}

func (p *proof) finish(searchBits int) (Result, error) {
	if err := p.meter.Context().Err(); err != nil {
		return Result{}, err
	}
	if input := p.result.Input; input != nil {
		p.result.Input, p.result.FlagSet = input[:searchBits], len(input) > searchBits && input[searchBits]
	}
	return p.result, nil
}

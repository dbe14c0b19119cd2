// Package paper builds, block for block, the oracle of Lin, Chen, Wang and Chen, "A Quantum SMT Solver for
// Bit-Vector Theory". It searches one abstract Boolean for each atom together with the variables:
//
//	SAT circuit            evaluates the Boolean skeleton on the abstract Booleans
//	theory circuit         evaluates each atom on the variables
//	consistency extractor  sets each abstract Boolean to 1 where it equals its atom
//	solution inverter      negates the states where the skeleton holds and all of them agree
//	reverse circuit        undoes the first three
package paper

import (
	"context"
	"fmt"
	"time"

	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/ir/term"
	"github.com/qsmtc/qsmtc/internal/passes"
	"github.com/qsmtc/qsmtc/internal/passes/cancel"
	"github.com/qsmtc/qsmtc/internal/passes/mcx"
	"github.com/qsmtc/qsmtc/internal/passes/reuse"
)

// Run stands in for passes.Run. The oracle's inputs are the bits of Abstract(f), and then pad qubits that must be 0.
// The result has no netlist. An objective other than passes.None keeps the blocks, and cancels gates in and across them.
func Run(ctx context.Context, f *term.Formula, pad int, opt passes.Options) (*passes.Result, error) {
	result, start := &passes.Result{Terms: f}, time.Now()
	o, clean, err := build(ctx, f, pad, opt)
	if err != nil {
		return nil, err
	}
	trace := func(pass string) {
		size := fmt.Sprintf("%d qubits, %d gates", o.Qubits, 2*len(o.Compute)+len(o.Centre))
		result.Trace = append(result.Trace, passes.Step{Pass: pass, Time: time.Since(start), Size: size})
		start = time.Now()
	}
	trace("paper")
	if !opt.KeepMCX { // only the solution inverter has such gates
		o.Centre, err = mcx.Run(o.Centre, mcx.Options{
			Qubits: o.Qubits, Clean: clean, CliffordT: opt.CliffordT, Shallow: opt.Objective == passes.Depth,
		})
		if err != nil {
			return nil, err
		}
		trace("mcx")
	}
	if opt.Objective != passes.None {
		cancel.Oracle(o)
		trace("cancel")
		reuse.Run(o, reuse.Options{})
		trace("reuse")
	}
	if qubits := o.Qubits + opt.Reserved; opt.MaxQubits > 0 && qubits > opt.MaxQubits {
		return nil, fault.New(fault.Limit, "the paper's construction takes %d qubits; --max-qubits is %d", qubits, opt.MaxQubits).
			Hint("use --construction optimized, which can trade gates for qubits")
	}
	result.Oracle = o
	return result, ctx.Err()
}

// construction is an oracle being built for one formula.
type construction struct {
	builder
	f      *term.Formula
	atoms  []atom
	bits   int    // of the variables
	inputs int    // with the atoms and the pad
	words  []word // by term
	orders map[[2]term.ID]order
}

func (c *construction) atomBit(i int) bit { return bitOn(circuit.Qubit(c.bits + i)) }

// build returns the oracle with its multi-controlled gates whole, and the ancillas that are 0 at those gates.
func build(ctx context.Context, f *term.Formula, pad int, opt passes.Options) (*circuit.Oracle, []circuit.Qubit, error) {
	if err := checkSize(f); err != nil {
		return nil, nil, err
	}
	c := &construction{
		builder: builder{notes: &circuit.Notes{}, counts: map[string]int{}},
		f:       f, atoms: findAtoms(f), bits: f.Bits(), words: make([]word, f.Graph.Len()), orders: map[[2]term.ID]order{},
	}
	for _, v := range f.Variables {
		for range f.Graph.Bits(v.Term) {
			c.words[v.Term] = append(c.words[v.Term], c.fresh())
		}
	}
	c.inputs = c.bits + len(c.atoms) + pad
	o := &circuit.Oracle{Inputs: c.inputs, Controlled: opt.Controlled, Notes: c.notes}
	c.qubits = int(o.FirstAncilla())

	skeleton, err := c.satCircuit(ctx)
	if err != nil {
		return nil, nil, err
	}
	truths, err := c.theoryCircuit(ctx)
	if err != nil {
		return nil, nil, err
	}
	required := append(c.consistencyExtractor(truths), skeleton)
	for q := c.inputs - pad; q < c.inputs; q++ {
		required = append(required, bitOn(circuit.Qubit(q)).not())
	}
	o.Compute, c.gates = c.gates, nil
	c.solutionInverter(required, opt.Controlled)
	if len(required) > 2 && !opt.KeepMCX {
		c.borrow(0)
	}
	o.Centre, o.Qubits = c.gates, c.qubits
	return o, c.scratch, checkGates(len(o.Compute) + len(o.Centre)/2)
}

// consistencyExtractor overwrites each abstract Boolean with whether it equals its atom, and returns them.
func (c *construction) consistencyExtractor(truths []bit) []bit {
	c.begin(0, "consistency extractor")
	agreements := make([]bit, len(truths))
	for i, truth := range truths {
		agreements[i] = c.atomBit(i)
		c.flip(agreements[i], truth)
		c.flip(agreements[i])
	}
	return agreements
}

// solutionInverter sets an output qubit where all the required bits are 1, applies Z to it, and clears it again.
func (c *construction) solutionInverter(required []bit, controlled bool) {
	c.begin(0, "solution inverter")
	out := c.fresh().qubit()
	marked := []circuit.Qubit{out}
	if controlled {
		marked = append(marked, circuit.Qubit(c.inputs))
	}
	c.whereAll(required, func(controls []circuit.Qubit) {
		c.toggle(out, controls...)
		c.add(circuit.PhaseGate(circuit.HalfTurn, marked...))
		c.toggle(out, controls...)
	})
}

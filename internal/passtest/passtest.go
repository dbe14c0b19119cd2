// Package passtest checks each IR of a small formula against the reference evaluator, on every input.
package passtest

import (
	"context"
	"errors"
	"fmt"

	"github.com/qsmtc/qsmtc/internal/backend/lift"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/ir/netlist"
	"github.com/qsmtc/qsmtc/internal/ir/term"
)

// Truth is a formula's value on each input. Bit i of the index is search bit i.
type Truth struct {
	bits   int
	values []bool
}

// TruthOf evaluates f on every input.
func TruthOf(f *term.Formula) Truth {
	t := Truth{f.Bits(), make([]bool, 1<<f.Bits())}
	for x := range t.values {
		t.values[x] = f.Holds(f.Unpack(func(i int) bool { return x>>i&1 == 1 }))
	}
	return t
}

// lanes returns a word for each of count wires, holding the 64 inputs from start on.
func lanes(start, count int) []uint64 {
	words := make([]uint64, count)
	for lane := range 64 {
		for i := range min(count, 32) {
			words[i] |= uint64((start+lane)>>i&1) << lane
		}
	}
	return words
}

// Formula reports an input on which f differs.
func (t Truth) Formula(f *term.Formula) error {
	for x, holds := range TruthOf(f).values {
		if holds != t.values[x] {
			return fmt.Errorf("the formula gives %v on input %#b", holds, x)
		}
	}
	return nil
}

// Netlist reports an input on which n differs.
func (t Truth) Netlist(n *netlist.Netlist) error {
	var word uint64
	for x, holds := range t.values {
		if x%64 == 0 {
			word = n.Simulate(lanes(x, t.bits))
		}
		if (word>>(x%64)&1 == 1) != holds {
			return fmt.Errorf("the netlist gives %v on input %#b:\n%v", !holds, x, n)
		}
	}
	return nil
}

// Oracle reports an input on which o has the wrong phase or does not restore its qubits.
func (t Truth) Oracle(o *circuit.Oracle) error {
	lifted, err := lift.Gates(context.Background(), o.Gates(), o.Qubits)
	if lifted == nil {
		return errors.Join(err, errors.New("the oracle does not permute basis states"))
	}
	inputs := int(o.FirstAncilla())
	for start := 0; start < 1<<inputs; start += 64 {
		before := append(lanes(start, inputs), make([]uint64, o.Qubits-inputs)...)
		wires, phases := run(lifted.Steps, before)
		for lane := range min(64, 1<<inputs) {
			x, want := start+lane, circuit.Angle(0)
			if t.values[x%len(t.values)] && (!o.Controlled || x >= len(t.values)) {
				want = circuit.HalfTurn
			}
			if phases[lane] != want {
				return fmt.Errorf("the oracle gives the phase %v on input %#b", phases[lane].Radians(), x)
			}
		}
		for q := range wires {
			if wires[q] != before[q] {
				return fmt.Errorf("the oracle changes qubit %d", q)
			}
		}
	}
	return nil
}

func run(steps []lift.Step, before []uint64) (wires []uint64, phases [64]circuit.Angle) {
	wires = append(wires, before...)
	for _, step := range steps {
		on := ^uint64(0)
		for _, q := range step.Controls {
			on &= wires[q]
		}
		if step.Target != lift.NoTarget {
			wires[step.Target] ^= on
			continue
		}
		for lane := range phases {
			phases[lane] += step.Angle * circuit.Angle(on>>lane&1)
		}
	}
	return wires, phases
}

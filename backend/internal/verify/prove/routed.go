package prove

import (
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// On a device, values are moved by CX gates. A fold's control may then be moved, crossed, or read where it used to be
// written, so that nothing tells when it becomes scratch space. A routed run therefore takes it for 1 as soon as the
// fold has read it, and again wherever a move restores it. As in execute, that is true wherever the conjuncts hold.

// provesAsRouted makes one short attempt with a routed run of a circuit that has no swaps. One that is short of qubits
// may also read a fold's control as a constant before it writes there. The attempt has a graph and a budget of its own.
func (p *proof) provesAsRouted(c Circuit, global circuit.Angle, f *term.Formula) bool {
	const budget = SmallBudget / 4
	plain := tactic{algebra: true, limit: 50_000}
	c.routed = true
	fresh := newProof(p.meter.Context(), budget, c)
	fresh.fails = p.fails
	t := &task{proof: fresh, behaviour: fresh.execute(c, global, false), want: fresh.formulaSide(f)}
	t.linear = solveLinear(t.graph, t.conjuncts)
	m, have := t.newMatcher(plain), t.linear.apply(t.graph, t.conjuncts)
	m.Offer(have)
	want, ok := t.wanted(t.linear.inputs, m, plain)
	t.matched = ok && slices.Equal(have, want) // anything less would only delay the tactics that follow
	proved := t.matched && t.attempt(plain)
	p.result = fresh.result
	return proved
}

// looksRouted reports whether so much of Compute is swaps that a router must have put them there.
func (c Circuit) looksRouted() bool {
	const stepsPerSwap = 50
	swaps := 0
	for i := range c.Compute {
		if startsSwap(c.Compute[i:]) {
			swaps++
		}
	}
	return swaps > len(c.Compute)/stepsPerSwap
}

// startsSwap reports whether the first step is the first of a swap's three CX. X gates between them do not count.
func startsSwap(steps []lift.Step) bool {
	if len(steps[0].Controls) != 1 {
		return false
	}
	from, onto, seen := steps[0].Controls[0], steps[0].Target, 0
	for _, s := range steps {
		if len(s.Controls) == 0 {
			continue
		}
		if len(s.Controls) > 1 || s.Controls[0] != from || s.Target != onto {
			break
		}
		if from, onto, seen = onto, from, seen+1; seen == 3 {
			return true
		}
	}
	return false
}

// pin replaces by constants the conjuncts that a step of a routed run has just read or restored.
func (m *symbolicRun) pin(s lift.Step, r *reading) {
	for i := 0; r.fold && i < len(s.Controls); i++ {
		if q := s.Controls[i]; !m.wires[q].IsConst() && m.assumed[q] == m.wires[q] {
			m.pinned[m.wires[q].Node()], m.wires[q] = m.wires[q], xag.True
		}
	}
	if holds, known := m.pinned[m.wires[s.Target].Node()]; known && r.restores {
		m.wires[s.Target] = xag.Const(m.wires[s.Target] == holds)
	}
}

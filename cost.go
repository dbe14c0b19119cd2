package qsmtc

import (
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/report"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/passes/mcx"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

// describe makes the report of the program as lowered, which is yet to be verified.
func (c *compilation) describe(lowered *qasm.Program) (Report, error) {
	cost, plain, err := measure(lowered)
	if err != nil {
		return Report{}, err
	}
	r := Report{
		Variables:  c.space.placeVariables(),
		Inputs:     c.space.bits(),
		Ancillas:   len(lowered.Register(ancillaRegister)),
		Cost:       cost,
		Verified:   VerifyOff,
		Solutions:  c.solutions,
		Assertions: c.costByAssertion(plain),
	}
	r.Toffoli = 0
	for _, share := range r.Assertions {
		r.Toffoli += share.Toffoli
	}
	if c.opt.Emit == EmitGrover {
		r.Iterations = &c.plan.Rounds
		if c.solutions != nil {
			r.Success = &c.plan.Success
		}
	}
	return r, nil
}

// costByAssertion also counts the Toffolis that the text no longer shows, since a pass or the gate set expanded them.
func (c *compilation) costByAssertion(plain *qasm.Program) []AssertionCost {
	assertions, oracle := c.space.parsed.Assertions, c.synthesis.Oracle
	shares := report.ByAssertion(plain, len(assertions))
	if plain.Flat {
		for i, before := range report.ByAssertion(c.program, len(assertions)) {
			shares[i].Toffoli = before.Toffoli
		}
	}
	for note, toffolis := range oracle.WrittenOut {
		served := oracle.Notes.Get(note).Assertion
		if served > len(assertions) { // the pad's
			served = 0
		}
		shares[served].Toffoli += 2 * toffolis * c.oracleCalls() // computed, and uncomputed
	}
	row := func(i int, text string) AssertionCost {
		return AssertionCost{Assertion: i, Text: text, CX: shares[i].CX, T: shares[i].T, Toffoli: shares[i].Toffoli}
	}
	var rows []AssertionCost
	for i, a := range assertions {
		rows = append(rows, row(i+1, a.Text))
	}
	return append(rows, row(0, "no assertion in particular"))
}

// measure returns the cost of p, and the program that was measured. In that, each multi-controlled gate is
// decomposed beside one spare clean qubit, which does not count: a program may have no qubit to decompose with.
func measure(p *qasm.Program) (Cost, *qasm.Program, error) {
	plain, spare := *p, circuit.Qubit(p.Qubits())
	plain.Body = slices.Clone(p.Body)
	widened := map[*qasm.Definition]*qasm.Definition{} // with the spare qubit as one more argument; nil if it needs none
	for i, s := range p.Body {
		var err error
		if d := s.Call; d == nil && hasMultiControlled(s.Gates) {
			plain.Body[i].Gates, err = decompose(s.Gates, int(spare))
		} else if _, seen := widened[d]; d != nil && !seen {
			if widened[d] = nil; hasMultiControlled(d.Gates) {
				widened[d] = &qasm.Definition{Qubits: d.Qubits + 1}
				widened[d].Gates, err = decompose(d.Gates, d.Qubits)
			}
		}
		if err != nil {
			return Cost{}, nil, err
		}
		if wide := widened[s.Call]; wide != nil {
			plain.Body[i] = qasm.Statement{Call: wide, Qubits: append(slices.Clip(s.Qubits), spare)}
		}
	}
	c := plain.Cost()
	return Cost{Qubits: int(spare), CX: c.CX, T: c.T, Toffoli: c.Toffoli, Rotations: c.Rotations, Depth: c.Depth, CXDepth: c.CXDepth}, &plain, nil
}

func hasMultiControlled(gates []circuit.Gate) bool {
	return slices.ContainsFunc(gates, circuit.Gate.MultiControlled)
}

func decompose(gates []circuit.Gate, spare int) ([]circuit.Gate, error) {
	return mcx.Run(gates, mcx.Options{Qubits: spare + 1, Clean: []circuit.Qubit{circuit.Qubit(spare)}})
}

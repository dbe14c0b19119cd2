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
	lowered, err := decomposed(lowered)
	if err != nil {
		return Report{}, err
	}
	r := Report{
		Variables: c.space.placeVariables(),
		Inputs:    c.space.bits(),
		Ancillas:  len(lowered.Register(ancillaRegister)),
		Cost:      costOf(lowered),
		Verified:  VerifyOff,
		Solutions: c.solutions,
	}
	assertions := c.space.parsed.Assertions
	shares := report.ByAssertion(lowered, len(assertions))
	if lowered.Flat { // its Toffolis have been expanded
		r.Toffoli = 0
		for i, before := range report.ByAssertion(c.program, len(assertions)) {
			shares[i].Toffoli = before.Toffoli
			r.Toffoli += before.Toffoli
		}
	}
	row := func(i int, text string) AssertionCost {
		return AssertionCost{Assertion: i, Text: text, CX: shares[i].CX, T: shares[i].T, Toffoli: shares[i].Toffoli}
	}
	for i, a := range assertions {
		r.Assertions = append(r.Assertions, row(i+1, a.Text))
	}
	r.Assertions = append(r.Assertions, row(0, "no assertion in particular"))
	if c.opt.Emit == EmitGrover {
		r.Iterations = &c.plan.Rounds
		if c.solutions != nil {
			r.Success = &c.plan.Success
		}
	}
	return r, nil
}

// costOf measures a program that has no multi-controlled gate.
func costOf(p *qasm.Program) Cost {
	c := p.Cost()
	return Cost{Qubits: p.Qubits(), CX: c.CX, T: c.T, Toffoli: c.Toffoli, Rotations: c.Rotations, Depth: c.Depth, CXDepth: c.CXDepth}
}

// decomposed returns p with our own decomposition of each multi-controlled gate, which is what such a gate costs.
func decomposed(p *qasm.Program) (*qasm.Program, error) {
	plain := *p
	plain.Body = slices.Clone(p.Body)
	qubits := p.Qubits()
	widened := map[*qasm.Definition]*qasm.Definition{} // to all the qubits, so that it may borrow them; nil if it need not
	for i, s := range p.Body {
		var err error
		if s.Call == nil && hasMultiControlled(s.Gates) {
			plain.Body[i].Gates, err = mcx.Run(s.Gates, mcx.Options{Qubits: qubits})
		} else if _, seen := widened[s.Call]; s.Call != nil && !seen {
			widened[s.Call], err = widen(p, s)
		}
		if err != nil {
			return nil, err
		}
		if wide := widened[s.Call]; wide != nil {
			plain.Body[i] = qasm.Statement{Call: wide, Qubits: slices.Concat(s.Qubits, idleQubits(qubits, s.Qubits))}
		}
	}
	return &plain, nil
}

// widen decomposes the definition that a statement calls, with the qubits that it leaves idle as further arguments.
func widen(p *qasm.Program, s qasm.Statement) (*qasm.Definition, error) {
	if !hasMultiControlled(s.Call.Gates) {
		return nil, nil
	}
	opt := mcx.Options{Qubits: p.Qubits()}
	if ancillas := p.Register(ancillaRegister); p.Header != nil && ancillas != nil { // ours are 0 between calls
		for i, q := range idleQubits(opt.Qubits, s.Qubits) {
			if q >= ancillas[0] {
				opt.Clean = append(opt.Clean, circuit.Qubit(len(s.Qubits)+i))
			}
		}
	}
	gates, err := mcx.Run(s.Call.Gates, opt)
	return &qasm.Definition{Name: s.Call.Name, Qubits: opt.Qubits, Gates: gates}, err
}

func hasMultiControlled(gates []circuit.Gate) bool {
	return slices.ContainsFunc(gates, func(g circuit.Gate) bool { return g.Kind.Info().Qubits == 0 && len(g.Qubits) > 0 })
}

func idleQubits(qubits int, used []circuit.Qubit) []circuit.Qubit {
	busy := make([]bool, qubits)
	for _, q := range used {
		busy[q] = true
	}
	var idle []circuit.Qubit
	for q := range circuit.Qubit(qubits) {
		if !busy[q] {
			idle = append(idle, q)
		}
	}
	return idle
}

package report

import (
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

// Share is the gates that serve one assertion. Unlike depths, shares add up to the cost of the program.
type Share struct{ CX, T, Toffoli int }

// ByAssertion splits a program's gates by their notes. Share i is that of assertion i, from 1.
// Share 0 is all the rest: joining the assertions, the diffuser, and so on. MCX, MCZ and MCP count for nothing.
func ByAssertion(p *qasm.Program, assertions int) []Share {
	calls := map[*qasm.Definition]int{}
	for _, s := range p.Body {
		calls[s.Call]++
	}
	shares := make([]Share, assertions+1)
	var meter circuit.Meter
	add := func(gates []circuit.Gate, times int) {
		for _, g := range gates {
			served := 0
			if g.Note != 0 {
				served = p.Notes.Get(g.Note).Assertion
			}
			if served > assertions {
				served = 0
			}
			before := meter.Cost
			meter.Add(g)
			shares[served].CX += times * (meter.CX - before.CX)
			shares[served].T += times * (meter.T - before.T)
			shares[served].Toffoli += times * (meter.Toffoli - before.Toffoli)
		}
	}
	for _, s := range p.Body {
		add(s.Gates, 1)
	}
	for _, d := range p.Definitions() {
		add(d.Gates, calls[d])
	}
	return shares
}

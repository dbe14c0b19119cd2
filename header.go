package qsmtc

import (
	"path/filepath"
	"strconv"

	"github.com/qsmtc/qsmtc/internal/backend/grover"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

const windowedNote = "the whole formula was rebuilt from its truth table"

// header says what the program is. Nothing in it comes from verifying, so the level of checking changes no byte.
func (c *compilation) header() *qasm.Header {
	r := c.result.Report
	h := &qasm.Header{
		Flags:   c.opt.flagWords(c.defaultPad, grover.DefaultPrecision(r.Inputs)),
		Formula: filepath.Base(c.fileName),
		Qubits:  r.Qubits,
		Cost:    circuit.Cost{CX: r.CX, T: r.T, Toffoli: r.Toffoli, Rotations: r.Rotations, Depth: r.Depth, CXDepth: r.CXDepth},
	}
	if c.fileName == "" {
		h.Formula = "<unnamed>"
	}
	c.space.record(h)
	if c.synthesis.Windowed {
		h.Add(qasm.KeyWindow, windowedNote)
	}
	if r.Iterations != nil {
		h.Add(qasm.KeyIterations, strconv.Itoa(*r.Iterations))
	}
	if r.Success != nil {
		origin := "counted classically"
		if c.opt.Solutions != nil {
			origin = "given with --solutions"
		}
		h.Add(qasm.KeySolutions, r.Solutions.String())
		h.Add(qasm.KeySolutionsFrom, origin)
		h.Add(qasm.KeySuccess, strconv.FormatFloat(*r.Success, 'g', 6, 64))
	}
	return h
}

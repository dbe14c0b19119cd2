package qsmtc

import (
	"path/filepath"
	"strconv"

	"github.com/qsmtc/qsmtc/internal/backend/grover"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

// Keys of the header's own lines. Later releases read them, so they never change.
const (
	keyIterations    = "iterations"
	keySolutions     = "solutions"
	keySolutionsFrom = "solutions from"
	keySuccess       = "success"
	keyWindow        = "window"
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
		h.Add(keyWindow, windowedNote)
	}
	if r.Iterations != nil {
		h.Add(keyIterations, strconv.Itoa(*r.Iterations))
	}
	if r.Success != nil {
		origin := "counted classically"
		if c.opt.Solutions != nil {
			origin = "given with --solutions"
		}
		h.Add(keySolutions, r.Solutions.String())
		h.Add(keySolutionsFrom, origin)
		h.Add(keySuccess, strconv.FormatFloat(*r.Success, 'g', 6, 64))
	}
	return h
}

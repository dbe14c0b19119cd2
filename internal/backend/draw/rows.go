package draw

import (
	"fmt"

	"github.com/qsmtc/qsmtc/internal/backend/report"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

// Bounds on the rows of a block diagram.
const (
	maxRows  = 16
	soleRows = 8 // rows for a program that has only one register
)

// locate returns the register of a qubit, and its index there.
func locate(p *qasm.Program, q circuit.Qubit) (qasm.Register, int) {
	for first, r := range p.Spans() {
		if index := int(q - first); index < r.Size {
			r.Name = report.Printable(r.Name)
			return r, index
		}
	}
	panic(fmt.Sprintf("draw: no qubit %d", q))
}

func qubitName(p *qasm.Program, q circuit.Qubit) string { return rangeName(p, q, q) }

// rangeName names the qubits from one to another, inclusive.
func rangeName(p *qasm.Program, from, to circuit.Qubit) string {
	first, low := locate(p, from)
	last, high := locate(p, to)
	switch {
	case first.Name != last.Name:
		return shorten(first.Name, maxLabel/2-1) + ".." + shorten(last.Name, maxLabel/2-1)
	case first.Name == "$" && low == high:
		return fmt.Sprintf("$%d", low)
	case first.Size == 1:
		return first.Name
	case low == high:
		return fmt.Sprintf("%s[%d]", first.Name, low)
	}
	return fmt.Sprintf("%s[%d:%d]", first.Name, low, high)
}

// rowStarts returns the first qubit of each row of a block diagram: one row a qubit if they are few, and else one
// a register. Of too many registers, neighbours share a row; the last, which holds the ancillas, keeps its own.
func rowStarts(p *qasm.Program) []circuit.Qubit {
	var starts []circuit.Qubit
	for first, r := range p.Spans() {
		if r.Size > 0 {
			starts = append(starts, first)
		}
	}
	if qubits := p.Qubits(); qubits <= maxRows || len(starts) == 1 {
		step := 1
		if qubits > maxRows {
			step = (qubits + soleRows - 1) / soleRows
		}
		starts = starts[:0]
		for q := 0; q < qubits; q += step {
			starts = append(starts, circuit.Qubit(q))
		}
	}
	if len(starts) <= maxRows {
		return starts
	}
	var merged []circuit.Qubit
	last := len(starts) - 1
	for i := 0; i < last; i += (last + maxRows - 2) / (maxRows - 1) {
		merged = append(merged, starts[i])
	}
	return append(merged, starts[last])
}

func busRows(p *qasm.Program, starts []circuit.Qubit) []row {
	rows := make([]row, len(starts))
	for i, from := range starts {
		to := circuit.Qubit(p.Qubits() - 1)
		if i+1 < len(starts) {
			to = starts[i+1] - 1
		}
		rows[i] = row{name: shorten(rangeName(p, from, to), maxLabel), bus: to > from}
	}
	return rows
}

// Package passes takes a formula to an oracle: it orders the passes, tries their alternatives and keeps the cheapest.
package passes

import (
	"time"

	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/ir/netlist"
	"github.com/qsmtc/qsmtc/internal/ir/term"
)

// Objective is what to minimise.
type Objective uint8

// The objectives.
const (
	Balanced Objective = iota // qubits times gates
	Gates
	Qubits
	Depth
	None // run no optimising pass
)

// Options steer Run. The zero value gives a balanced oracle with no window.
type Options struct {
	Objective  Objective
	MaxQubits  int  // a cap on the oracle's qubits plus Reserved; 0 for none
	Reserved   int  // qubits that the program has beside the oracle's
	Window     int  // cones of at most this many inputs may be rebuilt from their truth tables
	Controlled bool // see circuit.Oracle
	CliffordT  bool // count T gates instead of CX, and use no finer angle
	KeepMCX    bool // leave multi-controlled gates whole
}

// Result is an oracle and how it came about.
type Result struct {
	Oracle   *circuit.Oracle
	Terms    *term.Formula    // after rewriting
	Netlist  *netlist.Netlist // as synthesised
	Trace    []Step
	Windowed bool // the whole formula was rebuilt from its truth table
	Pinned   bool // rewriting alone fixed every input bit
	Always   bool // rewriting alone showed that the formula always holds
	Never    bool // rewriting alone showed that it never does
}

// Step is a row of the pass table that --dump passes prints.
type Step struct {
	Pass string
	Time time.Duration // over all alternatives
	Size string        // of the chosen alternative after the pass, such as "31 ANDs"
}

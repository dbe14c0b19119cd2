package qasm

// MaxQubits is the most qubits, and the most classical bits, in a program that is read.
const MaxQubits = 1 << 24

// MaxCalls is the most calls of definitions in a program that is read.
const MaxCalls = 1 << 22

// Further limits on a program that is read, beside circuit.MaxGates.
const (
	maxNesting         = 1000    // of definitions that call definitions
	maxExpressionDepth = 200     // of parentheses, signs and powers
	maxExpressionSize  = 10_000  // operations on parameters in one angle
	maxListLength      = 1 << 16 // angles or modifiers on one gate
	maxOperands        = 1 << 22 // qubits of one gate
	maxStatementTokens = 1 << 18 // handed to the grammar at once
	maxHeaderLines     = 1 << 23
	maxWork            = 1 << 27 // gates, qubits and operations met while expanding, whether or not a gate results
)

// copyWork is the work of a gate that a modifier rewrites. It is dear, since the gates are then held twice.
const copyWork = 16

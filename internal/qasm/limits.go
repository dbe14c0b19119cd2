package qasm

// MaxQubits is the most qubits, and the most classical bits, in a program that is read.
const MaxQubits = 1 << 24

// Further limits on a program that is read, beside circuit.MaxGates.
const (
	maxNesting         = 1000    // of definitions that call definitions
	maxExpressionDepth = 200     // of parentheses, signs and powers
	maxExpressionSize  = 10_000  // operations on parameters in one angle
	maxListLength      = 1 << 16 // angles or modifiers on one gate
	maxStatementTokens = 1 << 23 // in a statement other than a gate
	maxHeaderLines     = 1 << 23
	maxWork            = 1 << 28 // gates, qubits and operations met while expanding, whether or not a gate results
)

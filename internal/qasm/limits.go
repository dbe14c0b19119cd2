package qasm

// Limits on a program that is read, beside circuit.MaxGates.
const (
	MaxQubits       = 1 << 24 // and as many classical bits
	maxNesting      = 1000    // definitions that call definitions
	maxParentheses  = 200     // depth of an angle expression
	maxTokens       = 1 << 16 // in one statement, not counting its list of qubits
	maxOperands     = 1 << 28 // qubits named by all gates together, after expansion
	maxExpansionJob = 1 << 30 // steps taken to expand definitions, whether or not they yield a gate
)

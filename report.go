package qsmtc

import "math/big"

// Report describes a compiled program. Its JSON is what --report writes.
type Report struct {
	Variables []Variable `json:"variables"`
	Inputs    int        `json:"inputs"`   // all search qubits, with the atoms and the pad
	Ancillas  int        `json:"ancillas"` // qubits that start and end at 0
	Cost
	Verified   Level           `json:"verified"`
	Solutions  *big.Int        `json:"solutions,omitempty"`  // of the formula as written; nil if not known
	Iterations *int            `json:"iterations,omitempty"` // of a search
	Success    *float64        `json:"success,omitempty"`    // the chance that a search ends on a marked state, if known
	Assertions []AssertionCost `json:"assertions"`
}

// Variable is a variable of the formula, and where a program holds it.
type Variable struct {
	Name   string `json:"name"`
	Width  int    `json:"width"`  // 1 for a Bool
	Qubits []*int `json:"qubits"` // from the least significant bit; nil for a bit that [Options.Reduce] left out
}

// Cost is what a whole program takes, with every gate expanded to gates on one and two qubits.
type Cost struct {
	Qubits    int `json:"qubits"`
	CX        int `json:"cx"` // CZ counts too
	T         int `json:"t"`
	Toffoli   int `json:"toffoli"`   // counted before they are expanded
	Rotations int `json:"rotations"` // angles finer than T
	Depth     int `json:"depth"`
	CXDepth   int `json:"cx_depth"`
}

// AssertionCost is the gates of a program that serve one assertion. Work that several share goes to one of them.
type AssertionCost struct {
	Assertion int    `json:"assertion"` // from 1; 0 for the gates that serve none in particular
	Text      string `json:"text"`      // the assertion, shortened
	CX        int    `json:"cx"`
	T         int    `json:"t"`
	Toffoli   int    `json:"toffoli"`
}

package settings

import (
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// The levels. The first is the default, and is never a result.
const (
	VerifyAuto       circuit.Level = "auto"       // the strongest check that is quick
	VerifyExhaustive circuit.Level = "exhaustive" // run on every input
	VerifyProved     circuit.Level = "proved"     // shown for every input; as a demand, an exhaustive run meets it too
	VerifySampled    circuit.Level = "sampled"    // run on models, near misses and random inputs
	VerifyOff        circuit.Level = "off"
)

// VerifyOwn is VerifyAuto for a program that was just compiled. A failed proof is then no sign of a fault, so no time is
// spent on a hunt for one. No flag gives it.
const VerifyOwn circuit.Level = "auto, of a program just compiled"

// The kinds of program. The first is the default.
const (
	EmitPhase   circuit.Emit = "phase"   // an oracle that negates the solutions
	EmitBitflip circuit.Emit = "bitflip" // an oracle that XORs the formula's value onto one qubit
	EmitGrover  circuit.Emit = "grover"  // a whole search
	EmitCount   circuit.Emit = "count"   // a whole quantum-counting program
)

// The gate sets. The first is the default.
const (
	GatesToffoli   circuit.GateSet = "toffoli"    // stdgates.inc, and short definitions
	GatesCX        circuit.GateSet = "cx"         // cx and one-qubit gates
	GatesCliffordT circuit.GateSet = "clifford+t" // h s sdg t tdg x z cx cz
	GatesIBM       circuit.GateSet = "ibm"        // cz rz sx x
	GatesMCX       circuit.GateSet = "mcx"        // multi-controlled gates left whole
	GatesBraket    circuit.GateSet = "braket"     // as GatesCX, under Amazon Braket's names
)

// The objectives. The first is the default, but for [ConstructionPaper], where it is the last.
const (
	OptimizeBalanced circuit.Objective = "balanced" // qubits times gates
	OptimizeGates    circuit.Objective = "gates"
	OptimizeQubits   circuit.Objective = "qubits"
	OptimizeDepth    circuit.Objective = "depth"
	OptimizeNone     circuit.Objective = "none"
)

// The first is the default.
const (
	PresolveOn  circuit.Presolve = "on"
	PresolveOff circuit.Presolve = "off" // every operator is evaluated forward, no assertion is assumed, and the window is 0
)

// The ways. The first is the default.
const (
	UncomputeUnitary  circuit.Uncomputation = "unitary"  // by the inverse gates
	UncomputeMeasured circuit.Uncomputation = "measured" // an AND by a measurement and a Clifford gate under its outcome, with no T gate
)

// The constructions. The first is the default.
const (
	ConstructionOptimized circuit.Construction = "optimized"
	ConstructionPaper     circuit.Construction = "paper" // that of Lin, Chen, Wang and Chen, block for block
)

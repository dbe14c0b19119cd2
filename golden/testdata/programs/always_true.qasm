OPENQASM 3.0;
include "stdgates.inc";

// qsmtc format 1:
// formula: always_true.smt2
// cost: qubits 1, cx 0, t 0, toffoli 0, rotations 0, depth 4, cx_depth 0

qubit[1] anc;

// phase
x anc[0];
z anc[0];
x anc[0];
z anc[0];

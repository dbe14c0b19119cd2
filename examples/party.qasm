OPENQASM 3.0;
include "stdgates.inc";

// qsmtc format 1:
// formula: party.smt2
// variable: "ann" Bool in v_ann
// variable: "bob" Bool in v_bob
// variable: "cat" Bool in v_cat
// variable: "dan" Bool in v_dan
// cost: qubits 4, cx 12, t 7, toffoli 1, rotations 0, depth 18, cx_depth 11
// window: the whole formula was rebuilt from its truth table

qubit[1] v_ann;
qubit[1] v_bob;
qubit[1] v_cat;
qubit[1] v_dan;

// compute
cx v_bob[0], v_ann[0];
cx v_cat[0], v_bob[0];
cx v_dan[0], v_cat[0];

// phase
h v_cat[0];
ccx v_ann[0], v_bob[0], v_cat[0];
h v_cat[0];

// uncompute
cx v_dan[0], v_cat[0];
cx v_cat[0], v_bob[0];
cx v_bob[0], v_ann[0];

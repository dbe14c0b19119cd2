OPENQASM 3.0;
include "stdgates.inc";

// qsmtc format 1: --reduce
// formula: reduced.smt2
// variable: "a" (_ BitVec 3) in v_a
// variable: "b" (_ BitVec 3) in v_b
// variable: "sum" (_ BitVec 3)
// variable: "never read" Bool
// cost: qubits 5, cx 13, t 8, toffoli 2, rotations 0, depth 24, cx_depth 12
// reduction: a[0:0] = #b1
// reduction: %1 = add a b
// reduction: sum = %1
// reduction: free @3

gate rtof a, b, c {
  h c;
  t c;
  cx b, c;
  tdg c;
  cx a, c;
  t c;
  cx b, c;
  tdg c;
  h c;
}

qubit[2] v_a;
qubit[3] v_b;

// compute, assertion 1: (bvult sum a)
cx v_b[1], v_a[0];
cx v_b[1], v_b[0];
rtof v_a[0], v_b[0], v_b[1];

// phase, assertion 1: (bvult sum a)
cz v_a[1], v_b[2];
cz v_a[1], v_b[1];
cz v_b[1], v_b[2];

// uncompute, assertion 1: (bvult sum a)
rtof v_a[0], v_b[0], v_b[1];
cx v_b[1], v_b[0];
cx v_b[1], v_a[0];

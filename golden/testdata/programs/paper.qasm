OPENQASM 3.0;
include "stdgates.inc";

// qsmtc format 1: --construction paper
// formula: paper.smt2
// variable: "a" (_ BitVec 2) in v_a
// variable: "b" (_ BitVec 2) in v_b
// cost: qubits 21, cx 178, t 198, toffoli 30, rotations 0, depth 187, cx_depth 93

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
qubit[2] v_b;
qubit[2] atoms;
qubit[15] anc;

// compute, assertion 1: SAT circuit 1: (or (bvult a b) (= a #b11))
x atoms[0];
x atoms[1];
ccx atoms[0], atoms[1], anc[0];
x anc[0];
x atoms[0];
x atoms[1];
// compute, assertion 1: comparator 1
x v_b[0];
ccx v_a[0], v_b[0], anc[1];
x v_b[0];
x v_a[0];
ccx v_a[0], v_b[0], anc[2];
x v_a[0];
x v_b[1];
ccx v_a[1], v_b[1], anc[3];
x v_b[1];
x v_a[1];
ccx v_a[1], v_b[1], anc[4];
x v_a[1];
x anc[3];
x anc[4];
ccx anc[3], anc[4], anc[5];
x anc[3];
x anc[4];
ccx anc[1], anc[5], anc[3];
ccx anc[2], anc[5], anc[4];
// compute, assertion 1: atom circuit 1: <
cx anc[4], anc[6];
// compute, assertion 1: comparator 2
x v_a[0];
cx v_a[0], anc[8];
x v_a[0];
x v_a[1];
cx v_a[1], anc[10];
x v_a[1];
x anc[9];
x anc[10];
ccx anc[9], anc[10], anc[11];
x anc[9];
x anc[10];
ccx anc[7], anc[11], anc[9];
ccx anc[8], anc[11], anc[10];
// compute, assertion 1: atom circuit 2: =
x anc[9];
x anc[10];
ccx anc[9], anc[10], anc[12];
x anc[9];
x anc[10];
// compute: consistency extractor
cx anc[6], atoms[0];
x atoms[0];
cx anc[12], atoms[1];
x atoms[1];

// phase: solution inverter
rtof atoms[1], anc[0], anc[14];
ccx atoms[0], anc[14], anc[13];
rtof atoms[1], anc[0], anc[14];
z anc[13];
rtof atoms[1], anc[0], anc[14];
ccx atoms[0], anc[14], anc[13];
rtof atoms[1], anc[0], anc[14];

// uncompute: consistency extractor
x atoms[1];
cx anc[12], atoms[1];
x atoms[0];
cx anc[6], atoms[0];
// uncompute, assertion 1: atom circuit 2: =
x anc[10];
x anc[9];
ccx anc[9], anc[10], anc[12];
x anc[10];
x anc[9];
// uncompute, assertion 1: comparator 2
ccx anc[8], anc[11], anc[10];
ccx anc[7], anc[11], anc[9];
x anc[10];
x anc[9];
ccx anc[9], anc[10], anc[11];
x anc[10];
x anc[9];
x v_a[1];
cx v_a[1], anc[10];
x v_a[1];
x v_a[0];
cx v_a[0], anc[8];
x v_a[0];
// uncompute, assertion 1: atom circuit 1: <
cx anc[4], anc[6];
// uncompute, assertion 1: comparator 1
ccx anc[2], anc[5], anc[4];
ccx anc[1], anc[5], anc[3];
x anc[4];
x anc[3];
ccx anc[3], anc[4], anc[5];
x anc[4];
x anc[3];
x v_a[1];
ccx v_a[1], v_b[1], anc[4];
x v_a[1];
x v_b[1];
ccx v_a[1], v_b[1], anc[3];
x v_b[1];
x v_a[0];
ccx v_a[0], v_b[0], anc[2];
x v_a[0];
x v_b[0];
ccx v_a[0], v_b[0], anc[1];
x v_b[0];
// uncompute, assertion 1: SAT circuit 1: (or (bvult a b) (= a #b11))
x atoms[1];
x atoms[0];
x anc[0];
ccx atoms[0], atoms[1], anc[0];
x atoms[1];
x atoms[0];

OPENQASM 2.0;
include "qelib1.inc";

// qsmtc format 1: --qasm 2 --window 0
// formula: sum_qasm2.smt2
// variable: "a" (_ BitVec 3) in v_a
// variable: "b" (_ BitVec 3) in v_b
// cost: qubits 7, cx 32, t 31, toffoli 7, rotations 0, depth 64, cx_depth 31

gate rtof3 a, b, c, d {
  h d;
  t d;
  cx c, d;
  tdg d;
  h d;
  cx a, d;
  t d;
  cx b, d;
  tdg d;
  cx a, d;
  t d;
  cx b, d;
  tdg d;
  h d;
  t d;
  cx c, d;
  tdg d;
  h d;
}

gate rtof3_dg a, b, c, d {
  h d;
  t d;
  cx c, d;
  tdg d;
  h d;
  t d;
  cx b, d;
  tdg d;
  cx a, d;
  t d;
  cx b, d;
  tdg d;
  cx a, d;
  h d;
  t d;
  cx c, d;
  tdg d;
  h d;
}

qreg v_a[3];
qreg v_b[3];
qreg anc[1];

// compute, assertion 1: (= (bvadd a b) #b101)
cx v_a[1], v_b[1];
x v_b[1];
h anc[0];
t anc[0];
cx v_b[1], anc[0];
tdg anc[0];
cx v_a[0], anc[0];
cx v_b[0], anc[0];
t anc[0];
cx v_b[1], anc[0];
tdg anc[0];
h anc[0];
// compute, assertion 2: (distinct a #b000)
x v_a[2];
x v_a[0];
x v_a[1];
rtof3 v_a[0], v_a[2], v_a[1], v_b[1];
// compute
cx v_a[1], v_b[2];
cx v_a[2], v_b[2];

// phase
h v_b[1];
ccx v_b[2], anc[0], v_b[1];
h v_b[1];

// uncompute
cx v_a[2], v_b[2];
cx v_a[1], v_b[2];
// uncompute, assertion 2: (distinct a #b000)
rtof3_dg v_a[0], v_a[2], v_a[1], v_b[1];
x v_a[1];
x v_a[0];
x v_a[2];
// uncompute, assertion 1: (= (bvadd a b) #b101)
h anc[0];
t anc[0];
cx v_b[1], anc[0];
tdg anc[0];
cx v_b[0], anc[0];
cx v_a[0], anc[0];
t anc[0];
cx v_b[1], anc[0];
tdg anc[0];
h anc[0];
x v_b[1];
cx v_a[1], v_b[1];

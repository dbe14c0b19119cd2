OPENQASM 3.0;
include "stdgates.inc";

// qsmtc format 1:
// formula: factors.smt2
// variable: "p" (_ BitVec 4) in v_p
// variable: "q" (_ BitVec 4) in v_q
// cost: qubits 9, cx 36, t 47, toffoli 11, rotations 0, depth 82, cx_depth 32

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

qubit[4] v_p;
qubit[4] v_q;
qubit[1] anc;

// compute, assertion 1: (= (bvmul ((_ zero_extend 4) p) ((_ zero_extend 4) q)) (_ bv143 8))
x v_p[2];
rtof3 v_p[2], v_p[3], v_q[3], anc[0];
rtof v_p[1], v_q[2], v_p[3];
x v_p[3];
x v_q[1];
rtof3 v_p[3], v_q[1], v_q[0], v_q[3];
// compute
x v_q[3];

// phase
h v_p[0];
ccx anc[0], v_q[3], v_p[0];
h v_p[0];

// uncompute
x v_q[3];
// uncompute, assertion 1: (= (bvmul ((_ zero_extend 4) p) ((_ zero_extend 4) q)) (_ bv143 8))
rtof3_dg v_p[3], v_q[1], v_q[0], v_q[3];
x v_q[1];
x v_p[3];
rtof v_p[1], v_q[2], v_p[3];
rtof3_dg v_p[2], v_p[3], v_q[3], anc[0];
x v_p[2];

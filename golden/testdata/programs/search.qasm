OPENQASM 3.0;
include "stdgates.inc";

// qsmtc format 1: --emit grover
// formula: search.smt2
// variable: "p" Bool in v_p
// variable: "q" Bool in v_q
// variable: "r" Bool in v_r
// cost: qubits 3, cx 8, t 7, toffoli 1, rotations 0, depth 19, cx_depth 8
// iterations: 1
// solutions: 2
// solutions from: counted classically
// success: 1

gate oracle q_p_0, q_q_0, q_r_0 {
  // phase
  cz q_p_0, q_q_0;
  cz q_r_0, q_q_0;
  z q_q_0;
}

gate diffuser q_p_0, q_q_0, q_r_0 {
  h q_r_0;
  h q_q_0;
  h q_p_0;
  x q_p_0;
  x q_q_0;
  x q_r_0;
  h q_r_0;
  ccx q_p_0, q_q_0, q_r_0;
  h q_r_0;
  x q_p_0;
  x q_q_0;
  x q_r_0;
  h q_p_0;
  h q_q_0;
  h q_r_0;
}

qubit[1] v_p;
qubit[1] v_q;
qubit[1] v_r;
bit[3] meas;

// prepare
h v_p[0];
h v_q[0];
h v_r[0];

oracle v_p[0], v_q[0], v_r[0];
diffuser v_p[0], v_q[0], v_r[0];

meas[0] = measure v_p[0];
meas[1] = measure v_q[0];
meas[2] = measure v_r[0];

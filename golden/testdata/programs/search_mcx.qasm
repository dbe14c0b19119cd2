OPENQASM 3.0;
include "stdgates.inc";

// qsmtc format 1: --emit grover --gates mcx --pad 2
// formula: search_mcx.smt2
// variable: "p" Bool in v_p
// variable: "q" Bool in v_q
// variable: "r" Bool in v_r
// cost: qubits 5, cx 96, t 114, toffoli 24, rotations 0, depth 223, cx_depth 96
// iterations: 3
// solutions: 2
// solutions from: counted classically
// success: 0.961319

gate oracle q_p_0, q_q_0, q_r_0, pad_0, pad_1 {
  // compute
  cx q_r_0, q_p_0;
  x pad_1;
  x pad_0;
  x q_p_0;

  // phase
  ctrl(3) @ z pad_1, pad_0, q_p_0, q_q_0;

  // uncompute
  x q_p_0;
  x pad_0;
  x pad_1;
  cx q_r_0, q_p_0;
}

gate diffuser q_p_0, q_q_0, q_r_0, pad_0, pad_1 {
  h pad_1;
  h pad_0;
  h q_r_0;
  h q_q_0;
  h q_p_0;
  x q_p_0;
  x q_q_0;
  x q_r_0;
  x pad_0;
  x pad_1;
  ctrl(4) @ z q_p_0, q_q_0, q_r_0, pad_0, pad_1;
  x q_p_0;
  x q_q_0;
  x q_r_0;
  x pad_0;
  x pad_1;
  h q_p_0;
  h q_q_0;
  h q_r_0;
  h pad_0;
  h pad_1;
}

qubit[1] v_p;
qubit[1] v_q;
qubit[1] v_r;
qubit[2] pad;
bit[5] meas;

// prepare
h v_p[0];
h v_q[0];
h v_r[0];
h pad[0];
h pad[1];

oracle v_p[0], v_q[0], v_r[0], pad[0], pad[1];
diffuser v_p[0], v_q[0], v_r[0], pad[0], pad[1];
oracle v_p[0], v_q[0], v_r[0], pad[0], pad[1];
diffuser v_p[0], v_q[0], v_r[0], pad[0], pad[1];
oracle v_p[0], v_q[0], v_r[0], pad[0], pad[1];
diffuser v_p[0], v_q[0], v_r[0], pad[0], pad[1];

meas[0] = measure v_p[0];
meas[1] = measure v_q[0];
meas[2] = measure v_r[0];
meas[3] = measure pad[0];
meas[4] = measure pad[1];

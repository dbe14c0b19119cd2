; flags: --max-qubits 4
(declare-const a (_ BitVec 3))
(declare-const b (_ BitVec 3))
(assert (bvult a b))

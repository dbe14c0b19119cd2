(declare-const a (_ BitVec 3))
(declare-const b (_ BitVec 3))
(assert (forall ((x (_ BitVec 3))) (bvule a x)))

(declare-const a (_ BitVec 3))
(declare-const b (_ BitVec 3))
(assert (= a 5))

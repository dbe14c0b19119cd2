; flags: --construction paper
(declare-const a (_ BitVec 2))
(declare-const b (_ BitVec 2))
(assert (or (bvult a b) (= a #b11)))

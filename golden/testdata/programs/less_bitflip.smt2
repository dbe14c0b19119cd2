; flags: --emit bitflip
(declare-const a (_ BitVec 3))
(declare-const b (_ BitVec 3))
(assert (bvult a b))

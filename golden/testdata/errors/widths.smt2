(declare-const a (_ BitVec 8))
(assert (= (bvadd a #x1) a))

(declare-const total (_ BitVec 8))
(assert (= totl #x00))

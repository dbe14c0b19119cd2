; The bug in binary search: for which bounds does (low + high) / 2 fall below low?
(set-logic QF_BV)
(declare-const low (_ BitVec 4))
(declare-const high (_ BitVec 4))
(assert (bvule low high))
(assert (bvult (bvlshr (bvadd low high) #x1) low))
(check-sat)
(get-model)

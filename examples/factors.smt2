; Which two 4-bit numbers multiply to 143? The product is widened so that it cannot wrap around.
(set-logic QF_BV)
(declare-const p (_ BitVec 4))
(declare-const q (_ BitVec 4))
(assert (= (bvmul ((_ zero_extend 4) p) ((_ zero_extend 4) q)) (_ bv143 8)))
(assert (bvule p q))
(check-sat)
(get-model)

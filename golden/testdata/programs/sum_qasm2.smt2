; flags: --qasm 2 --window 0
(declare-const a (_ BitVec 3))
(declare-const b (_ BitVec 3))
(assert (= (bvadd a b) #b101))
(assert (distinct a #b000))

; flags: --reduce
(declare-const a (_ BitVec 3))
(declare-const b (_ BitVec 3))
(declare-const sum (_ BitVec 3))
(declare-const |never read| Bool)
(assert (= ((_ extract 0 0) a) #b1))
(assert (= sum (bvadd a b)))
(assert (bvult sum a))

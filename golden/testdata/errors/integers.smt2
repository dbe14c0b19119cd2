(declare-const n Int)
(assert (> n 2))

; flags: --emit count --precision 3
(declare-const p Bool)
(declare-const q Bool)
(declare-const r Bool)
(assert (or p q))
(assert (xor p q r))
(assert (=> p r))

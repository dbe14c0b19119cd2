; flags: --emit grover --gates mcx --pad 2
(declare-const p Bool)
(declare-const q Bool)
(declare-const r Bool)
(assert (or p q))
(assert (xor p q r))
(assert (=> p r))

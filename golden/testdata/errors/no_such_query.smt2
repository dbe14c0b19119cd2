; flags: --query 3
(check-sat)
(check-sat)

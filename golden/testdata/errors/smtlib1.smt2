(benchmark old :logic QF_BV :extrafuns ((a BitVec[4])) :formula (= a bv1[4]))

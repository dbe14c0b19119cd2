(declare-const a (_ BitVec 100000))

package qsmtc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qsmtc/qsmtc"
)

func ExampleCompile() {
	factors := qsmtc.File{Name: "factors.smt2", Data: []byte(`
		(declare-const p (_ BitVec 4))
		(declare-const q (_ BitVec 4))
		(assert (= (bvmul ((_ zero_extend 4) p) ((_ zero_extend 4) q)) (_ bv143 8)))`)}

	result, err := qsmtc.Compile(context.Background(), factors, qsmtc.Options{Emit: qsmtc.EmitGrover})
	if err != nil {
		log.Fatal(err)
	}
	r := result.Report
	fmt.Printf("%.13s\n", result.Program)
	fmt.Printf("%v solutions, %d rounds, %.1f%% success, %s\n", r.Solutions, *r.Iterations, 100**r.Success, r.Verified)
	// Output:
	// OPENQASM 3.0;
	// 2 solutions, 8 rounds, 99.6% success, exhaustive
}

func ExampleVerify() {
	both := qsmtc.File{Name: "both.smt2", Data: []byte(`(declare-const p Bool) (declare-const q Bool) (assert (and p q))`)}
	mistaken := qsmtc.File{Name: "both.qasm", Data: []byte(`OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; z q[0];`)}

	verdict, err := qsmtc.Verify(context.Background(), both, mistaken, qsmtc.VerifyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.OK, "at", verdict.Counterexample)
	// Output: false at p = true, q = false
}

func ExampleDiff() {
	below := func(bound string) qsmtc.File {
		formula := qsmtc.File{Data: []byte("(declare-const a (_ BitVec 8)) (assert (bvult a " + bound + "))")}
		result, err := qsmtc.Compile(context.Background(), formula, qsmtc.Options{})
		if err != nil {
			log.Fatal(err)
		}
		return qsmtc.File{Data: result.Program}
	}

	d, err := qsmtc.Diff(context.Background(), below("#x2a"), below("#x2b"), qsmtc.DiffOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Same, d.OnlyNew.Count, d.OnlyNew.Examples[0])
	// Output: false 1 a = #b00101010
}

func ExampleKindOf() {
	_, err := qsmtc.Compile(context.Background(), qsmtc.File{Name: "typo.smt2", Data: []byte("(assert flase)")}, qsmtc.Options{})
	fmt.Println(qsmtc.KindOf(err) == qsmtc.KindInput)
	// Output: true
}

// Package bench times the verifier in process for `make bench`, so that start-up is left out.
package bench

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc"
)

var oracles = flag.String("oracles", "", "a `FOLDER` of FORMULA.MAKER.qasm files, each an oracle for that example formula")

// BenchmarkVerifyFiles includes reading both texts.
func BenchmarkVerifyFiles(b *testing.B) {
	paths, err := filepath.Glob(filepath.Join(*oracles, "*.qasm"))
	if err != nil || len(paths) == 0 {
		b.Skip("needs -oracles")
	}
	for _, path := range paths {
		stem := strings.TrimSuffix(filepath.Base(path), ".qasm")
		name, _, _ := strings.Cut(stem, ".")
		formula, oracle := read(b, filepath.Join("..", "examples", "formulas", name+".smt2")), read(b, path)
		b.Run(stem, func(b *testing.B) {
			for b.Loop() {
				verdict, err := qsmtc.Verify(b.Context(), formula, oracle, qsmtc.VerifyOptions{Verify: qsmtc.VerifyExhaustive})
				if err != nil || !verdict.OK {
					b.Fatalf("verdict %+v, error %v", verdict, err)
				}
			}
		})
	}
}

func read(b *testing.B, path string) qsmtc.File {
	data, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	return qsmtc.File{Name: path, Data: data}
}

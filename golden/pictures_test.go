package golden

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/sebdah/goldie/v2"
)

func TestPicturesAreUpToDate(t *testing.T) {
	for name, arguments := range map[string]string{
		"oracle": "examples/formulas/less4.smt2",
		"paper":  "examples/formulas/paper_eval.smt2 --construction paper --emit grover --pad 1",
	} {
		drawn := filepath.Join(t.TempDir(), name+".svg")
		shell(t, "..", "qsmtc -q "+arguments+" | qsmtc draw - -o '"+drawn+"'")
		picture, err := os.ReadFile(drawn)
		must(t, err)
		goldie.New(t, goldie.WithFixtureDir("../docs"), goldie.WithNameSuffix(".svg")).Assert(t, name, picture)
	}
}

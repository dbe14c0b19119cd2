package golden

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/internal/formulatest"
)

// An input gives the flags that it is compiled with in a comment.
var flagsComment = regexp.MustCompile(`(?m)^[;c] flags: (.*)$`)

// pin compares what the command prints for each formula in a folder of testdata with the file of the same stem.
func pin(t *testing.T, folder, extension, commandFormat string) {
	folder = filepath.Join("testdata", folder)
	entries, err := os.ReadDir(folder)
	must(t, err)
	var inputs, pinned []string
	for _, entry := range entries {
		name := entry.Name()
		stem := strings.TrimSuffix(name, filepath.Ext(name))
		if filepath.Ext(name) == extension {
			pinned = append(pinned, stem)
			continue
		}
		inputs = append(inputs, stem)
		t.Run(stem, func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(filepath.Join(folder, name))
			must(t, err)
			if flags := flagsComment.FindSubmatch(text); flags != nil {
				name += " " + string(flags[1])
			}
			output := shell(t, folder, fmt.Sprintf(commandFormat, name))
			goldie.New(t, goldie.WithFixtureDir(folder), goldie.WithNameSuffix(extension)).Assert(t, stem, []byte(output))
		})
	}
	for _, stem := range pinned {
		if !slices.Contains(inputs, stem) {
			t.Errorf("%s%s has no input", filepath.Join(folder, stem), extension)
		}
	}
}

func TestPrograms(t *testing.T) { pin(t, "programs", ".qasm", "qsmtc -q %s") }

func TestErrors(t *testing.T) { pin(t, "errors", ".txt", `qsmtc %s && exit 1 || echo "exit $?"`) }

func TestExamplesAreUpToDate(t *testing.T) {
	if updating() {
		shell(t, "..", "qsmtc examples/*.smt2 -o examples/")
	}
	shell(t, "..", "qsmtc --check examples/*.smt2 -o examples/")
	shell(t, "../examples", `for program in *.qasm; do ls "${program%.qasm}.smt2" || exit; done`)
}

// TestCosts pins every cost exactly, so that a gain or a loss shows in review.
func TestCosts(t *testing.T) {
	objectives := []qsmtc.Objective{qsmtc.OptimizeBalanced, qsmtc.OptimizeGates, qsmtc.OptimizeQubits, qsmtc.OptimizeDepth, qsmtc.OptimizeNone}
	names := formulatest.Names(t)
	rows := make([]string, len(names))
	t.Run("compile", func(t *testing.T) {
		for i, name := range names {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				text, err := os.ReadFile(formulatest.Path(t, name))
				must(t, err)
				for _, objective := range objectives {
					result, err := qsmtc.Compile(t.Context(), qsmtc.File{Data: text}, qsmtc.Options{Optimize: objective, Verify: qsmtc.VerifyOff})
					must(t, err)
					r := result.Report
					rows[i] += fmt.Sprintf("%-14s %-9s %6d %6d %6d %9d %8d\n", name, objective, r.Qubits, r.CX, r.T, r.Rotations, r.CXDepth)
				}
			})
		}
	})
	table := "formula        objective qubits     cx      t rotations cx_depth\n\n" + strings.Join(rows, "\n")
	goldie.New(t, goldie.WithNameSuffix(".txt")).Assert(t, "costs", []byte(table))
}

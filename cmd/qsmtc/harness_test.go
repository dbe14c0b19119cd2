package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// outcome is all that a run shows.
type outcome struct {
	code           int
	stdout, stderr string
}

func qsmtcRun(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	code := run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

// expect runs a command line, split at spaces, and checks its exit code and that it prints each of the texts.
func expect(t *testing.T, code int, line string, texts ...string) outcome {
	t.Helper()
	got := qsmtcRun(t, "", strings.Fields(line)...)
	if got.code != code {
		t.Fatalf("qsmtc %s: exit %d, want %d\n%.2000s%s", line, got.code, code, got.stdout, got.stderr)
	}
	for _, text := range texts {
		if !strings.Contains(got.stdout+got.stderr, text) {
			t.Errorf("qsmtc %s does not print %q:\n%.2000s%s", line, text, got.stdout, got.stderr)
		}
	}
	return got
}

// Formulas that are in every sandbox.
const (
	lessFormula  = "(declare-const a (_ BitVec 3))\n(declare-const b (_ BitVec 3))\n(assert (bvult a b))\n(check-sat)\n"
	sevenFormula = "(declare-const a (_ BitVec 4))\n(declare-const b (_ BitVec 4))\n(assert (= (bvadd a b) #x7))\n(assert (bvult a b))\n"
)

// sandbox moves the test to a folder of its own, with less.smt2, seven.smt2 and bad.smt2 in it.
func sandbox(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	save(t, "less.smt2", lessFormula)
	save(t, "seven.smt2", sevenFormula)
	save(t, "bad.smt2", "(assert nonsense)\n")
}

func save(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

func load(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

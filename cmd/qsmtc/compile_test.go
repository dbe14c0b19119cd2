package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc/internal/source"
)

func TestResultsAndSummariesKeepToTheirStreams(t *testing.T) {
	sandbox(t)
	printed := expect(t, 0, "less.smt2", "less.smt2: phase oracle", "solutions  28 of 64", "verified   exhaustive: all 64 inputs")
	if !strings.HasPrefix(printed.stdout, "OPENQASM 3.0;") || strings.Contains(printed.stdout, "verified") {
		t.Errorf("standard output is\n%s", printed.stdout)
	}
	for _, line := range []string{"-q less.smt2", "compile less.smt2 -qo -", "less.smt2 -q -o /dev/stdout"} {
		if got := expect(t, 0, line); got != (outcome{stdout: printed.stdout}) {
			t.Errorf("%s gives %+v", line, got)
		}
	}
	if got := expect(t, 0, "less.smt2 -q -o less.qasm"); got != (outcome{}) || load(t, "less.qasm") != printed.stdout {
		t.Errorf("with -o: %+v", got)
	}
	if piped := qsmtcRun(t, lessFormula, "-"); strings.Replace(piped.stdout, stdinName, "less.smt2", 1) != printed.stdout {
		t.Errorf("from standard input: %+v", piped)
	}
	if got := qsmtcRun(t, printed.stdout, "verify", "less.smt2", "-"); got != (outcome{stdout: "ok (exhaustive: all 64 inputs)\n"}) {
		t.Errorf("verify gives %+v", got)
	}
}

func TestVerifySaysWhatIsWrong(t *testing.T) {
	sandbox(t)
	save(t, "atmost.smt2", strings.Replace(lessFormula, "bvult", "bvule", 1))
	expect(t, 0, "less.smt2 -o .")
	expect(t, 1, "verify atmost.smt2 less.qasm -q", "wrong sign", "counterexample: a = #b000, b = #b000\n")
	expect(t, 2, "verify less.qasm less.smt2", "swapped")
	expect(t, 2, "verify less.smt2 less.qasm --verify off", "nothing to do")
}

func TestSeveralFormulasGoToAFolder(t *testing.T) {
	sandbox(t)
	got := expect(t, 0, "seven.smt2 less.smt2 -o new/oracles/ --report new/reports/")
	if first, second := strings.Index(got.stderr, "seven.qasm"), strings.Index(got.stderr, "less.qasm"); first < 0 || second < first {
		t.Errorf("the summaries are out of order:\n%s", got.stderr)
	}
	expect(t, 0, "verify seven.smt2 new/oracles/seven.qasm")
	var report struct{ Inputs, Solutions int }
	must(t, json.Unmarshal([]byte(load(t, "new/reports/less.json")), &report))
	if report.Inputs != 6 || report.Solutions != 28 {
		t.Errorf("the report has %+v", report)
	}
	expect(t, 0, "less.smt2 -o new")
	expect(t, 0, "verify less.smt2 new/less.qasm")
}

func TestFailedRunWritesNothing(t *testing.T) {
	sandbox(t)
	save(t, "out/less.qasm", "old")
	save(t, "unsat.smt2", lessFormula+"(assert (= a b))(check-sat)")
	expect(t, 2, "bad.smt2 -o out/less.qasm", "bad.smt2:1:9: error:")
	expect(t, 2, "less.smt2 bad.smt2 seven.smt2 -o out/", "nothing was written: 1 of 3 formulas failed")
	expect(t, 2, "less.smt2 -o out/ --report nowhere/less.json")
	expect(t, 1, "unsat.smt2 --query 2 --emit grover -o out/less.qasm", "unsat")
	expect(t, 3, "less.smt2 seven.smt2 --max-qubits 7 -o out/", "seven.smt2: error:")
	expect(t, 3, "less.smt2 --timeout 1ns -o out/", "--timeout")
	if entries, _ := os.ReadDir("out"); len(entries) != 1 || load(t, "out/less.qasm") != "old" {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestCheck(t *testing.T) {
	sandbox(t)
	const check = "less.smt2 --check seven.smt2 --gates cx -o out/"
	expect(t, 1, "-q "+check, "out/less.qasm is missing", "out/seven.qasm is missing")
	if _, err := os.Stat("out"); err == nil {
		t.Error("--check made the folder")
	}
	expect(t, 0, "less.smt2 seven.smt2 --gates cx -o out/")
	expect(t, 0, check, "all 2 programs are up to date")

	save(t, "less.smt2", strings.ReplaceAll(lessFormula, "3", "5"))
	got := expect(t, 1, check, "out/less.qasm is stale: qubits ", "two-qubit gates ", "refresh it with: qsmtc less.smt2 --gates cx -o out/\n")
	if strings.Contains(got.stderr, "seven") {
		t.Errorf("a current file is named:\n%s", got.stderr)
	}
	expect(t, 2, check+" bad.smt2", "out/less.qasm is stale", "bad.smt2:1:9")

	save(t, "out/less.qasm", "<<<<<<< HEAD\n")
	save(t, "out/seven.qasm", strings.ReplaceAll(load(t, "out/seven.qasm"), "\n", "\r\n"))
	expect(t, 1, check, "cannot be read as a program", "line endings")
}

func TestRefreshCommandIsQuoted(t *testing.T) {
	if got := shellWords("-o", "my oracles/", "it's.smt2", "$HOME"); got != `-o 'my oracles/' 'it'\''s.smt2' '$HOME'` {
		t.Error(got)
	}
}

func TestDump(t *testing.T) {
	sandbox(t)
	for stage, want := range map[string]string{"ast": "declare-const", "terms": "(assert", "netlist": "require", "circuit": "compute:", "passes": "verify"} {
		if got := expect(t, 0, "seven.smt2 --dump "+stage, want); strings.Contains(got.stdout, "OPENQASM") || got.stderr != "" {
			t.Errorf("--dump %s gives %+v", stage, got)
		}
	}
}

func TestSummaryAdvises(t *testing.T) {
	sandbox(t)
	const slow, long = "qiskit.qasm2.load", "too long for today's hardware"
	expect(t, 0, "seven.smt2 --emit grover --pad 6 --gates cx -o x.qasm", slow, long, "--iterations 1, --reduce")
	for _, line := range []string{"less.smt2 --emit grover --iterations 1", "seven.smt2 --pad 400 --qasm 2 --gates cx"} {
		if got := expect(t, 0, line); strings.Contains(got.stderr, slow) || strings.Contains(got.stderr, long) {
			t.Errorf("%s gets needless advice:\n%s", line, got.stderr)
		}
	}
}

func TestOversizedFileIsRefusedUnread(t *testing.T) {
	sandbox(t)
	must(t, os.Truncate("less.smt2", source.MaxBytes+1)) // a hole, which takes no room
	expect(t, 3, "less.smt2", "limit")
}

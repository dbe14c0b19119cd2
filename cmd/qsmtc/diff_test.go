package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestDiff(t *testing.T) {
	sandbox(t)
	save(t, "atmost.smt2", strings.Replace(lessFormula, "bvult", "bvule", 1))
	expect(t, 0, "less.smt2 atmost.smt2 -o .")
	expect(t, 0, "less.smt2 --gates clifford+t --optimize depth --qasm 2 -o other.qasm")

	expect(t, 0, "diff less.qasm other.qasm", "same function (exhaustive: all 64 inputs)", "two-qubit gates")
	expect(t, 0, "diff less.qasm other.qasm --json", `"same": true`, `"old": {`)
	expect(t, 1, "diff less.qasm atmost.qasm", "both mark 28 inputs", "only the new one marks 8 inputs, such as:\n  a = #b000, b = #b000\n")
	expect(t, 1, "diff atmost.qasm less.qasm --markdown", "**different function**", "only the old one", "| qubits |")
	expect(t, 0, "diff less.qasm atmost.qasm --verify off", "not compared")
	expect(t, 1, "diff /dev/null less.qasm", "added")
	expect(t, 1, "diff less.qasm /dev/null", "deleted")
	expect(t, 2, "diff less.qasm less.smt2", "less.smt2")
	expect(t, 2, "diff less.qasm other.qasm --json --markdown", "choose one")
}

func TestDraw(t *testing.T) {
	sandbox(t)
	expect(t, 0, "seven.smt2 -o .")
	for line := range strings.Lines(expect(t, 0, "draw seven.qasm --width 60", "compute").stdout) {
		if len([]rune(line)) > 61 {
			t.Errorf("a line is too wide: %s", line)
		}
	}
	expect(t, 0, "draw seven.qasm -o .")
	expect(t, 0, "draw seven.qasm -o seven.txt --blocks")
	if !strings.Contains(load(t, "seven.svg"), "<svg") || strings.Contains(load(t, "seven.txt"), "<svg") {
		t.Error("the forms are mixed up")
	}
	expect(t, 2, "draw seven.qasm -o seven.png", "SVG")
	expect(t, 2, "draw seven.qasm -o seven.qasm", "both an input and an output")
}

func TestHostileNamesStayText(t *testing.T) {
	for _, name := range []string{"</text><script>*/", "two\nx v_b;", "\x1b[2J`[x](y)\"\u2028"} {
		t.Run(fmt.Sprintf("%q", name), func(t *testing.T) {
			sandbox(t)
			for stem, value := range map[string]string{"old": "#b01", "new": "#b10"} {
				save(t, stem+".smt2", fmt.Sprintf("(declare-const |%s| (_ BitVec 2))(declare-const b Bool)(assert (xor b (= |%[1]s| %s)))", name, value))
			}
			expect(t, 0, "old.smt2 new.smt2 -o . --report .")
			program := load(t, "old.qasm")
			if strings.Contains(program, "*/") || strings.Contains(program, "\nx v_b;") || strings.ContainsFunc(program, func(c rune) bool { return c > '~' || c < ' ' && c != '\n' }) {
				t.Errorf("the name got out in\n%s", program)
			}

			var report struct{ Variables []struct{ Name string } }
			must(t, json.Unmarshal([]byte(load(t, "old.json")), &report))
			var verdict struct{ Counterexample map[string]string }
			must(t, json.Unmarshal([]byte(expect(t, 1, "verify old.smt2 new.qasm --json").stdout), &verdict))
			if report.Variables[0].Name != name || verdict.Counterexample[name] == "" {
				t.Errorf("JSON has %q and %q", report, verdict)
			}

			if markdown := expect(t, 1, "diff old.qasm new.qasm --markdown").stdout; strings.ContainsAny(markdown, "<`\x1b") || strings.Contains(markdown, "\nx v_b") || strings.Contains(markdown, "[x]") {
				t.Errorf("the name got out in\n%s", markdown)
			}
			for line, code := range map[string]int{"diff old.qasm new.qasm": 1, "verify old.smt2 new.qasm": 1, "draw old.qasm": 0} {
				if text := expect(t, code, line).stdout; strings.Contains(text, "\x1b") || strings.Contains(text, "\nx v_b") {
					t.Errorf("the name got out in\n%s", text)
				}
			}

			expect(t, 0, "draw old.qasm -o old.svg")
			for picture := xml.NewDecoder(strings.NewReader(load(t, "old.svg"))); ; {
				token, err := picture.Token()
				if err == io.EOF {
					break
				}
				must(t, err)
				if element, opens := token.(xml.StartElement); opens && element.Name.Local == "script" {
					t.Error("the picture has a script")
				}
			}
		})
	}
}

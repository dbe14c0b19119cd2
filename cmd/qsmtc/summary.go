package main

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/cmd/qsmtc/internal/outfile"
	"github.com/qsmtc/qsmtc/internal/display"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/fault"
)

const (
	// On IBM's devices, after routing, a search's answer is marginal from the first of these and lost from the second.
	marginalCX = 200
	lostCX     = 400

	// Qiskit's qasm3.load reads about this many statements a second.
	qiskitStatementRate = 300
	slowLoadSeconds     = 10

	// The warning about hardware is one note, and two lines of a summary.
	forHardware    = " for today's hardware"
	beforeRemedies = "; try "
)

// summarise says what a job wrote.
func (c *compiler) summarise(j *job) {
	r, name := j.result.Report, j.program.Path
	if outfile.IsStdout(name) || name == os.DevNull {
		name = displayName(j.formula)
	}
	c.say("%s: %s", c.paint(bold, name), c.programKind(r))
	c.say("  qubits     %d: %s", r.Qubits, c.qubitRoles(r))
	c.say("  gates      %s", gateCounts(r.Cost))
	c.say("  depth      %d, or %d in two-qubit gates", r.Depth, r.CXDepth)
	given := ""
	if r.SolutionsFrom == "given" && r.Verified != qsmtc.VerifyExhaustive { // an exhaustive check counts them
		given = " (given, not checked)"
	}
	if r.Solutions != nil {
		c.say("  solutions  %s%s", solutionShare(r), given)
	}
	if r.Success != nil {
		c.say("  success    %.4g%% without noise%s", 100**r.Success, strings.Replace(given, "given", "from the given count", 1))
	}
	if r.Fidelity != nil {
		c.say("  fidelity   about %.2g, by the device's figures", *r.Fidelity)
	}
	c.say("  verified   %s", c.howVerified(r.Verified, j.result.Evidence))
	for _, note := range r.Notes {
		if warning, remedies, advises := strings.Cut(note, beforeRemedies); advises && strings.Contains(warning, forHardware) {
			c.note(warning)
			c.say("         try %s", remedies)
		} else {
			c.note(note)
		}
	}
}

// advice returns the notes that the command adds to those of the compiler.
func (c *compiler) advice(result *qsmtc.Result) []string {
	return slices.Concat(c.adviseOnLoading(result.Program), c.adviseOnHardware(result.Report))
}

func (c *compiler) programKind(r qsmtc.Report) string {
	switch c.options.Emit {
	case qsmtc.EmitBitflip:
		return "bit-flip oracle"
	case qsmtc.EmitGrover:
		return "Grover search of " + english.Count(*r.Iterations, "round")
	case qsmtc.EmitCount:
		return "quantum counting"
	}
	return "phase oracle"
}

func (c *compiler) qubitRoles(r qsmtc.Report) string {
	roles := []string{fmt.Sprintf("%d searched", r.Inputs)}
	switch c.options.Emit {
	case qsmtc.EmitBitflip:
		roles = append(roles, "1 flag")
	case qsmtc.EmitCount:
		roles = append(roles, fmt.Sprintf("%d counting", r.Qubits-r.Inputs-r.Ancillas))
	}
	return strings.Join(append(roles, english.Count(r.Ancillas, "ancilla")), ", ")
}

func gateCounts(cost qsmtc.Cost) string {
	counts := fmt.Sprintf("%d two-qubit, %d T", cost.CX, cost.T)
	if cost.Rotations > 0 {
		counts += ", " + english.Count(cost.Rotations, "finer rotation")
	}
	return counts
}

func costLine(cost qsmtc.Cost) string {
	return fmt.Sprintf("%s, %s and depth %d", english.Count(cost.Qubits, "qubit"), english.Count(cost.CX, "two-qubit gate"), cost.Depth)
}

func solutionShare(r qsmtc.Report) string {
	bits := 0
	for _, v := range r.Variables {
		bits += v.Width
	}
	return display.Magnitude(r.Solutions) + " of " + display.PowerOfTwo(bits)
}

// howVerified puts a level and its evidence in words, green if it covers every input.
func (c *console) howVerified(level qsmtc.Level, evidence string) string {
	colour := green
	if level == qsmtc.VerifySampled || level == qsmtc.VerifyOff {
		colour = yellow
	}
	return strings.TrimSuffix(c.paint(colour, string(level))+": "+evidence, ": ")
}

func (c *compiler) adviseOnLoading(program []byte) []string {
	seconds := bytes.Count(program, []byte(";\n")) / qiskitStatementRate
	if seconds < slowLoadSeconds || c.options.QASM == 2 {
		return nil
	}
	advice := "--qasm 2 with qiskit.qasm2.load"
	if c.options.Gates == qsmtc.GatesMCX {
		advice = "--gates toffoli " + advice
	}
	return []string{fmt.Sprintf("qiskit.qasm3.load takes about %d s to read this; %s is a thousand times faster", seconds, advice)}
}

// adviseOnHardware speaks only of programs: an oracle is not run as it is.
func (c *compiler) adviseOnHardware(r qsmtc.Report) []string {
	marginal, lost := marginalCX, lostCX
	if c.options.Device != "" { // those figures allow for routing, which about doubles the gates
		marginal, lost = 2*marginal, 2*lost
	}
	if c.options.Emit != qsmtc.EmitGrover && c.options.Emit != qsmtc.EmitCount || r.CX < marginal {
		return nil
	}
	var remedies []string
	for _, remedy := range []struct {
		applies bool
		text    string
	}{
		{r.Iterations != nil && *r.Iterations > 1, "--iterations 1"},
		{c.options.Emit == qsmtc.EmitCount, "a lower --precision"},
		{c.options.Construction == qsmtc.ConstructionPaper, "--construction optimized"},
		{!c.options.Reduce, "--reduce"},
		{c.options.Optimize != qsmtc.OptimizeGates, "--optimize gates"},
	} {
		if remedy.applies {
			remedies = append(remedies, remedy.text)
		}
	}
	outlook := "probably too long"
	if r.CX >= lost {
		outlook = "too long"
	}
	noise := fmt.Sprintf(", where noise blurs the answer at %d two-qubit gates and hides it at %d", marginal, lost)
	return []string{fault.Warning + outlook + forHardware + noise + beforeRemedies + alternatives(append(remedies, "a smaller formula"))}
}

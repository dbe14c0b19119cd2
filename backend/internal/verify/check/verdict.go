// Package check holds the words that all checks share: what is demanded of one, and its verdict.
package check

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// Options steer a check. The zero value is the default.
type Options struct {
	Level circuit.Level // that is demanded; not VerifyOff
	Seed  uint64        // of the sampled inputs

	// Witness is the search bits of a known solution, or nil. Bits past its end are 0, as those of a pad are.
	Witness []bool

	// Progress is told how many inputs of a long run are done. Calls do not overlap.
	Progress func(done, total uint64)
}

// Weaker reports whether one level shows less than another. Those that are only demands show nothing.
func Weaker(a, b circuit.Level) bool {
	order := []circuit.Level{settings.VerifySampled, settings.VerifyProved, settings.VerifyExhaustive}
	return slices.Index(order, a) < slices.Index(order, b)
}

// Cause is the way in which a circuit is wrong.
type Cause uint8

// The causes.
const (
	None         Cause = iota
	WrongSign          // it marks a non-solution or misses a solution, by sign or by flag
	DirtyAncilla       // an ancilla does not return to 0
	ChangedInput       // an input qubit does not keep its value
	StrayPhase         // a phase other than a sign, or a global phase where none is allowed
	WrongShape         // a program's preparation, rounds or measurements are not what they must be
)

func (c Cause) String() string {
	return [...]string{"", "wrong sign", "dirty ancilla", "changed input", "stray phase", "wrong program"}[c]
}

// Verdict is the outcome of a check that ran to its end.
type Verdict struct {
	OK    bool
	Level circuit.Level // of the weakest check that a pass rests on
	Kind  circuit.Emit

	Cause          Cause
	Reason         string          // one sentence, which starts with the Cause
	Counterexample term.Assignment // of the formula's variables; nil if no one input is to blame

	Solutions        *big.Int // of the formula, if they were counted
	Samples          int      // the inputs that were run, if Level is Sampled
	SampledSolutions int      // the solutions among them
	Rounds           int      // of a Search or Counting program

	// Deviation is the size of the fault, as an amplitude or in radians, if that is known. Else it is 0.
	Deviation float64

	Notes []string // whole sentences: a global phase, or why no stronger level was reached
}

// Misshapen is the verdict on a program whose fault is in its form, and not on some input.
func Misshapen(format string, args ...any) Verdict {
	return Verdict{Cause: WrongShape, Reason: WrongShape.String() + ": " + fmt.Sprintf(format, args...)}
}

// ErrUnconfirmed is for a fault that a fast simulator found, and that the gates themselves then did not show.
var ErrUnconfirmed = fault.New(fault.Bug, "the verifier's two simulators disagree about this circuit")

// Unpack returns the values of the variables of f, given its search bits.
func Unpack(f *term.Formula, input []bool) term.Assignment {
	return f.Unpack(func(i int) bool { return input[i] })
}

// OneSided reports whether a pass rests on samples that all had the same answer. A circuit that does nothing would
// pass those too, up to a global phase.
func (v Verdict) OneSided() bool {
	return v.Level == settings.VerifySampled && (v.SampledSolutions == 0 || v.SampledSolutions == v.Samples)
}

const unproved, onlySamples = "no proof was found (", "), so only samples were checked"

// UnprovedNote is the note on a pass that fell back to samples.
func UnprovedNote(why string) string { return unproved + why + onlySamples }

// AndUnproved returns a clause that says why no proof was found, if one of the notes does.
func AndUnproved(notes []string) string {
	for _, note := range notes {
		if strings.HasPrefix(note, unproved) {
			return ", and " + strings.TrimSuffix(note, onlySamples) + ")"
		}
	}
	return ""
}

// ShowsLess reports whether one pass rests on less than another.
func (v Verdict) ShowsLess(other Verdict) bool {
	return Weaker(v.Level, other.Level) || v.OneSided() && !other.OneSided()
}

package backend

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"

	"github.com/qsmtc/qsmtc/backend/internal/unroute"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/diff"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/ir/term"
)

// DiffOptions steer [Compare].
type DiffOptions struct {
	Verify circuit.Level // the level demanded of the comparison; "off" compares only the costs

	// Witness is an input that one of the files marks, as "a=5" for each variable. It joins the samples, with its neighbours.
	Witness []string

	Seed     uint64
	Progress Progress
}

// Difference says how two oracles, or two whole programs, differ. Its JSON is what "qsmtc diff --json" prints.
type Difference struct {
	Same     bool          `json:"same"`               // they mark the same inputs and, if both are whole programs, do the same around that
	Verified circuit.Level `json:"verified,omitempty"` // how far Same was shown; empty if they differ
	Evidence string        `json:"-"`                  // what Verified rests on, in words

	Reason  string   `json:"reason,omitempty"` // why they differ, if no input can show it
	OnlyOld Inputs   `json:"only_old,omitzero"`
	OnlyNew Inputs   `json:"only_new,omitzero"`
	Both    *big.Int `json:"both,omitempty"` // how many inputs both mark; nil if they were not counted

	Old   circuit.Cost `json:"old,omitzero"`
	New   circuit.Cost `json:"new,omitzero"`
	Notes []string     `json:"notes,omitempty"`
}

// MarshalJSON writes "same" as null if only the costs were compared.
func (d Difference) MarshalJSON() ([]byte, error) {
	type fields Difference
	shown := struct {
		Same *bool `json:"same"`
		fields
	}{&d.Same, fields(d)}
	if d.Verified == settings.VerifyOff {
		shown.Same = nil
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // that is for the caller's encoder to choose
	err := encoder.Encode(shown)
	return text.Bytes(), err
}

// Inputs are those that one oracle marks and the other does not.
type Inputs struct {
	Count    *big.Int     `json:"count,omitempty"` // nil if they were not counted
	Examples []Assignment `json:"examples,omitempty"`
}

// Compare compares the inputs that two oracles mark, the other parts of two whole programs, and their costs.
// It matches registers by name, and needs no formula.
func Compare(ctx context.Context, before, after *circuit.Program, opt DiffOptions) (difference *Difference, err error) {
	if err := settings.CheckLevel(opt.Verify); err != nil {
		return nil, err
	}
	d := new(Difference)
	if d.Old, err = costAsRead(before); err != nil {
		return nil, err
	}
	if d.New, err = costAsRead(after); err != nil {
		return nil, err
	}
	if opt.Verify == settings.VerifyOff {
		d.Verified = settings.VerifyOff
		return d, nil
	}
	if before, after, err = forComparison(before, after); err != nil {
		return nil, err
	}
	found, err := diff.Compare(ctx, before, after, opt.Witness, checkOptions("comparing", opt.Verify, opt.Seed, opt.Progress))
	if wrong := (*fault.Error)(nil); errors.As(err, &wrong) && wrong.Kind == fault.Refuted {
		d.Reason = wrong.Message
		return d, nil
	} else if err != nil {
		return nil, err
	}
	d.Same, d.Reason, d.Both, d.Notes = found.Same, found.Reason, found.Marked, found.Notes
	if found.Same && found.OneSided() {
		doubt := fmt.Sprintf("the comparison shows nothing: both files treat all %s alike, as an empty circuit would", english.Count(found.Samples, "sampled input"))
		if opt.Verify != settings.VerifySampled {
			return nil, fault.New(fault.Limit, "%s%s", doubt, check.AndUnproved(found.Notes)).Hint("give a known solution with --witness NAME=VALUE, or accept the samples with --verify sampled")
		}
		d.Notes = append(d.Notes, fault.Warning+doubt)
	}
	names := &term.Formula{Graph: term.NewGraph()}
	for _, v := range found.Variables {
		names.Variables = append(names.Variables, term.Variable{Name: v.Name, Term: names.Graph.Var(v.Sort), Coding: v.Coding})
	}
	d.OnlyOld, d.OnlyNew = namedInputs(names, found.OnlyOld), namedInputs(names, found.OnlyNew)
	if d.Same {
		d.Verified, d.Evidence = found.Level, allInputs(names.Bits())
		if found.Level == settings.VerifySampled {
			d.Evidence = english.Count(found.Samples, "input")
		} else if found.ByOutcomes {
			d.Evidence = "the chance of every outcome"
		}
	}
	return d, nil
}

// costAsRead measures the text itself, since a header may be stale. Only Toffolis, once expanded, cannot be counted again.
func costAsRead(p *circuit.Program) (circuit.Cost, error) {
	p, err := unroute.Program(p)
	if err != nil {
		return circuit.Cost{}, err
	}
	cost, _, err := measure(p)
	if p.Header != nil && p.Header.Cost.CX == cost.CX {
		cost.Toffoli = p.Header.Cost.Toffoli
	}
	return cost, err
}

func namedInputs(names *term.Formula, found diff.Difference) Inputs {
	inputs := Inputs{Count: found.Count}
	for _, values := range found.Examples {
		inputs.Examples = append(inputs.Examples, newAssignment(names, values))
	}
	return inputs
}

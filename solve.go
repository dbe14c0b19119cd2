package qsmtc

import (
	"context"
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/report"
	"github.com/qsmtc/qsmtc/internal/backend/search"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/term"
)

// The most that is listed: solutions, and their values, of which each counts once for every 32 bits.
const (
	maxListed       = 1 << 20
	maxListedValues = 1 << 23
)

// SolveOptions steer [Solve] and [SolveScript].
type SolveOptions struct {
	Options      // of which they read Gates, Optimize, MaxQubits, Window, Construction, Query, Seed and Progress
	All     bool // find every solution
}

// Answer is the outcome of a search. Its JSON is what "qsmtc solve --json" prints.
type Answer struct {
	Status    string       `json:"status"`    // "sat" or "unsat"
	Solutions []Assignment `json:"solutions"` // one or, for [SolveOptions.All], all in ascending order

	// Hits is, for [SolveOptions.All], how often each solution came up in 1024 runs of a search planned for their number.
	Hits []int `json:"-"`

	Inputs      int     `json:"inputs"` // search qubits, after reduction
	Qubits      int     `json:"qubits"` // of the oracle
	Runs        uint64  `json:"runs"`   // each ends in a measurement, which is checked against the formula
	Rounds      uint64  `json:"rounds"` // of the longest run
	OracleCalls uint64  `json:"oracle_calls"`
	Classical   float64 `json:"classical"` // the evaluations that trying the inputs in random order expects to take

	Notes []string `json:"notes,omitempty"`

	model term.Assignment // the first solution
}

// Solve decides one query by simulated Grover search on its compiled oracle. Every solution is checked against the
// formula as parsed. Where a solver would say unknown, as past 30 bits after reduction, the error is a [KindLimit].
func Solve(ctx context.Context, formula File, opt SolveOptions) (answer *Answer, err error) {
	defer fault.Recover(&err)
	if opt.Options, err = opt.oracleOptions(); err != nil {
		return nil, err
	}
	f, notes, err := readQuery(ctx, formula, opt.Query)
	if err != nil {
		return nil, err
	}
	if answer, err = solveFormula(ctx, f, opt); err != nil {
		return nil, err
	}
	answer.Notes = append(notes, answer.Notes...)
	return answer, nil
}

func solveFormula(ctx context.Context, f *term.Formula, opt SolveOptions) (*Answer, error) {
	m, err := reduceForMarking(ctx, f, opt.Options)
	if err == nil {
		err = m.mark(ctx)
	}
	if err == nil && opt.All {
		err = checkListing(f, m.space.wholeCount(new(big.Int).SetUint64(m.count)))
	}
	if err != nil {
		return nil, err
	}
	found, err := search.Find(ctx, m.marks, m.space.bits(), search.Options{
		All: opt.All, Seed: opt.Seed, Holds: func(input uint64) bool { return m.space.searched.Holds(m.values(input)) },
	})
	if err != nil {
		return nil, err
	}
	inputs := float64(uint64(1) << m.space.bits())
	a := &Answer{
		Status: "unsat", Solutions: []Assignment{}, Inputs: m.space.bits(), Qubits: m.result.Report.Qubits,
		Runs: found.Runs, Rounds: found.MostRounds, OracleCalls: found.OracleCalls, Classical: inputs,
	}
	if opt.All || m.count == 0 {
		a.Notes, err = m.checkReduction(ctx)
	} else {
		a.Classical = (inputs + 1) / float64(m.count+1)
	}
	if err != nil || m.count == 0 {
		return a, err
	}
	return a, m.list(ctx, a, found.Solutions, opt.All)
}

// checkListing refuses to list too many solutions, before the search for them starts.
func checkListing(f *term.Formula, solutions *big.Int) error {
	values := 0
	for _, v := range f.Variables {
		values += (f.Graph.Bits(v.Term) + 31) / 32
	}
	if most := min(maxListed, maxListedValues/max(values, 1)); solutions.Cmp(big.NewInt(int64(most))) > 0 {
		return fault.New(fault.Limit, "there are %s solutions, and the limit of --all for these variables is %d", report.Magnitude(solutions), most).
			Hint("leave out --all for one of them, or add assertions")
	}
	return nil
}

// list rebuilds whole models from the inputs found: with every value of the free bits if all are wanted.
func (m *marking) list(ctx context.Context, a *Answer, inputs []uint64, all bool) (err error) {
	variants := 1
	if all {
		variants <<= m.space.freeBits()
	}
	var models []term.Assignment
	for _, input := range inputs {
		reduced := m.values(input)[:len(m.space.reduced.Variables)]
		for free := range variants {
			model := m.space.reduction.Expand(reduced, func(i int) bool { return free>>i&1 == 1 })
			if !m.space.parsed.Holds(model) {
				return ownFault("gives a false model: %.1000s", newAssignment(m.space.parsed, model))
			}
			if models = append(models, model); ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	slices.SortFunc(models, compareValues)
	a.Status, a.model = "sat", models[0]
	for i, model := range models {
		a.Solutions, models[i] = append(a.Solutions, newAssignment(m.space.parsed, model)), nil
	}
	if all {
		a.Hits, err = search.Hits(len(models), m.space.bits()+m.space.freeBits(), defaultShots, m.opt.Seed)
	}
	return err
}

func compareValues(a, b term.Assignment) int { return slices.CompareFunc(a, b, (*big.Int).Cmp) }

package qsmtc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/grover"
	"github.com/qsmtc/qsmtc/internal/backend/search"
	"github.com/qsmtc/qsmtc/internal/fault"
)

// CountOptions steer [Count].
type CountOptions struct {
	Options     // of which it reads Precision, and those that [Solve] does
	Shots   int // 1024 if 0
}

// Estimate is what quantum counting says of a formula as written. Its JSON is what "qsmtc count --json" prints.
type Estimate struct {
	Solutions *big.Int `json:"estimate"`

	// Low and High hold the true number in at least 95% of noise-free experiments, however few their shots.
	Low  *big.Int `json:"low"`
	High *big.Int `json:"high"`

	Inputs    int       `json:"inputs"` // search qubits
	Qubits    int       `json:"qubits"`
	Precision int       `json:"precision"`
	Shots     int       `json:"shots"`
	Outcomes  []Reading `json:"outcomes"` // the most frequent first

	Notes []string `json:"notes,omitempty"`
}

// Reading is a value of the counting qubits.
type Reading struct {
	Bits      string   `json:"bits"`      // bit 0 rightmost
	Solutions *big.Int `json:"solutions"` // the number that it stands for
	Count     int      `json:"count"`
}

// Count estimates the number of solutions by simulated quantum counting on the formula's compiled, reduced oracle.
func Count(ctx context.Context, formula File, opt CountOptions) (estimate *Estimate, err error) {
	defer fault.Recover(&err)
	oracle, oracleErr := opt.oracleOptions()
	shots, shotsErr := settledShots(opt.Shots)
	if err := cmp.Or(oracleErr, shotsErr, notNegative("precision", &opt.Precision), checkPrecision(opt.Precision)); err != nil {
		return nil, err
	}
	f, notes, err := readQuery(ctx, formula, oracle.Query)
	if err != nil {
		return nil, err
	}
	m, err := reduceForMarking(ctx, f, oracle)
	if err != nil {
		return nil, err
	}
	precision := cmp.Or(opt.Precision, grover.DefaultPrecision(m.space.bits()))
	if err := m.markBeside(ctx, precision); err != nil {
		return nil, err
	}
	trust, err := m.checkReduction(ctx)
	if err != nil {
		return nil, err
	}
	outcomes, err := search.Count(ctx, m.count, m.space.bits(), precision, shots, opt.Seed)
	if err != nil {
		return nil, err
	}
	if estimate, err = infer(ctx, m.space, outcomes, precision); err != nil {
		return nil, err
	}
	estimate.Qubits, estimate.Notes = m.result.Report.Qubits+precision, slices.Concat(notes, trust, estimate.Notes)
	return estimate, nil
}

func checkPrecision(precision int) error {
	return atMost(fault.Limit, "precision", &precision, search.MaxPrecision)
}

// markBeside is mark, with room left for the counting qubits under any cap.
func (m *marking) markBeside(ctx context.Context, precision int) error {
	most := m.opt.MaxQubits
	if most == 0 {
		return m.mark(ctx)
	}
	if m.opt.MaxQubits -= precision; m.opt.MaxQubits < max(m.space.bits(), 1) {
		return fault.New(fault.Limit, "--max-qubits %d cannot be met: there are %d search and %d counting qubits", most, m.space.bits(), precision)
	}
	err := m.mark(ctx)
	if limit := (*fault.Error)(nil); errors.As(err, &limit) && limit.Kind == fault.Limit {
		limit.Message = fmt.Sprintf("%d of the %d qubits count, which leaves the oracle %d: %s", precision, most, m.opt.MaxQubits, limit.Message)
	}
	return err
}

// infer turns the outcomes of counting into numbers of solutions of the formula as parsed.
func infer(ctx context.Context, space searchSpace, outcomes map[uint64]int, precision int) (*Estimate, error) {
	found, err := search.Infer(ctx, outcomes, space.bits(), precision)
	if err != nil {
		return nil, err
	}
	// The atoms and the pad are searched too, and add no solution.
	most := new(big.Int).Lsh(big.NewInt(1), uint(space.reduced.Bits()))
	whole := func(marked *big.Int) *big.Int {
		if marked.Cmp(most) > 0 {
			marked = most
		}
		return space.wholeCount(marked)
	}
	e := &Estimate{Solutions: whole(found.Solutions), Low: whole(found.Low), High: whole(found.High), Inputs: space.bits(), Precision: precision}
	for y, count := range outcomes {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		e.Outcomes = append(e.Outcomes, Reading{fmt.Sprintf("%0*b", precision, y), whole(search.Solutions(y, space.bits(), precision)), count})
		e.Shots += count
	}
	slices.SortFunc(e.Outcomes, func(a, b Reading) int { return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Bits, b.Bits)) })
	if found.Noisy {
		e.Notes = []string{"the outcomes scatter far more than those of a noise-free run, so they rule out no number of solutions"}
	}
	return e, nil
}

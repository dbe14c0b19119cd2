package whole

import (
	"context"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
)

// searchesForAnother reports whether the program is a right search but for its oracle, which has the wrong sign on one
// and the same input in every round.
//
// A first oracle that fails does not show that. Its end was only guessed, and later gates may put it right, or it may be
// the preparation of another start state. But if a right diffuser follows each time, up to the measurements, there is
// nothing else that it can be.
func (q *inquiry) searchesForAnother(ctx context.Context, way way) (bool, error) {
	if q.culprit == nil {
		return false, nil
	}
	w := newWalk(q.formula, q.program, q.layout, padPreparations(q.program, q.layout)[0], q.opt)
	w.way, w.culprit, w.doubts = way, q.culprit, new([][]bool)
	v, err := w.run(ctx)
	return v.OK && v.Rounds > 0 && w.diffuser.weakest.Level != "" && !w.diffuser.weakest.OneSided(), err
}

// judge checks an attempt. With a culprit, an oracle passes just if it has the wrong sign there.
func (w *walk) judge(ctx context.Context, a *attempt, left lift.Frames) (check.Verdict, error) {
	if w.culprit == nil || a.half != w.oracle {
		return a.check(ctx, left, w.doubts, w.opt)
	}
	if err := a.ready(ctx, left, w.opt); err != nil {
		return check.Verdict{}, err
	}
	if err := a.AllowGlobalPhase(ctx, a.formula); err != nil {
		return check.Verdict{}, err
	}
	found, err := a.Explain(ctx, w.culprit, a.formula.Holds(check.Unpack(a.formula, w.culprit)))
	return check.Verdict{OK: found.Cause == check.WrongSign}, err
}

package trial

import (
	"math"
	"testing"

	"github.com/qsmtc/qsmtc/backend/internal/verify/bitslice"
	"github.com/qsmtc/qsmtc/backend/internal/verify/check"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove"
)

func TestASearchMeetsARareInput(t *testing.T) {
	const bits = 100
	wanted := func(i int) bool { return i%3 == 0 }
	fixedBelow := func(n int) map[int]bool {
		fixed := map[int]bool{}
		for i := range n {
			fixed[i] = wanted(i)
		}
		return fixed
	}
	for what, c := range map[string]struct {
		pinned int // the trial's second output is 1 where so many of the first inputs are as wanted
		stack  prove.Haystack
		found  bool
	}{
		"few free bits":       {bits, prove.Haystack{Fixed: fixedBelow(78), Rarity: math.Inf(1)}, true},
		"not too rare":        {30, prove.Haystack{Fixed: fixedBelow(10), Rarity: 22}, true},
		"for the long hunt":   {20, prove.Haystack{Rarity: 39}, false},
		"too rare to set out": {20, prove.Haystack{Rarity: 60}, false},
	} {
		trial, all := New(bits), bitslice.One
		for i, input := range trial.Inputs[:c.pinned] {
			if !wanted(i) {
				input = input.Not()
			}
			all = trial.And(all, input)
		}
		trial.Finish(bitslice.Zero, all)
		q := Question{Trial: func() *Trial { return trial }, LastRefuting: 1}
		a, err := q.refute(t.Context(), trial.search(c.stack, PatientWork, check.Options{}))
		if long := trial.search(c.stack, longHunt, check.Options{}); (long.Lanes > 0) != (c.found || what == "for the long hunt") {
			t.Errorf("%s: the long hunt has %d inputs", what, long.Lanes)
		}
		if err != nil || a.Failed != c.found {
			t.Errorf("%s: found %v, %v", what, a.Failed, err)
		}
		for i := 0; a.Failed && i < c.pinned; i++ {
			if a.Input[i] != wanted(i) {
				t.Errorf("%s: input %d is wrong", what, i)
			}
		}
	}
}

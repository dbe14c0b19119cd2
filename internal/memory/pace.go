package memory

import (
	"os"
	"runtime"
	"runtime/debug"
)

// The process may take what any computer can spare, or its live data and that share of it again if that is more.
const (
	spare      = 160 << 20
	slackShare = 10
)

// Pace keeps a large heap close to its live data, for the rest of the process, where Go would let it double.
// That data is a few flat lists, which are quick to mark. A GOGC or GOMEMLIMIT in the environment stands.
func Pace() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		afterCollection(0)
	}
}

// afterCollection follows the most live data so far: below a peak that has been paid for, there is nothing to save.
func afterCollection(most uint64) {
	runtime.AddCleanup(new(*int), func(struct{}) {
		most = max(most, liveBytes())
		debug.SetMemoryLimit(limitFor(most, allowance())) // unlike a GOGC, this also gives pages back
		afterCollection(most)
	}, struct{}{})
}

// limitFor never goes past the limit that Guard sets.
func limitFor(live, usable uint64) int64 {
	return int64(min(max(spare, live+live/slackShare), usable+usable/8))
}

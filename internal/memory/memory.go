// Package memory keeps a process within the memory that it is allowed. Go cannot recover from running out:
// the runtime dies with a stack trace, or the kernel kills it without a word.
package memory

import (
	"context"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/qsmtc/qsmtc/internal/fault"
)

const (
	lookEvery = 10 * time.Millisecond
	uncapped  = math.MaxInt64
)

// Guard makes the collector work to the process's cap, if it has one. Until ctx ends, the channel then reports
// live data that outgrows the cap, while there is still room to say so.
func Guard(ctx context.Context) <-chan error {
	usable := usableBytes()
	if usable == uncapped {
		return nil
	}
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(usable+usable/8)))
	return watch(ctx, usable)
}

func watch(ctx context.Context, usable uint64) <-chan error {
	exhausted := make(chan error, 1)
	go func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for tick := time.Tick(lookEvery); ctx.Err() == nil; <-tick {
			if metrics.Read(live); live[0].Value.Uint64() > usable {
				exhausted <- fault.New(fault.Limit, "out of memory: %d MB of data are in use, and the cap on this process leaves a limit of %d MB",
					live[0].Value.Uint64()>>20, usable>>20).Hint("raise the cap: a million gates take about 300 MB of data")
				return
			}
		}
	}()
	return exhausted
}

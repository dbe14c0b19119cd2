// Package parallel runs work on several cores without letting a worker's panic end the process.
package parallel

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/qsmtc/qsmtc/internal/fault"
)

// Each calls work for 0 to n-1, starting them in order and running at most one on each core. It returns the first
// error, which also cancels the context that the others were given. A panic becomes a fault.Bug.
func Each(ctx context.Context, n int, work func(ctx context.Context, i int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < n && running.Err() == nil; i++ {
		group.Go(func() (err error) {
			defer fault.Recover(&err)
			return work(running, i)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

package parallel

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc/internal/fault"
)

func TestEachRunsEveryItemOnce(t *testing.T) {
	runs := make([]int, 100)
	err := Each(t.Context(), len(runs), func(_ context.Context, i int) error {
		runs[i]++
		return nil
	})
	if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 {
		t.Errorf("runs %v, error %v", runs, err)
	}
}

func TestWorkerPanicIsABug(t *testing.T) {
	err := Each(t.Context(), 3, func(context.Context, int) error { panic("out of wires") })
	if fault.KindOf(err) != fault.Bug || !strings.Contains(err.Error(), "out of wires") {
		t.Errorf("got %v", err)
	}
}

func TestSkippedWorkIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Each(ctx, 3, func(context.Context, int) error { return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

package memory

import (
	"runtime"
	"testing"

	"github.com/qsmtc/qsmtc/internal/fault"
)

func TestLiveDataPastTheCapIsALimit(t *testing.T) {
	roomy, tight := watch(t.Context(), 1<<40), watch(t.Context(), 8<<20)
	held := make([]byte, 16<<20)
	runtime.GC()
	if err := <-tight; fault.KindOf(err) != fault.Limit || len(roomy) > 0 {
		t.Errorf("the tight cap gives %v, and the roomy one %d errors", err, len(roomy))
	}
	runtime.KeepAlive(held)
}

func TestGatesPastTheCapAreRefusedInAdvance(t *testing.T) {
	if fits, tooMany := afford(1e6, 1<<30), afford(1e7, 1<<30); fits != nil || tooMany == nil || fault.KindOf(tooMany) != fault.Limit {
		t.Errorf("under 1 GB, a million gates give %v and ten million give %v", fits, tooMany)
	}
}

func TestRoomCountsLiveDataAndNotGarbage(t *testing.T) {
	const mb = 1 << 20
	held := make([]byte, 64*mb)
	if err := roomBeside(64*mb, 100*mb, "a second state"); fault.KindOf(err) != fault.Limit {
		t.Errorf("beside the first state: %v, want a limit", err)
	}
	runtime.KeepAlive(held)
	if err := roomBeside(64*mb, 100*mb, "a second state"); err != nil {
		t.Errorf("after the first state: %v", err)
	}
}

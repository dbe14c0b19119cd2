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

// Package memory keeps a process within the memory that it is allowed. Go cannot recover from running out:
// the runtime dies with a stack trace, or the kernel kills it without a word.
package memory

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/qsmtc/qsmtc/internal/fault"
)

const (
	lookEvery = 10 * time.Millisecond
	uncapped  = math.MaxInt64
)

// allowance is taken once, before the heap has used any of it.
var allowance = sync.OnceValue(usableBytes)

// bytesPerGate is about the live data of a gate while its text is written, read back and checked.
const bytesPerGate = 300

const raiseTheCap = "raise the cap: a million gates take about %d MB of data"

// Afford refuses a program whose gates will not fit under the cap. One large allocation could outrun the guard.
func Afford(gates int) error { return afford(uint64(gates), allowance()) }

func afford(gates, usable uint64) error {
	if gates*bytesPerGate <= usable {
		return nil
	}
	return fault.New(fault.Limit, "the program has %d gates, and the cap on this process's memory leaves a limit of %d", gates, usable/bytesPerGate).
		Hint(raiseTheCap, bytesPerGate)
}

// Room refuses to let something take that many bytes, if they will not fit under the cap beside the data that is live.
func Room(bytes uint64, what string) error { return roomBeside(bytes, allowance(), what) }

func roomBeside(bytes, usable uint64, what string) error {
	const small = 1 << 20 // the guard is quick enough for these
	if bytes < small || bytes+read("/memory/classes/heap/objects:bytes") <= usable {
		return nil
	}
	runtime.GC() // some of those objects are dead, and their place can be used again
	return room(bytes, usable-min(usable, liveBytes()), what)
}

func liveBytes() uint64 { return read("/gc/heap/live:bytes") }

func read(metric string) uint64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func room(bytes, usable uint64, what string) error {
	if bytes <= usable {
		return nil
	}
	return fault.New(fault.Limit, "%s takes %d MB, and the cap on this process's memory leaves a limit of %d MB", what, bytes>>20, usable>>20).
		Hint("raise the cap, as with ulimit -v")
}

// What reading, checking or running a program takes at its peak, beyond the program itself.
const (
	checkBytesPerQubit = 400
	checkBytesPerGate  = 120
)

// AffordCheck refuses a program that is too large to be worked on under the cap, given the gates that have to be held at once.
func AffordCheck(qubits, gates int) error {
	return room(uint64(qubits)*checkBytesPerQubit+uint64(gates)*checkBytesPerGate, allowance(), fmt.Sprintf("work on %d qubits and %d gates", qubits, gates))
}

// Guard makes the collector work to the process's cap, if it has one. Until ctx ends, the channel then reports
// live data that outgrows the cap, while there is still room to say so.
func Guard(ctx context.Context) <-chan error {
	usable := allowance()
	if usable == uncapped {
		return nil
	}
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(usable+usable/8)))
	return watch(ctx, usable)
}

func watch(ctx context.Context, usable uint64) <-chan error {
	exhausted := make(chan error, 1)
	go func() {
		for tick := time.Tick(lookEvery); ctx.Err() == nil; <-tick {
			if live := liveBytes(); live > usable {
				exhausted <- fault.New(fault.Limit, "out of memory: %d MB of data are in use, and the cap on this process leaves a limit of %d MB",
					live>>20, usable>>20).Hint(raiseTheCap, bytesPerGate)
				return
			}
		}
	}()
	return exhausted
}

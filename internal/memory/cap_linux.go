package memory

import (
	"cmp"
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// firstArena is the part of the reserved addresses that the heap can still fill.
const firstArena = 64 << 20

// usableBytes returns how much live data fits under the caps that a container and ulimit -v set.
func usableBytes() uint64 {
	usable := cmp.Or(firstNumber("/sys/fs/cgroup/memory.max")/4*3, uncapped)
	var addresses unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &addresses) == nil && addresses.Cur < uncapped {
		// Addresses are never given back, and a slice that grows needs new ones, so under half of them can be filled.
		reserved := firstNumber("/proc/self/statm") * uint64(os.Getpagesize())
		usable = min(usable, (addresses.Cur-min(reserved, addresses.Cur)+firstArena)/5*2)
	}
	return usable
}

// firstNumber returns 0 if the file is missing or starts with a word.
func firstNumber(path string) (n uint64) {
	text, _ := os.ReadFile(path)
	_, _ = fmt.Sscan(string(text), &n)
	return n
}

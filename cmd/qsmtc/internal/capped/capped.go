// Package capped turns Go's death from lack of memory into an error.
//
// Package memory refuses what it can foresee, and watches the live data. But under ulimit any allocation can be the one
// that fails, as can the start of a thread, and the runtime then prints a trace and exits. Nothing inside the process
// can stop that. So under such a cap the command runs as a child of itself:
//
//	child's standard input and output    the parent's
//	child's os.Stderr                    the parent's standard error, on a spare descriptor
//	child's descriptor 2                 a pipe to the parent, where only the runtime writes
package capped

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"
)

var (
	// lastWords matches the first line of a crash.
	lastWords = regexp.MustCompile(`^(runtime|runtime/cgo|fatal error): `)
	// starved matches the ways in which the runtime says that it got no memory, or no stack for a thread.
	starved = regexp.MustCompile(`(?m)^(runtime|runtime/cgo|fatal error): .*` +
		`(out of memory|cannot allocate|cannot map pages|failed to (reserve|allocate|create new OS thread)|pthread_create failed|malloc failed)`)
)

// relay copies what the child writes on descriptor 2, as it does for "-o /dev/stderr". It keeps back a crash, and returns it.
func relay(to io.Writer, from io.Reader) (crash []byte) {
	for lines := bufio.NewReader(from); ; {
		line, err := lines.ReadSlice('\n')
		if lastWords.Match(line) {
			crash = bytes.Clone(line)
			rest, _ := io.ReadAll(lines)
			return append(crash, rest...)
		}
		_, _ = to.Write(line) // there is nowhere to report a failure
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return nil
		}
	}
}

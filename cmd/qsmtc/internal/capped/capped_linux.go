package capped

import (
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/qsmtc/qsmtc/internal/fault"
)

// stderrVariable tells a child that it is one, and which descriptor is the user's standard error.
const stderrVariable = "QSMTC_STDERR"

// toParent keeps a child's descriptor 2 open: a file that is collected is closed.
var toParent *os.File //nolint:unused // it is only held

// Delegate runs the command in a child if ulimit caps its memory, and returns the child's exit code, or an error if its
// memory ran out. Where nothing was delegated, as in the child itself, the caller runs the command.
func Delegate() (code int, delegated bool, err error) {
	if fd, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		toParent, os.Stderr = os.Stderr, os.NewFile(uintptr(fd), os.Stderr.Name())
		return 0, false, nil
	}
	limit, flag := tightestCap()
	if flag == "" {
		return 0, false, nil
	}
	// The child dies with the thread that started it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer signal.Stop(signals)
	child, pipe, err := start()
	if err != nil { // as where /proc is not mounted
		return 0, false, nil
	}
	go func() {
		for s := range signals {
			_ = child.Signal(s)
		}
	}()
	crash := relay(os.Stderr, pipe)
	state, err := child.Wait()
	switch {
	case err != nil:
		return 0, true, err
	case starved.Match(crash):
		return 0, true, fault.New(fault.Limit, "out of memory: the cap on this process's memory is %d MB", limit>>20).Hint("raise the cap, as with ulimit %s", flag)
	}
	_, _ = os.Stderr.Write(crash)
	if status := state.Sys().(syscall.WaitStatus); status.Signaled() {
		return 128 + int(status.Signal()), true, nil // as a shell has it
	}
	return state.ExitCode(), true, nil
}

// tightestCap returns the lower of the caps on addresses and on data, and the flag of ulimit that sets it, if any is set.
func tightestCap() (bytes uint64, flag string) {
	bytes = unix.RLIM_INFINITY
	for _, kind := range []struct {
		resource int
		flag     string
	}{{unix.RLIMIT_AS, "-v"}, {unix.RLIMIT_DATA, "-d"}} {
		var limit unix.Rlimit
		if unix.Getrlimit(kind.resource, &limit) == nil && limit.Cur < bytes {
			bytes, flag = limit.Cur, kind.flag
		}
	}
	return bytes, flag
}

// start starts the child, and returns the pipe from its descriptor 2.
func start() (*os.Process, *os.File, error) {
	// A copy is inherited under its own number, so it displaces no descriptor that the user passed, as in "3<file".
	stderr, err := unix.FcntlInt(uintptr(unix.Stderr), unix.F_DUPFD, unix.Stderr+1)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = unix.Close(stderr) }()
	r, w, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = w.Close() }()
	child, err := os.StartProcess("/proc/self/exe", os.Args, &os.ProcAttr{
		// Where glibc is linked in, it would reserve 64 MB of addresses for each thread.
		Env:   append(os.Environ(), stderrVariable+"="+strconv.Itoa(stderr), "MALLOC_ARENA_MAX=1"),
		Files: []*os.File{os.Stdin, os.Stdout, w},
		Sys:   &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	})
	return child, r, err
}

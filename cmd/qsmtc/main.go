// Command qsmtc compiles SMT-LIB bit-vector formulas to verified Grover oracles in OpenQASM.
//
// Run "qsmtc --help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/qsmtc/qsmtc/cmd/qsmtc/internal/capped"
	"github.com/qsmtc/qsmtc/cmd/qsmtc/internal/outfile"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/memory"
)

// grace is how long a command may take to wind up once its context has ended. One that is blocked on a read never does.
const grace = time.Second

// exitCode is an error that has been shown to the user already, or needs no words.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// The codes past 128 are those that a shell gives for SIGINT and SIGPIPE.
const (
	exitRefuted     = exitCode(fault.Refuted)
	exitInterrupted = exitCode(130)
	exitClosedPipe  = exitCode(141)
)

func main() {
	signal.Ignore(syscall.SIGPIPE) // dying of it would leave temporary files behind
	if code, delegated, err := capped.Delegate(); err != nil {
		os.Exit(int((&session{console: newConsole(os.Stderr)}).fail(err)))
	} else if delegated {
		os.Exit(code)
	}
	memory.Pace()
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run does all that the program does, and returns its exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := &session{args: args, stdin: stdin, stdout: stdout, console: newConsole(stderr)}
	defer s.endProgress()
	act, err := s.parse()
	if err == nil {
		err = s.bounded(ctx, act)
	}
	return int(s.fail(err))
}

// bounded runs act until it is done, the time or the memory runs out, or the user interrupts it.
func (s *session) bounded(ctx context.Context, act func(context.Context) error) error {
	if s.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.timeout)
		defer cancel()
	}
	watching, stop := context.WithCancel(ctx)
	defer stop()
	exhausted, done := memory.Guard(watching), make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer fault.Recover(&err)
		err = act(ctx)
	}()
	select {
	case err := <-done:
		return err
	case err := <-exhausted: // with no grace, in which act would go on allocating
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return ctx.Err()
	}
}

// fail shows err, if there is one, and returns its exit code.
func (s *session) fail(err error) exitCode {
	var code exitCode
	var known *fault.Error
	switch {
	case err == nil:
		return 0
	case errors.As(err, &code):
		return code
	case errors.Is(err, outfile.ErrClosedPipe):
		return exitClosedPipe
	case errors.Is(err, context.Canceled):
		s.showError(fault.New(fault.Limit, "interrupted"))
		return exitInterrupted
	case errors.Is(err, context.DeadlineExceeded):
		known = fault.New(fault.Limit, "not done within the --timeout of %v", s.timeout)
	case !errors.As(err, &known):
		known = fault.New(fault.Bug, "qsmtc has a bug: %v", err).Hint("please report it with the input and the command")
	}
	s.showError(known)
	return exitCode(known.Kind)
}

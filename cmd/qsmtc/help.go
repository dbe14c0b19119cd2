package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/qsmtc/qsmtc/internal/fault"
)

const helpWidth = 110

// help answers "qsmtc help" and "qsmtc help COMMAND".
func (s *session) help(topics []string) (func(context.Context) error, error) {
	if len(topics) == 0 || strings.HasPrefix(topics[0], "-") {
		return s.printing(overview()), nil
	}
	cmd := commandNamed(topics[0])
	if cmd == nil {
		return nil, fault.New(fault.Input, "there is no command named %s", topics[0]).Hint("qsmtc help lists the commands")
	}
	return s.printing(cmd.help()), nil
}

func (s *session) printing(text string) func(context.Context) error {
	return func(context.Context) error { return s.print(text) }
}

func overview() string {
	var b strings.Builder
	b.WriteString("qsmtc compiles SMT-LIB bit-vector formulas and DIMACS CNF to verified Grover oracles in OpenQASM.\n\nUsage:\n")
	for _, cmd := range commands() {
		fmt.Fprintf(&b, "  %-37s %s\n", cmd.usage(), cmd.summary)
	}
	fmt.Fprintf(&b, "\nExample:\n  %s\n", compileCommand.examples[0])
	b.WriteString(`
"-" is standard input. "qsmtc COMMAND --help" gives a command's flags and examples.
Exit codes: 0 done, 1 a check said no, 2 bad input or usage, 3 a limit was reached, 4 a bug in qsmtc.
`)
	return b.String()
}

func (c *command) usage() string {
	if c == compileCommand {
		return fmt.Sprintf("qsmtc [%s] %s", c.name, c.operands)
	}
	return fmt.Sprintf("qsmtc %s %s", c.name, c.operands)
}

func (c *command) help() string {
	return fmt.Sprintf("Usage: %s [options]\n\n%s\n\nExamples:\n  %s\n\nOptions:\n%s",
		c.usage(), c.details, strings.Join(c.examples, "\n  "), c.flagHelp())
}

func (c *command) flagHelp() string { return c.flags().FlagUsagesWrapped(helpWidth) }

// version describes this build. The go command stamps it with the module's tag, or else with its commit.
func version() string {
	release := "(devel)"
	if info, stamped := debug.ReadBuildInfo(); stamped && info.Main.Version != "" {
		release = info.Main.Version
	}
	return fmt.Sprintf("qsmtc %s %s %s/%s\n", release, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

package main

import (
	"strings"
	"testing"
	"time"

	"github.com/qsmtc/qsmtc/internal/fault"
)

func TestOnlyATerminalGetsEscapes(t *testing.T) {
	bar := eraseLine + "verifying [===============               ]  50%" + eraseLine
	for name, c := range map[string]struct {
		terminal, colour, quiet bool
		want                    string
	}{
		"pipe":     {want: "note: mind\nerror: no\n"},
		"terminal": {terminal: true, colour: true, want: bar + "\x1b[36mnote:\x1b[0m mind\n\x1b[1;31merror:\x1b[0m no\n"},
		"NO_COLOR": {terminal: true, want: bar + "note: mind\nerror: no\n"},
		"quiet":    {terminal: true, quiet: true, want: "error: no\n"},
	} {
		var screen strings.Builder
		out := newConsole(&screen)
		if out.terminal || out.colour {
			t.Fatal("a buffer passes for a terminal")
		}
		out.terminal, out.colour, out.quiet, out.nextBar = c.terminal, c.colour, c.quiet, time.Time{}
		out.progress("verifying", 1, 2)
		out.note("mind")
		out.showError(fault.New(fault.Input, "no"))
		if screen.String() != c.want {
			t.Errorf("%s: got %q, want %q", name, &screen, c.want)
		}
	}
}

// Package fault defines the errors that reach users: what went wrong, where, and what to do about it.
package fault

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// Kind says whose move it is after an error. Its value is the command's exit code.
type Kind int

// The kinds of error.
const (
	Refuted Kind = 1 // a check said no
	Input   Kind = 2 // bad input or usage
	Limit   Kind = 3 // a limit was reached
	Bug     Kind = 4 // qsmtc is at fault
)

// Place is a position in a file, with the text that shows it.
type Place struct {
	File         string
	Line, Column int    // from 1, in characters; a zero Line names the file alone
	Excerpt      string // the source line, shortened and safe to print
	Caret        int    // characters of Excerpt before the position
}

// Error is a failure that a user can act on.
type Error struct {
	Kind    Kind
	Place   Place
	Message string
	Advice  string
}

// New returns an error of the given kind, with no place.
func New(kind Kind, format string, args ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

// At sets the place of e and returns e.
func (e *Error) At(place Place) *Error {
	e.Place = place
	return e
}

// Hint sets what the user should do next and returns e.
func (e *Error) Hint(format string, args ...any) *Error {
	e.Advice = fmt.Sprintf(format, args...)
	return e
}

// Error renders "file:line:column: error: message", then the source line, a caret and the hint.
func (e *Error) Error() string {
	var b strings.Builder
	switch {
	case e.Place.Line > 0:
		fmt.Fprintf(&b, "%s:%d:%d: ", e.Place.File, e.Place.Line, e.Place.Column)
	case e.Place.File != "":
		fmt.Fprintf(&b, "%s: ", e.Place.File)
	}
	b.WriteString("error: " + e.Message)
	if e.Place.Excerpt != "" {
		fmt.Fprintf(&b, "\n  %s\n  %s^", e.Place.Excerpt, strings.Repeat(" ", e.Place.Caret))
	}
	if e.Advice != "" {
		b.WriteString("\nhint: " + e.Advice)
	}
	return b.String()
}

// KindOf classifies any error. One that nobody classified is a bug.
func KindOf(err error) Kind {
	var known *Error
	switch {
	case errors.As(err, &known):
		return known.Kind
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		return Limit
	}
	return Bug
}

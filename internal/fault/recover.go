package fault

import "runtime/debug"

// Recover, when deferred, turns a panic into a Bug in *err. Every goroutine and every public entry point defers it.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = New(Bug, "qsmtc has a bug: %v", cause).
			Hint("please report it with the input, the command and this trace:\n\n%s", debug.Stack())
	}
}

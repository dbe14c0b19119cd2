// Package qsmtc compiles SMT-LIB bit-vector formulas and DIMACS CNF to Grover oracles in OpenQASM, and checks
// oracles, its own or anyone's, against their formulas.
//
// Each function does the job of the command of the same name. It takes whole files and an options struct whose
// zero value gives the command's defaults. None prints, touches the file system or panics, and all may run at once.
package qsmtc

import (
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/source"
)

// File is a formula, a program or counts, as saved.
type File struct {
	Name string // for messages; a program's header gives its formula's name without the folder
	Data []byte
}

func (f File) decode() (*source.File, error) { return source.Decode(f.Name, f.Data) }

// ErrorKind says whose move it is after an error. Its value is the command's exit code.
type ErrorKind int

// The kinds of error.
const (
	KindRefuted ErrorKind = 1 // a check said no, as when a search is asked for and there is no solution
	KindInput   ErrorKind = 2 // bad input or options
	KindLimit   ErrorKind = 3 // a limit was reached, or the context ended
	KindBug     ErrorKind = 4 // qsmtc is at fault
)

// KindOf classifies an error from this package. It returns 0 for nil.
func KindOf(err error) ErrorKind {
	if err == nil {
		return 0
	}
	return ErrorKind(fault.KindOf(err))
}

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/cmd/qsmtc/internal/outfile"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/memory"
	"github.com/qsmtc/qsmtc/internal/source"
	"github.com/qsmtc/qsmtc/internal/suggest"
)

const (
	stdinPath = "-"
	stdinName = "<stdin>"
)

// session is one run of the program: its streams, and the flags that every command takes.
type session struct {
	*console
	args   []string
	stdin  io.Reader
	stdout io.Writer

	json    bool
	seed    uint64
	timeout time.Duration
}

// print writes a result to standard output.
func (s *session) print(text string) error {
	s.endProgress()
	_, err := io.WriteString(s.stdout, text)
	return outfile.Explain(outfile.Stdout, err)
}

func (s *session) printJSON(value any) error {
	text, err := marshal(value)
	if err != nil {
		return err
	}
	return s.print(string(text))
}

func marshal(value any) ([]byte, error) {
	text, err := json.MarshalIndent(value, "", "  ")
	return append(text, '\n'), err
}

// write puts all the files in place, or none.
func (s *session) write(ctx context.Context, files ...outfile.File) error {
	s.endProgress()
	return outfile.Write(ctx, s.stdout, files...)
}

// protect returns an error if writing output would destroy one of the inputs.
func (s *session) protect(output string, inputs ...string) error {
	written := describe(output, outfile.IsStdout(output), s.stdout)
	for _, input := range inputs {
		if written != nil && written.Mode().IsRegular() && os.SameFile(written, describe(input, input == stdinPath, s.stdin)) {
			return fault.New(fault.Input, "%s is both an input and an output", displayName(input)).Hint("write to another file")
		}
	}
	return nil
}

// describe returns what is known of the file at path, or of the stream if the path is standard; nil if nothing is.
func describe(path string, standard bool, stream any) fs.FileInfo {
	var info fs.FileInfo
	if !standard {
		info, _ = os.Stat(path)
	} else if f, isFile := stream.(*os.File); isFile {
		info, _ = f.Stat()
	}
	return info
}

func displayName(path string) string {
	if path == stdinPath {
		return stdinName
	}
	return path
}

// readAll reads each of the files whole.
func (s *session) readAll(paths []string) ([]qsmtc.File, error) {
	files := make([]qsmtc.File, len(paths))
	for i, path := range paths {
		var err error
		if files[i], err = s.read(path); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// read reads a whole file, or standard input for "-". It refuses a file that is too large before reading it.
func (s *session) read(path string) (qsmtc.File, error) {
	name, stream := displayName(path), s.stdin
	size := 0
	if info := describe(path, path == stdinPath, s.stdin); info != nil {
		if info.IsDir() {
			return qsmtc.File{}, fault.New(fault.Input, "%s is a folder, not a file", name).
				Hint("name the files in it, as in %s", filepath.Join(path, "*.smt2"))
		}
		if err := source.CheckSize(name, info.Size()); err != nil {
			return qsmtc.File{}, err
		}
		if err := memory.Room(uint64(info.Size()), name); err != nil {
			return qsmtc.File{}, err
		}
		size = int(info.Size())
	}
	if path != stdinPath {
		f, err := os.Open(path)
		if err != nil {
			return qsmtc.File{}, unreadable(path, err)
		}
		defer func() { _ = f.Close() }()
		stream = f
	} else if _, terminal := terminalColumns(s.stdin); terminal {
		s.note("reading standard input; Ctrl-D ends it")
	}
	data, err := slurp(io.LimitReader(stream, source.MaxBytes+1), size)
	if err != nil {
		return qsmtc.File{}, unreadable(name, err)
	}
	if len(data) > source.MaxBytes {
		return qsmtc.File{}, fault.New(fault.Limit, "%s goes on past the limit of %d bytes", name, source.MaxBytes)
	}
	return qsmtc.File{Name: name, Data: data}, nil
}

// slurp reads to the end, in one allocation if the size is known.
func slurp(r io.Reader, size int) ([]byte, error) {
	if size == 0 {
		return io.ReadAll(r)
	}
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err := data.ReadFrom(r)
	return data.Bytes(), err
}

func unreadable(path string, err error) error {
	var failed *fs.PathError
	if errors.As(err, &failed) {
		err = failed.Err
	}
	explained := fault.New(fault.Input, "cannot read %s: %v", path, err)
	if !errors.Is(err, fs.ErrNotExist) {
		return explained
	}
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	var neighbours []string
	for _, entry := range entries {
		if filepath.Ext(name) == "" || filepath.Ext(name) == filepath.Ext(entry.Name()) {
			neighbours = append(neighbours, entry.Name())
		}
	}
	if meant, found := suggest.Nearest(name, neighbours); found && meant != name {
		return explained.Hint("did you mean %s?", folder+meant)
	}
	return explained
}

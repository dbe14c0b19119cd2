// Package source turns the bytes of a file, however it was saved, into text, and offsets in that text into places.
package source

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/qsmtc/qsmtc/internal/fault"
)

// MaxBytes is the size of the largest file that is read. Decoding at most triples it, so offsets fit 32 bits.
const MaxBytes = 512 << 20

// sampleBytes is how much of a file is looked at to tell its encoding, and text from binary data.
const sampleBytes = 4096

// File is decoded text: valid UTF-8, with LF for every line ending and a plain space for every typographic one.
type File struct {
	Name, Text string
}

// CheckSize refuses a file of the given size, so that a caller need not read it first.
func CheckSize(name string, size int64) error {
	if size <= MaxBytes {
		return nil
	}
	return fault.New(fault.Limit, "the file has %d bytes; the limit is %d (%d MiB)", size, MaxBytes, MaxBytes>>20).
		At(fault.Place{File: name})
}

// Decode reads UTF-8, UTF-16 or UTF-32. Bytes that are not UTF-8 are taken as Windows-1252, which includes Latin-1.
func Decode(name string, data []byte) (*File, error) {
	if err := CheckSize(name, int64(len(data))); err != nil {
		return nil, err
	}
	whole := fault.Place{File: name}
	if archive := archiveKind(data); archive != "" {
		return nil, fault.New(fault.Input, "this is a binary file (%s), not text", archive).At(whole).Hint("unpack it first")
	}
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, fault.New(fault.Input, "cannot decode the file: %v", err).At(whole).Hint("save it as UTF-8")
		}
	}
	if isBinary(data) {
		return nil, fault.New(fault.Input, "this is a binary file, not text").At(whole)
	}
	text := normalize(data)
	if strings.TrimSpace(text) == "" {
		return nil, fault.New(fault.Input, "the file is empty").At(whole)
	}
	file := &File{Name: name, Text: text}
	if nul := strings.IndexByte(text, 0); nul >= 0 {
		return nil, fault.New(fault.Input, "a NUL byte: this is a binary file, or damaged text").At(file.Place(nul)).
			Hint("if parts of it were written in different encodings, save it all as UTF-8")
	}
	return file, nil
}

func archiveKind(data []byte) string {
	for _, archive := range []struct{ magic, kind string }{
		{"\x1f\x8b", "gzip"}, {"PK\x03\x04", "zip"}, {"\xfd7zXZ", "xz"}, {"\x28\xb5\x2f\xfd", "zstd"}, {"BZh91AY", "bzip2"},
	} {
		if bytes.HasPrefix(data, []byte(archive.magic)) {
			return archive.kind
		}
	}
	return ""
}

// wideEncoding returns the encoding of a file whose code units are wider than a byte, or nil.
func wideEncoding(data []byte) encoding.Encoding {
	// Without a byte-order mark, UTF-16 shows by the zero byte of each ASCII character.
	sample := data[:min(len(data), sampleBytes)]
	var zeros [2]int
	for i, c := range sample {
		if c == 0 {
			zeros[i%2]++
		}
	}
	zeroesAt := func(side int) bool { return zeros[side] > len(sample)/8 && zeros[side] > 8*zeros[1-side] }
	marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case marked("\xff\xfe"), marked("\xfe\xff"), zeroesAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeroesAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// isBinary lets a few control characters pass, since quoted names and comments may hold them.
func isBinary(data []byte) bool {
	sample, controls := data[:min(len(data), sampleBytes)], 0
	for _, c := range sample {
		if c < ' ' && (c < '\t' || c > '\r') && c != ctrlZ {
			controls++
		}
	}
	return controls > 2+len(sample)/16
}

// ctrlZ ends a file that DOS tools wrote.
const ctrlZ = 0x1a

func normalize(data []byte) string {
	var text strings.Builder
	text.Grow(len(data))
	for len(data) > 0 {
		plain := 0
		for plain < len(data) && data[plain] < utf8.RuneSelf && data[plain] != '\r' {
			plain++
		}
		text.Write(data[:plain])
		if data = data[plain:]; len(data) == 0 {
			break
		}
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		data = data[size:]
		switch {
		case r == '\r':
			text.WriteByte('\n')
			data = bytes.TrimPrefix(data, []byte("\n"))
		case r == '\ufeff', r == '\u200b', r == '\u2060': // no width: byte-order marks, also where files were joined
		case r == '\u00a0', r == '\u202f', r == '\u3000', '\u2000' <= r && r <= '\u200a':
			text.WriteByte(' ')
		default:
			text.WriteRune(r)
		}
	}
	if body := strings.TrimRight(text.String(), "\n "); strings.HasSuffix(body, string(rune(ctrlZ))) {
		return strings.TrimRight(body, string(rune(ctrlZ)))
	}
	return text.String()
}

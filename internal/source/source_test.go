package source

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/qsmtc/qsmtc/internal/fault"
)

func encode16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func encode32(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, r := range text {
		data = order.AppendUint32(data, uint32(r))
	}
	return string(data)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "; café “Ā”\n(check sat)\n"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, c := range map[string]struct{ data, want string }{
		"UTF-8":               {clean, clean},
		"byte-order mark":     {"\ufeff" + clean, clean},
		"joined files":        {"\ufeff" + clean + "\ufeff" + clean, clean + clean},
		"PowerShell":          {encode16(binary.LittleEndian, "\ufeff"+crlf), clean},
		"UTF-16BE":            {encode16(binary.BigEndian, "\ufeff"+clean), clean},
		"UTF-16LE, no mark":   {encode16(binary.LittleEndian, clean), clean},
		"UTF-16BE, no mark":   {encode16(binary.BigEndian, clean), clean},
		"UTF-32LE":            {encode32(binary.LittleEndian, "\ufeff"+clean), clean},
		"UTF-32BE":            {encode32(binary.BigEndian, "\ufeff"+clean), clean},
		"Windows-1252":        {"; caf\xe9 \x93a\x94\xa0b", "; café “a” b"},
		"Latin-1 among UTF-8": {"é \xe9", "é é"},
		"CRLF":                {crlf, clean},
		"CR":                  {strings.ReplaceAll(clean, "\n", "\r"), clean},
		"no-break spaces":     {strings.ReplaceAll(clean, " ", "\u00a0"), clean},
		"Ctrl-Z":              {crlf + "\x1a", clean},
		"Ctrl-Z, then a line": {clean + "\x1a\r\n", clean},
	} {
		if file, err := Decode("f", []byte(c.data)); err != nil || file.Text != c.want {
			t.Errorf("%s: got %+v and %v, want %q", name, file, err, c.want)
		}
	}
}

func TestWhatIsNotText(t *testing.T) {
	for data, want := range map[string]string{
		"":             "the file is empty",
		" \r\n\t\x1a":  "the file is empty",
		"\xef\xbb\xbf": "the file is empty",
		"\xff\xfe":     "the file is empty",
		"\x1f\x8b\x08": "binary file (gzip)",
		"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00": "binary file",
		strings.Repeat("\x01\x02a", 50):           "binary file",
		strings.Repeat("a", 10_000) + "\x00":      "f:1:10001: error: a NUL byte",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || fault.KindOf(err) != fault.Input || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q gives %v, want %s", data, err, want)
		}
	}
}

func TestSizeLimit(t *testing.T) {
	if err := CheckSize("f", 256<<20); err != nil {
		t.Error(err)
	}
	const want = "f: error: the file has 536870913 bytes; the limit is 536870912 (512 MiB)"
	if err := CheckSize("f", MaxBytes+1); fault.KindOf(err) != fault.Limit || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestPlace(t *testing.T) {
	long := strings.Repeat("é", 100)
	file := &File{"f", "one\n\té\x1b[0m here\n" + long + "!" + long + "\n"}
	for offset, want := range map[int]fault.Place{
		0:                                {File: "f", Line: 1, Column: 1, Excerpt: "one"},
		3:                                {File: "f", Line: 1, Column: 4, Excerpt: "one", Caret: 3},
		strings.Index(file.Text, "here"): {File: "f", Line: 2, Column: 8, Excerpt: " é\ufffd[0m here", Caret: 7},
		strings.Index(file.Text, "!"):    {File: "f", Line: 3, Column: 101, Excerpt: "..." + long[:120] + "!" + long[:118] + "...", Caret: 63},
		len(file.Text) + 5:               {File: "f", Line: 4, Column: 1},
	} {
		if got := file.Place(offset); got != want {
			t.Errorf("at %d: got %+v, want %+v", offset, got, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\n\xe9", "\xff\xfea\x00\x00\xd8", "\x00a\x00b", "\xff\xfe\x00\x00a\x00\x00\x00"} {
		f.Add([]byte(seed), 1)
	}
	f.Fuzz(func(t *testing.T, data []byte, offset int) {
		file, err := Decode("f", data)
		if err != nil {
			return
		}
		if !utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\x00\u00a0\ufeff") {
			t.Errorf("%q is not normalised", file.Text)
		}
		if place := file.Place(offset); strings.ContainsAny(place.Excerpt, "\n\t\x1b") {
			t.Errorf("the excerpt %q is not safe to print", place.Excerpt)
		}
	})
}

package source

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/qsmtc/qsmtc/internal/fault"
)

// excerptReach is how many characters an excerpt shows on each side of its place.
const excerptReach = 60

// Place locates a byte offset of Text. It scans the text, so it is meant for errors and not for every token.
func (f *File) Place(offset int) fault.Place {
	offset = max(0, min(offset, len(f.Text)))
	before, after := f.Text[:offset], f.Text[offset:]
	line := 1 + strings.Count(before, "\n")
	before = before[strings.LastIndexByte(before, '\n')+1:]
	after, _, _ = strings.Cut(after, "\n")
	column := 1 + utf8.RuneCountInString(before)

	if column-1 > excerptReach {
		cut := len(before)
		for range excerptReach {
			_, size := utf8.DecodeLastRuneInString(before[:cut])
			cut -= size
		}
		before = "..." + before[cut:]
	}
	return fault.Place{
		File: f.Name, Line: line, Column: column,
		Excerpt: strings.TrimRight(printable(before)+Shorten(after, excerptReach), " "),
		Caret:   utf8.RuneCountInString(before),
	}
}

// Shorten returns text that is safe to quote in a message: one printable line, cut after limit characters.
func Shorten(text string, limit int) string {
	for i := range text {
		if limit--; limit < 0 {
			return printable(text[:i]) + "..."
		}
	}
	return printable(text)
}

// printable replaces, one for one, the characters that would move the cursor or drive the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsPrint(r):
			return utf8.RuneError
		}
		return r
	}, text)
}

package draw

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// runeCells returns how many cells of a fixed-width font a character takes.
func runeCells(r rune) int {
	if unicode.In(r, unicode.Mn, unicode.Me) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

func cells(text string) int {
	n := 0
	for _, r := range text {
		n += runeCells(r)
	}
	return n
}

// split cuts text after at most so many cells.
func split(text string, room int) (head, tail string) {
	for i, r := range text {
		if room -= runeCells(r); room < 0 {
			return text[:i], text[i:]
		}
	}
	return text, ""
}

// shorten fits text into so many cells. It cuts the middle, since names and bit strings often differ only at the end.
func shorten(text string, room int) string {
	total := cells(text)
	if total <= room {
		return text
	}
	head, _ := split(text, room/2)
	_, tail := split(text, total-(room-1)/2)
	for tail != "" && cells(head)+1+cells(tail) > room {
		tail = string([]rune(tail)[1:])
	}
	return head + "…" + tail
}

// wrap breaks text into at most so many lines of so many cells, at spaces where it can.
func wrap(text string, room, most int) []string {
	var lines []string
	for text != "" && len(lines) < most {
		line, rest := split(text, room)
		if space := strings.LastIndexByte(line, ' '); rest != "" && rest[0] != ' ' && space > 0 {
			line, rest = text[:space], text[space:]
		}
		if text = strings.TrimLeft(rest, " "); text != "" && len(lines) == most-1 {
			line, _ = split(line, room-1)
			line += "…"
		}
		lines = append(lines, line)
	}
	return lines
}

// padRight fills text up to so many cells.
func padRight(text, fill string, room int) string {
	return text + strings.Repeat(fill, max(0, room-cells(text)))
}

func padLeft(text string, room int) string {
	return strings.Repeat(" ", max(0, room-cells(text))) + text
}

func centre(text, fill string, room int) string {
	return padRight(strings.Repeat(fill, max(0, room-cells(text))/2)+text, fill, room)
}

func widest(texts ...string) int {
	n := 0
	for _, text := range texts {
		n = max(n, cells(text))
	}
	return n
}

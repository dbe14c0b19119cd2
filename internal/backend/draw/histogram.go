package draw

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qsmtc/qsmtc/internal/backend/report"
	"github.com/qsmtc/qsmtc/internal/english"
)

// The most bars that are drawn.
const (
	maxTextBars = 24
	maxSVGBars  = 64
)

// Histogram is a row of counted outcomes. Its texts may hold anything at all.
type Histogram struct {
	Title   string
	Meaning string // of a marked bar, such as "satisfies the formula"
	Bars    []Bar  // in the order to draw them; where they are too many, the tallest are kept
}

// Bar is one outcome.
type Bar struct {
	Label  string
	Count  int
	Marked bool
}

// chart is a histogram cut down to what is drawn, with printable texts.
type chart struct {
	title   string
	bars    []Bar
	figures []string // each bar's count and share
	notes   []string
	tallest int
	labels  int // cells of the widest label
}

const tick = "✓"

func (h Histogram) chart(most, labelRoom int) chart {
	order, total := make([]int, len(h.Bars)), 0
	for i, bar := range h.Bars {
		order[i] = i
		total += bar.Count
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(h.Bars[b].Count, h.Bars[a].Count), cmp.Compare(a, b)) })
	order = order[:min(most, len(order))]
	slices.Sort(order)

	c, rest := chart{title: report.Printable(h.Title), tallest: 1}, total
	share := func(n int) string { return fmt.Sprintf("%.1f%%", 100*(float64(n)/float64(max(1, total)))) }
	for _, i := range order {
		bar := h.Bars[i]
		bar.Label = shorten(report.Printable(bar.Label), labelRoom)
		c.bars, c.tallest, c.labels = append(c.bars, bar), max(c.tallest, bar.Count), max(c.labels, cells(bar.Label))
		rest -= bar.Count
	}
	for _, bar := range c.bars {
		figure := padLeft(strconv.Itoa(bar.Count), len(strconv.Itoa(c.tallest))) + padLeft(share(bar.Count), 7)
		if bar.Marked {
			figure += " " + tick
		}
		c.figures = append(c.figures, figure)
	}
	if hidden := len(h.Bars) - len(order); hidden > 0 {
		c.notes = append(c.notes, fmt.Sprintf("and %s, with %s in all", english.Count(hidden, "more outcome"), share(rest)))
	}
	if h.Meaning != "" && c.marks() {
		c.notes = append(c.notes, tick+" "+report.Printable(h.Meaning))
	}
	return c
}

func (c chart) marks() bool { return slices.ContainsFunc(c.bars, func(b Bar) bool { return b.Marked }) }

// length returns a bar's length where the tallest has the given one. An outcome that occurred is never invisible.
func (c chart) length(bar Bar, full int) int {
	return max(min(bar.Count, 1), int(float64(bar.Count)/float64(c.tallest)*float64(full)))
}

// Text draws the histogram for a terminal of the given width, or of 80 cells if that is 0.
func (h Histogram) Text(width int, colour bool) string {
	width = terminalWidth(width)
	c := h.chart(maxTextBars, max(12, width-34))
	room := min(50, max(4, width-c.labels-widest(c.figures...)-3))
	lines := wrap(c.title, width, 2)
	for i, bar := range c.bars {
		eighths := c.length(bar, 8*room)
		blocks := padRight(strings.Repeat("█", eighths/8)+[...]string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8], " ", room)
		if colour && bar.Marked {
			blocks = "\x1b[32m" + blocks + "\x1b[0m"
		}
		lines = append(lines, padRight(bar.Label, " ", c.labels)+"  "+blocks+" "+c.figures[i])
	}
	for _, note := range c.notes {
		lines = append(lines, wrap(note, width, 2)...)
	}
	return joinLines(lines)
}

// SVG draws the histogram as a picture.
func (h Histogram) SVG() []byte {
	const pitch, full = 20, 360
	c := h.chart(maxSVGBars, 64)
	left := margin + pixels(c.labels+1)
	room := c.labels + 2 + full/7 + widest(c.figures...)
	var page canvas
	y := margin + pitch/2
	for _, line := range wrap(c.title, room, 2) {
		page.text("bold", margin, y, line)
		y += pitch + 4
	}
	for i, bar := range c.bars {
		class := "bar"
		if bar.Marked {
			class = "marked"
		} else if c.marks() {
			class = "plain"
		}
		page.text("", margin, y, bar.Label)
		page.rect(class, left, y-7, c.length(bar, full), 14)
		page.text("", left+full+pixels(1), y, c.figures[i])
		y += pitch
	}
	for _, note := range c.notes {
		page.text("soft", margin, y+4, shorten(note, room))
		y += pitch
	}
	return page.document(cmp.Or(c.title, "histogram"), 2*margin+pixels(room), y+margin-pitch/2)
}

// terminalWidth gives an unknown width its default, and a tiny one the least that a drawing needs.
func terminalWidth(width int) int {
	if width <= 0 {
		return 80
	}
	return max(width, 40)
}

func joinLines(lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return b.String()
}

package golden

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"github.com/qsmtc/qsmtc"
	"github.com/qsmtc/qsmtc/internal/formulatest"
)

// TestChurn flips one bit of the last constant that each example asserts, and pins the share of the old program's
// lines that a line diff leaves alone.
func TestChurn(t *testing.T) {
	t.Parallel()
	table := "Lines kept after flipping the lowest bit of the last constant, at default flags\n\n"
	var shares []float64
	for _, name := range formulatest.Names(t) {
		text, err := os.ReadFile(formulatest.Path(t, name))
		must(t, err)
		if edited := editLastConstant(string(text)); edited != string(text) {
			share := 100 * linesKept(programLines(t, string(text)), programLines(t, edited))
			shares, table = append(shares, share), table+fmt.Sprintf("%-14s %3.0f%%\n", name, share)
		}
	}
	slices.Sort(shares)
	table += fmt.Sprintf("\n%-14s %3.0f%%\n", "median", (shares[(len(shares)-1)/2]+shares[len(shares)/2])/2)
	goldie.New(t, goldie.WithNameSuffix(".txt")).Assert(t, "churn", []byte(table))
}

func editLastConstant(text string) string {
	found := regexp.MustCompile(`(?:#b[01]*|#x[[:xdigit:]]*|\(_ bv\d*)([[:xdigit:]])`).FindAllStringSubmatchIndex(text, -1)
	if len(found) == 0 || found[len(found)-1][0] < strings.Index(text, "(assert") {
		return text
	}
	at := found[len(found)-1][2]
	digit, _ := strconv.ParseInt(text[at:at+1], 16, 0)
	return text[:at] + strconv.FormatInt(digit^1, 16) + text[at+1:]
}

func programLines(t *testing.T, text string) []string {
	result, err := qsmtc.Compile(t.Context(), qsmtc.File{Data: []byte(text)}, qsmtc.Options{Verify: qsmtc.VerifyOff})
	must(t, err)
	return strings.Split(string(result.Program), "\n")
}

// linesKept finds the longest common subsequence as the longest rising run of matching positions (Hunt and Szymanski).
func linesKept(before, after []string) float64 {
	positions := map[string][]int{}
	for i, line := range after {
		positions[line] = append(positions[line], i)
	}
	var ends []int
	for _, line := range before {
		for _, at := range slices.Backward(positions[line]) {
			if i, _ := slices.BinarySearch(ends, at); i == len(ends) {
				ends = append(ends, at)
			} else {
				ends[i] = at
			}
		}
	}
	return float64(len(ends)) / float64(len(before))
}

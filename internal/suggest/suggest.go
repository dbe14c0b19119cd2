// Package suggest finds what a mistyped word was meant to be.
package suggest

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// Longer words are not typed by hand, and the distance takes quadratic time.
const longestWord = 100

// Nearest returns the first of the candidates closest to word, ignoring case, if it is close enough to be a slip.
func Nearest(word string, candidates []string) (nearest string, found bool) {
	if len(word) > longestWord {
		return "", false
	}
	word = strings.ToLower(word)
	bound := min(3, (len(word)+2)/3) + 1
	for _, candidate := range candidates {
		if gap := len(candidate) - len(word); max(gap, -gap) >= bound {
			continue
		}
		if distance := levenshtein.ComputeDistance(word, strings.ToLower(candidate)); distance < bound {
			nearest, found, bound = candidate, true, distance
		}
	}
	return nearest, found
}

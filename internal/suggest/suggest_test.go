package suggest

import "testing"

func TestNearest(t *testing.T) {
	commands := []string{"verify", "solve", "sim", "draw"}
	for word, want := range map[string]string{"verfiy": "verify", "SOLVE": "solve", "darw": "draw", "sum": "sim", "build": "", "": ""} {
		if got, found := Nearest(word, commands); got != want || found != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v; want %q", word, got, found, want)
		}
	}
}

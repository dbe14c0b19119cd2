package prove

import (
	"fmt"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// unmatched returns the first step of Compute that the mark depends on, and whose gate is in none of the ways in which the
// other side was built. If the circuit is wrong, the fault is likely to be just before it.
func (t *task) unmatched() (step int, found bool) {
	g, fired := t.graph, t.fired
	if len(t.linear.ties) > 0 {
		fired = g.Substitute(fired, t.linear.inputs)
	}
	have, want := g.ConeOfParities(t.linear.apply(g, t.conjuncts)), g.ConeOfParities(t.built)
	step = slices.IndexFunc(fired, func(l xag.Lit) bool {
		atom := g.Lead(l)
		_, needed := slices.BinarySearch(have, atom)
		_, matched := slices.BinarySearch(want, atom)
		return g.Kind(l.Node()) == xag.And && g.Kind(atom) == xag.And && needed && !matched
	})
	return step, step >= 0 && len(t.built) > 0
}

// locate says where an unmatched step of Compute is. Steps are not the gates of the file, so they have no line.
func (c Circuit) locate(step int) string {
	if c.Name == nil {
		return ""
	}
	return fmt.Sprintf(": the first Toffoli with no match is on %s, about %d%% of the way from the start to the phase",
		c.Name(c.Compute[step].Target), 100*step/len(c.Compute))
}

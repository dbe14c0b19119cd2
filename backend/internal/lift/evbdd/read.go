package evbdd

import (
	"math"
	"slices"

	"github.com/qsmtc/qsmtc/ir/circuit"
)

// Nearest returns the multiple of step that is nearest to the angle. A step is a power of two, or a half turn.
func Nearest(angle, step circuit.Angle) circuit.Angle {
	return (angle + circuit.Angle(uint64(step)/2)) &^ (step - 1)
}

// Round moves each weight of f to the nearest multiple of step, and keeps the offset.
// It also returns the most that any value has moved, in radians.
func (t *Table) Round(f Func, step circuit.Angle) (Func, float64) {
	type rounded struct {
		root        ref
		least, most float64 // of the moves of its values
	}
	done := map[ref]rounded{0: {}}
	var round func(ref) rounded
	round = func(r ref) rounded {
		if result, found := done[r]; found || t.Full() {
			return result
		}
		t.left--
		n := t.nodes[r]
		low, high, weight := round(n.low), round(n.high), Nearest(n.weight, step)
		move := (weight - n.weight).Radians()
		n.low, n.high, n.weight = low.root, high.root, weight
		done[r] = rounded{t.intern(n), min(low.least, high.least+move), max(low.most, high.most+move)}
		return done[r]
	}
	result := round(f.root)
	return Func{f.Offset, result.root}, math.Max(-result.least, result.most)
}

// Literal is a variable with a value.
type Literal struct {
	Variable int
	Value    bool
}

// Term is an angle that applies where all its literals hold.
type Term struct {
	Literals []Literal
	Angle    circuit.Angle
}

// Terms writes f as a constant and a sum of terms, one for each path that ends on another value. The constant is where
// a shortest path ends, so that a rare sign is one term. It fails if it would have to follow more paths than the limit.
func (t *Table) Terms(f Func, limit int) (constant circuit.Angle, terms []Term, ok bool) {
	var paths []Term
	var follow func(Func, []Literal)
	follow = func(f Func, literals []Literal) {
		if limit < 0 {
			return
		}
		if f.root == 0 {
			paths, limit = append(paths, Term{slices.Clone(literals), f.Offset}), limit-1
			return
		}
		n := t.nodes[f.root]
		low, high := t.branches(f)
		if n.low == n.high { // a term by itself, where two paths would double all that follow
			terms, limit = append(terms, Term{append(slices.Clone(literals), Literal{int(n.variable), true}), n.weight}), limit-1
			follow(low, literals)
			return
		}
		follow(low, append(literals, Literal{int(n.variable), false}))
		follow(high, append(literals, Literal{int(n.variable), true}))
	}
	if follow(f, nil); limit < 0 {
		return 0, nil, false
	}
	constant = slices.MinFunc(paths, func(a, b Term) int { return len(a.Literals) - len(b.Literals) }).Angle
	for _, path := range paths {
		if path.Angle -= constant; path.Angle != 0 {
			terms = append(terms, path)
		}
	}
	return constant, terms, true
}

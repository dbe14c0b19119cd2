package whole

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// product is a state with no entanglement: two amplitudes for each qubit. The gates of a half keep it so, even those
// that do not lift, and those of the next half soon do not. It is rough, and serves only to guess.
type product []amplitudes

type amplitudes [2]complex128

// faint is a chance that a product takes for 0.
const faint = 1e-12

func chance(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func (a amplitudes) overlap(b amplitudes) complex128 {
	return cmplx.Conj(a[0])*b[0] + cmplx.Conj(a[1])*b[1]
}

func (a amplitudes) like(b amplitudes) bool { return chance(a[0]*b[1]-a[1]*b[0]) < faint }

// blur is 0 for |0>, |1>, |+> and |->, and grows with the distance from the nearest of them.
func (a amplitudes) blur() float64 {
	return min(chance(a[0]), chance(a[1]), chance(a[0]+a[1])/2, chance(a[0]-a[1])/2)
}

// newProduct returns the basis state with those ones.
func newProduct(qubits int, ones ...circuit.Qubit) product {
	p := slices.Repeat(product{{1, 0}}, qubits)
	for _, q := range ones {
		p[q] = amplitudes{0, 1}
	}
	return p
}

// apply takes a gate, and reports whether the state is still a product. If not, the gate's qubits mean nothing now.
func (p product) apply(g circuit.Gate) (ok bool) {
	qubits := g.Qubits()
	switch {
	case lift.Compound(g.Kind):
		ok = true
		g.Expand(func(part circuit.Gate) { ok = ok && p.apply(part) })
		return ok
	case len(qubits) == 0:
		return true
	}
	// A gate on several qubits is a phase where all are 1, but for the target of a flip, which is |-> there. So any of
	// them can be the target, and the least certain one is.
	at, most, acts := 0, 0.0, true
	for i := range qubits {
		if _, doubt := p.reads(g, i); doubt >= most {
			at, most = i, doubt
		}
	}
	for i := range qubits {
		if i == at {
			continue
		}
		set, doubt := p.reads(g, i)
		if acts = acts && set; doubt > faint {
			return false
		}
	}
	m := lift.MatrixOf(g)
	if g.Kind.Flips() && at < len(qubits)-1 {
		m = lift.Matrix{{1, 0}, {0, -1}}
	}
	if a := &p[qubits[at]]; acts {
		a[0], a[1] = m[0][0]*a[0]+m[0][1]*a[1], m[1][0]*a[0]+m[1][1]*a[1]
	}
	return true
}

// reads returns whether the gate's qubit number i lets it act, and the chance that this is wrong.
func (p product) reads(g circuit.Gate, i int) (set bool, doubt float64) {
	a := p[g.Qubits()[i]]
	no, yes := chance(a[0]), chance(a[1])
	if g.Kind.Flips() && i == len(g.Qubits())-1 {
		no, yes = chance(a[0]+a[1])/2, chance(a[0]-a[1])/2
	}
	return yes > no, min(no, yes)
}

// leftoverOfProducts is leftoverOfSteps for gates that do not lift. A frame's first column is what the input 0 leaves on its
// qubit, and its second what the input with a 1 just there does.
func (a *attempt) leftoverOfProducts(ctx context.Context) lift.Frames {
	run := func(ones ...circuit.Qubit) product {
		p := newProduct(a.Qubits, ones...)
		if ctx.Err() != nil || slices.ContainsFunc(a.Gates, func(g circuit.Gate) bool { return !p.apply(g) }) {
			return nil
		}
		return p
	}
	marks := func(one int) bool { return a.formula.Holds(a.formula.Unpack(func(i int) bool { return i == one })) }
	zero := run()
	if zero == nil {
		return nil
	}
	phases := slices.Repeat([]complex128{1}, a.Qubits) // of the second columns
	for i, q := range a.Inputs {
		one := run(q)
		if one == nil {
			return nil
		}
		for r, left := range zero {
			if circuit.Qubit(r) == q {
				left = left.opposite()
			}
			phases[q] *= left.overlap(one[r])
		}
		if chance(phases[q]) < 0.5 {
			return nil
		} else if marks(i) != marks(-1) {
			phases[q] = -phases[q]
		}
	}
	left := make(lift.Frames, a.Qubits)
	for q, first := range zero {
		length := complex(math.Sqrt(chance(first[0])+chance(first[1])), 0)
		first = amplitudes{first[0] / length, first[1] / length}
		second, phase := first.opposite(), phases[q]/complex(cmplx.Abs(phases[q]), 0)
		left[q] = lift.Matrix{{first[0], phase * second[0]}, {first[1], phase * second[1]}}
	}
	return left
}

// opposite returns a state at right angles to a.
func (a amplitudes) opposite() amplitudes { return amplitudes{-cmplx.Conj(a[1]), cmplx.Conj(a[0])} }

package match

import (
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// maxStretched bounds how often inputs are added, since that makes every later look for a twin dearer.
const maxStretched = 8

// stretch adds inputs that take a sum to the ends of its range, if the random ones leave its top bit idle. A long sum
// stays near its mean on those, so its top bits all look alike, and so do the carries into them.
func (m *Matcher) stretch(s lower.Sum, own lower.Word) {
	if len(own) < 2 || m.stretched == maxStretched {
		return
	}
	top := m.classes.signature(own[len(own)-1])
	if idle(top) || idle(top.xor(m.classes.signature(own[len(own)-2]))) {
		m.learn(append(m.slopes(s), m.corners(s))...)
	}
}

// learn has every later guess agree with more inputs.
func (m *Matcher) learn(more ...xag.Values) {
	m.stretched, m.extremes, m.basis = m.stretched+1, append(m.extremes, more...), nil
	for _, values := range more {
		m.classes.values = append(m.classes.values, slices.Clone(values))
	}
}

// overflows reports whether three bits all hold on or near the input that the weights favour, and learns those inputs.
// A running total can pass the range of the whole sum, and only there do its top bits differ.
func (m *Matcher) overflows(bits merge, weights map[xag.Node]int64) bool {
	rng := m.classes.rng
	values := m.graph.Simulate(func(i int) uint64 {
		weight := weights[xag.Node(i+1)]
		if weight == 0 {
			return rng.Uint64()
		}
		noise := rng.Uint64() & rng.Uint64() & rng.Uint64() & rng.Uint64() & rng.Uint64() >> 16
		return noise ^ -uint64(xag.Const(weight > 0))
	})
	if values.Of(bits[0])&values.Of(bits[1])&values.Of(bits[2]) == 0 {
		return false
	}
	if m.stretched < maxStretched {
		m.learn(values)
	}
	return true
}

func idle(s signature) bool { return s.ones() == 0 || s.ones() == 64*len(s) }

// slopes returns 64 inputs that go from the sum's greatest value toward its mean, and 64 from its least.
// Only the bits that are inputs are steered.
func (m *Matcher) slopes(s lower.Sum) []xag.Values {
	g, weights := m.graph, map[xag.Node]*big.Int{}
	for _, a := range s.Addends {
		for column, bit := range a.X {
			if len(a.Y) > 1 || g.Kind(bit.Node()) != xag.Input {
				continue
			}
			weight := new(big.Int).Lsh(a.Factor, uint(column))
			if bit.Sign() == xag.True {
				weight.Neg(weight)
			}
			if earlier := weights[bit.Node()]; earlier != nil {
				weight.Add(weight, earlier)
			}
			weights[bit.Node()] = weight
		}
	}
	toward := func(end uint64) xag.Values {
		return g.Simulate(func(i int) (values uint64) {
			weight := weights[xag.Node(i+1)]
			if weight == nil {
				return m.classes.rng.Uint64()
			}
			for lane := range 64 {
				if m.classes.rng.IntN(128) < lane {
					values |= 1 << lane
				}
			}
			return values ^ end ^ -uint64(weight.Bit(s.Width-1)) // the sign, modulo the width
		})
	}
	return []xag.Values{toward(0), toward(^uint64(0))}
}

// corners returns 64 inputs on which each word of the sum is at an end of its range, whether it has a sign or not.
func (m *Matcher) corners(s lower.Sum) xag.Values {
	rng, chosen := m.classes.rng, map[xag.Node]uint64{}
	for _, a := range s.Addends {
		for _, word := range [...]lower.Word{a.X, a.Y} {
			low, top, sign := rng.Uint64(), rng.Uint64(), xag.Node(0)
			for _, bit := range word {
				if _, taken := chosen[bit.Node()]; !taken && !bit.IsConst() {
					chosen[bit.Node()], sign = low, bit.Node()
				}
			}
			chosen[sign] = top
		}
	}
	return m.graph.Simulate(func(i int) uint64 {
		if values, steered := chosen[xag.Node(i+1)]; steered {
			return values
		}
		return rng.Uint64()
	})
}

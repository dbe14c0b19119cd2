package condense

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/work"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// total is a running total in two's complement, in no more bits than its range needs.
type total struct {
	*xag.Graph
	bits      lower.Word
	low, high int64
	short     int // it makes do with so many bits too few
}

// add adds a word times a power of two, or subtracts it, with a ripple adder.
func (a *total) add(row lower.Word, shift int, subtract bool) {
	carry, most := xag.Const(subtract), (int64(1)<<len(row)-1)<<shift
	if subtract {
		a.low -= most
	} else {
		a.high += most
	}
	for int64(1)<<(len(a.bits)-1+a.short) <= max(a.high, -a.low-1) {
		a.bits = append(a.bits, a.bits[len(a.bits)-1])
	}
	for i := shift; i < len(a.bits); i++ {
		x, y := a.bits[i], xag.Const(subtract)
		if i-shift < len(row) {
			y ^= row[i-shift]
		}
		a.bits[i], carry = a.Xor(a.Xor(x, y), carry), a.Xor(carry, a.And(a.Xor(x, carry), a.Xor(y, carry)))
	}
}

// addedByRows returns a sum of words with weights of either sign, and its bits as a running total has them.
func addedByRows(t *testing.T, rng *rand.Rand, words, bits, short int) (*xag.Graph, lower.Sum, lower.Word) {
	g := xag.New(work.NewMeter(t.Context(), math.MaxInt64), words*bits)
	a, s := &total{Graph: g, bits: lower.Word{xag.False}, short: short}, lower.Number(new(big.Int), 0)
	for word := range slices.Chunk(g.Inputs(), bits) {
		weight := int64(0)
		for _, shift := range rng.Perm(3)[:1+rng.IntN(2)] {
			subtract := rng.IntN(2) == 0
			if a.add(word, shift, subtract); subtract {
				weight -= 1 << shift
			} else {
				weight += 1 << shift
			}
		}
		s.Addends = append(s.Addends, lower.Addend{Factor: big.NewInt(weight), X: word, Y: lower.Word{xag.True}})
	}
	s.Width = len(a.bits) + short
	return g, s, a.bits
}

// expectEqual compares two sums on every input.
func expectEqual(t *testing.T, g *xag.Graph, a, b lower.Sum) {
	t.Helper()
	if !g.Always(lower.Agree(g, a.Bits(g, g), b.Bits(g, g)), math.MaxInt32) {
		t.Fatalf("%v is not %v", b, a)
	}
}

func TestALongSumShrinksToTheCircuitsLastBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 8 {
		g, s, bits := addedByRows(t, rng, 60, 4, 0)
		short, ok := Sum(g, g.Live(bits), s)
		if !ok || len(short.Addends) > 2*s.Width {
			t.Fatalf("%d bits are left in %d columns", len(short.Addends), s.Width)
		}
		got, values := short.Bits(g, g), g.Simulate(func(int) uint64 { return rng.Uint64() })
		for i := range bits {
			if values.Of(got[i]) != values.Of(bits[i]) {
				t.Fatalf("bit %d differs", i)
			}
		}
	}
}

// A total that is one bit too narrow overflows on few inputs, and a merge must not hide those.
func TestTheSumKeepsItsValueWhateverTheCircuit(t *testing.T) {
	rng, merged := rand.New(rand.NewPCG(2, 2)), 0
	for trial := range 150 {
		g, s, bits := addedByRows(t, rng, 6, 2, trial%2)
		switch gates := g.Live(bits); trial % 5 {
		case 0: // another sum of the same words
			s.Addends[rng.IntN(6)].Factor = big.NewInt(rng.Int64N(15) - 7)
		case 1: // a wider one
			s.Width += 2
		case 2: // a gate reads something else
			wrong := gates[rng.IntN(len(gates))]
			bits = g.Rewrite(g, bits, func(n xag.Node, rebuilt xag.Lit) xag.Lit {
				if p, q := g.Operands(n); n == wrong {
					return g.And(p.Not(), q)
				}
				return rebuilt
			})
		}
		short, ok := Sum(g, g.Live(bits), s)
		if !ok {
			continue
		}
		expectEqual(t, g, s, short.Sum)
		if slices.ContainsFunc(short.network.merges, func(m *merge) bool { return m.law != nil }) {
			merged++
		}
	}
	if merged < 40 {
		t.Errorf("only %d sums had a merge", merged)
	}
}

func TestProductsKeepTheirValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 60 {
		g := xag.New(work.NewMeter(t.Context(), math.MaxInt64), 9)
		word := func() lower.Word { // with bits that are constant, negated or repeated
			w, choices := make(lower.Word, 5), append(g.Inputs(), xag.False)
			for i := range w {
				w[i] = choices[rng.IntN(len(choices))] ^ xag.Lit(rng.IntN(2))
			}
			return w
		}
		s := lower.Number(big.NewInt(rng.Int64N(99)), 4+rng.IntN(8))
		s.Addends = []lower.Addend{{Factor: big.NewInt(rng.Int64N(9) - 4), X: word(), Y: word()}}
		short, ok := Sum(g, g.Live(s.Bits(g, g)), s)
		if !ok {
			t.Fatalf("%v stays long", s)
		}
		expectEqual(t, g, s, short.Sum)
	}
}

func TestASumIsNotRestatedOnceTheMeterIsOut(t *testing.T) {
	for units := int64(1); units < 200_000; units *= 3 {
		g, s, bits := addedByRows(t, rand.New(rand.NewPCG(4, 4)), 6, 2, 0)
		gates, whole := g.Live(bits), g.Meter
		g.Meter = whole.Share(units)
		short, ok := Sum(g, gates, s)
		if g.Meter = whole; ok {
			expectEqual(t, g, s, short.Sum)
		}
		if units < 1000 && ok || units > 100_000 && !ok {
			t.Errorf("with %d units it returned %v", units, ok)
		}
	}
}

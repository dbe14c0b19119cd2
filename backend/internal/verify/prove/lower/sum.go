package lower

import (
	"cmp"
	"iter"
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/modular"
)

// Sum is a constant plus multiples of words and of products of two words, modulo 2^Width.
// Its numbers are shared, and never changed in place.
type Sum struct {
	Width    int
	Constant *big.Int
	Addends  []Addend
}

// Addend is Factor times X times Y. For a multiple of one word, Y is the single bit True.
type Addend struct {
	Factor *big.Int
	X, Y   Word
}

var one, minusOne = big.NewInt(1), big.NewInt(-1)

// Sum returns the word as a sum of the given width.
func (w Word) Sum(width int) Sum { return product(w, Word{xag.True}, width) }

func product(x, y Word, width int) Sum {
	return Sum{Width: width, Constant: new(big.Int), Addends: []Addend{{one, x, y}}}
}

// Number returns a constant as a sum.
func Number(value *big.Int, width int) Sum { return Sum{Width: width, Constant: value} }

// plus returns s + t, and may reuse the addends of either.
func (s Sum) plus(t Sum) Sum {
	if len(s.Addends) < len(t.Addends) { // so that a chain of additions is not quadratic, whichever way it leans
		s.Addends, t.Addends = t.Addends, s.Addends
	}
	return Sum{s.Width, new(big.Int).Add(s.Constant, t.Constant), append(s.Addends, t.Addends...)}
}

// Times returns a multiple of s.
func (s Sum) Times(factor *big.Int) Sum {
	s.Constant, s.Addends = s.reduce(new(big.Int).Mul(s.Constant, factor)), slices.Clone(s.Addends)
	for i, a := range s.Addends {
		s.Addends[i].Factor = s.reduce(new(big.Int).Mul(a.Factor, factor))
	}
	return s
}

// Plus returns s and a sum of the same width together.
func (s Sum) Plus(t Sum) Sum { return s.Minus(t.Times(minusOne)) }

// Minus returns s less a sum of the same width.
func (s Sum) Minus(t Sum) Sum {
	s.Addends = slices.Clip(s.Addends)
	return s.plus(t.Times(minusOne)).tidy()
}

// Offset returns the constant by which s exceeds a sum that is no wider, if their addends are the same.
func (s Sum) Offset(narrower Sum) (offset Sum, alike bool) {
	if narrower.Width > s.Width {
		return Sum{}, false
	}
	difference := Sum{narrower.Width, s.Constant, s.Addends}.Minus(narrower)
	return Number(difference.Constant, s.Width), len(difference.Addends) == 0
}

// reduce returns the number nearest to 0 that is congruent to n, which it may change. A tie goes to the positive
// one, so that a word of one bit keeps the factor 1.
func (s Sum) reduce(n *big.Int) *big.Int {
	if n.BitLen() < s.Width {
		return n
	}
	return n.Neg(modular.Signed(modular.Wrap(n.Neg(n), s.Width), s.Width))
}

// tidy returns the same sum with no constant word, no two addends alike, and no sign extension but in a product.
// Its least value is in [0, 2^Width).
func (s Sum) tidy() Sum {
	tidy, places := Number(new(big.Int).Set(s.Constant), s.Width), map[[2]string]int{}
	for _, a := range s.Addends {
		for range 2 {
			a.X, a.Y = a.Y.trimmed(s.Width), a.X.trimmed(s.Width)
			if value, ok := a.X.value(); ok {
				a.Factor, a.X, a.Y = value.Mul(value, a.Factor), a.Y, Word{xag.True}
			}
		}
		if value, ok := a.X.value(); ok {
			tidy.Constant.Add(tidy.Constant, value.Mul(value, a.Factor))
			continue
		}
		// The copies of a sign bit s weigh -2^k in all, and -s is NOT s less 1.
		if sign := a.X.signAt(s.Width); sign >= 0 && slices.Equal(a.Y, Word{xag.True}) {
			a.X = append(a.X[:sign:sign], a.X[sign].Not())
			tidy.Constant.Sub(tidy.Constant, new(big.Int).Lsh(a.Factor, uint(sign)))
		}
		x, y := a.X.key(), a.Y.key()
		key := [2]string{min(x, y), max(x, y)}
		if _, seen := places[key]; !seen {
			places[key] = len(tidy.Addends)
			tidy.Addends = append(tidy.Addends, Addend{new(big.Int), a.X, a.Y})
		}
		like := &tidy.Addends[places[key]]
		like.Factor = s.reduce(like.Factor.Add(like.Factor, a.Factor))
	}
	tidy.Addends = slices.DeleteFunc(tidy.Addends, func(a Addend) bool { return a.Factor.Sign() == 0 })
	low, _ := tidy.bounds()
	tidy.Constant.Sub(tidy.Constant, low.Lsh(low.Rsh(low, uint(s.Width)), uint(s.Width)))
	return tidy
}

// bounds returns limits on the sum as an integer, before it wraps around.
func (s Sum) bounds() (low, high *big.Int) {
	low, high = new(big.Int).Set(s.Constant), new(big.Int).Set(s.Constant)
	for _, a := range s.Addends {
		least, most := a.X.bounds()
		leastY, mostY := a.Y.bounds()
		least.Mul(least, leastY)
		most.Mul(most, mostY)
		if a.Factor.Sign() < 0 {
			least, most = most, least
		}
		low.Add(low, least.Mul(least, a.Factor))
		high.Add(high, most.Mul(most, a.Factor))
	}
	return low, high
}

// exact reports whether the sum never wraps around, so that it is the same at any greater width.
func (s Sum) exact() bool {
	low, high := s.bounds()
	return low.Sign() >= 0 && high.BitLen() <= s.Width
}

// Span returns how many of the sum's low bits can be other than 0.
func (s Sum) Span() int {
	if _, high := s.bounds(); s.exact() {
		return high.BitLen()
	}
	return s.Width
}

// Deciding returns how many low bits decide whether the sum is 0: fewer than all if its range is short, and -1 if its
// range has no multiple of 2^Width.
func (s Sum) Deciding() int {
	low, high := s.bounds()
	multiple := new(big.Int).Rsh(high, uint(s.Width)) // the last one in range
	multiple.Lsh(multiple, uint(s.Width))
	if low.Cmp(multiple) > 0 {
		return -1
	}
	return min(s.Width, max(high.Sub(high, multiple).BitLen(), low.Sub(multiple, low).BitLen()))
}

// Rows returns how many words the sum adds up, counting a product as one for each bit of a factor.
func (s Sum) Rows() (rows int) {
	for _, a := range s.Addends {
		for range signedDigits(a.Factor, s.Width) {
			rows += len(a.Y)
		}
	}
	return rows
}

// AddendBits returns the bits that the sum reads, column by column.
func (s Sum) AddendBits() (bits []xag.Lit) {
	s.eachBit(func(bit *xag.Lit) { bits = append(bits, *bit) })
	return bits
}

// On returns the same sum of other bits, which are in the order of AddendBits.
func (s Sum) On(bits []xag.Lit) Sum {
	s.Addends = slices.Clone(s.Addends)
	for i, a := range s.Addends {
		s.Addends[i].X, s.Addends[i].Y = slices.Clone(a.X), slices.Clone(a.Y)
	}
	s.eachBit(func(bit *xag.Lit) { *bit, bits = bits[0], bits[1:] })
	return s
}

func (s Sum) eachBit(visit func(*xag.Lit)) {
	type placed struct {
		column uint
		bit    *xag.Lit
	}
	var all []placed
	for _, a := range s.Addends {
		for _, word := range [...]Word{a.X, a.Y} {
			for i := range word {
				all = append(all, placed{uint(i) + a.Factor.TrailingZeroBits(), &word[i]})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b placed) int { return cmp.Compare(a.column, b.column) })
	for _, p := range all {
		visit(p.bit)
	}
}

// Products visits the pairs of bits that the addend multiplies, with their column, for the columns below width.
func (a Addend) Products(width int) iter.Seq2[int, [2]xag.Lit] {
	return func(yield func(int, [2]xag.Lit) bool) {
		for j, y := range a.Y {
			for i := 0; y != xag.False && i < min(len(a.X), width-j); i++ {
				if a.X[i] != xag.False && !yield(i+j, [2]xag.Lit{a.X[i], y}) {
					return
				}
			}
		}
	}
}

// signedDigits writes a value as few powers of two, modulo 2^width: their exponents, and whether each is negated.
func signedDigits(value *big.Int, width int) iter.Seq2[int, bool] {
	return func(yield func(int, bool) bool) {
		magnitude, carry := new(big.Int).Abs(value), uint(0)
		for i := range min(width, magnitude.BitLen()+1) {
			if magnitude.Bit(i) == carry {
				continue
			}
			if carry = magnitude.Bit(i + 1); !yield(i, carry == 1 != (value.Sign() < 0)) {
				return
			}
		}
	}
}

// Bits adds up the sum column by column with gates. The result means nothing if the meter of g has run out.
func (s Sum) Bits(g *xag.Graph, gates xag.Gates) Word {
	columns := s.columns(g, gates)
	word := make(Word, s.Width)
	for i := 0; i < len(columns) && !g.Meter.Out(); i++ {
		column := columns[i]
		for len(column) > 1 {
			if len(column) == 2 {
				column = append(column, xag.False)
			}
			x, y, z := column[0], column[1], column[2]
			column = append(column[3:], gates.Xor(gates.Xor(x, z), y))
			if i+1 < len(columns) {
				columns[i+1] = append(columns[i+1], majority(gates, x, y, z))
			}
		}
		if columns[i] = nil; len(column) == 1 {
			word[i] = column[0]
		}
	}
	return word
}

// columns returns, for each weight up to the span, the bits to add.
func (s Sum) columns(g *xag.Graph, gates xag.Gates) [][]xag.Lit {
	columns := make([][]xag.Lit, s.Span())
	ones := make([]int64, len(columns))
	for _, a := range s.Addends {
		for shift, negative := range signedDigits(a.Factor, len(columns)) {
			for i, pair := range a.Products(len(columns) - shift) {
				if g.Meter.Spend(2); g.Meter.Out() {
					return nil
				}
				bit := gates.And(pair[0], pair[1])
				if i += shift; negative { // -b = NOT b - 1
					bit = bit.Not()
					ones[i]--
				}
				if bit.IsConst() {
					ones[i] += int64(bit)
				} else {
					columns[i] = append(columns[i], bit)
				}
			}
		}
	}
	carry := int64(0)
	for i, bit := range constant(s.Constant, len(columns)) {
		if carry += ones[i] + int64(bit); carry&1 == 1 {
			columns[i] = append(columns[i], xag.True)
		}
		carry >>= 1
	}
	return columns
}

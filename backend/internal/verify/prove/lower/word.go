package lower

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/modular"
)

// Word is the bits of a value, lowest first. Words are shared, and never changed in place.
type Word []xag.Lit

func build(width int, bit func(i int) xag.Lit) Word {
	word := make(Word, width)
	for i := range word {
		word[i] = bit(i)
	}
	return word
}

// constant returns the low bits of a value in two's complement.
func constant(value *big.Int, width int) Word {
	value = modular.Wrap(new(big.Int).Set(value), width)
	return build(width, func(i int) xag.Lit { return xag.Lit(value.Bit(i)) })
}

func (w Word) not() Word { return build(len(w), func(i int) xag.Lit { return w[i].Not() }) }

func (w Word) reversed() Word { return build(len(w), func(i int) xag.Lit { return w[len(w)-1-i] }) }

func (w Word) extended(width int, fill xag.Lit) Word {
	return slices.Concat(w, slices.Repeat(Word{fill}, width-len(w)))
}

// trimmed returns at most width low bits, without leading zeros.
func (w Word) trimmed(width int) Word {
	for w = w[:min(len(w), width)]; len(w) > 0 && w[len(w)-1] == xag.False; {
		w = w[:len(w)-1]
	}
	return w
}

// signAt returns the place of the word's sign bit if copies of it fill the given width, and else -1.
func (w Word) signAt(width int) int {
	sign := len(w) - 1
	for sign > 0 && w[sign-1] == w[sign] {
		sign--
	}
	if len(w) != width || sign == width-1 || w[sign].IsConst() {
		return -1
	}
	return sign
}

// bounds returns the least and the greatest value that the word's constant bits allow.
func (w Word) bounds() (low, high *big.Int) {
	lows, highs := make([]big.Word, len(w)/bits.UintSize+1), make([]big.Word, len(w)/bits.UintSize+1)
	for i, bit := range w {
		if bit == xag.True {
			lows[i/bits.UintSize] |= 1 << (i % bits.UintSize)
		}
		if bit != xag.False {
			highs[i/bits.UintSize] |= 1 << (i % bits.UintSize)
		}
	}
	return new(big.Int).SetBits(lows), new(big.Int).SetBits(highs)
}

// value returns the value of a word whose bits are all constant.
func (w Word) value() (value *big.Int, ok bool) {
	if w == nil || slices.ContainsFunc(w, func(bit xag.Lit) bool { return !bit.IsConst() }) {
		return nil, false
	}
	value, _ = w.bounds()
	return value, true
}

// key is the same only for words with the same literals.
func (w Word) key() string {
	key := make([]byte, 0, 4*len(w))
	for _, bit := range w {
		key = binary.LittleEndian.AppendUint32(key, uint32(bit))
	}
	return string(key)
}

// Agree returns, for each position, whether two words have the same bit there.
func Agree(g xag.Gates, x, y Word) []xag.Lit {
	return build(len(x), func(i int) xag.Lit { return g.Xor(x[i], y[i]).Not() })
}

func less(g xag.Gates, x, y Word) xag.Lit {
	borrow := xag.False
	for i := range x {
		borrow = majority(g, x[i].Not(), y[i], borrow)
	}
	return borrow
}

func majority(g xag.Gates, x, y, z xag.Lit) xag.Lit {
	for range 3 {
		if x, y, z = y, z, x; z.IsConst() { // a plain AND or OR propagates better
			return g.And(x^z, y^z) ^ z
		}
	}
	return g.Xor(z, g.And(g.Xor(x, z), g.Xor(y, z)))
}

func choose(g xag.Gates, choice xag.Lit, yes, no Word) Word {
	switch choice {
	case xag.True:
		return yes
	case xag.False:
		return no
	}
	return build(len(no), func(i int) xag.Lit { return xag.Mux(g, choice, yes[i], no[i]) })
}

// shiftRight moves x toward bit 0, and fills in from the top.
func shiftRight(g xag.Gates, x, distance Word, fill xag.Lit) Word {
	width := len(x)
	stages := bits.Len(uint(width - 1))
	for i, bit := range distance[:stages] {
		if bit != xag.False {
			x = choose(g, bit, x[1<<i:].extended(width, fill), x)
		}
	}
	return choose(g, xag.All(g, distance[stages:].not()), x, Word{}.extended(width, fill))
}

func shiftLeft(g xag.Gates, x, distance Word) Word {
	return shiftRight(g, x.reversed(), distance, xag.False).reversed()
}

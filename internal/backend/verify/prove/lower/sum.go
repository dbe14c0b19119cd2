package lower

import (
	"iter"
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/ir/term"
)

// Sum is a constant plus multiples of words and of products of two words, modulo 2^Width.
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

func isSum(op term.Op) bool {
	return op == term.Neg || op == term.Add || op == term.Sub || op == term.Mul
}

// isLinear reports whether t can take its arguments as sums, without their bits.
func (l *lowering) isLinear(t term.ID) bool {
	op := l.terms.Op(t)
	if op == term.Mul {
		return slices.ContainsFunc(l.terms.Args(t), func(arg term.ID) bool { return l.terms.Op(arg) == term.Const })
	}
	return isSum(op) || op == term.Eq || op == term.Ne
}

// flatten gathers root and the terms absorbed into it. Unless open is set, a root that has bits is taken whole.
func (l *lowering) flatten(root term.ID, open bool) Sum {
	type multiple struct {
		term   term.ID
		factor *big.Int
	}
	g := l.terms
	sum := Sum{Width: g.Bits(root), Constant: new(big.Int)}
	for stack := []multiple{{root, big.NewInt(1)}}; len(stack) > 0; open = false {
		t, factor := stack[len(stack)-1].term, stack[len(stack)-1].factor
		stack = stack[:len(stack)-1]
		switch args := g.Args(t); {
		case !open && !l.absorbed[t]:
			sum.add(factor, l.words[t], Word{xag.True})
		case g.Op(t) == term.Neg:
			stack = append(stack, multiple{args[0], new(big.Int).Neg(factor)})
		case g.Op(t) == term.Add:
			stack = append(stack, multiple{args[1], factor}, multiple{args[0], factor})
		case g.Op(t) == term.Sub:
			stack = append(stack, multiple{args[1], new(big.Int).Neg(factor)}, multiple{args[0], factor})
		case g.Op(args[0]) == term.Const:
			stack = append(stack, multiple{args[1], sum.times(factor, g.Value(args[0]))})
		case g.Op(args[1]) == term.Const:
			stack = append(stack, multiple{args[0], sum.times(factor, g.Value(args[1]))})
		default:
			sum.add(factor, l.words[args[0]], l.words[args[1]])
		}
	}
	return sum.merged()
}

func (s Sum) times(x, y *big.Int) *big.Int { return term.Wrap(new(big.Int).Mul(x, y), s.Width) }

// add adds factor times x times y, moving a constant word into the factor.
func (s *Sum) add(factor *big.Int, x, y Word) {
	var variable []Word
	for _, word := range [...]Word{x, y} {
		if slices.ContainsFunc(word, func(bit xag.Lit) bool { return !bit.IsConst() }) {
			variable = append(variable, word)
		} else {
			value, _ := word.bounds()
			factor = s.times(factor, value)
		}
	}
	if len(variable) == 0 {
		s.Constant = term.Wrap(new(big.Int).Add(s.Constant, factor), s.Width)
		return
	}
	variable = append(variable, Word{xag.True})
	s.Addends = append(s.Addends, Addend{factor, variable[0], variable[1]})
}

// merged adds up the factors of like addends.
func (s Sum) merged() Sum {
	var addends []Addend
	places := map[[2]string]int{}
	for _, a := range s.Addends {
		x, y := a.X.key(), a.Y.key()
		key := [2]string{min(x, y), max(x, y)}
		if _, seen := places[key]; !seen {
			places[key] = len(addends)
			addends = append(addends, Addend{new(big.Int), a.X, a.Y})
		}
		factor := addends[places[key]].Factor
		term.Wrap(factor.Add(factor, a.Factor), s.Width)
	}
	s.Addends = slices.DeleteFunc(addends, func(a Addend) bool { return a.Factor.Sign() == 0 })
	return s
}

// Minus returns s less another sum of the same width.
func (s Sum) Minus(other Sum) Sum {
	s.Constant = term.Wrap(new(big.Int).Sub(s.Constant, other.Constant), s.Width)
	s.Addends = slices.Clone(s.Addends)
	for _, a := range other.Addends {
		s.Addends = append(s.Addends, Addend{new(big.Int).Neg(a.Factor), a.X, a.Y})
	}
	return s.merged()
}

// bounds returns limits on the sum before it wraps around.
func (s Sum) bounds() (low, high *big.Int) {
	low, high = new(big.Int).Set(s.Constant), new(big.Int).Set(s.Constant)
	for _, a := range s.Addends {
		xLow, xHigh := a.X.bounds()
		yLow, yHigh := a.Y.bounds()
		low.Add(low, xLow.Mul(a.Factor, xLow.Mul(xLow, yLow)))
		high.Add(high, xHigh.Mul(a.Factor, xHigh.Mul(xHigh, yHigh)))
	}
	return low, high
}

// Span returns how many of the sum's low bits can be other than 0.
func (s Sum) Span() int {
	_, high := s.bounds()
	return min(s.Width, high.BitLen())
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
	offset, weight := new(big.Int).Set(s.Constant), new(big.Int)
	ones := make([]int64, len(columns))
	for _, a := range s.Addends {
		for shift, negative := range signedDigits(a.Factor) {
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
	for i := range columns {
		if ones[i] != 0 {
			offset.Add(offset, weight.Lsh(weight.SetInt64(ones[i]), uint(i)))
		}
	}
	term.Wrap(offset, len(columns))
	for i := range columns {
		if offset.Bit(i) == 1 {
			columns[i] = append(columns[i], xag.True)
		}
	}
	return columns
}

// signedDigits writes a value that is not negative as few powers of two: their exponents, and whether each is negated.
func signedDigits(value *big.Int) iter.Seq2[int, bool] {
	return func(yield func(int, bool) bool) {
		for i, carry := 0, uint(0); i <= value.BitLen(); i++ {
			if value.Bit(i) == carry {
				continue
			}
			if carry = value.Bit(i + 1); !yield(i, carry == 1) {
				return
			}
		}
	}
}

// plain is the Matcher that matches nothing.
type plain struct{ *xag.Graph }

func (p plain) Sum(s Sum) Word { return s.Bits(p.Graph, p.Graph) }

func (p plain) Equal(left, right Sum) []xag.Lit { return Agree(p, p.Sum(left), p.Sum(right)) }

// Rows returns how many words the sum adds up, counting a product as one for each bit of a factor.
func (s Sum) Rows() (rows int) {
	for _, a := range s.Addends {
		for shift := range signedDigits(a.Factor) {
			if shift < s.Width {
				rows += len(a.Y)
			}
		}
	}
	return rows
}

// Deciding returns how many low bits decide whether two sums are equal: fewer than all, if the sums are always close.
func Deciding(left, right Sum) int {
	leftLow, leftHigh := left.bounds()
	rightLow, rightHigh := right.bounds()
	return min(left.Width, max(leftHigh.Sub(leftHigh, rightLow).BitLen(), rightHigh.Sub(rightHigh, leftLow).BitLen()))
}

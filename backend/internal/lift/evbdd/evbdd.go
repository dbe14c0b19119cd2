// Package evbdd holds functions from bits to angles as edge-valued binary decision diagrams, in which equal functions
// are one value.
//
// A node asks for one variable, and adds its weight to the angle if that is 1. So a sum of terms on separate
// variables takes a node for each, however many values it has. With a half turn written as pi:
//
//	pi/2 a + pi/4 b    a adds pi/2, and goes on to b either way; b adds pi/4
//	pi ab              a adds nothing, and goes on to b if it is 1; b adds pi
//
// A function whose values are all 0 or pi is a bit. Bits need no type of their own: their sum is their XOR.
package evbdd

import "github.com/qsmtc/qsmtc/ir/circuit"

// Func is a function from the variables to angles. Its zero value is 0 everywhere.
type Func struct {
	Offset circuit.Angle // its value where all variables are 0
	root   ref
}

// Constant returns the function that is the angle everywhere.
func Constant(angle circuit.Angle) Func { return Func{Offset: angle} }

// True is the bit that is always 1.
var True = Constant(circuit.HalfTurn)

// Variable returns the bit that is that variable.
func (t *Table) Variable(v int) Func {
	return Func{root: t.intern(node{variable: int32(v), weight: circuit.HalfTurn})}
}

// VariesAsBit reports whether any two values of f differ by 0 or a half turn.
func (t *Table) VariesAsBit(f Func) bool { return !t.nodes[f.root].fine }

// split returns the first variable of two functions, and each of them where it is 0 and where it is 1.
func (t *Table) split(f, g Func) (variable int32, low, high [2]Func) {
	variable = min(t.nodes[f.root].variable, t.nodes[g.root].variable)
	for i, h := range [...]Func{f, g} {
		if low[i], high[i] = h, h; t.nodes[h.root].variable == variable {
			low[i], high[i] = t.branches(h)
		}
	}
	return variable, low, high
}

// branches returns f where its first variable is 0, and where it is 1.
func (t *Table) branches(f Func) (low, high Func) {
	n := &t.nodes[f.root]
	return Func{f.Offset, n.low}, Func{f.Offset + n.weight, n.high}
}

// join is the inverse of branches, but for the offset.
func join(variable int32, low, high Func) node {
	return node{variable: variable, low: low.root, high: high.root, weight: high.Offset - low.Offset}
}

// Add returns f + g.
func (t *Table) Add(f, g Func) Func {
	sum := Func{f.Offset + g.Offset, max(f.root, g.root)}
	switch {
	case f.root == 0 || g.root == 0:
	case f.root == g.root && t.VariesAsBit(f):
		sum.root = 0
	default:
		sum.root = t.remember(task{operation: adding, a: min(f.root, g.root), b: sum.root}, func() node {
			variable, low, high := t.split(f, g)
			return join(variable, t.Add(low[0], low[1]), t.Add(high[0], high[1]))
		})
	}
	return sum
}

// Times returns f times a whole number.
func (t *Table) Times(f Func, factor circuit.Angle) Func {
	product := Func{Offset: f.Offset * factor}
	switch {
	case f.root == 0 || factor%2 == 0 && t.VariesAsBit(f):
	case factor == 1 || t.VariesAsBit(f):
		product.root = f.root
	default:
		product.root = t.remember(task{operation: multiplying, a: f.root, angle: factor}, func() node {
			low, high := t.branches(f)
			return join(t.nodes[f.root].variable, t.Times(low, factor), t.Times(high, factor))
		})
	}
	return product
}

// Where returns the function that is f where the bit is 1, and 0 elsewhere. Of two bits, that is their AND.
func (t *Table) Where(bit, f Func) Func {
	switch {
	case bit == True || bit == f:
		return f
	case bit == Func{} || f == Func{} || bit == Func{f.Offset + circuit.HalfTurn, f.root}:
		return Func{}
	case f == True:
		return bit
	}
	key, offset := task{whereSet, bit.root, f.root, f.Offset}, circuit.Angle(0)
	if bit.Offset != 0 {
		key.operation, offset = whereClear, f.Offset
	}
	return Func{offset, t.remember(key, func() node {
		variable, low, high := t.split(bit, f)
		return join(variable, t.Where(low[0], low[1]), t.Where(high[0], high[1]))
	})}
}

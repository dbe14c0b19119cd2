// Package xag is the prover's graph of XOR and AND gates, which shares gates up to linear algebra over GF(2).
//
// Every literal is a parity of atoms: inputs, and AND gates that are not another AND gate plus a parity of its
// operands. Equal parities get one node however their XORs are associated, and all the ways to write a majority or
// a multiplexer with one AND get one atom. A hash only proposes a node; it is shared after an exact check.
package xag

import (
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/work"
)

// Node is a position in a Graph. A gate comes after its operands.
type Node uint32

// Lit is a node shifted left, with the low bit set when it is negated.
type Lit uint32

// The constants, which are node 0.
const (
	False Lit = iota
	True
)

// Lit returns the node's positive literal.
func (n Node) Lit() Lit { return Lit(n) << 1 }

// Node returns the literal's node.
func (l Lit) Node() Node { return Node(l >> 1) }

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// Sign returns True if l is negated and False if not, so that m^l.Sign() negates m as l is negated.
func (l Lit) Sign() Lit { return l & 1 }

// IsConst reports whether l is False or True.
func (l Lit) IsConst() bool { return l <= True }

// Const returns False or True.
func Const(value bool) Lit {
	if value {
		return True
	}
	return False
}

// Kind is what a node computes.
type Kind uint8

// The kinds of node.
const (
	Constant Kind = iota
	Input
	And
	Xor
)

type node struct {
	key   uint64 // the XOR of its atoms' keys, with the parity's constant term in bit 0
	a, b  Lit
	alias Lit // of an AND gate that is not an atom: an earlier literal that equals it
	kind  Kind
}

// Gates is a way to make gates: a Graph, or something that looks harder for an equal gate first.
type Gates interface {
	And(a, b Lit) Lit
	Xor(a, b Lit) Lit
}

// Graph only grows, unless it is truncated, so literals stay valid. Its inputs are nodes 1 to Inputs.
type Graph struct {
	Meter *work.Meter // charged for each node, and shared by the algorithms that work on the graph

	nodes  []node
	table  []Node // open addressing by key; 0 is a free slot
	inputs int

	leads    []leadInfo // by node, as far as they were needed
	sketches sketches   // likewise

	// Scratch space.
	queue   queue
	descent descent
	cut     *Cut
}

// NodeCost is the work charged for a node. It is high so that a budget also bounds memory.
const NodeCost = 24

// New returns a graph of only inputs.
func New(meter *work.Meter, inputs int) *Graph {
	g := &Graph{Meter: meter, nodes: make([]node, 1, 2*inputs+1), table: make([]Node, 64), inputs: inputs}
	for range inputs {
		g.add(node{kind: Input, key: g.freshKey()})
	}
	return g
}

// Within makes an attempt that may spend only so much of the meter's work.
func (g *Graph) Within(units int64, attempt func() bool) bool {
	whole := g.Meter
	defer func() { g.Meter = whole }()
	g.Meter = whole.Share(units)
	return attempt()
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

// Inputs returns the literals of the inputs, in a new slice.
func (g *Graph) Inputs() []Lit {
	inputs := make([]Lit, g.inputs)
	for i := range inputs {
		inputs[i] = Node(i + 1).Lit()
	}
	return inputs
}

// Kind returns what n computes.
func (g *Graph) Kind(n Node) Kind { return g.nodes[n].kind }

// Operands returns the operands of a gate, and False twice for another node.
func (g *Graph) Operands(n Node) (a, b Lit) { return g.nodes[n].a, g.nodes[n].b }

// IsAtom reports whether n is an input, or an AND gate that is no parity of earlier nodes.
func (g *Graph) IsAtom(n Node) bool {
	return g.nodes[n].kind == Input || g.nodes[n].kind == And && g.nodes[n].alias == False
}

// Xor returns a XOR b.
func (g *Graph) Xor(a, b Lit) Lit {
	sign := a.Sign() ^ b.Sign()
	a, b = min(a, b)&^1, max(a, b)&^1
	if a == False || a == b {
		return a ^ b ^ sign
	}
	key := g.key(a) ^ g.key(b)
	if n := *g.slot(key); n != 0 || key <= 1 {
		known := n.Lit() ^ Lit((key^g.nodes[n].key)&1)
		if g.cancels(a, b, known) {
			return known ^ sign
		}
	}
	return g.add(node{kind: Xor, key: key, a: a, b: b}) ^ sign
}

// And returns a AND b. Unless that is trivial, the result is an AND gate, from which a and b can be read back.
func (g *Graph) And(a, b Lit) Lit {
	a, b = min(a, b), max(a, b)
	switch {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	}
	key := planeKey(g.key(a), g.key(b))
	atom := *g.slot(key)
	if atom == 0 {
		return g.add(node{kind: And, key: key, a: a, b: b})
	}
	alias, ok := g.productFrom(atom, a, b)
	switch {
	case !ok:
		return g.add(node{kind: And, key: g.freshKey(), a: a, b: b})
	case alias.IsConst() || alias.Sign() == False && g.Kind(alias.Node()) == And:
		return alias
	}
	return g.add(node{kind: And, key: g.key(alias), a: a, b: b, alias: alias})
}

// FindAnd returns the atom that And would build a AND b from, or node 0. It goes by hashes alone, and so may be wrong.
func (g *Graph) FindAnd(a, b Lit) Node { return *g.slot(planeKey(g.key(a), g.key(b))) }

// productFrom writes a AND b as a parity of an AND gate and its operands p and q, if a and b are parities of p and q.
func (g *Graph) productFrom(gate Node, a, b Lit) (product Lit, ok bool) {
	p, q := g.Operands(gate)
	if p == a && q == b {
		return gate.Lit(), true
	}
	ap, aq, a1, aOK := g.coordinates(a, p, q)
	bp, bq, b1, bOK := g.coordinates(b, p, q)
	if g.Kind(gate) != And || !aOK || !bOK {
		return False, false
	}
	// Multiply out (ap p + aq q + a1)(bp p + bq q + b1), with pp = p and qq = q.
	linear := g.Xor(p*(ap&bp^ap&b1^a1&bp), q*(aq&bq^aq&b1^a1&bq))
	return g.Xor(gate.Lit()*(ap&bq^aq&bp), linear) ^ a1&b1, true
}

// coordinates finds bits such that l = lp p XOR lq q XOR l1.
func (g *Graph) coordinates(l, p, q Lit) (lp, lq, l1 Lit, ok bool) {
	for choice := Lit(1); choice < 4; choice++ {
		lp, lq = choice&1, choice>>1
		if rest := g.key(l) ^ g.key(p*lp) ^ g.key(q*lq); rest <= 1 {
			return lp, lq, Lit(rest), g.cancels(l^Lit(rest), p*lp, q*lq)
		}
	}
	return 0, 0, 0, false
}

// Key returns a hash that is linear: the key of a XOR is the XOR of the keys. A literal and its negation have the same.
func (g *Graph) Key(l Lit) uint64 { return g.key(l) >> 1 }

func (g *Graph) key(l Lit) uint64 { return g.nodes[l.Node()].key ^ uint64(l.Sign()) }

func (g *Graph) freshKey() uint64 { return Mix(uint64(len(g.nodes))) &^ 1 }

// planeKey is the same for any two of x, y and x XOR y, whatever their signs.
func planeKey(x, y uint64) uint64 { return (Mix(x|1) + Mix(y|1) + Mix((x^y)|1)) &^ 1 }

// Mix scrambles a word, as the SplitMix64 generator does.
func Mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// slot returns the place of the node with this key, whatever its constant term, or the free place for it.
func (g *Graph) slot(key uint64) *Node {
	for i := key >> 1; ; i++ {
		slot := &g.table[i&uint64(len(g.table)-1)]
		if *slot == 0 || g.nodes[*slot].key^key <= 1 {
			return slot
		}
	}
}

// add appends a node, which from now on stands for its key.
func (g *Graph) add(n node) Lit {
	g.Meter.Spend(NodeCost)
	g.nodes = append(g.nodes, n)
	first := len(g.nodes) - 1
	if 2*len(g.nodes) > len(g.table) {
		g.table, first = make([]Node, 2*len(g.table)), 1
	}
	g.file(first)
	return Node(len(g.nodes) - 1).Lit()
}

// file puts the nodes from the given one on in the table.
func (g *Graph) file(first int) {
	for i := first; i < len(g.nodes); i++ {
		if key := g.nodes[i].key; key > 1 {
			*g.slot(key) = Node(i)
		}
	}
}

// Truncate takes the graph back to when it had so many nodes. The literals of later nodes must not be used again.
func (g *Graph) Truncate(size int) {
	g.nodes, g.leads = g.nodes[:size], g.leads[:min(size, len(g.leads))]
	g.sketches.truncate(size)
	g.descent = descent{}
	clear(g.table)
	g.file(1)
}

// Or returns a OR b.
func Or(g Gates, a, b Lit) Lit { return g.And(a.Not(), b.Not()).Not() }

// Mux returns yes where choice holds, and no elsewhere.
func Mux(g Gates, choice, yes, no Lit) Lit {
	switch {
	case no == True:
		return Or(g, choice.Not(), yes)
	case yes.IsConst():
		return g.And(choice.Not(), no^yes) ^ yes
	}
	return g.Xor(no, g.And(choice, g.Xor(yes, no)))
}

// All returns the AND of the literals.
func All(g Gates, lits []Lit) Lit {
	all := True
	for _, l := range lits {
		all = g.And(all, l)
	}
	return all
}

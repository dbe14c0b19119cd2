package evbdd

import (
	"math"
	"math/bits"

	"github.com/qsmtc/qsmtc/internal/memory"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// ref names a node. The node 0 ends every path.
type ref int32

type node struct {
	variable  int32 // smaller ones are asked first
	low, high ref
	fine      bool // some weight at or below it is no multiple of a half turn
	weight    circuit.Angle
}

// task is an operation on nodes.
type task struct {
	operation operation
	a, b      ref
	angle     circuit.Angle
}

type operation int32

const (
	adding operation = iota + 1
	multiplying
	whereSet // b with the angle as its offset, where the bit a is 1
	whereClear
)

type result struct {
	task
	root ref
}

// Table holds the nodes of some functions. Once it is Full, every result is meaningless.
type Table struct {
	nodes  []node
	unique []ref    // the nodes by hash, in the first free place
	recent []result // by hash; a later one overwrites an earlier one
	left   int

	room func(bytes uint64, what string) error // asked before the table grows
	err  error                                 // its refusal
}

// New returns a table that is full after that many steps. Each makes at most one node.
func New(steps int) *Table {
	t := &Table{nodes: []node{{variable: math.MaxInt32}}, left: steps, room: memory.Room}
	t.resize(1 << 12)
	return t
}

// Full reports whether the table has run out of steps.
func (t *Table) Full() bool { return t.left <= 0 }

// Err returns an error if the table is Full because it may not have more memory.
func (t *Table) Err() error { return t.err }

// grow doubles the table, or else makes it Full. Half its places are free then, for the operations that are under way.
func (t *Table) grow() {
	const bytesPerPlace = 16 // its entry, and its share of the results and of the nodes to come
	size := 2 * len(t.unique)
	if t.err = t.room(bytesPerPlace*uint64(size), "a decision diagram of this circuit"); t.err != nil {
		t.left = 0
		return
	}
	t.resize(size)
}

func (t *Table) resize(size int) {
	recent := t.recent
	t.unique, t.recent = make([]ref, size), make([]result, size/4)
	for r := 1; r < len(t.nodes); r++ {
		*t.placeOf(t.nodes[r]) = ref(r)
	}
	for _, r := range recent {
		*t.resultOf(r.task) = r
	}
}

func hash(kind int32, a, b ref, angle circuit.Angle) uint {
	high, low := bits.Mul64((uint64(a)<<32|uint64(b))^0x9e3779b97f4a7c15, (uint64(angle)+uint64(kind))^0xbf58476d1ce4e5b9)
	return uint(uint32((high ^ low) * 0x94d049bb133111eb >> 32))
}

// placeOf returns the entry of unique that has the node, or else the free one that should.
func (t *Table) placeOf(n node) *ref {
	for at := hash(n.variable, n.low, n.high, n.weight); ; at++ {
		if place := &t.unique[at&uint(len(t.unique)-1)]; *place == 0 || t.nodes[*place] == n {
			return place
		}
	}
}

func (t *Table) resultOf(key task) *result {
	return &t.recent[hash(int32(key.operation), key.a, key.b, key.angle)&uint(len(t.recent)-1)]
}

// intern returns the one name of a node.
func (t *Table) intern(n node) ref {
	if n.low == n.high && n.weight == 0 {
		return n.low
	}
	if 2*len(t.nodes) > len(t.unique) && t.err == nil {
		t.grow()
	}
	n.fine = 2*n.weight != 0 || t.nodes[n.low].fine || t.nodes[n.high].fine
	place := t.placeOf(n)
	if *place == 0 {
		*place, t.nodes = ref(len(t.nodes)), append(t.nodes, n)
	}
	return *place
}

// remember returns the result of a task, which it builds unless it recently has.
func (t *Table) remember(key task, build func() node) ref {
	if t.Full() {
		return 0
	}
	if known := t.resultOf(key); known.task == key {
		return known.root
	}
	t.left--
	root := t.intern(build())
	*t.resultOf(key) = result{key, root}
	return root
}

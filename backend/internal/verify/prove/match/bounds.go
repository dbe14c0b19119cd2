package match

import (
	"container/heap"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// network is the laws that an unwinding met, by the nodes that they give. Each law holds on every input of the graph.
type network struct {
	cells    []cell                // inputs first
	products []bool                // by cell: it seems to be a partial product, and no adder
	worst    map[xag.Node]int64    // the weights that the last bound ended with
	sources  map[xag.Node]xag.Node // the place in cells of the adder that gives a node
	merges   map[xag.Node]merge    // by their bit: those that are shown
}

// newNetwork returns the network of the cells. It has no merges until they are admitted.
func newNetwork(g *xag.Graph, cells []cell, merges []merge) *network {
	n := &network{sources: map[xag.Node]xag.Node{}, merges: map[xag.Node]merge{}}
	isGate := func(l xag.Lit) bool { return g.Kind(l.Node()) == xag.And || g.Kind(l.Node()) == xag.Xor }
	read, given := map[xag.Node]bool{}, map[xag.Node]bool{}
	for _, m := range merges {
		read[m[0].Node()], given[m.bit(g).Node()] = true, true
	}
	for _, c := range cells {
		given[c.sum.Node()], given[c.carry.Node()] = isGate(c.sum), isGate(c.carry)
		for _, input := range c.inputs {
			read[input.Node()] = true
		}
	}
	for _, c := range slices.Backward(cells) {
		n.products = append(n.products, !read[c.sum.Node()] && !slices.ContainsFunc(c.inputs[:], func(l xag.Lit) bool { return given[l.Node()] }))
		for _, output := range [...]xag.Lit{c.sum, c.carry} {
			if isGate(output) {
				n.sources[output.Node()] = xag.Node(len(n.cells))
			}
		}
		n.cells = append(n.cells, c)
	}
	return n
}

// admit takes it as shown that the bits of a merge are never all equal.
func (n *network) admit(g *xag.Graph, m merge) { n.merges[m.bit(g).Node()] = m }

// unit is the weight of a bit in a bound. Weights are halved from column to column.
const unit = 1 << 44

// maxMoved bounds all the weights that are ever added to a bound, so that no number in it overflows.
const maxMoved = 1 << 60

// bound is a constant plus weights times nodes. Adding a multiple of a law to it keeps its value.
type bound struct {
	*network
	graph    *xag.Graph
	constant int64
	moved    int64 // past maxMoved, the bound means nothing
	weights  map[xag.Node]int64
	pending  nodeHeap // places in cells
}

// neverAll reports whether it shows that three bits add up to less than 3, because too little goes into the adders
// below them. It passes their weights down, latest adder first, and in the end takes each bit at its worst.
// Weights have signs, so that the rows that are subtracted, and a sign bit that is read twice, count as they should.
func (n *network) neverAll(g *xag.Graph, bits merge) bool {
	return n.bounds(g, bits, false) || n.bounds(g, bits, true)
}

// bounds is one try of neverAll. A partial product is better taken as a bit like any other, unless it is an adder after all.
func (n *network) bounds(g *xag.Graph, bits merge, throughProducts bool) bool {
	b := &bound{network: n, graph: g, weights: map[xag.Node]int64{}}
	for _, bit := range bits {
		b.add(bit, unit)
	}
	for last := xag.Node(len(n.cells)); len(b.pending) > 0; {
		i := heap.Pop(&b.pending).(xag.Node)
		if i >= last || n.products[i] && !throughProducts {
			continue
		}
		last = i
		c := n.cells[i]
		weight := passed(b.asks(i, c.sum), b.asks(i, c.carry)/2)
		if g.Meter.Spend(6); g.Meter.Out() || b.moved > maxMoved {
			return false
		}
		b.put(c.sum, -weight)
		b.put(c.carry, -2*weight)
		for _, input := range c.inputs {
			b.add(input, weight)
		}
	}
	n.worst = b.weights
	for _, weight := range b.weights {
		b.constant += max(weight, 0)
	}
	return b.moved <= maxMoved && b.constant < 3*unit
}

// passed chooses the weight that an adder passes to its inputs, given what its sum and its carry ask for.
func passed(sum, carry int64) int64 {
	if sum > 0 && carry >= 0 {
		return max(sum, carry)
	} else if sum < 0 && carry <= 0 {
		return min(sum, carry)
	}
	return carry
}

// asks returns the weight of a literal, if it is for this cell to pass that on.
func (b *bound) asks(cell xag.Node, l xag.Lit) int64 {
	if source, given := b.sources[l.Node()]; !given || source != cell {
		return 0
	}
	if l.Sign() == xag.True {
		return -b.weights[l.Node()]
	}
	return b.weights[l.Node()]
}

// put adds a weight times a literal.
func (b *bound) put(l xag.Lit, weight int64) {
	if b.moved > maxMoved {
		return
	}
	if b.moved += 1 + max(weight, -weight); l.Sign() == xag.True { // NOT x = 1 - x
		b.constant, weight = b.constant+weight, -weight
	}
	if !l.IsConst() {
		b.weights[l.Node()] += weight
	}
}

// add is put, with a merged bit taken apart and the adder of any other queued.
func (b *bound) add(l xag.Lit, weight int64) {
	for weight != 0 {
		m, merged := b.merges[l.Node()]
		if b.graph.Meter.Spend(1); !merged || b.graph.Meter.Out() {
			break
		}
		if l != m.bit(b.graph) {
			m = m.negated()
		}
		b.queue(m[1], weight)
		b.queue(m[2].Not(), -weight)
		l = m[0]
	}
	b.queue(l, weight)
}

func (b *bound) queue(l xag.Lit, weight int64) {
	if i, given := b.sources[l.Node()]; given && weight != 0 {
		heap.Push(&b.pending, i)
	}
	b.put(l, weight)
}

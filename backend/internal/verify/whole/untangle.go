package whole

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/oracle"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// A transpiler writes gates in any order that keeps each qubit's own, so a diffuser may start on one qubit while the
// oracle is still at work on another. No one place then divides them, but a cut does, with a place on each qubit:
//
//	a  --O--O--|--D--------
//	b  -----O--O--|--D--D--        the gates as written may be  O O D O D D
//
// The half is the most gates after which each qubit is back: its state depends on nothing but its own first value.
// That is seen on a few random inputs, so it is a guess. But the gates do the same in the new order, whatever the guess.

const (
	probes = 24    // how many inputs are followed. The first has all bits 0, and the second all 1
	noise  = 1e-26 // a chance that floating point alone may leave
)

// untangle guesses the gates of the next half, moves them ahead of the others, and returns where they end.
func (w *walk) untangle(ctx context.Context, h *half) (end int) {
	gates := w.body[0].Gates[w.at:]
	c := w.follow(ctx, h, gates)
	for q := range circuit.Qubit(len(c.lines)) {
		c.retreat(q)
	}
	var half, later []circuit.Gate
	waits := make([]bool, len(c.lines)) // no gate overtakes one that shares a qubit with it: a verdict rests on this alone
	for i, g := range gates[:c.reach] {
		if len(g.Qubits()) > 0 && !slices.ContainsFunc(g.Qubits(), func(q circuit.Qubit) bool { return waits[q] || i > c.last(q).gate }) {
			half = append(half, g)
			continue
		}
		later = append(later, g)
		for _, q := range g.Qubits() {
			waits[q] = true
		}
	}
	copy(gates, slices.Concat(half, later))
	return w.at + len(half)
}

// cut is a start of some gates: with a gate, it has all that come before it on its qubits.
type cut struct {
	gates []circuit.Gate
	lines [][]passage // by qubit, the gates after which the cut may be
	reach int         // the gates from here on are not in it
}

// passage is a gate, as one of its qubits sees it.
type passage struct {
	gate int
	back bool    // after it
	blur float64 // of the qubit then, on the first probe
}

func (c *cut) last(q circuit.Qubit) passage {
	if line := c.lines[q]; len(line) > 0 {
		return line[len(line)-1]
	}
	return passage{gate: -1, back: true}
}

// follow returns all the gates that can be run without entangling any of the probes.
func (w *walk) follow(ctx context.Context, h *half, gates []circuit.Gate) *cut {
	rng, qubits, frames := rand.New(rand.NewPCG(0, 0)), len(w.frames), w.frames.Gates(h.basis)
	var starts, states [probes]product
	for i := range states {
		ones := slices.DeleteFunc(slices.Clone(w.Inputs), func(circuit.Qubit) bool { return i == 0 || i > 1 && rng.IntN(2) == 0 })
		starts[i], states[i] = newProduct(qubits, ones...), newProduct(qubits, ones...)
		for _, g := range frames {
			states[i].apply(g)
		}
	}
	isBack := func(q circuit.Qubit) bool {
		for i, state := range states {
			model := states[0]
			if starts[i][q] != starts[0][q] {
				model = states[1]
			}
			if !state[q].like(model[q]) {
				return false
			}
		}
		return true
	}

	c, stopped, running := &cut{gates: gates, lines: make([][]passage, qubits)}, make([]bool, qubits), len(w.Inputs)
	for ; c.reach < len(gates) && running > 0 && ctx.Err() == nil; c.reach++ {
		g := gates[c.reach]
		stops := slices.ContainsFunc(g.Qubits(), func(q circuit.Qubit) bool { return stopped[q] }) ||
			slices.ContainsFunc(states[:], func(state product) bool { return !state.apply(g) })
		for _, q := range g.Qubits() {
			if stops && !stopped[q] && starts[1][q] != starts[0][q] {
				running--
			}
			// A one-qubit gate is worth taking if it ends its qubit's blur. Left to a frame, it may be too odd for a proof.
			blur := states[0][q].blur()
			if stopped[q] = stops; !stops && (oracle.Entangles(g) || blur < faint && c.last(q).blur > max(noise, 2*blur)) {
				c.lines[q] = append(c.lines[q], passage{c.reach, isBack(q), blur})
			}
		}
	}
	return c
}

// retreat takes gates out of the cut until the qubit is back, and so are all that lose a gate by that.
func (c *cut) retreat(q circuit.Qubit) {
	// A gate that is out has to leave each of its qubits, and so do the gates after it there.
	type removal struct {
		qubit circuit.Qubit
		from  int
	}
	for todo := []removal{{q, len(c.gates)}}; len(todo) > 0; {
		r := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for last := c.last(r.qubit); last.gate >= r.from || !last.back; last = c.last(r.qubit) {
			c.lines[r.qubit] = c.lines[r.qubit][:len(c.lines[r.qubit])-1]
			for _, other := range c.gates[last.gate].Qubits() {
				todo = append(todo, removal{other, last.gate})
			}
		}
	}
}

package lift

import (
	"math/bits"
	"slices"

	"github.com/qsmtc/qsmtc/ir/circuit"
)

// maxReads is the most parities that a frame may depend on. A Toffoli needs one, and a Fourier adder one for each bit.
const maxReads = 8

// wire is what stands between a qubit's label and its state.
//
// A frame starts to read a wire only while that wire is classical, so reading has no cycles. To get the real state,
// apply the frames of readers first, while the wires that they read still hold their labels.
type wire struct {
	frame []Matrix // by the values of reads; empty for the identity
	reads []parity // independent

	// A run is CX or CZ gates in a row onto this wire, held back as one gate that their parity controls. It follows the frame.
	running bool
	axis    axis
	run     parity

	readers []circuit.Qubit // all whose frames or runs read this wire, and some that once did
}

// bare reports whether the wire is just its label.
func (w *wire) bare() bool { return len(w.frame) == 0 && !w.running }

// openness is what the wire adds to Lifter.open: 1 if its state depends on other wires.
func (w *wire) openness() int {
	if w.running || len(w.reads) > 0 {
		return 1
	}
	return 0
}

// holding returns the set of the reads that q is part of.
func (w *wire) holding(q circuit.Qubit) (set int) {
	for i, p := range w.reads {
		if p.has(q) {
			set |= 1 << i
		}
	}
	return set
}

// follows reports whether the frame or the run reads q.
func (w *wire) follows(q circuit.Qubit) bool { return w.holding(q) != 0 || w.running && w.run.has(q) }

func (l *Lifter) setReads(w *wire, reads []parity) {
	l.open -= w.openness()
	w.reads = reads
	l.open += w.openness()
}

// watch lists reader with the wires of a parity that it is about to read.
func (l *Lifter) watch(reader circuit.Qubit, p parity) {
	for _, q := range p {
		w := &l.wires[q]
		if n := len(w.readers); n > 0 && w.readers[n-1] == reader {
			continue
		} else if n == cap(w.readers) {
			w.readers = slices.Grow(l.readersOf(q), len(w.readers)+1)
		}
		w.readers = append(w.readers, reader)
	}
}

// readersOf drops the stale and the repeated from a wire's readers, and returns the rest.
func (l *Lifter) readersOf(q circuit.Qubit) []circuit.Qubit {
	w := &l.wires[q]
	w.readers = slices.DeleteFunc(w.readers, func(reader circuit.Qubit) bool { return !l.wires[reader].follows(q) })
	slices.Sort(w.readers)
	w.readers = slices.Compact(w.readers)
	return w.readers
}

// framed returns the wire, with its frame spelled out even if that is the identity.
func (l *Lifter) framed(q circuit.Qubit) *wire {
	w := &l.wires[q]
	if len(w.frame) == 0 {
		w.frame = append(w.frame, identity)
	}
	return w
}

// turn takes a one-qubit gate.
func (l *Lifter) turn(q circuit.Qubit, gate *Matrix) {
	l.endRun(q)
	frame := l.framed(q).frame
	for v := range frame {
		frame[v] = gate.After(&frame[v])
	}
	l.error += rounding
}

// settle reports whether the wire is classical along the axis. If so, it makes its label 1 exactly in the axis's state.
func (l *Lifter) settle(q circuit.Qubit, along axis) bool {
	l.endRun(q)
	w := &l.wires[q]
	if len(w.frame) != 1 {
		return len(w.frame) == 0 && along == alongZ
	}
	rest := [1]Matrix{w.frame[0]}
	if along == alongX {
		rest[0] = hadamard.After(&rest[0])
	}
	if !rest[0].Permutes() {
		return false
	}
	if w.frame = w.frame[:0]; along == alongX {
		w.frame = append(w.frame, hadamard)
	}
	l.emit(q, nil, nil, rest[:])
	return true
}

// seen returns the gate as it acts on the label behind the frame.
func seen(gate, frame *Matrix) Matrix {
	through := gate.After(frame)
	return frame.undoing(&through)
}

// staysPlain reports whether the frame reads nothing, and would not have to for a controlled gate.
func (l *Lifter) staysPlain(q circuit.Qubit, gate *Matrix) bool {
	w := l.framed(q)
	acts := seen(gate, &w.frame[0])
	return len(w.reads) == 0 && acts.Permutes()
}

// apply takes a gate that acts on the target where all the parities are 1.
func (l *Lifter) apply(target circuit.Qubit, where []parity, gate *Matrix) {
	w := l.framed(target)
	l.error += rounding
	var room [4]Matrix
	acts := room[:0]
	for v := range w.frame {
		if acts = append(acts, seen(gate, &w.frame[v])); !acts[v].Permutes() {
			if !l.multiply(target, where, func(values int) *Matrix {
				if values == 1<<len(where)-1 {
					return gate
				}
				return nil
			}) {
				l.spill(target)
				l.apply(target, where, gate) // now on a bare wire, where it permutes
			}
			return
		}
	}
	l.emit(target, where, w.reads, acts)
}

// multiply adds a gate that depends on some parities to the target's frame, unless the frame would grow too large.
func (l *Lifter) multiply(target circuit.Qubit, on []parity, gate func(values int) *Matrix) bool {
	var room [maxReads]int
	sets, fits := l.read(target, on, room[:0])
	if !fits {
		return false
	}
	frame := l.wires[target].frame
	for v := range frame {
		if g := gate(project(v, sets)); g != nil {
			frame[v] = g.After(&frame[v])
		}
	}
	for l.shrink(target) {
	}
	return true
}

// read makes the frame of q depend on the parities, and appends each as a set of its reads.
func (l *Lifter) read(q circuit.Qubit, parities []parity, sets []int) (_ []int, fits bool) {
	w := l.framed(q)
	for _, p := range parities {
		set, found := express(p, w.reads)
		if !found {
			if len(w.reads) == maxReads {
				return nil, false
			}
			set = 1 << len(w.reads)
			l.watch(q, p)
			l.setReads(w, append(w.reads, p))
			w.frame = append(w.frame, w.frame...)
		}
		sets = append(sets, set)
	}
	return sets, len(sets) <= maxReads
}

// shrink looks for a change of the reads' values that only ever alters the frame by a permutation. If there is one,
// those permutations become steps, and the frame is left with one read fewer.
func (l *Lifter) shrink(q circuit.Qubit) bool {
	w := &l.wires[q]
	var room [4]Matrix
changes:
	for change := 1; change < len(w.frame); change++ {
		last := bits.Len(uint(change)) - 1
		widen := func(v int) int { return v>>last<<(last+1) | v&(1<<last-1) } // with a 0 for the last changed read
		acts := room[:0]
		for v := range len(w.frame) / 2 {
			// Here v numbers the values of the reads that will be left.
			if acts = append(acts, w.frame[widen(v)].undoing(&w.frame[widen(v)^change])); !acts[v].Permutes() {
				continue changes
			}
		}
		for v := range acts {
			w.frame[v] = w.frame[widen(v)]
		}
		dropped := w.reads[last]
		for i := range last {
			if change>>i&1 == 1 {
				w.reads[i] = w.reads[i].xor(dropped)
			}
		}
		w.frame = w.frame[:len(acts)]
		l.setReads(w, slices.Delete(w.reads, last, last+1))
		l.emit(q, []parity{dropped}, w.reads, acts)
		return true
	}
	return false
}

// relabel keeps the frames that read the target true, before it is flipped where all the parities are 1.
func (l *Lifter) relabel(target circuit.Qubit, where []parity) {
	// Readying one reader may put out steps, which may make others read the target. None of that may happen once
	// some frames speak of the new label and some of the old.
	for ready := false; !ready; {
		ready = true
		for _, reader := range slices.Clone(l.readersOf(target)) {
			ready = (!l.wires[reader].follows(target) || l.ready(reader, where)) && ready
		}
	}
	for _, reader := range l.wires[target].readers {
		w := &l.wires[reader]
		held := w.holding(target)
		if len(where) == 1 {
			l.watch(reader, where[0])
			for i := range w.reads {
				if held>>i&1 == 1 {
					w.reads[i] = w.reads[i].xor(where[0])
				}
			}
			continue
		}
		sets, _ := l.read(reader, where, nil)
		for v := range w.frame {
			if v < v^held && project(v, sets) == 1<<len(sets)-1 {
				w.frame[v], w.frame[v^held] = w.frame[v^held], w.frame[v]
			}
		}
	}
}

// ready reports whether relabel can change the frame as it stands. If not, it does something about that.
func (l *Lifter) ready(reader circuit.Qubit, where []parity) bool {
	if l.wires[reader].running {
		l.endRun(reader)
		return false
	}
	if len(where) == 1 {
		return true
	}
	_, fits := l.read(reader, where, nil)
	if !fits {
		l.spill(reader)
	}
	return fits
}

// spill gives up on a frame: it is put out as a Mix, and the wire's label starts afresh.
func (l *Lifter) spill(q circuit.Qubit) {
	l.endRun(q)
	for len(l.readersOf(q)) > 0 { // as in relabel, there may come to be more
		for _, reader := range slices.Clone(l.wires[q].readers) {
			if !l.settle(reader, alongZ) {
				l.spill(reader)
			}
		}
	}
	w := l.framed(q)
	controls, moves, _ := l.gather(w.reads, nil)
	l.steps = append(l.steps, moves...)
	mix := Mix{Target: q, Controls: controls, Matrices: w.frame}
	if last := len(l.done) - 1; last >= 0 && len(l.steps) == 0 {
		l.done[last].Mixes = append(l.done[last].Mixes, mix)
	} else {
		l.done = append(l.done, Stretch{Steps: l.steps, Mixes: []Mix{mix}})
	}
	slices.Reverse(moves)
	l.steps, w.frame = moves, nil
	l.setReads(w, nil)
}

package sim

import (
	"iter"
	"math/bits"
	"slices"
	"strconv"

	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/memory"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// The limits of a state: 512 MiB of amplitudes, and as much for the values of qubits that are not axes.
const (
	maxRowBits   = 25
	maxRows      = 1 << maxRowBits
	maxPlaneBits = 1 << 32
)

// sparseCost is about how many times longer a gate takes on a row of a sparse state than of a dense one.
const sparseCost = 32

// state is a list of distinct basis states, its rows, with their amplitudes. It is kept by column: a wire gives the
// value of one qubit in every row. Most wires take no memory, being constant or one bit of the row's number.
// Global phases are dropped, since nothing that is measured shows them.
type state struct {
	amplitudes []complex128
	wires      []wire
	varying    []circuit.Qubit // ascending: every qubit whose wire is not constant
}

// wire is a qubit. Its value in a row is the XOR of the first three fields.
type wire struct {
	axis    int     // the mask of a bit of the row's number, or 0
	one     bool    // the value in row 0
	plane   plane   // nil where it would be all 0
	pending *matrix // a gate that the qubit has had but the amplitudes have not yet; nil for none
}

// plane holds a bit for each row, and 0 past the last.
type plane []uint64

func newPlane(rows int) plane { return make(plane, (rows+63)/64) }

func (p plane) has(row int) bool { return p != nil && p[row/64]>>(row%64)&1 == 1 }

func (p plane) empty() bool {
	return !slices.ContainsFunc(p, func(word uint64) bool { return word != 0 })
}

func (p plane) count() (n int) {
	for _, word := range p {
		n += bits.OnesCount64(word)
	}
	return n
}

// rows yields the rows whose bit is 1.
func (p plane) rows() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range p {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// used returns the bits of a plane's word that stand for rows.
func used(word, rows int) uint64 { return ^uint64(0) >> max(0, 64*(word+1)-rows) }

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

func broadcast(set bool) uint64 { return -uint64(bit(set)) }

func (w *wire) constant() bool { return w.axis == 0 && w.plane == nil }

func (w *wire) value(row int) bool { return row&w.axis != 0 != w.one != w.plane.has(row) }

// word returns the values in 64 rows.
func (w *wire) word(i int) uint64 {
	values := broadcast(64*i&w.axis != 0 != w.one)
	if 0 < w.axis && w.axis < 64 {
		values ^= ^uint64(0) / (1<<w.axis + 1) << w.axis
	}
	if w.plane != nil {
		values ^= w.plane[i]
	}
	return values
}

// set makes w a function of the row, and no axis.
func (w *wire) set(rows int, value func(row int) bool) {
	first, values := value(0), newPlane(rows)
	for row := range rows {
		if value(row) != first {
			values[row/64] |= 1 << (row % 64)
		}
	}
	if values.empty() {
		values = nil
	}
	w.axis, w.one, w.plane = 0, first, values
}

func newState(qubits int) *state {
	return &state{amplitudes: []complex128{1}, wires: make([]wire, qubits)}
}

// dense reports whether every qubit is an axis or constant, which makes the rows a plain state vector.
func (s *state) dense() bool {
	return !slices.ContainsFunc(s.varying, func(q circuit.Qubit) bool { return s.wires[q].plane != nil })
}

// relist brings varying up to date after the wires of these qubits, or of varying ones, have changed.
func (s *state) relist(changed ...circuit.Qubit) {
	s.varying = slices.DeleteFunc(append(s.varying, changed...), func(q circuit.Qubit) bool { return s.wires[q].constant() })
	slices.Sort(s.varying)
	s.varying = slices.Compact(s.varying)
}

// gather replaces the rows by copies of the given ones, with new amplitudes.
func (s *state) gather(sources []int32, amplitudes []complex128) error {
	if err := checkPlanes(len(sources), len(s.varying)); err != nil {
		return err
	}
	for _, q := range s.varying {
		old := s.wires[q]
		s.wires[q].set(len(sources), func(row int) bool { return old.value(int(sources[row])) })
	}
	s.amplitudes = amplitudes
	s.relist()
	return nil
}

// prune drops the rows whose amplitude is 0.
func (s *state) prune() error {
	var sources []int32
	amplitudes := s.amplitudes[:0]
	for row, a := range s.amplitudes {
		if a != 0 {
			sources, amplitudes = append(sources, int32(row)), append(amplitudes, a)
		}
	}
	return s.gather(sources, slices.Clone(amplitudes))
}

// dropAxis makes an axis of a dense state constant, given that all its rows with the other value have no amplitude.
func (s *state) dropAxis(w *wire, value bool) {
	axis, half := w.axis, len(s.amplitudes)/2
	for to, from := 0, axis*bit(value != w.one); to < half; to, from = to+axis, from+2*axis {
		copy(s.amplitudes[to:], s.amplitudes[from:][:axis])
	}
	s.amplitudes, w.axis, w.one = s.amplitudes[:half], 0, value
	for _, q := range s.varying {
		if s.wires[q].axis > axis {
			s.wires[q].axis /= 2
		}
	}
	s.relist()
}

// densify makes every varying qubit an axis, unless that would be mostly zeros. It reports whether the state is dense.
func (s *state) densify() (bool, error) {
	if s.dense() {
		return true, nil
	}
	if len(s.varying) > maxRowBits || 1<<len(s.varying) > sparseCost*len(s.amplitudes) {
		return false, nil
	}
	if err := roomFor(1 << len(s.varying)); err != nil {
		return false, err
	}
	// Qubits that are axes stay so. The others take the next bits of the row's number, which are 0 so far.
	axes := 0
	for _, q := range s.varying {
		axes |= s.wires[q].axis
	}
	var moved []wire
	for next, i := axes+1, 0; i < len(s.varying); i++ {
		w := &s.wires[s.varying[i]]
		if w.axis == 0 {
			w.axis, next = next, 2*next
		}
		if w.plane != nil {
			moved, w.plane = append(moved, *w), nil
		}
	}
	amplitudes := make([]complex128, 1<<len(s.varying))
	for first := 0; first < len(s.amplitudes); first += 64 {
		var shift [64]int
		for _, w := range moved {
			for row := range w.plane[first/64:][:1].rows() {
				shift[row] |= w.axis
			}
		}
		for i, a := range s.amplitudes[first:min(first+64, len(s.amplitudes))] {
			amplitudes[(first+i)&axes^shift[i]] = a
		}
	}
	s.amplitudes = amplitudes
	return true, nil
}

// roomFor refuses that many new amplitudes, if they will not fit under the cap on memory.
func roomFor(rows int) error { return memory.Room(16*uint64(rows), "the state of this program") }

// checkRows refuses a state of rows times 2^doublings amplitudes if that is too many.
func checkRows(rows, doublings int) error {
	if doublings <= maxRowBits && rows<<doublings <= maxRows {
		return nil
	}
	return fault.New(fault.Limit, "the state needs %s amplitudes, and the simulator's limit is 2^%d",
		powerOfTwo(rows, doublings), maxRowBits).Hint("qsmtc solve and qsmtc count take the formula itself, and reach 30 search bits")
}

func checkPlanes(rows, planes int) error {
	if int64(rows)*int64(planes) <= maxPlaneBits {
		return nil
	}
	return fault.New(fault.Limit, "the state needs %d bits for each of %d amplitudes, and the simulator's limit is 2^32 bits in all", planes, rows)
}

func powerOfTwo(rows, doublings int) string {
	text := "2^" + strconv.Itoa(bits.Len(uint(rows))-1+doublings)
	if rows&(rows-1) != 0 {
		return "over " + text
	}
	return text
}

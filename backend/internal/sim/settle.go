package sim

import (
	"cmp"
	"context"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/amplitude"
	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

// turn gives a qubit a one-qubit gate. The amplitudes get it only when they must, by when it may have been undone.
func (s *state) turn(q circuit.Qubit, m matrix) { s.wires[q].pending = m.after(s.wires[q].pending) }

// settle applies the pending gates of the qubits: first those that may shrink the state, then those that double it,
// whose outcome is then known before any memory is taken.
func (s *state) settle(ctx context.Context, qubits []circuit.Qubit) error {
	var doubling []lift.Mix
	for _, q := range qubits {
		w := &s.wires[q]
		gate := w.pending
		if w.pending = nil; !gate.mixes() {
			s.permute(w, gate)
			continue
		}
		if mix := (lift.Mix{Target: q, Matrices: []lift.Matrix{lift.Matrix(*gate)}}); w.constant() {
			doubling = append(doubling, mix)
		} else if err := s.mix(ctx, mix); err != nil {
			return err
		}
	}
	live := len(s.amplitudes)
	if checkRows(live, len(doubling)) != nil {
		for _, a := range s.amplitudes {
			live -= bit(a == 0)
		}
	}
	err := checkRows(live, len(doubling))
	for i := 0; i < len(doubling) && err == nil; i++ {
		err = s.mix(ctx, doubling[i])
	}
	return err
}

// permute applies a gate that takes basis states to basis states.
func (s *state) permute(w *wire, m *matrix) {
	if m == nil {
		return
	}
	flips, ratio := snap(m[0][0]) == 0, amplitude.Mul(m[1][1], amplitude.Conj(m[0][0]))
	if flips {
		ratio = amplitude.Mul(m[0][1], amplitude.Conj(m[1][0]))
	}
	if !w.constant() && snap(ratio-1) != 0 {
		for row, a := range s.amplitudes {
			if w.value(row) {
				s.amplitudes[row] = amplitude.Mul(a, ratio)
			}
		}
	}
	w.one = w.one != flips
}

// mix applies a gate to the amplitudes. None of its qubits may have one pending.
func (s *state) mix(ctx context.Context, mix lift.Mix) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if dense, err := s.densify(); err != nil {
		return err
	} else if !dense {
		return s.mixSparse(mix)
	}
	if w, rows := &s.wires[mix.Target], len(s.amplitudes); w.constant() {
		if rows == maxRows {
			return s.mixFull(mix)
		}
		if w.axis = rows; cap(s.amplitudes) < 2*rows {
			if err := roomFor(2 * rows); err != nil {
				return err
			}
			s.amplitudes = append(make([]complex128, 0, 2*rows), s.amplitudes...)
		}
		s.amplitudes = s.amplitudes[:2*rows]
		clear(s.amplitudes[rows:])
		s.relist(mix.Target)
	}
	return s.mixDense(mix)
}

// mixFull mixes a constant qubit into a dense state that cannot double, if its zeros leave room.
func (s *state) mixFull(mix lift.Mix) error {
	rows := 0
	for row, a := range s.amplitudes {
		if a != 0 {
			rows += 1 + bit(s.gateAt(&mix, row).mixes())
		}
	}
	if err := checkRows(rows, 0); err != nil {
		return err
	}
	return s.mixSparse(mix)
}

// gateAt returns the matrix that the controls choose in a row.
func (s *state) gateAt(mix *lift.Mix, row int) *matrix {
	choice := 0
	for i, q := range mix.Controls {
		choice |= bit(s.wires[q].value(row)) << i
	}
	return (*matrix)(&mix.Matrices[choice])
}

func (s *state) mixDense(mix lift.Mix) error {
	w, live := &s.wires[mix.Target], [2]int{}
	m, controlled := (*matrix)(&mix.Matrices[0]), len(mix.Controls) > 0
	for first := 0; first < len(s.amplitudes); first += 2 * w.axis {
		zeros, ones := s.amplitudes[first:][:w.axis], s.amplitudes[first+w.axis:][:w.axis]
		if w.one {
			zeros, ones = ones, zeros
		}
		for i := range zeros {
			if controlled {
				m = s.gateAt(&mix, first+i)
			}
			zeros[i], ones[i] = m.times(zeros[i], ones[i])
			live[0], live[1] = live[0]+bit(zeros[i] != 0), live[1]+bit(ones[i] != 0)
		}
	}
	if live[0] == 0 || live[1] == 0 {
		s.dropAxis(w, live[0] == 0)
	}
	if sparseCost*(live[0]+live[1]) < len(s.amplitudes) {
		return s.prune()
	}
	return nil
}

// mixSparse works on any state. Sorting by the other qubits brings together the rows that the gate mixes.
func (s *state) mixSparse(mix lift.Mix) error {
	others := slices.DeleteFunc(slices.Clone(s.varying), func(q circuit.Qubit) bool { return q == mix.Target })
	key, err := s.keys(others)
	if err != nil {
		return err
	}
	order := make([]int32, len(s.amplitudes))
	for row := range order {
		order[row] = int32(row)
	}
	slices.SortFunc(order, func(a, b int32) int { return slices.Compare(key(a), key(b)) })

	w := &s.wires[mix.Target]
	eachResult := func(visit func(source int32, value bool, a complex128)) {
		for i := 0; i < len(order); {
			row, pair := order[i], [2]complex128{}
			for ; i < len(order) && slices.Equal(key(row), key(order[i])); i++ {
				pair[bit(w.value(int(order[i])))] = s.amplitudes[order[i]]
			}
			pair[0], pair[1] = s.gateAt(&mix, int(row)).times(pair[0], pair[1])
			for value, a := range pair {
				if a != 0 {
					visit(row, value == 1, a)
				}
			}
		}
	}
	rows := 0
	eachResult(func(int32, bool, complex128) { rows++ })
	if err := cmp.Or(checkRows(rows, 0), roomFor(rows)); err != nil {
		return err
	}
	sources, values, amplitudes := make([]int32, 0, rows), make([]bool, 0, rows), make([]complex128, 0, rows)
	eachResult(func(source int32, value bool, a complex128) {
		sources, values, amplitudes = append(sources, source), append(values, value), append(amplitudes, a)
	})
	s.varying = others
	w.set(rows, func(row int) bool { return values[row] })
	err = s.gather(sources, amplitudes)
	s.relist(mix.Target)
	return err
}

// keys returns a function that gives the values of the qubits in a row, packed into words.
func (s *state) keys(qubits []circuit.Qubit) (func(row int32) []uint64, error) {
	rows, stride := len(s.amplitudes), (len(qubits)+63)/64
	if err := checkPlanes(rows, 64*stride); err != nil {
		return nil, err
	}
	keys := make([]uint64, rows*stride)
	for first := 0; first < rows; first += 64 {
		for i, q := range qubits {
			for row := range (plane{s.wires[q].word(first/64) & used(first/64, rows)}).rows() {
				keys[(first+row)*stride+i/64] |= 1 << (i % 64)
			}
		}
	}
	return func(row int32) []uint64 { return keys[int(row)*stride:][:stride] }, nil
}

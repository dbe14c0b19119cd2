package sim

import (
	"context"
	"math/bits"
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/amplitude"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
)

// effect is what a stretch does to each row of one state, whatever the amplitudes.
type effect struct {
	toggles []bool  // for each qubit of the stretch, whether it flips in row 0
	flips   []plane // and the rows where it does otherwise

	turned plane         // the rows whose phase changes
	angle  circuit.Angle // by this, or else by what phases says
	phases []plane       // for each bit of the phase, the rows where it differs from that of angle
	cube   *cube         // the same rows as turned, if they are few and form one, and nothing else happens
}

// cube is the rows whose numbers have these bits under the mask.
type cube struct{ mask, bits int }

func (t *stretch) effect(ctx context.Context, s *state) (*effect, error) {
	common, planes, err := t.changes(ctx, s)
	if err != nil {
		return nil, err
	}
	n, rows := len(t.qubits), len(s.amplitudes)
	e := &effect{toggles: common[:n], flips: planes[:n], phases: planes[n:], turned: newPlane(rows)}
	var differing circuit.Angle
	for digit, p := range e.phases {
		e.angle |= circuit.Angle(bit(common[n+digit])) << digit
		for i, word := range p {
			e.turned[i] |= word
			differing |= 1 << digit
		}
	}
	if slices.ContainsFunc(e.phases, func(p plane) bool { return p != nil && !slices.Equal(p, e.turned) }) {
		return e, nil
	}
	// There are just two phases, as with an oracle. Turning the rarer kind of row is enough.
	e.phases, e.angle = nil, (e.angle^differing)-e.angle
	count := 0
	for _, word := range e.turned {
		count += bits.OnesCount64(word)
	}
	if 2*count > rows {
		count, e.angle = rows-count, -e.angle
		for i := range e.turned {
			e.turned[i] ^= used(i, rows)
		}
	}
	if count > 0 && count<<worthReflecting <= rows && !slices.ContainsFunc(e.flips, func(p plane) bool { return p != nil }) {
		e.cube = findCube(e.turned, count, rows)
	}
	return e, nil
}

func findCube(turned plane, count, rows int) *cube {
	always, ever := rows-1, 0
	for row := range turned.rows() {
		always, ever = always&row, ever|row
	}
	if count != 1<<bits.OnesCount(uint(ever^always)) {
		return nil
	}
	return &cube{mask: (rows - 1) ^ ever ^ always, bits: always}
}

// bytes returns the memory that the effect holds.
func (e *effect) bytes() int {
	const overhead = 32 // of a plane's header and a toggle
	size := 8 * len(e.turned)
	for _, p := range slices.Concat(e.flips, e.phases) {
		size += overhead + 8*len(p)
	}
	return size
}

// apply carries out an effect, once no qubit of the stretch has a pending gate.
func (s *state) apply(t *stretch, e *effect) {
	angle, factor := e.angle, amplitude.Phase(e.angle)
	for row := range e.turned.rows() {
		if e.phases != nil {
			own := e.angle
			for digit, p := range e.phases {
				own ^= circuit.Angle(bit(p.has(row))) << digit
			}
			if own -= e.angle; own != angle {
				angle, factor = own, amplitude.Phase(own)
			}
		}
		s.amplitudes[row] = amplitude.Mul(s.amplitudes[row], factor)
	}
	var changed []circuit.Qubit
	for i, q := range t.qubits {
		w := &s.wires[q]
		w.one = w.one != e.toggles[i]
		if e.flips[i] == nil {
			continue
		}
		if changed = append(changed, q); w.plane == nil {
			w.plane = slices.Clone(e.flips[i])
		} else if xor(w.plane, e.flips[i]); w.plane.empty() {
			w.plane = nil
		}
	}
	if changed != nil {
		s.relist(changed...)
	}
}

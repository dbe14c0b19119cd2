package lift

import (
	"math"
	"math/cmplx"

	"github.com/qsmtc/qsmtc/backend/internal/amplitude"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

const (
	// tolerance is the most that one floating-point product may move when it is snapped to an exact value.
	tolerance = 1e-10
	// rounding bounds what floating point adds to the error for one gate.
	rounding = 0x1p-49
	// Phases are snapped to multiples of gridStep, 2^-20 turns. These lie so far apart that noise rarely is.
	gridStep circuit.Angle = 1 << 44
)

// Matrix is a one-qubit gate: row, then column.
type Matrix [2][2]complex128

const root = math.Sqrt2 / 2

// Identity returns the gate that does nothing.
func Identity() Matrix { return identity }

var (
	identity = Matrix{{1, 0}, {0, 1}}
	pauliX   = Matrix{{0, 1}, {1, 0}}
	hadamard = Matrix{{root, root}, {root, -root}}
	eighths  = [8]complex128{1, root + root*1i, 1i, -root + root*1i, -1, -root - root*1i, -1i, root - root*1i}
)

// unit returns e^(i angle), without a series for the common angles.
func unit(angle circuit.Angle) complex128 {
	if angle%circuit.EighthTurn == 0 {
		return eighths[uint64(angle)>>61]
	}
	return amplitude.Phase(angle)
}

// AngleOf returns the phase of z.
func AngleOf(z complex128) circuit.Angle {
	return 2 * circuit.Angle(math.Round(cmplx.Phase(z)*((1<<62)/math.Pi)))
}

// snap returns the phase of the unit z, on the grid if it is that close, and how far that moved it.
func snap(z complex128) (circuit.Angle, float64) {
	for i, eighth := range eighths {
		if distance := size(z - eighth); distance <= tolerance {
			return circuit.Angle(i) * circuit.EighthTurn, distance
		}
	}
	return toGrid(AngleOf(z), tolerance)
}

func toGrid(angle circuit.Angle, within float64) (circuit.Angle, float64) {
	nearest := (angle + gridStep/2) &^ (gridStep - 1)
	if distance := math.Abs((angle - nearest).Radians()); distance <= within {
		return nearest, distance
	}
	return angle, 0
}

// size is a cheap upper bound on the modulus of z.
func size(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

// MatrixOf returns what g does to its last qubit where all its other qubits are 1.
// That says all about a gate unless its kind is Compound.
func MatrixOf(g circuit.Gate) Matrix {
	switch g.Kind {
	case circuit.H:
		return hadamard
	case circuit.SX:
		return Matrix{{0.5 + 0.5i, 0.5 - 0.5i}, {0.5 - 0.5i, 0.5 + 0.5i}}
	case circuit.RZ:
		half := unit(g.Angle() / 2)
		return Matrix{{cmplx.Conj(half), 0}, {0, half}}
	case circuit.RY:
		half := unit(g.Angle() / 2)
		cos, sin := complex(real(half), 0), complex(imag(half), 0)
		return Matrix{{cos, -sin}, {sin, cos}}
	}
	if g.Kind.Flips() {
		return pauliX
	}
	return Matrix{{1, 0}, {0, unit(g.Phase())}}
}

// Compound reports whether gates of the kind are more than one controlled Matrix, so that they must be expanded.
func Compound(kind circuit.Kind) bool { return kind != circuit.CCX && kind.Parts() > 0 }

// After returns the gate that applies first and then m.
func (m *Matrix) After(first *Matrix) Matrix {
	mul := amplitude.Mul
	return Matrix{
		{mul(m[0][0], first[0][0]) + mul(m[0][1], first[1][0]), mul(m[0][0], first[0][1]) + mul(m[0][1], first[1][1])},
		{mul(m[1][0], first[0][0]) + mul(m[1][1], first[1][0]), mul(m[1][0], first[0][1]) + mul(m[1][1], first[1][1])},
	}
}

// Inverse returns the gate that undoes m.
func (m *Matrix) Inverse() Matrix {
	return Matrix{{cmplx.Conj(m[0][0]), cmplx.Conj(m[1][0])}, {cmplx.Conj(m[0][1]), cmplx.Conj(m[1][1])}}
}

// undoing returns m's inverse, applied after first.
func (m *Matrix) undoing(first *Matrix) Matrix {
	inverse := m.Inverse()
	return inverse.After(first)
}

// leak returns how far m is from keeping each basis state, and from swapping the two.
func (m *Matrix) leak() (keeping, swapping float64) {
	return max(size(m[0][1]), size(m[1][0])), max(size(m[0][0]), size(m[1][1]))
}

// Permutes reports whether m takes basis states to basis states.
func (m *Matrix) Permutes() bool { return min(m.leak()) <= tolerance }

// Diagonal reports whether m keeps each basis state, up to a phase.
func (m *Matrix) Diagonal() bool {
	keeping, _ := m.leak()
	return keeping <= tolerance
}

// Like reports whether m and other differ by a global phase alone.
func (m *Matrix) Like(other *Matrix) bool {
	ratio := m.undoing(other)
	return ratio.Diagonal() && size(ratio[0][0]-ratio[1][1]) <= tolerance
}

// Gates spells m on the qubit, up to a global phase. Angles that differ from the grid by mere noise come out on it.
func (m *Matrix) Gates(q circuit.Qubit) (gates []circuit.Gate) {
	const noise = 1e-13
	// Up to that phase, m is p(after) ry(tilt) p(before).
	cos, sin := cmplx.Abs(m[0][0]), cmplx.Abs(m[1][0])
	tilt, before, after := 2*AngleOf(complex(cos, sin)), AngleOf(-m[0][1])-AngleOf(m[0][0]), AngleOf(m[1][0])-AngleOf(m[0][0])
	if sin < cos { // the angle of a small entry is noisy, so it must cancel where it meets a large one
		after = AngleOf(m[1][1]) - AngleOf(m[0][0]) - before
	}
	switch {
	case sin < noise:
		before, after = 0, before+after
	case cos < noise:
		before, after = 0, after-before
	}
	for _, g := range []circuit.Gate{circuit.P.By(before), circuit.RY.By(tilt), circuit.P.By(after)} {
		if angle, _ := toGrid(g.Angle(), noise); angle != 0 {
			gates = append(gates, g.Kind.By(angle, q))
		}
	}
	return gates
}

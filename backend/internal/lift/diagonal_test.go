package lift_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/backend/internal/lift/layers"
	"github.com/qsmtc/qsmtc/internal/circuittest"
	"github.com/qsmtc/qsmtc/ir/circuit"
	"github.com/qsmtc/qsmtc/passes/mcx"
)

const noise = 1e-12

// checkDiagonal returns what Diagonal finds, once a simulator has seen that the gates are within its Error.
func checkDiagonal(t *testing.T, gates []circuit.Gate, qubits int, mayMove float64) *lift.Circuit {
	t.Helper()
	c, _ := lift.Diagonal(t.Context(), gates, qubits, mayMove)
	if c == nil {
		return nil
	}
	if c.Error > mayMove+noise {
		t.Fatalf("%s is rounded by %g", circuittest.Format(gates), c.Error)
	}
	for x := range uint64(1) << qubits {
		lifted, squares := circuittest.Simulate(whole(c), x)[0], 0.0
		for _, term := range circuittest.Simulate(gates, x) {
			if term.Basis == lifted.Basis {
				term.Amplitude, lifted.Amplitude = term.Amplitude-lifted.Amplitude, 0
			}
			squares += math.Pow(cmplx.Abs(term.Amplitude), 2)
		}
		if distance := math.Sqrt(squares) + cmplx.Abs(lifted.Amplitude); distance > c.Error+noise {
			t.Fatalf("%s is off by %g on %d, with an Error of %g", circuittest.Format(gates), distance, x, c.Error)
		}
	}
	return c
}

func bare(t *testing.T, opt mcx.Options, text string) []circuit.Gate {
	gates, err := mcx.Run(circuittest.Parse(text), opt)
	if err != nil {
		t.Fatal(err)
	}
	return gates
}

func TestDiagonalKeepsMirroredCircuitsInEveryGateSetAndOrder(t *testing.T) {
	const qubits = 5
	centre := bare(t, mcx.Options{}, "mcz a b c d e")
	for _, name := range []string{"cx", "ibm"} {
		for seed := range uint64(15) {
			rng := rand.New(rand.NewPCG(seed, 4))
			gates := interleave(rng, lower(t, mirrored(circuittest.Random(rng, 8, qubits, classical...), centre), qubits, flatSets[name]))
			if c := checkDiagonal(t, gates, qubits, noise); c == nil || len(c.Compute) == 0 {
				t.Fatalf("%s, seed %d: got %v", name, seed, c)
			}
			extra := circuittest.Random(rng, 1, qubits, circuit.X, circuit.T, circuit.H, circuit.CX, circuit.CZ)
			checkDiagonal(t, slices.Insert(gates, rng.IntN(len(gates)), extra...), qubits, noise)
		}
	}
}

// The gates are undone in another gate set, so that little is peeled. Then one is a little off, which needs rounding.
func TestDiagonalFollowsAnyGatesWithinItsError(t *testing.T) {
	const qubits, tiny, mayMove = 3, circuit.Angle(1) << 48, 1e-3
	kinds := []circuit.Kind{circuit.H, circuit.X, circuit.S, circuit.T, circuit.RY, circuit.RZ, circuit.CX, circuit.CX, circuit.CZ, circuit.CP, circuit.CCX, circuit.Swap}
	exact, rounded := 0, 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 5))
		half := circuittest.Random(rng, 7, qubits, kinds...)
		gates := slices.Concat(half, lower(t, circuit.Inverse(half), qubits, flatSets["ibm"]))
		if checkDiagonal(t, gates, qubits, noise) != nil {
			exact++
		}
		slip := [...]circuit.Kind{circuit.RY, circuit.RZ}[rng.IntN(2)].By(tiny, circuit.Qubit(rng.IntN(qubits)))
		gates = slices.Insert(gates, rng.IntN(len(gates)), slip)
		if c := checkDiagonal(t, gates, qubits, mayMove); c != nil && c.Error > noise {
			rounded++
		}
		checkDiagonal(t, gates, qubits, noise)
	}
	if exact < 200 || rounded < 160 {
		t.Errorf("only %d were followed exactly, and %d by rounding", exact, rounded)
	}
}

// As on a device: the target a of a gate is moved onto b for a while, by CX gates with phases and flips among them.
func TestDiagonalFollowsATargetThatTradesPlaces(t *testing.T) {
	there, back := circuittest.Parse("cx a b; cx b a"), circuittest.Parse("cx a b; cx b a; cx a b")
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 6))
		among := circuittest.Random(rng, 2, 2, circuit.X, circuit.S, circuit.Z)
		among = slices.DeleteFunc(among, func(g circuit.Gate) bool { return g.Kind == circuit.S && g.Target() == 0 })
		moves := slices.Concat(circuittest.Parse("h a; t a; cx c a; cx b a"), there[:1], among, there[1:], circuittest.Parse("cx c b; t b"), back)
		gates := slices.Concat(moves, lower(t, circuit.Inverse(moves), 3, flatSets["ibm"]))
		if phase, _ := layers.PhaseOf(t.Context(), gates, layers.Options{Qubits: 3}); phase == nil || len(phase.Terms) > 0 {
			t.Fatalf("%s: got %v", circuittest.Format(gates), phase)
		}
		checkDiagonal(t, gates, 3, noise)
	}
}

// A flip with no clean ancilla reads more than a frame can, so it goes to the middle with all that it surrounds.
func TestDiagonalTakesOverWhereTheFrontStopsLifting(t *testing.T) {
	const qubits = 17
	flip := bare(t, mcx.Options{UpToPhases: true}, "mcx a b c d e f g h i j k l m n o p q")
	gates := mirrored(append(circuittest.Parse("ccx a b c"), flip...), circuittest.Parse("z q"))
	c, _ := lift.Diagonal(t.Context(), gates, qubits, 0)
	if c == nil || len(c.Compute) != 1 {
		t.Fatalf("got %v", c)
	}
	for _, x := range []uint64{0, 1 << 16, 0xffff, 0xfffb, 0x1fffb, 0x7ffb} {
		if got, want := circuittest.Simulate(whole(c), x), circuittest.Simulate(gates, x); !got.Equal(want) {
			t.Errorf("%#x goes to %v, want %v", x, got, want)
		}
	}
}

func TestSummedKeepsWhatHappensWhereTheAncillasAreZero(t *testing.T) {
	const qubits, inputs = 6, 4
	summed := 0
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 7))
		gates := mirrored(circuittest.Random(rng, 6, qubits, classical...), circuittest.Random(rng, 3, qubits, circuit.T, circuit.CZ, circuit.CCX))
		c, _ := lift.Mirror(t.Context(), gates, qubits)
		if c, _ = c.Summed(t.Context(), qubits, circuittest.Qubits("a b c d")); c != nil {
			if err := circuittest.Same(gates, whole(c), inputs); err != nil {
				t.Fatalf("%s: %v", circuittest.Format(gates), err)
			}
			summed++
		}
	}
	if summed < 30 {
		t.Errorf("only %d were summed", summed)
	}
}

func TestSummedLeavesAComputationThatIsTooMuchForDiagrams(t *testing.T) {
	const qubits = 40
	compute := circuittest.Random(rand.New(rand.NewPCG(1, 8)), 300, qubits, circuit.CX, circuit.CCX)
	c, _ := lift.Mirror(t.Context(), mirrored(compute, circuittest.Parse("cx a b; cz b c; cx c b; cx a b; cx c b")), qubits)
	summed, _ := c.Summed(t.Context(), qubits, circuittest.Qubits("a b c d e f g h i j k l m n o p q r s t u v w x y z"))
	if summed == nil || len(summed.Compute) != len(c.Compute) {
		t.Fatalf("got %v", summed)
	}
	if err := circuittest.Same(whole(c), whole(summed), 6); err != nil {
		t.Error(err)
	}
}

func TestDiagonalStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := lift.Diagonal(ctx, circuittest.Parse("cz a b"), 2, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

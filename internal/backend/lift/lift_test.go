package lift_test

import (
	"context"
	"errors"
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/qsmtc/qsmtc/internal/backend/gateset"
	"github.com/qsmtc/qsmtc/internal/backend/lift"
	"github.com/qsmtc/qsmtc/internal/circuittest"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

var (
	flatSets  = map[string]gateset.Set{"cx": gateset.CX, "clifford+t": gateset.CliffordT, "ibm": gateset.IBM}
	classical = []circuit.Kind{circuit.X, circuit.T, circuit.CX, circuit.CZ, circuit.Swap, circuit.CCX, circuit.RTof, circuit.RTof3, circuit.RTof3Dg}
)

func lower(t testing.TB, gates []circuit.Gate, qubits int, set gateset.Set) []circuit.Gate {
	p := &qasm.Program{Registers: []qasm.Register{{Name: "q", Size: qubits}}}
	p.Add(gates...)
	p, err := gateset.Lower(t.Context(), p, set)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Collect(p.Gates())
}

// interleave shuffles gates as far as the order on each wire allows.
func interleave(rng *rand.Rand, gates []circuit.Gate) []circuit.Gate {
	gates = slices.Clone(gates)
	for range 100 * (len(gates) - 1) {
		i := rng.IntN(len(gates) - 1)
		if !slices.ContainsFunc(gates[i].Qubits, func(q circuit.Qubit) bool { return slices.Contains(gates[i+1].Qubits, q) }) {
			gates[i], gates[i+1] = gates[i+1], gates[i]
		}
	}
	return gates
}

func asGates(steps []lift.Step) (gates []circuit.Gate) {
	for _, s := range steps {
		if s.Target == lift.NoTarget {
			gates = append(gates, circuit.PhaseGate(s.Angle, s.Controls...))
		} else {
			gates = append(gates, circuit.FlipGate(append(slices.Clone(s.Controls), s.Target)...))
		}
	}
	return gates
}

func whole(c *lift.Circuit) []circuit.Gate {
	return slices.Concat(asGates(c.Frame), asGates(c.Steps), circuit.Inverse(asGates(c.Frame)))
}

func TestGatesLiftInEveryGateSetAndOrder(t *testing.T) {
	const qubits = 6
	for name, set := range flatSets {
		for seed := range uint64(25) {
			rng := rand.New(rand.NewPCG(seed, 1))
			original := circuittest.Random(rng, 12, qubits, classical...)
			for _, gates := range [][]circuit.Gate{original, interleave(rng, lower(t, original, qubits, set))} {
				c, err := lift.Gates(t.Context(), gates, qubits)
				if c == nil || c.Error > 1e-11 {
					t.Fatalf("%s of %s: lifted to %v, error %v", name, circuittest.Format(original), c, err)
				}
				if err := circuittest.Same(gates, whole(c), qubits); err != nil {
					t.Fatalf("%s of %s: %v", name, circuittest.Format(original), err)
				}
			}
		}
	}
}

func mirrored(compute, centre []circuit.Gate) []circuit.Gate {
	return slices.Concat(compute, centre, circuit.Inverse(compute))
}

func TestMirrorKeepsDiagonalCircuitsExactly(t *testing.T) {
	const qubits = 6
	for name, set := range flatSets {
		for seed := range uint64(25) {
			rng := rand.New(rand.NewPCG(seed, 2))
			original := mirrored(circuittest.Random(rng, 10, qubits, classical...), circuittest.Random(rng, 3, qubits, circuit.Z, circuit.T, circuit.CZ))
			gates := interleave(rng, lower(t, original, qubits, set))
			c, _ := lift.Mirror(t.Context(), gates, qubits)
			if c == nil {
				t.Fatalf("%s of %s does not lift", name, circuittest.Format(original))
			}
			if err := circuittest.Same(gates, whole(c), qubits); err != nil {
				t.Fatalf("%s of %s: %v", name, circuittest.Format(original), err)
			}
		}
	}
}

// checkKeptStates reports whether the gates lift and, if so, holds the result to what Circuit promises.
func checkKeptStates(t *testing.T, gates []circuit.Gate, qubits int) bool {
	t.Helper()
	c, _ := lift.Mirror(t.Context(), gates, qubits)
	for x := uint64(0); c != nil && x < 1<<qubits; x++ {
		want, got := circuittest.Simulate(gates, x), circuittest.Simulate(whole(c), x)
		if len(want) != 1 || want[0].Basis != got[0].Basis || want[0].Basis == x && !want.Equal(got) {
			t.Fatalf("%s takes %d to %v, but lifted to %v", circuittest.Format(gates), x, want, got)
		}
	}
	return c != nil
}

// A mirror that is nearly right must not be taken for one that is.
func TestMirrorOfDamagedCircuitsKeepsTheSameStates(t *testing.T) {
	const qubits = 5
	for name, set := range flatSets {
		lifted := 0
		for seed := range uint64(100) {
			rng := rand.New(rand.NewPCG(seed, 3))
			gates := lower(t, mirrored(circuittest.Random(rng, 5, qubits, classical...), circuittest.Parse("cz a b; t c")), qubits, set)
			extra := circuittest.Random(rng, 1, qubits, circuit.X, circuit.T, circuit.Z, circuit.CX, circuit.CZ)
			if checkKeptStates(t, slices.Insert(gates, rng.IntN(len(gates)), extra...), qubits) {
				lifted++
			}
		}
		if lifted < 30 {
			t.Errorf("%s: only %d of the damaged circuits lifted", name, lifted)
		}
	}
}

// Short circuits on few qubits often lift by chance, and then through every odd combination of frames.
func FuzzMirror(f *testing.F) {
	for seed := range uint64(8) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		rng := rand.New(rand.NewPCG(seed, 7))
		for range 2000 {
			qubits, kinds := 2+rng.IntN(2), []circuit.Kind{circuit.H, circuit.CX}
			for range rng.IntN(5) {
				if kind := circuit.Kind(rng.IntN(int(circuit.NumKinds))); kind.Info().Qubits <= qubits {
					kinds = append(kinds, kind)
				}
			}
			gates := mirrored(circuittest.Random(rng, rng.IntN(9), qubits, kinds...), circuittest.Random(rng, rng.IntN(3), qubits, kinds...))
			for range rng.IntN(3) {
				gates = slices.Insert(gates, rng.IntN(len(gates)+1), circuittest.Random(rng, 1, qubits, circuit.X, circuit.Z, circuit.S, circuit.H)...)
			}
			checkKeptStates(t, gates, qubits)
		}
	})
}

func TestAStrayGateIsNotCarriedPastOneThatItDoesNotCommuteWith(t *testing.T) {
	if !checkKeptStates(t, circuittest.Parse("h a; h b; cx a b; h b; z b; z b; h b; cx a b; x b; h b; h a"), 2) {
		t.Error("it does not lift")
	}
}

// The prover matches structure, so each Toffoli must stay one step, and the second half must go.
func TestMirrorFindsTheToffolis(t *testing.T) {
	for _, test := range []struct{ compute, controls string }{
		{"rtof a b c", "2"},
		{"ccx a b c", "2"},
		{"x a; rtof a b c; x a; rtof c d e; rtof a e b", "2 2 2"},
		{"rtof3 a b d c", "3"},
		{"h c; t c; cx a c; cx b c; tdg c; cx d c; cx e c; cx b c; t c; cx a c; cx b c; tdg c; h c", "2"},
	} {
		for name, set := range flatSets {
			gates := lower(t, mirrored(circuittest.Parse(test.compute+"; cx c f; cx b f"), circuittest.Parse("cz f g")), 7, set)
			c, _ := lift.Mirror(t.Context(), gates, 7)
			var controls []string
			for _, step := range slices.Concat(c.Frame, c.Steps) {
				if step.Target != lift.NoTarget && len(step.Controls) > 1 {
					controls = append(controls, fmt.Sprint(len(step.Controls)))
				}
			}
			if got := strings.Join(controls, " "); got != test.controls {
				t.Errorf("%s of %s: flips with %q controls, want %q:\n%s", name, test.compute, got, test.controls, circuittest.Format(whole(c)))
			}
		}
	}
}

// In a chain of Toffolis on dirty ancillas, each is left half done while its control is worked on.
func TestNestedHalfToffolisLift(t *testing.T) {
	const depth = 30
	gates := circuittest.Parse("ccx 0 1 2")
	for level := 1; level <= depth; level++ {
		below, control, target := 2*level, 2*level+1, 2*level+2
		open := circuittest.Parse(fmt.Sprintf("h %[3]d; t %[3]d; cx %[2]d %[3]d; tdg %[3]d; cx %[1]d %[3]d", below, control, target))
		gates = mirrored(open, gates)
	}
	c, _ := lift.Gates(t.Context(), gates, 2*depth+3)
	if c == nil {
		t.Fatal("it does not lift")
	}
	for _, x := range []uint64{1<<63 - 1, 1<<63 - 2, 0x2aaaaaaaaaaaaaab} {
		// Run gate by gate, thirty open targets would be 2^30 terms. Lifted, the last one flips just if all controls are 1.
		controls := uint64(0x2aaaaaaaaaaaaaab)
		if flipped := (circuittest.Simulate(whole(c), x)[0].Basis^x)>>62 == 1; flipped != (x&controls == controls) {
			t.Errorf("on %x, the target flipped: %v", x, flipped)
		}
	}
}

func TestWhatSuperposesDoesNotLift(t *testing.T) {
	for _, text := range []string{"h a", "h a; cx a b", "h c; t c; cx a c; h c", "h a; p(1/1048576) a; h a", "h a; cx a b; t b; cx a b; h a"} {
		for name, run := range map[string]func(context.Context, []circuit.Gate, int) (*lift.Circuit, error){"Gates": lift.Gates, "Mirror": lift.Mirror} {
			if c, err := run(t.Context(), circuittest.Parse(text), 3); c != nil || err != nil {
				t.Errorf("%s of %s = %v, %v", name, text, c, err)
			}
		}
	}
}

func runStretch(s lift.Stretch, state []complex128) []complex128 {
	next := make([]complex128, len(state))
	for x, amplitude := range state {
		image := circuittest.Simulate(asGates(s.Steps), uint64(x))[0]
		next[image.Basis] = amplitude * image.Amplitude
	}
	for _, mix := range s.Mixes {
		for x := range next {
			if bit := 1 << mix.Target; x&bit == 0 {
				v := 0
				for i, q := range mix.Controls {
					v |= x >> q & 1 << i
				}
				m := mix.Matrices[v]
				next[x], next[x|bit] = m[0][0]*next[x]+m[0][1]*next[x|bit], m[1][0]*next[x]+m[1][1]*next[x|bit]
			}
		}
	}
	return next
}

func TestStretchesEqualAnyGates(t *testing.T) {
	kinds := append([]circuit.Kind{circuit.H, circuit.H, circuit.SX, circuit.RY, circuit.RZ, circuit.CP, circuit.CX, circuit.CX, circuit.MCX, circuit.MCP}, classical...)
	// The last circuits turn one qubit by each of the others in turn, more than a frame may read.
	const random, wide = 400, 11
	for seed := range uint64(random + 2) {
		rng, qubits := rand.New(rand.NewPCG(seed, 4)), 5
		gates := circuittest.Random(rng, 25, qubits, kinds...)
		if seed >= random {
			gates, qubits = nil, wide
			for q := 1; q < wide; q++ {
				gates = append(gates, circuittest.Parse(fmt.Sprintf("ry(1/16) 0; cp(3/16) %d 0; ccx %d %d %d", q, q%10+1, (q+1)%10+1, q))[:2+seed%2]...)
			}
		}
		state, start := make([]complex128, 1<<qubits), rng.Uint64N(1<<qubits)
		state[start] = 1
		if err := lift.Stretches(t.Context(), slices.Values(gates), qubits, func(s lift.Stretch) error {
			state = runStretch(s, state)
			return nil
		}); err != nil {
			t.Fatal(err)
		}
		for _, term := range circuittest.Simulate(gates, start) {
			if cmplx.Abs(state[term.Basis]-term.Amplitude) > 1e-9 {
				t.Fatalf("%s on %d: amplitude %v at %d, want %v", circuittest.Format(gates), start, state[term.Basis], term.Basis, term.Amplitude)
			}
		}
	}
}

func TestMatrixIsSpelledAsGates(t *testing.T) {
	product := func(gates []circuit.Gate) lift.Matrix {
		m := lift.Identity()
		for _, g := range gates {
			next := lift.MatrixOf(g)
			m = next.After(&m)
		}
		return m
	}
	rng := rand.New(rand.NewPCG(0, 5))
	for range 2000 {
		gates := circuittest.Random(rng, rng.IntN(6), 1, circuit.H, circuit.X, circuit.T, circuit.SX, circuit.RY, circuit.RZ)
		want := product(gates)
		if got := product(want.Gates(0)); !got.Like(&want) {
			t.Fatalf("%s is spelled as %s", circuittest.Format(gates), circuittest.Format(want.Gates(0)))
		}
	}
}

func TestLiftingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := lift.Mirror(ctx, circuittest.Parse("x a"), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func BenchmarkMirror1MGates(b *testing.B) {
	const qubits = 1000
	compute := circuittest.Random(rand.New(rand.NewPCG(0, 6)), 100_000, qubits, circuit.CX, circuit.RTof)
	for name, set := range flatSets {
		gates := lower(b, mirrored(compute, circuittest.Parse("cz a b")), qubits, set)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if c, _ := lift.Mirror(b.Context(), gates, qubits); c == nil {
					b.Fatal("it does not lift")
				}
			}
			b.ReportMetric(float64(len(gates)*b.N)/b.Elapsed().Seconds(), "gates/s")
		})
	}
}

package prove

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/qsmtc/qsmtc/backend/internal/lift"
	"github.com/qsmtc/qsmtc/internal/circuits"
	"github.com/qsmtc/qsmtc/internal/formulatest"
	"github.com/qsmtc/qsmtc/internal/settings"
	"github.com/qsmtc/qsmtc/qasm"
)

// shuffled swaps two qubits before each step of Compute.
func shuffled(rng *rand.Rand, c Circuit) Circuit {
	at, compute, centre := firstQubits(c.Qubits), c.Compute, c.Steps
	moved := func(s lift.Step) lift.Step {
		s.Controls = slices.Clone(s.Controls)
		for i, q := range s.Controls {
			s.Controls[i] = at[q]
		}
		if s.Target != lift.NoTarget {
			s.Target = at[s.Target]
		}
		return s
	}
	c.Compute, c.Steps = nil, nil
	for _, s := range compute {
		pair := rng.Perm(c.Qubits)
		a, b := at[pair[0]], at[pair[1]]
		at[pair[0]], at[pair[1]] = b, a
		c.Compute = append(c.Compute, flip(a, b), flip(b, a), flip(a, b), moved(s))
	}
	for _, s := range centre {
		c.Steps = append(c.Steps, moved(s))
	}
	return c
}

func TestRoutedMutantsAgainstBruteForce(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(3, 3)), map[Status]int{}
	for i := range 24 {
		f := formulatest.Parse(t, formulatest.Random(rng, 6)+"(declare-const a_ (_ BitVec 3))(declare-const b_ (_ BitVec 3))(assert (= (bvmul a_ b_) #b011))")
		c := shuffled(rng, compile(t, f, settings.Objectives[i%len(settings.Objectives)]))
		expect(t, Proved, Claim{Formula: f, Circuit: c})
		for range 8 {
			seen[expectTruth(t, Claim{Formula: f, Circuit: mutant(rng, c)})]++
		}
	}
	if seen[Proved] < 20 || seen[Refuted] < 40 {
		t.Errorf("the mutants are lopsided: %v", seen)
	}
}

func TestAWideProductIsProvedAmongSwaps(t *testing.T) {
	f := formulatest.Load(t, "factor32")
	expect(t, Proved, Claim{Formula: f, Circuit: shuffled(rand.New(rand.NewPCG(4, 4)), compile(t, f, settings.OptimizeBalanced))})
}

// The first release wrote this oracle with --optimize qubits.
func TestScratchThatIsReadBeforeItIsWritten(t *testing.T) {
	f := formulatest.Load(t, "factor32")
	text, err := os.ReadFile("testdata/scratch_read_first.qasm")
	if err != nil {
		t.Fatal(err)
	}
	p, err := qasm.Read(t.Context(), "oracle", text)
	if err != nil {
		t.Fatal(err)
	}
	gates, _ := circuits.Flatten(p)
	lifted, _ := lift.Mirror(t.Context(), gates, p.Qubits())
	c := Circuit{Qubits: p.Qubits(), Inputs: firstQubits(f.Bits()), Compute: lifted.Compute, Steps: lifted.Steps}
	if result, err := Oracle(t.Context(), Claim{Formula: f, Circuit: c}, SmallBudget); err != nil || result.Status != Proved {
		t.Errorf("got %v (%s), %v", result.Status, result.Why, err)
	}
}

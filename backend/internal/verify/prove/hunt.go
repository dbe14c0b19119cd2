package prove

import (
	"context"
	"math"
	"math/bits"

	"github.com/qsmtc/qsmtc/backend/internal/sat"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// Hunt looks for an input on which a claim fails, once a proof has left it open. Such an input is rare, or samples would
// show it. It is one that a side marks, or one on which some other long AND of a circuit holds.
type Hunt struct {
	circuits []Circuit
	fails    func(input []bool) bool
	sides    func(*proof) (have behaviour, want side)
}

// begin returns a proof with an empty graph.
func (h *Hunt) begin(ctx context.Context, budget Budget) *proof {
	p := newProof(ctx, budget, h.circuits...)
	p.circuit, p.fails = h.circuits[0], h.fails
	return p
}

// marks returns the conjuncts of each side, with nothing matched. It fails if the meter runs out.
func (h *Hunt) marks(p *proof) (have, want []xag.Lit, ok bool) {
	b, other := h.sides(p)
	built, ok := other(lower.Options{Inputs: p.graph.Inputs(), Algebra: true})
	return b.conjuncts, built.Conjuncts, ok && !p.meter.Out()
}

// Rewind runs the circuits backwards from the states in which their rare steps act. It returns a wrong input, or nil.
func (h *Hunt) Rewind(ctx context.Context) ([]bool, error) {
	p := h.begin(ctx, SmallBudget)
	for i, c := range h.circuits {
		p.graph.Meter = p.meter.Share(p.meter.Left() / int64(len(h.circuits)-i))
		p.rewind(c)
	}
	return p.result.Input, ctx.Err()
}

// Solve asks the SAT solver for inputs that one side marks, with no regard to the other. It returns a wrong one, or nil.
func (h *Hunt) Solve(ctx context.Context) ([]bool, error) {
	p := h.begin(ctx, DefaultBudget)
	have, want, ok := h.marks(p)
	if !ok {
		return nil, ctx.Err()
	}
	for i, conjuncts := range [][]xag.Lit{want, have} {
		s, spare := xag.NewSolver(p.graph), p.meter.Left()/2*int64(1-i)
		for _, conjunct := range conjuncts {
			s.Require(conjunct)
		}
		for n := 0; n < maxModels && s.Solve(p.meter.Left()-spare) == sat.Satisfiable; n++ {
			if p.try(s.Model()) {
				return p.result.Input, ctx.Err()
			}
			s.Require(differsFrom(s.Model(), p.graph.Inputs())...)
		}
	}
	return nil, ctx.Err()
}

// Haystack says where the inputs that should be marked lie, and how thinly. It is a guess, and only guides a search.
type Haystack struct {
	Fixed  map[int]bool // the input bits that are the same in all of them
	Rarity float64      // of the inputs with those bits, about one in 2^Rarity is to be marked; it may be infinite
}

// Haystack takes the conjuncts for independent, and measures each on random inputs.
func (h *Hunt) Haystack(ctx context.Context) (Haystack, error) {
	p := h.begin(ctx, SmallBudget)
	_, want, ok := h.marks(p)
	if !ok {
		return Haystack{Rarity: math.Inf(1)}, ctx.Err()
	}
	stack := Haystack{Fixed: map[int]bool{}}
	for i, value := range solveLinear(p.graph, want).inputs {
		if value.IsConst() {
			stack.Fixed[i] = value == xag.True
		}
	}
	const rounds = 64
	hits := make([]int, len(want))
	for round := range uint64(rounds) {
		values := p.graph.Simulate(func(i int) uint64 {
			if one, fixed := stack.Fixed[i]; fixed {
				return -uint64(xag.Const(one))
			}
			return xag.Mix(round<<32 | uint64(i))
		})
		for i, conjunct := range want {
			hits[i] += bits.OnesCount64(values.Of(conjunct))
		}
	}
	for _, n := range hits {
		stack.Rarity -= math.Log2(float64(n) / (64 * rounds))
	}
	stack.Rarity = math.Round(stack.Rarity)
	return stack, ctx.Err()
}

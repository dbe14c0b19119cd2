package evbdd_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qsmtc/qsmtc/backend/internal/lift/evbdd"
	"github.com/qsmtc/qsmtc/ir/circuit"
)

const variables = 5

type values [1 << variables]circuit.Angle

// known is a function with the values that it should have.
type known struct {
	evbdd.Func
	values
}

func valuesOf(t *testing.T, table *evbdd.Table, f evbdd.Func) (got values) {
	t.Helper()
	constant, terms, ok := table.Terms(f, 2*len(got))
	if !ok {
		t.Fatal("too many paths")
	}
	for row := range got {
		got[row] = constant
		for _, term := range terms {
			if !slices.ContainsFunc(term.Literals, func(l evbdd.Literal) bool { return l.Value != (row>>l.Variable&1 == 1) }) {
				got[row] += term.Angle
			}
		}
	}
	return got
}

func each(value func(row int) circuit.Angle) (all values) {
	for row := range all {
		all[row] = value(row)
	}
	return all
}

// randomFunctions applies every operation to what earlier ones made.
func randomFunctions(rng *rand.Rand, table *evbdd.Table) []known {
	constant := func(angle circuit.Angle) known {
		return known{evbdd.Constant(angle), each(func(int) circuit.Angle { return angle })}
	}
	bits := []known{constant(circuit.HalfTurn)}
	for v := range variables {
		bits = append(bits, known{table.Variable(v), each(func(row int) circuit.Angle { return circuit.Angle(row>>v) << 63 })})
	}
	all := append(slices.Clone(bits), constant(circuit.EighthTurn), constant(circuit.Angle(rng.Uint64())), constant(1000))
	for range 300 {
		f, g, bit, factor := all[rng.IntN(len(all))], all[rng.IntN(len(all))], bits[rng.IntN(len(bits))], circuit.Angle(rng.IntN(7)-3)
		made := [...]known{
			{table.Add(f.Func, g.Func), each(func(row int) circuit.Angle { return f.values[row] + g.values[row] })},
			{table.Times(f.Func, factor), each(func(row int) circuit.Angle { return f.values[row] * factor })},
			{table.Where(bit.Func, f.Func), each(func(row int) circuit.Angle { return f.values[row] & (bit.values[row] >> 63) })},
		}[rng.IntN(3)]
		if slices.Contains(all, made) {
			continue
		}
		if all = append(all, made); table.VariesAsBit(made.Func) && 2*made.Offset == 0 {
			bits = append(bits, made)
		}
	}
	return all
}

func TestFunctionsHaveTheirValuesAndOneNameEach(t *testing.T) {
	for seed := range uint64(30) {
		table, names, total := evbdd.New(1<<20), map[values]evbdd.Func{}, values{}
		sum := table.NewSum()
		for _, f := range randomFunctions(rand.New(rand.NewPCG(seed, 0)), table) {
			if got := valuesOf(t, table, f.Func); got != f.values {
				t.Fatalf("seed %d: got %v, want %v", seed, got, f.values)
			}
			if name, seen := names[f.values]; seen && name != f.Func {
				t.Fatalf("seed %d: %v has two names", seed, f.values)
			}
			if fine := slices.ContainsFunc(f.values[:], func(a circuit.Angle) bool { return 2*(a-f.Offset) != 0 }); fine == table.VariesAsBit(f.Func) {
				t.Fatalf("seed %d: VariesAsBit is wrong on %v", seed, f.values)
			}
			sum.Add(f.Func)
			names[f.values], total = f.Func, each(func(row int) circuit.Angle { return total[row] + f.values[row] })
		}
		if got := valuesOf(t, table, sum.Total()); got != total {
			t.Fatalf("seed %d: the sum is %v, want %v", seed, got, total)
		}
	}
}

func TestRoundingSaysHowFarItMoves(t *testing.T) {
	table := evbdd.New(1 << 20)
	for _, f := range randomFunctions(rand.New(rand.NewPCG(1, 1)), table) {
		for _, step := range []circuit.Angle{circuit.HalfTurn, 1 << 28} {
			rounded, moved := table.Round(f.Func, step)
			most := 0.0
			for row, value := range valuesOf(t, table, rounded) {
				if most = max(most, math.Abs((value - f.values[row]).Radians())); (value-f.Offset)%step != 0 {
					t.Fatalf("%d is off the step %d", value, step)
				}
			}
			if most > moved*(1+1e-9) || moved < 1 && most < moved*(1-1e-9) {
				t.Fatalf("%v moved by %g, and Round says %g", f.values, most, moved)
			}
		}
	}
}

func TestLimitsAreKept(t *testing.T) {
	innerProduct := func(table *evbdd.Table) (f evbdd.Func) {
		for v := range 12 {
			f = table.Add(f, table.Where(table.Variable(v), table.Variable(12+v)))
		}
		return f
	}
	small, large := evbdd.New(1000), evbdd.New(1<<20)
	if innerProduct(small); !small.Full() {
		t.Error("4,096 nodes were made in 1,000 steps")
	}
	if _, _, ok := large.Terms(innerProduct(large), 1000); ok || large.Full() {
		t.Errorf("4,096 paths: within a limit of 1,000: %v; full: %v", ok, large.Full())
	}
}

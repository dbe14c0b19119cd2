package evbdd

import (
	"maps"
	"slices"

	"github.com/qsmtc/qsmtc/ir/circuit"
)

// Sum is a long sum of functions, most of which cancel. Its partial sums may be far larger than its total, so it only
// counts them until that is asked for.
type Sum struct {
	table  *Table
	offset circuit.Angle
	counts map[ref]count // never of both a function and its opposite
	added  int
}

type count struct {
	times circuit.Angle
	last  int // when it was last added
}

// NewSum returns a sum of nothing.
func (t *Table) NewSum() *Sum { return &Sum{table: t, counts: map[ref]count{}} }

// Add adds f to the sum.
func (s *Sum) Add(f Func) {
	if s.offset += f.Offset; f.root == 0 {
		return
	}
	root, sign := f.root, circuit.Angle(1)
	if opposite := s.table.Times(f, -1).root; opposite < root {
		root, sign = opposite, -1
	}
	s.added++
	s.counts[root] = count{s.counts[root].times + sign, s.added}
}

// Total returns the sum. It adds neighbours first, since what one block of gates leaves is taken back by one nearby.
func (s *Sum) Total() Func {
	t := s.table
	var parts []Func
	for _, root := range slices.SortedFunc(maps.Keys(s.counts), func(a, b ref) int { return s.counts[a].last - s.counts[b].last }) {
		if part := t.Times(Func{root: root}, s.counts[root].times); part.root != 0 {
			parts = append(parts, part)
		}
	}
	return t.addAll(append(parts, Constant(s.offset)))
}

func (t *Table) addAll(parts []Func) Func {
	if len(parts) == 1 {
		return parts[0]
	}
	return t.Add(t.addAll(parts[:len(parts)/2]), t.addAll(parts[len(parts)/2:]))
}

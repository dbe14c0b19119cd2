package evbdd

import (
	"errors"
	"testing"

	"github.com/qsmtc/qsmtc/ir/circuit"
)

func TestATableThatMayNotGrowIsFull(t *testing.T) {
	refusal, table := errors.New("no room"), New(1<<20)
	table.room = func(uint64, string) error { return refusal }
	places, bit := len(table.unique), table.Variable(0)
	for angle := circuit.Angle(1); !table.Full(); angle++ {
		table.Where(bit, Constant(angle))
	}
	if !errors.Is(table.Err(), refusal) || len(table.unique) != places {
		t.Errorf("got %v, with %d places for the first %d", table.Err(), len(table.unique), places)
	}
}

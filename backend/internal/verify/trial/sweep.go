package trial

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/qsmtc/qsmtc/backend/internal/verify/bitslice"
	"github.com/qsmtc/qsmtc/internal/parallel"
)

const (
	laneBits    = 11      // the inputs that vary within a block
	ChunkWork   = 200_000 // what a worker takes at a time: about a millisecond
	MaxExamples = 3
	sweepMemory = 1 << 29 // for the planes of all workers, which may be fewer than the cores
)

// The outputs of a trial, by convention.
const (
	Fails  = iota // 1 on the inputs that fail it
	Marked        // 1 on the solutions, or on the inputs that an oracle marks; a trial may have none
)

// Filler sets the inputs of a block. Unless fresh is set, the runner still has those of the block before.
type Filler func(r *Runner, block uint64, fresh bool)

// EveryInput fills the lanes with 0, 1, 2 and so on, in the trial's order of bits.
func EveryInput(r *Runner, block uint64, fresh bool) {
	r.changed = countThrough(r, r.trial.order, block, fresh)
}

// countThrough is EveryInput for some of the inputs. Unless fresh is set, it returns how many differ from the block before.
func countThrough(r *Runner, order []int, block uint64, fresh bool) (changed int) {
	if fresh {
		inWord := [...]uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000}
		for bit, input := range order[:min(len(order), laneBits)] {
			for word := range r.Input(input) {
				if bit < len(inWord) {
					r.Input(input)[word] = inWord[bit]
				} else {
					r.Input(input)[word] = -uint64(word >> (bit - len(inWord)) & 1)
				}
			}
		}
	} else {
		changed = bits.TrailingZeros64(block) + 1
		order = order[:laneBits+changed]
	}
	for bit := laneBits; bit < len(order); bit++ {
		r.Input(order[bit]).Fill(-(block >> (bit - laneBits) & 1))
	}
	return changed
}

// tally counts the inputs on which one output was 1.
type tally struct {
	Count    uint64
	Examples []example // the first few
}

type example struct {
	position uint64
	Input    []bool
}

func (t *tally) add(r *Runner, output int, block uint64) {
	plane, count := r.Output(output), 0
	for _, word := range plane {
		count += bits.OnesCount64(word)
	}
	t.Count += uint64(count)
	for word := 0; count > 0 && word < len(plane) && len(t.Examples) < MaxExamples; word++ {
		for rest := plane[word]; rest != 0 && len(t.Examples) < MaxExamples; rest &= rest - 1 {
			lane := 64*word + bits.TrailingZeros64(rest)
			t.Examples = append(t.Examples, example{block*bitslice.Lanes + uint64(lane), r.inputOf(lane)})
		}
	}
}

// Sweep runs a trial on many inputs, on all cores.
type Sweep struct {
	Trial    *Trial
	Lanes    uint64
	Fill     Filler
	Marks    []uint64 // if set, receives the last output of every lane
	Progress func(done, total uint64)

	lastStop int // the outputs up to this one end the run, as Fails always does
}

// stopper returns the first input on which an output that ends the run was 1, or nil.
func (s Sweep) stopper(tallies []tally) (first *example) {
	for _, t := range tallies[:s.lastStop+1] {
		if t.Count > 0 && (first == nil || t.Examples[0].position < first.position) {
			first = &t.Examples[0]
		}
	}
	return first
}

// Run returns a tally for each output. It stops early once it has a stopper, and then only that
// means anything: it is the first of all, however the work was shared.
func (s Sweep) Run(ctx context.Context) ([]tally, error) {
	blocks := (s.Lanes + bitslice.Lanes - 1) / bitslice.Lanes
	chunk := uint64(max(1, ChunkWork/s.Trial.workOn(math.Ldexp(bitslice.Lanes, s.Trial.restless)))) << s.Trial.restless
	workers := min(uint64(runtime.GOMAXPROCS(0)), (blocks+chunk-1)/chunk, uint64(max(1, sweepMemory/s.Trial.Program.Bytes())))

	var (
		next   atomic.Uint64
		failed atomic.Bool
		mutex  sync.Mutex
		done   uint64
	)
	total := make([]tally, s.Trial.outputs)
	err := parallel.Each(ctx, int(workers), func(ctx context.Context, _ int) error {
		r, own := s.Trial.newRunner(), make([]tally, len(total))
		// Chunks are taken in order and then finished, so none before a failure is left out.
		for !failed.Load() && ctx.Err() == nil {
			first := next.Add(chunk) - chunk
			if first >= blocks {
				break
			}
			lanes, err := s.runBlocks(ctx, r, first, min(first+chunk, blocks), own)
			if err != nil {
				return err
			}
			if s.stopper(own) != nil {
				failed.Store(true)
			} else if s.Progress != nil {
				mutex.Lock()
				done += lanes
				s.Progress(done, s.Lanes)
				mutex.Unlock()
			}
		}
		mutex.Lock()
		defer mutex.Unlock()
		for i := range total {
			examples := append(total[i].Examples, own[i].Examples...)
			slices.SortFunc(examples, func(a, b example) int { return cmp.Compare(a.position, b.position) })
			total[i] = tally{total[i].Count + own[i].Count, examples[:min(len(examples), MaxExamples)]}
		}
		return ctx.Err()
	})
	return total, err
}

func (s Sweep) runBlocks(ctx context.Context, r *Runner, first, end uint64, tallies []tally) (done uint64, err error) {
	for block := first; block < end && s.stopper(tallies) == nil; block++ {
		lanes := min(bitslice.Lanes, s.Lanes-block*bitslice.Lanes)
		s.Fill(r, block, block == first)
		if err := r.runLanes(ctx, int(lanes)); err != nil {
			return 0, err
		}
		for i := range tallies {
			tallies[i].add(r, i, block)
		}
		if s.Marks != nil {
			copy(s.Marks[block*bitslice.Lanes/64:], r.Output(len(tallies) - 1)[:])
		}
		done += lanes
	}
	return done, nil
}

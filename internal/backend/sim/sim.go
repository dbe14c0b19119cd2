// Package sim executes OpenQASM programs, anyone's, and samples their measurements.
//
// Its cost follows the qubits that are in superposition, and not the others. Gates are fused into layers: one-qubit
// gates, which wait until their qubit is next used, and a stretch that permutes basis states. A stretch runs bit-sliced
// over the basis states that have an amplitude, so an ancilla that it leaves clean never takes any memory. What a
// stretch does to a set of basis states is worked out once, and a round that meets the same set reuses it.
package sim

import (
	"context"
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/lift"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

const (
	// A call of fewer gates is fused with its neighbours, unless it comes again and again on the same qubits.
	largeCall = 64

	maxFused      = 1 << 22 // gates at a time
	maxCacheBytes = 1 << 28
)

// Options steer Run.
type Options struct {
	Shots    int
	Seed     uint64
	Progress func(done, total uint64) // of the gates; may be nil
}

// Run executes the program once, and draws the shots from its final state. Keys are as Qiskit writes them:
// bit 0 rightmost, and a space between classical registers.
func Run(ctx context.Context, p *qasm.Program, opt Options) (map[string]int, error) {
	if err := checkOutput(p, opt.Shots); err != nil {
		return nil, err
	}
	s, err := execute(ctx, p, opt.Progress)
	if err != nil {
		return nil, err
	}
	return s.sample(ctx, p, opt)
}

// machine takes a state through a program.
type machine struct {
	*state
	program *qasm.Program
	waiting []circuit.Gate // to be fused together

	routines   map[*qasm.Definition]*routine
	effects    map[string]*effect // by stretch.occasion
	cacheBytes int
}

// routine is a definition, and how the program calls it.
type routine struct {
	calls  int
	always []circuit.Qubit // the argument that every call has in each place, or -1
	layers []*layer        // once fused
}

func execute(ctx context.Context, p *qasm.Program, progress func(done, total uint64)) (*state, error) {
	m := &machine{state: newState(p.Qubits()), program: p, routines: routinesOf(p), effects: map[string]*effect{}}
	done, total := 0, p.Size()
	for _, statement := range p.Body {
		var err error
		if statement.Call != nil && !m.inlines(statement.Call) {
			err = m.call(ctx, statement)
		} else if m.waiting = append(m.waiting, statement.Flatten()...); len(m.waiting) > maxFused {
			err = m.runWaiting(ctx)
		}
		if err != nil {
			return nil, err
		}
		if done += statement.Size(); progress != nil {
			progress(uint64(done-len(m.waiting)), uint64(total))
		}
	}
	return m.state, m.runWaiting(ctx)
}

func routinesOf(p *qasm.Program) map[*qasm.Definition]*routine {
	routines := map[*qasm.Definition]*routine{}
	for _, s := range p.Body {
		if s.Call == nil {
			continue
		}
		if routines[s.Call] == nil {
			routines[s.Call] = &routine{always: slices.Clone(s.Qubits)}
		}
		r := routines[s.Call]
		r.calls++
		for i, q := range s.Qubits {
			if r.always[i] != q {
				r.always[i] = -1
			}
		}
	}
	return routines
}

// inlines reports whether calls of d are parts of something larger, such as Toffolis, and not whole oracles.
func (m *machine) inlines(d *qasm.Definition) bool {
	r := m.routines[d]
	return len(d.Gates) < largeCall && (r.calls <= 2 || slices.Contains(r.always, -1))
}

// runWaiting runs the waiting gates, on just the qubits that they touch: lifting takes time for each qubit.
func (m *machine) runWaiting(ctx context.Context) error {
	var qubits []circuit.Qubit
	var arena circuit.Arena
	places := map[circuit.Qubit]circuit.Qubit{}
	for i, g := range m.waiting {
		m.waiting[i].Qubits = arena.New(len(g.Qubits))
		for j, q := range g.Qubits {
			if _, placed := places[q]; !placed {
				places[q], qubits = circuit.Qubit(len(qubits)), append(qubits, q)
			}
			m.waiting[i].Qubits[j] = places[q]
		}
	}
	gates := m.waiting
	m.waiting = nil
	return fuse(ctx, gates, len(qubits), func(l *layer) error { return m.run(ctx, l, qubits) })
}

func (m *machine) call(ctx context.Context, call qasm.Statement) (err error) {
	if len(m.waiting) > 0 {
		err = m.runWaiting(ctx)
	}
	r := m.routines[call.Call]
	if err == nil && r.layers == nil {
		r.layers, err = m.fuseDefinition(ctx, call.Call)
	}
	for i := 0; i < len(r.layers) && err == nil; i++ {
		err = m.run(ctx, r.layers[i], call.Qubits)
	}
	return err
}

func (m *machine) fuseDefinition(ctx context.Context, d *qasm.Definition) ([]*layer, error) {
	layers := []*layer{}
	err := fuse(ctx, d.Gates, d.Qubits, func(l *layer) error {
		layers = append(layers, l)
		return nil
	})
	if err != nil || len(layers) <= 1 {
		return layers, err
	}
	if reflection, err := fuseAbout(ctx, d.Gates, m.opening(d), d.Qubits); reflection != nil || err != nil {
		return reflection, err
	}
	return layers, nil
}

// opening returns the one-qubit gates that the program starts with, on the qubits that d is always called on.
func (m *machine) opening(d *qasm.Definition) []circuit.Gate {
	places := map[circuit.Qubit][]circuit.Qubit{}
	for i, q := range m.routines[d].always {
		places[q] = []circuit.Qubit{circuit.Qubit(i)}
	}
	var gates []circuit.Gate
	for _, g := range m.program.Body[0].Gates {
		if len(g.Qubits) > 1 {
			break
		}
		if len(g.Qubits) == 1 && places[g.Target()] != nil {
			g.Qubits = places[g.Target()]
			gates = append(gates, g)
		}
	}
	return gates
}

// run carries out a layer whose qubits stand for the given ones.
func (m *machine) run(ctx context.Context, l *layer, qubits []circuit.Qubit) error {
	actual := func(formal []circuit.Qubit) []circuit.Qubit {
		mapped := make([]circuit.Qubit, len(formal), len(formal)+1)
		for i, q := range formal {
			mapped[i] = qubits[q]
		}
		return mapped
	}
	for _, mix := range l.mixes {
		if len(mix.Controls) == 0 {
			m.turn(qubits[mix.Target], matrix(mix.Matrices[0]))
			continue
		}
		mix = lift.Mix{Target: qubits[mix.Target], Controls: actual(mix.Controls), Matrices: mix.Matrices}
		if err := m.settle(ctx, append(mix.Controls, mix.Target)); err != nil {
			return err
		}
		if err := m.mix(ctx, mix); err != nil {
			return err
		}
	}
	if len(l.steps) == 0 {
		return ctx.Err()
	}
	return m.runStretch(ctx, &stretch{qubits: actual(l.qubits), steps: l.steps, digest: l.digest})
}

func (m *machine) runStretch(ctx context.Context, t *stretch) error {
	if m.mayReflect(t) {
		e, err := m.effectOf(ctx, t)
		if err != nil {
			return err
		}
		if e.cube != nil {
			m.reflect(t, e)
			return ctx.Err()
		}
	}
	if err := m.settle(ctx, t.qubits); err != nil {
		return err
	}
	e, err := m.effectOf(ctx, t)
	if err != nil {
		return err
	}
	m.apply(t, e)
	return ctx.Err()
}

func (m *machine) effectOf(ctx context.Context, t *stretch) (*effect, error) {
	if !m.dense() {
		return t.effect(ctx, m.state)
	}
	occasion := t.occasion(m.state)
	if e := m.effects[occasion]; e != nil {
		return e, nil
	}
	e, err := t.effect(ctx, m.state)
	if err != nil {
		return nil, err
	}
	if m.cacheBytes += e.bytes(); m.cacheBytes > maxCacheBytes {
		clear(m.effects)
		m.cacheBytes = e.bytes()
	}
	m.effects[occasion] = e
	return e, nil
}

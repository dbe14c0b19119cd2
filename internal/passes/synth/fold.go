package synth

import (
	"math/bits"

	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/ir/netlist"
)

// check is a conjunct, or several that are computed apart and leave one flag.
type check struct {
	lits  []netlist.Lit
	note  circuit.NoteID
	apart bool
	reads []netlist.Lit // the inputs that it needs, if it is apart
}

// split returns a check for each conjunct of c.
func (c check) split() []check {
	checks := make([]check, len(c.lits))
	for i := range checks {
		checks[i] = check{lits: c.lits[i : i+1], note: c.note}
	}
	return checks
}

// folder reduces checks to a few flags whose AND is theirs.
type folder struct {
	*schedule
	checks []check // that are still to come
}

// flags returns no more than most flags, unless the plan leaves them whole.
func (f *folder) flags(most int) []*signal {
	if f.plan.Fold == Tree {
		return f.tree(most)
	}
	var flags []*signal
	for len(f.checks) > 0 {
		if len(flags) == most && f.plan.Fold != Whole {
			// These flags may be what the unsure wires rely on, so only a sure wire can take them.
			count := min(most, len(f.checks)+1)
			f.makeRoom(true)
			flags = append(flags[:most-count], f.fold(flags[most-count:], f.takeSure()))
		}
		flags = append(flags, f.gather(most-len(flags)-1, bits.Len(uint(len(f.checks)))))
	}
	return flags
}

// gather folds as many checks into one flag as the unsure wires allow, but leaves some for the flags still wanted.
//
// Once flags are folded, their wires are 1 wherever the result is, and elsewhere the formula is false anyway:
// they are clean for all later work. The target is set aside first, so that it relies on none of the flags it takes.
func (f *folder) gather(wanted, depth int) *signal {
	if len(f.checks) <= wanted+1 || depth == 0 || f.plan.Fold != Reuse || len(f.unsure) <= f.wiresNeeded(2) {
		return f.next()
	}
	target := f.takeAtOnce()
	flags := []*signal{f.gather(wanted+2, depth-1), f.gather(wanted+1, depth-1)}
	if len(f.checks) > wanted && len(f.unsure) >= f.wiresNeeded(1) {
		flags = append(flags, f.gather(wanted, depth-1))
	}
	return f.fold(flags, target)
}

// wiresNeeded guesses how many spare wires the next checks take. A flag that is there already takes none.
func (f *folder) wiresNeeded(checks int) (wires int) {
	for _, c := range f.checks[:min(checks, len(f.checks))] {
		if v := c.lits[0].Node(); c.apart || !f.nodes[v].done && f.graph.Op(v) != netlist.Xor {
			wires++
		}
	}
	if wires > 0 {
		wires += f.plan.Slack
	}
	return wires
}

func (f *folder) next() *signal {
	c := f.checks[0]
	f.checks, f.note = f.checks[1:], c.note
	if c.apart {
		return f.apart(c)
	}
	return f.fetch(live, c.lits[0])[0]
}

func (f *folder) fold(flags []*signal, target spare) *signal {
	for _, w := range f.multiplyOnto(flags, target.wire) {
		if f.plan.Fold == Reuse {
			f.forget(w)
			f.substitute(w, form{flip: true})
			f.giveBack(spare{wire: w, value: true})
		}
	}
	return f.track(form{[]wire{target.wire}, target.value}, live)
}

// tree computes every check first, and then always folds the two flags that are ready earliest.
func (f *folder) tree(most int) []*signal {
	var queue flagQueue
	for len(f.checks) > 0 {
		flag := f.next()
		queue.add(flag, f.depthOf(flag))
	}
	for queue.Len() > min(most, 2) {
		flag := f.fold([]*signal{queue.first(), queue.first()}, f.takeSure())
		queue.add(flag, f.depthOf(flag))
	}
	var flags []*signal
	for queue.Len() > 0 {
		flags = append(flags, queue.first())
	}
	return flags
}

func (m *machine) depthOf(s *signal) (depth int) {
	for _, w := range s.wires {
		depth = max(depth, m.past(w).depth)
	}
	return depth + bits.Len(uint(len(s.wires))) - 1
}

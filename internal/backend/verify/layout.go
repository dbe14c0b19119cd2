package verify

import (
	"maps"
	"slices"
	"sync"

	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/circuit"
	"github.com/qsmtc/qsmtc/internal/ir/term"
	"github.com/qsmtc/qsmtc/internal/qasm"
	"github.com/qsmtc/qsmtc/internal/suggest"
)

// The registers that have a meaning of their own.
const (
	atomsRegister    = "atoms"
	padRegister      = "pad"
	flagRegister     = "flag"
	countingRegister = "counting"
)

// layout says which qubit of a program is which. All that it does not list are ancillas.
type layout struct {
	kind     Kind
	inputs   []circuit.Qubit // the formula's bits, then the pad
	pad      int
	flag     circuit.Qubit
	counting []circuit.Qubit
	name     func(circuit.Qubit) string
}

func namer(p *qasm.Program) func(circuit.Qubit) string {
	names := sync.OnceValue(p.QubitNames)
	return func(q circuit.Qubit) string { return names()[q] }
}

// kindOf tells by the statements what a program is. Only for a search of no bits, which has none, does it ask the header.
func kindOf(f *term.Formula, p *qasm.Program, opt Options) Kind {
	emit, _ := p.Header.Flag("emit")
	counting := p.Register(countingRegister)
	switch {
	case opt.Kind != Detect:
		return opt.Kind
	case len(p.Measures) > 0 && slices.Contains(counting, p.Measures[0].Qubit):
		return Counting
	case len(p.Measures) > 0 || emit == "grover" && f.Bits() == 0:
		return Search
	case len(opt.Flag) > 0 || len(p.Register(flagRegister)) == 1 && p.Header != nil:
		return BitFlipOracle
	}
	return PhaseOracle
}

func newLayout(f *term.Formula, p *qasm.Program, opt Options) (*layout, error) {
	l := &layout{kind: kindOf(f, p, opt), flag: noQubit, name: namer(p)}
	taken := make([]bool, p.Qubits())
	take := func(qubits []circuit.Qubit) error {
		for _, q := range qubits {
			if q < 0 || int(q) >= len(taken) {
				return fault.New(fault.Input, "the map names qubit %d, but the program has %d", q, len(taken))
			} else if taken[q] {
				return fault.New(fault.Input, "the map gives %s two meanings", l.name(q))
			}
			taken[q] = true
		}
		return nil
	}
	placed, err := placeVariables(f, p, opt.Map)
	if err != nil {
		return nil, err
	}
	if err := take(slices.Concat(slices.Concat(placed...), opt.Flag)); err != nil {
		return nil, err
	}
	for i, v := range f.Variables {
		if placed[i] == nil {
			continue
		}
		if width := f.Graph.Bits(v.Term); len(placed[i]) != width {
			return nil, fault.New(fault.Input, "variable %s has %d bits, but %d qubits in the program", term.Symbol(v.Name), width, len(placed[i])).
				Hint("check that the program was made for this formula")
		}
	}

	next := 0
	firstFree := func() (circuit.Qubit, bool) {
		for ; next < len(taken); next++ {
			if !taken[next] {
				taken[next] = true
				return circuit.Qubit(next), true
			}
		}
		return noQubit, false
	}
	for i, v := range f.Variables {
		for len(placed[i]) < f.Graph.Bits(v.Term) {
			q, found := firstFree()
			if !found {
				return nil, fault.New(fault.Input, "the formula has %d search bits, but the program has only %d qubits for them", f.Bits(), len(taken)-len(opt.Flag)).
					Hint("check that the program was made for this formula")
			}
			placed[i] = append(placed[i], q)
		}
		l.inputs = append(l.inputs, placed[i]...)
	}

	// own returns a register, unless the variables took it.
	own := func(name string) []circuit.Qubit {
		qubits := p.Register(name)
		if slices.ContainsFunc(qubits, func(q circuit.Qubit) bool { return taken[q] }) || take(qubits) != nil {
			return nil
		}
		return qubits
	}
	// In someone else's oracle, a register of this name may as well be a clean ancilla.
	if p.Header != nil || l.kind == Search || l.kind == Counting {
		pad := own(padRegister)
		l.inputs, l.pad = append(l.inputs, pad...), len(pad)
	}
	switch l.kind {
	case Counting:
		if l.counting = own(countingRegister); l.counting == nil {
			return nil, fault.New(fault.Input, "a counting program needs a register named %s, apart from the variables", countingRegister)
		}
	case BitFlipOracle:
		flag := opt.Flag
		if len(flag) == 0 {
			flag = own(flagRegister)
		}
		if len(flag) == 0 {
			if q, found := firstFree(); found {
				flag = []circuit.Qubit{q}
			}
		}
		if len(flag) != 1 {
			return nil, fault.New(fault.Input, "a bit-flip oracle needs one flag qubit, and this one has %d", len(flag)).Hint("name it with --map flag=QUBIT")
		}
		l.flag = flag[0]
	}
	return l, nil
}

// placeVariables returns the qubits of the variables that are mapped and, if every other has a register, of those.
func placeVariables(f *term.Formula, p *qasm.Program, mapped map[string][]circuit.Qubit) ([][]circuit.Qubit, error) {
	registers := map[string][]circuit.Qubit{}
	for first, r := range p.Spans() {
		registers[r.Name] = span(first, r.Size)
	}
	placed, byName := make([][]circuit.Qubit, len(f.Variables)), make([][]circuit.Qubit, len(f.Variables))
	unknown, names, allNamed := maps.Clone(mapped), make([]string, len(f.Variables)), true
	for i, v := range f.Variables {
		names[i], placed[i], byName[i] = v.Name, mapped[v.Name], mapped[v.Name]
		delete(unknown, v.Name)
		if byName[i] == nil {
			// The atoms come last, and a variable of the user's may share their name.
			if i == len(f.Variables)-1 && v.Name == atomsRegister && registers[atomsRegister] != nil {
				byName[i] = registers[atomsRegister]
			} else {
				byName[i] = registers[qasm.RegisterName(v.Name)]
			}
		}
		allNamed = allNamed && byName[i] != nil
	}
	if len(unknown) > 0 {
		name := slices.Min(slices.Collect(maps.Keys(unknown)))
		err := fault.New(fault.Input, "the map names %s, which is not a search variable of the formula", term.Symbol(name))
		if nearest, found := suggest.Nearest(name, names); found {
			return nil, err.Hint("did you mean %s?", term.Symbol(nearest))
		}
		return nil, err
	}
	if allNamed {
		return byName, nil
	}
	return placed, nil
}

func span(first circuit.Qubit, n int) []circuit.Qubit {
	qubits := make([]circuit.Qubit, n)
	for i := range qubits {
		qubits[i] = first + circuit.Qubit(i)
	}
	return qubits
}

// widen returns f with one more variable, which must have the value. It leaves f's graph alone, since others may share it.
func widen(f *term.Formula, name string, bits int, value int64) *term.Formula {
	if bits == 0 {
		return f
	}
	wide := f.Clone()
	g, sort := wide.Graph, term.Sort(bits)
	added := g.Var(sort)
	wide.Variables = append(wide.Variables, term.Variable{Name: name, Term: added})
	wide.Assertions = append(wide.Assertions, term.Assertion{Term: g.Apply(term.Eq, added, g.Int(sort, value))})
	return wide
}

package qsmtc

import (
	"context"
	"math/big"
	"slices"

	"github.com/qsmtc/qsmtc/internal/backend/report"
	"github.com/qsmtc/qsmtc/internal/english"
	"github.com/qsmtc/qsmtc/internal/fault"
	"github.com/qsmtc/qsmtc/internal/ir/reduction"
	"github.com/qsmtc/qsmtc/internal/ir/term"
	"github.com/qsmtc/qsmtc/internal/passes/paper"
	"github.com/qsmtc/qsmtc/internal/passes/reduce"
	"github.com/qsmtc/qsmtc/internal/qasm"
)

// The registers that are no variable's, in qubit order.
const (
	atomsRegister    = "atoms"
	padRegister      = "pad"
	flagRegister     = "flag"
	countingRegister = "counting"
	ancillaRegister  = "anc"
)

// searchSpace ties a formula to the qubits that a program searches: its kept bits, then any atoms, then the pad.
// The compiler chooses one, and the verifier and the decoder rebuild it from the program's text.
type searchSpace struct {
	parsed    *term.Formula
	reduction *reduction.Reduction // nil without --reduce
	reduced   *term.Formula        // parsed itself without --reduce
	searched  *term.Formula        // reduced, with one more variable for the paper's atoms if there are any
	pad       int
}

func (c *compilation) chooseSpace(ctx context.Context) (err error) {
	if c.opt.Reduce {
		if c.space.reduction, err = reduce.Run(ctx, c.space.parsed); err != nil {
			return err
		}
	}
	c.space.derive(c.opt.Construction)
	return nil
}

// spaceOf returns the space that p says it searches. The error is a fault.Refuted if p is for other variables than f's.
func spaceOf(f *term.Formula, p *qasm.Program) (s searchSpace, err error) {
	s = searchSpace{parsed: f, pad: len(p.Register(padRegister))}
	if p.Header != nil {
		if err := checkVariables(f, p.Header.Variables); err != nil {
			return s, err
		}
	}
	// A reduction with no line still folds constants, and so changes the paper's atoms.
	lines := p.Header.Values(reduction.Key)
	if _, reduced := p.Header.Flag("reduce"); reduced || lines != nil {
		if s.reduction, err = reduction.Parse(f, lines); err != nil {
			return s, err
		}
	}
	construction, _ := p.Header.Flag("construction")
	s.derive(Construction(construction))
	return s, nil
}

// checkVariables lets variables be renamed or reordered. Any other change would pass an input off as an ancilla.
func checkVariables(f *term.Formula, recorded []qasm.Variable) error {
	renamed := slices.EqualFunc(f.Variables, recorded, func(v term.Variable, r qasm.Variable) bool { return f.Graph.Bits(v.Term) == r.Bits() })
	if renamed {
		return nil
	}
	unmatched := map[string]int{}
	for _, r := range recorded {
		unmatched[r.Name] = r.Bits()
	}
	differ := func(name string, inProgram, inFormula int) error {
		return fault.New(fault.Refuted, "the program was compiled for other variables: %s has %s in it, and %d in the formula",
			report.Printable(term.Symbol(name)), english.Count(inProgram, "bit"), inFormula)
	}
	for _, v := range f.Variables {
		if bits := f.Graph.Bits(v.Term); unmatched[v.Name] != bits {
			return differ(v.Name, unmatched[v.Name], bits)
		}
		delete(unmatched, v.Name)
	}
	for _, r := range recorded {
		if unmatched[r.Name] != 0 {
			return differ(r.Name, r.Bits(), 0)
		}
	}
	return nil
}

func (s *searchSpace) derive(construction Construction) {
	s.reduced = s.parsed
	if s.reduction != nil {
		s.reduced = s.reduction.Formula
	}
	s.searched = s.reduced
	if construction == ConstructionPaper {
		s.searched = paper.Abstract(s.reduced)
	}
}

// bits returns the number of search qubits.
func (s *searchSpace) bits() int { return s.searched.Bits() + s.pad }

// freeBits returns how many of the bits that were left out may take any value.
func (s *searchSpace) freeBits() int {
	if s.reduction == nil {
		return 0
	}
	return s.reduction.Free
}

// wholeCount turns a number of marked states, or nil, into that of the solutions of the formula as parsed.
func (s *searchSpace) wholeCount(marked *big.Int) *big.Int {
	if marked == nil {
		return nil
	}
	return new(big.Int).Lsh(marked, uint(s.freeBits()))
}

// assignment names the values of the formula's own variables, given those of the searched ones.
func (s *searchSpace) assignment(searched term.Assignment) Assignment {
	values := searched[:len(s.reduced.Variables)]
	if s.reduction != nil {
		values = s.reduction.Expand(values, nil)
	}
	return newAssignment(s.parsed, values)
}

// padded returns what the oracle marks, as a formula over all the search qubits.
func (s *searchSpace) padded() *term.Formula {
	if s.pad == 0 {
		return s.searched
	}
	g, sort := s.searched.Graph, term.Sort(s.pad)
	pad := g.Var(sort)
	return &term.Formula{
		Graph:      g,
		Variables:  append(slices.Clone(s.searched.Variables), term.Variable{Name: padRegister, Term: pad}),
		Assertions: append(slices.Clone(s.searched.Assertions), term.Assertion{Term: g.Apply(term.Eq, pad, g.Int(sort, 0)), Text: "the pad is 0"}),
	}
}

func (s *searchSpace) registers() []qasm.Register {
	var registers []qasm.Register
	for _, v := range s.reduced.Variables {
		registers = append(registers, qasm.Register{Name: qasm.RegisterName(v.Name), Size: s.reduced.Graph.Bits(v.Term)})
	}
	registers = append(registers,
		qasm.Register{Name: atomsRegister, Size: s.searched.Bits() - s.reduced.Bits()},
		qasm.Register{Name: padRegister, Size: s.pad})
	return slices.DeleteFunc(registers, func(r qasm.Register) bool { return r.Size == 0 })
}

// placeVariables gives the qubit of each bit of each variable.
func (s *searchSpace) placeVariables() []Variable {
	variables, next := make([]Variable, len(s.parsed.Variables)), 0
	for i, v := range s.parsed.Variables {
		qubits := make([]*int, s.parsed.Graph.Bits(v.Term))
		keep := func(bit int) { qubits[bit], next = new(next), next+1 }
		if s.reduction == nil {
			for bit := range qubits {
				keep(bit)
			}
		} else {
			for _, bit := range s.reduction.Kept(i) {
				keep(bit)
			}
		}
		variables[i] = Variable{Name: v.Name, Width: len(qubits), Qubits: qubits}
	}
	return variables
}

// record writes into a header all that spaceOf needs, beside the flags.
func (s *searchSpace) record(h *qasm.Header) {
	for i, v := range s.parsed.Variables {
		recorded := qasm.Variable{Name: v.Name, Width: int(s.parsed.Graph.Sort(v.Term))}
		if s.reduction == nil || len(s.reduction.Kept(i)) > 0 {
			recorded.Register = qasm.RegisterName(v.Name)
		}
		h.Variables = append(h.Variables, recorded)
	}
	if s.reduction != nil {
		h.Add(reduction.Key, s.reduction.Lines()...)
	}
}

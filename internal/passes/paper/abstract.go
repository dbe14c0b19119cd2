package paper

import (
	"slices"

	"github.com/qsmtc/qsmtc/internal/ir/term"
)

// Abstract returns the formula that the paper's oracle marks. Its variables are those of f and then "atoms",
// which has one bit for each atom, and it holds where f does and each bit equals its atom.
// A formula with no atom is returned as it is.
func Abstract(f *term.Formula) *term.Formula {
	atoms := findAtoms(f)
	if len(atoms) == 0 {
		return f
	}
	g, copies := term.NewGraph(), make([]term.ID, f.Graph.Len())
	roots := f.Roots()
	for _, v := range f.Variables {
		roots = append(roots, v.Term)
	}
	for _, t := range f.Graph.Cone(roots...) {
		args := slices.Clone(f.Graph.Args(t))
		for i, arg := range args {
			args[i] = copies[arg]
		}
		copies[t] = g.Rebuild(f.Graph, t, args)
	}

	abstract := &term.Formula{Graph: g}
	for _, v := range f.Variables {
		abstract.Variables = append(abstract.Variables, term.Variable{Name: v.Name, Term: copies[v.Term]})
	}
	for _, a := range f.Assertions {
		abstract.Assertions = append(abstract.Assertions, term.Assertion{Term: copies[a.Term], Text: a.Text})
	}
	bits := g.Var(term.Sort(len(atoms)))
	abstract.Variables = append(abstract.Variables, term.Variable{Name: "atoms", Term: bits})
	for i, a := range atoms {
		set := g.Apply(term.Eq, g.Extract(bits, i, i), g.Int(1, 1))
		abstract.Assertions = append(abstract.Assertions, term.Assertion{Term: g.Apply(term.Eq, set, copies[a.term]), Text: "an atom agrees with its bit"})
	}
	return abstract
}

// An atom is a comparison of bit-vectors that the Boolean skeleton reads.
type atom struct {
	term      term.ID
	assertion int // the first that holds it, from 1
}

func isAtom(g *term.Graph, t term.ID) bool {
	return g.Op(t).IsComparison() && g.Sort(g.Args(t)[0]) != term.Bool
}

// findAtoms returns the distinct atoms in order of first appearance.
func findAtoms(f *term.Formula) []atom {
	var atoms []atom
	g := f.Graph
	skeleton := walker{seen: make([]bool, g.Len()), below: func(t term.ID) []term.ID {
		if isAtom(g, t) {
			return nil
		}
		return g.Args(t)
	}}
	for i, a := range f.Assertions {
		for t := range skeleton.from(a.Term) {
			if isAtom(g, t) {
				atoms = append(atoms, atom{t, i + 1})
			}
		}
	}
	return atoms
}

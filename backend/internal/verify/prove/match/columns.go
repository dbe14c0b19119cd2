package match

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/bdd"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/gf2"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/lower"
	"github.com/qsmtc/qsmtc/backend/internal/verify/prove/xag"
)

// diagramEffort is how many times the limit for a SAT question one sum's diagrams may take.
const diagramEffort = 80

// findByDiagram returns as many of the low bits of a sum as it finds among the gates that depend on its addends alone.
// It takes any kind of adder, and bits that no qubit ever holds, but only sums of a few hundred bits in all.
func (m *Matcher) findByDiagram(s lower.Sum) (found lower.Word) {
	for column, bit := range m.bitsByDiagram(s.AddendBits(), s) {
		if column > len(found) {
			break
		}
		found = append(found, bit)
	}
	return found
}

// bitsByDiagram visits the bits of a sum that it finds among the gates that depend on the footing alone, with their columns.
//
// The footing becomes the variables of a cut, column by column. Random values suggest which members of the cut make a
// bit, and decision diagrams settle it.
func (m *Matcher) bitsByDiagram(footing []xag.Lit, s lower.Sum) iter.Seq2[int, xag.Lit] {
	return func(yield func(int, xag.Lit) bool) {
		defer m.share(diagramEffort * m.limit)()
		g, addendBits, n := m.graph, s.AddendBits(), m.around(footing)
		if unknown := len(slices.DeleteFunc(slices.Clone(addendBits), xag.Lit.IsConst)); s.Rows() > 3*len(s.Addends) || unknown > 2*n.Variables() {
			return // its bits count in many columns, so no order of them keeps a diagram small
		}
		n.gather(xag.MaxCut)
		local, ok := n.Restate(addendBits...)
		if !ok || n.Len() == n.Variables()+1 {
			return
		}
		own := s.On(local.Roots).Bits(local.Graph, local.Graph)[:s.Span()]
		solver := newParitySolver(local)
		var previous gf2.Vector
		bit := xag.False
		for column, l := range own {
			members, ok := solver.solve(l)
			if !ok {
				continue
			}
			// A bit has all the carries below it, so it is near to the bit before.
			change := members
			if change.Add(&previous); change.Count() >= members.Count() {
				change, bit = members, xag.False
			}
			for i := range change.Ones {
				bit = g.Xor(bit, n.Member(i))
			}
			if previous = members; !yield(column, bit) {
				return
			}
		}
	}
}

// paritySolver writes functions of a cut's variables as XORs of its members.
type paritySolver struct {
	*xag.Local
	values  [len(gf2.Vector{})]xag.Values // on random inputs
	basis   gf2.Basis
	inBasis []int // members
	diagram *bdd.Diagram
	images  []xag.Lit // by node of the cut: its diagram
	rare    []rare
}

// rare is a XOR of members that is 0 on all the random inputs. It is 1 on its witness, where no later one is.
type rare struct {
	members  gf2.Vector
	function xag.Lit
	witness  []bool
}

func newParitySolver(local *xag.Local) *paritySolver {
	s, rng := &paritySolver{Local: local, diagram: bdd.New(local.Meter), images: []xag.Lit{xag.False}}, rand.New(rand.NewPCG(3, 4))
	for i := range s.values {
		s.values[i] = local.Simulate(func(int) uint64 { return rng.Uint64() })
	}
	for i, member := range local.Members {
		if s.basis.Add(s.signature(member)) {
			s.inBasis = append(s.inBasis, i)
			continue
		}
		if members, rest, _ := s.approximate(member); rest != xag.False && !local.Meter.Out() {
			own := gf2.Unit(i)
			members.Add(&own)
			s.rare = append(s.rare, rare{members, rest, s.diagram.Model(rest, len(local.Inputs()))})
		}
	}
	return s
}

// solve returns members whose XOR it has shown to be l.
func (s *paritySolver) solve(l xag.Lit) (members gf2.Vector, ok bool) {
	members, rest, ok := s.approximate(l)
	return members, ok && rest == xag.False && !s.Meter.Out()
}

// approximate returns members whose XOR agrees with l on the random inputs and the witnesses, and where it differs.
func (s *paritySolver) approximate(l xag.Lit) (members gf2.Vector, rest xag.Lit, ok bool) {
	terms, ok := s.basis.Express(s.signature(l))
	if !ok {
		return members, xag.True, false
	}
	for i := range terms.Ones {
		member := gf2.Unit(s.inBasis[i])
		members.Add(&member)
	}
	rest = s.diagram.Xor(s.image(l), s.image(s.Parity(members)))
	for _, r := range s.rare {
		if s.diagram.Holds(rest, r.witness) {
			rest = s.diagram.Xor(rest, r.function)
			members.Add(&r.members)
		}
	}
	return members, rest, true
}

func (s *paritySolver) signature(l xag.Lit) (v gf2.Vector) {
	for i := range s.values {
		s.values[i] = s.Extend(s.values[i])
		v[i] = s.values[i].Of(l)
	}
	return v
}

// image returns the diagram of l, and makes only those that it needs.
func (s *paritySolver) image(l xag.Lit) xag.Lit {
	const unmade = ^xag.Lit(0)
	n := l.Node()
	s.images = append(s.images, slices.Repeat([]xag.Lit{unmade}, s.Len()-len(s.images))...)
	if s.images[n] == unmade {
		var image xag.Lit
		switch a, b := s.Operands(n); s.Kind(n) {
		case xag.And:
			image = s.diagram.And(s.image(a), s.image(b))
		case xag.Xor:
			image = s.diagram.Xor(s.image(a), s.image(b))
		default:
			image = s.diagram.Variable(int(n - 1))
		}
		s.images[n] = image
	}
	return s.images[n] ^ l.Sign()
}

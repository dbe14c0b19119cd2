package prove

import (
	"github.com/qsmtc/qsmtc/internal/backend/verify/prove/lower"
	"github.com/qsmtc/qsmtc/internal/backend/verify/prove/xag"
	"github.com/qsmtc/qsmtc/internal/ir/term"
	"github.com/qsmtc/qsmtc/internal/sat"
)

type side func(lower.Options) (lower.Result, bool)

func (p *proof) formulaSide(f *term.Formula) side {
	return func(opt lower.Options) (lower.Result, bool) { return lower.Formula(p.graph, f, opt) }
}

func (p *proof) circuitSide(b behaviour) side {
	return func(lower.Options) (lower.Result, bool) { return lower.Result{Conjuncts: b.conjuncts}, !p.meter.Out() }
}

func (p *proof) settle(b behaviour, spec side) {
	g := p.graph
	p.result.Why = "the budget ran out"
	want, ok := spec(lower.Options{Algebra: true})
	if !ok {
		return
	}
	s := xag.NewSolver(g)
	s.Require(append(b.faults, g.Xor(xag.All(g, b.conjuncts), xag.All(g, want.Conjuncts)))...)
	switch s.Solve(p.meter.Left()) {
	case sat.Unsatisfiable:
		p.result = Result{Status: Proved}
	case sat.Satisfiable:
		p.try(s.Model())
	}
}

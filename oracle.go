package qsmtc

import (
	"context"

	"github.com/qsmtc/qsmtc/internal/passes"
	"github.com/qsmtc/qsmtc/internal/passes/paper"
)

var objectives = map[Objective]passes.Objective{
	OptimizeBalanced: passes.Balanced, OptimizeGates: passes.Gates, OptimizeQubits: passes.Qubits,
	OptimizeDepth: passes.Depth, OptimizeNone: passes.None,
}

// synthesise builds the oracle of the search space.
func (c *compilation) synthesise(ctx context.Context) (err error) {
	opt := passes.Options{
		Objective:  objectives[c.opt.Optimize],
		MaxQubits:  c.opt.MaxQubits,
		Window:     *c.opt.Window,
		Controlled: c.opt.Emit == EmitBitflip || c.opt.Emit == EmitCount,
		CliffordT:  c.opt.Gates == GatesCliffordT,
		KeepMCX:    c.opt.Gates == GatesMCX,
	}
	if c.opt.Emit == EmitCount {
		opt.Reserved = c.precision() - 1 // each counting qubit in turn is the control
	}
	if c.opt.Construction == ConstructionPaper {
		c.synthesis, err = paper.Run(ctx, c.space.reduced, c.space.pad, opt)
	} else {
		c.synthesis, err = passes.Run(ctx, c.space.padded(), opt)
	}
	return err
}

package qsmtc

import (
	"context"

	"github.com/qsmtc/qsmtc/internal/backend/draw"
	"github.com/qsmtc/qsmtc/internal/fault"
)

// DrawOptions steer [Draw].
type DrawOptions struct {
	SVG    bool // draw a picture instead of text
	Width  int  // the columns that text is folded to; 80 if 0
	Blocks bool // draw blocks even where the gates would fit
}

// Draw returns a diagram of an OpenQASM program: its gates if they are few, and else its blocks.
func Draw(ctx context.Context, program File, opt DrawOptions) (diagram []byte, err error) {
	defer fault.Recover(&err)
	if err := notNegative("width", &opt.Width); err != nil {
		return nil, err
	}
	p, err := readProgram(ctx, program)
	if err != nil {
		return nil, err
	}
	layout := draw.Options{Width: opt.Width, Blocks: opt.Blocks}
	if opt.SVG {
		return draw.SVG(ctx, p, layout)
	}
	text, err := draw.Text(ctx, p, layout)
	return []byte(text), err
}

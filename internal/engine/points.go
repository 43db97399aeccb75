package engine

import (
	"context"
	"image"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/warp"
)

// SetPoints makes p the plan for Points.
func (p *Plan) SetPoints(s *Settings) {
	*p = Plan{Settings: *s, warp: warp.NewSampler(s.Ops, s.SR, s.Method), showsBackground: s.Method.Edge != edge.Keep}
}

// Points fills dst, which has room for exactly that, with the pixel of src at each position.
func Points[T uint8 | uint16 | float32](p *Plan, dst []T, src *pixel.Image, xs, ys []float64) error {
	j, channels := TakeJob(), src.Layout.Channels()
	defer j.Release()
	j.Src, j.plan = *src, p
	// The list is laid out as an image: whole rows, and then what is left.
	for w := j.worker(0); len(xs) > 0; {
		size := image.Pt(min(len(xs), warp.PointsWidth), max(1, len(xs)/warp.PointsWidth))
		if err := pixel.DescribeBuffer(&j.Dst, dst, size.X*channels, channels, image.Rectangle{Max: size}); err != nil {
			return err
		}
		if err := j.bind(context.Background(), p, p.Background); err != nil {
			return err
		}
		w.pipe.Open(&j.ends)
		if err := p.warp.Points(&w.warp, &w.pipe, size, xs, ys); err != nil {
			return err
		}
		n := size.X * size.Y
		dst, xs, ys = dst[n*channels:], xs[n:], ys[n:]
	}
	return nil
}

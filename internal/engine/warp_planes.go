package engine

import (
	"context"
	"image"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/pixel"
)

// A warp from YCbCr to YCbCr is three gray ones.

// A chromaWarp is the plan for the chroma of two subsamplings.
type chromaWarp struct {
	dstSub, srcSub image.Point
	plan           Plan
}

func (p *Plan) chromaWarp(dstSub, srcSub image.Point) (*Plan, error) {
	var kept []*chromaWarp
	if list := p.chroma.Load(); list != nil {
		kept = *list
	}
	for _, c := range kept {
		if c.dstSub == dstSub && c.srcSub == srcSub {
			return &c.plan, nil
		}
	}
	s, c := p.Settings, &chromaWarp{dstSub: dstSub, srcSub: srcSub}
	s.DR, s.SR = pixel.Cells(p.DR, dstSub), pixel.Cells(p.SR, srcSub)
	if err := c.plan.SetWarp(&s, p.mapped.Chroma(dstSub, srcSub), true); err != nil {
		return nil, err
	}
	p.chroma.Store(new(append([]*chromaWarp{c}, kept...)))
	return &c.plan, nil
}

// warpsPlanes reports whether p warps j's images plane by plane. Left of zero and above it, chroma cells are uneven.
func (j *Job) warpsPlanes(p *Plan) bool {
	plain := func(m *pixel.Image, r image.Rectangle) bool {
		return m.Kind == pixel.YCbCr && !m.Straight && (r.Min.X >= 0 || m.Sub.X == 1) && (r.Min.Y >= 0 || m.Sub.Y == 1)
	}
	if p.mapped == nil || p.Linear || !plain(&j.Dst, p.DR) || !plain(&j.Src, p.SR) {
		return false
	}
	// Unless the source is whole cells, its planes would repeat at different distances.
	repeats := p.Method.Edge == edge.Wrap || p.Method.Edge == edge.Reflect
	return !repeats || (p.SR.Min.X|p.SR.Max.X)&(j.Src.Sub.X-1) == 0 && (p.SR.Min.Y|p.SR.Max.Y)&(j.Src.Sub.Y-1) == 0
}

// warpPlanes is Run for such a job.
func (j *Job) warpPlanes(ctx context.Context, p *Plan) error {
	tile := p.DR.Intersect(j.Dst.Rect)
	if tile.Empty() {
		return nil
	}
	chroma, err := p.chromaWarp(j.Dst.Sub, j.Src.Sub)
	if err != nil {
		return err
	}
	j.plan = p
	if err := j.secureSource(tile, tile, func() image.Rectangle { return chroma.Needs(pixel.Cells(tile, j.Dst.Sub)) }); err != nil {
		return err
	}
	plane := TakeJob()
	defer plane.Release()
	for i, plan := range [...]*Plan{p, chroma, chroma} {
		plane.releaseWorkers()
		plane.Dst.Component(&j.Dst, i)
		plane.Src.Component(&j.Src, i)
		if err := plane.run(ctx, plan, p.Background.OfPlane(i, p.Over)); err != nil {
			return err
		}
	}
	return nil
}

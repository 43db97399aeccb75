package resample

import (
	"context"
	"image"

	"github.com/resample/resample/internal/engine"
)

// A Plan holds the tables for one geometry: a destination rectangle dr, a
// source rectangle sr, and the options. It serves images of any type, and is
// safe for concurrent use.
type Plan struct{ plan engine.Plan }

// PlanResize returns the plan that resizes sr onto dr.
func PlanResize(dr, sr image.Rectangle, o *Options) (*Plan, error) {
	s, err := o.settle(dr, sr, EdgeRenormalize)
	if err != nil {
		return nil, err
	}
	p := new(Plan)
	if err := p.plan.SetResize(&s, false); err != nil {
		return nil, err
	}
	return p, nil
}

// PlanWarp returns the plan that warps sr onto dr through m.
func PlanWarp(dr, sr image.Rectangle, m Map, o *Options) (*Plan, error) {
	s, err := o.settle(dr, sr, EdgeBackground)
	if err != nil {
		return nil, err
	}
	p := new(Plan)
	if err := p.plan.SetWarp(&s, m.inner, false); err != nil {
		return nil, err
	}
	return p, nil
}

// Run writes the part of dr that lies within dst's bounds. src must cover
// what [Plan.Needs] gives for that part. Any tile comes out exactly as it does
// in the whole. If dst and src share memory, the result is that of a copy of src.
//
// If ctx ends, Run soon stops and returns its error, with dst partly written.
func (p *Plan) Run(ctx context.Context, dst, src image.Image) error {
	j := engine.TakeJob()
	defer j.Release()
	if err := describeBoth(j, dst, src); err != nil {
		return err
	}
	if p == nil {
		p = new(Plan)
	}
	return j.Run(ctx, &p.plan)
}

// Needs returns the part of sr that the source must cover for Run to make
// tile. It is empty if the tile shows only background. For a resize or an
// affine map it is quick; for other maps it visits each pixel of the tile.
//
// A YCbCr destination may read a little more: what all the pixels of the tile's chroma
// cells need, or from YCbCr whole cells. If the source lacks that, Run's error says what it needs.
func (p *Plan) Needs(tile image.Rectangle) image.Rectangle { return p.plan.Needs(tile) }

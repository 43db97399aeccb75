package resample

import (
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/resize"
	"github.com/resample/resample/internal/warp"
	"github.com/resample/resample/kernels"
)

const (
	maxSide       = 1 << 22
	maxCoordinate = 1 << 30
)

// A Plan holds the tables for one geometry: a destination rectangle dr, a
// source rectangle sr, and the options. It serves images of any type, and is
// safe for concurrent use.
type Plan struct {
	settings
	dr, sr image.Rectangle

	// One of these is set, unless dr is empty.
	resize *resize.Plan
	warp   *warp.Plan

	showsBackground bool
}

// PlanResize returns the plan that resizes sr onto dr.
func PlanResize(dr, sr image.Rectangle, o *Options) (*Plan, error) {
	p := new(Plan)
	if err := p.initResize(dr, sr, o, newResize); err != nil {
		return nil, err
	}
	return p, nil
}

// PlanWarp returns the plan that warps sr onto dr through m.
func PlanWarp(dr, sr image.Rectangle, m Map, o *Options) (*Plan, error) {
	p := new(Plan)
	if err := p.initWarp(dr, sr, m, o); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Plan) init(dr, sr image.Rectangle, o *Options, defaultEdge Edge) (err error) {
	*p = Plan{dr: dr, sr: sr}
	if dr.Empty() {
		p.dr = image.Rectangle{}
	}
	if sr.Empty() {
		return fmt.Errorf("%w: the source %v is empty", ErrEmpty, sr)
	}
	if err := errors.Join(checkLimits(p.dr, "destination"), checkLimits(sr, "source")); err != nil {
		return err
	}
	p.settings, err = o.settle(defaultEdge)
	return err
}

func checkLimits(r image.Rectangle, role string) error {
	if min(r.Min.X, r.Min.Y) < -maxCoordinate || max(r.Max.X, r.Max.Y) > maxCoordinate {
		return fmt.Errorf("%w: the %s %v reaches past ±%d", ErrTooLarge, role, r, maxCoordinate)
	}
	if r.Max.X > r.Min.X+maxSide || r.Max.Y > r.Min.Y+maxSide {
		return fmt.Errorf("%w: the %s %v has a side above %d", ErrTooLarge, role, r, maxSide)
	}
	return nil
}

func (p *Plan) initResize(dr, sr image.Rectangle, o *Options, tables func(resizeKey) (*resize.Plan, error)) (err error) {
	if err := p.init(dr, sr, o, EdgeRenormalize); err != nil || p.dr.Empty() {
		return err
	}
	p.showsBackground = Edge(p.method.Edge) == EdgeBackground
	if p.method.Kernel != kernels.BicubicMonotone {
		p.resize, err = tables(resizeKey{p.ops, dr.Size(), sr.Size(), p.method})
		return err
	}
	// This kernel has no weights to put in a table. The rectangles move to the
	// origin, so that where they lie cannot change how positions are rounded.
	m := Scaling(float64(sr.Dx())/float64(dr.Dx()), float64(sr.Dy())/float64(dr.Dy()))
	p.warp, err = warp.New(p.ops, dr.Sub(dr.Min), sr.Sub(sr.Min), warp.Backward(m), p.method)
	return err
}

// tableError gives an error from making tables its public cause.
func tableError(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, lut.ErrTooManyWeights):
		return fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	return fmt.Errorf("%w: %w", ErrOption, err)
}

func (p *Plan) initWarp(dr, sr image.Rectangle, m Map, o *Options) (err error) {
	if err := p.init(dr, sr, o, EdgeBackground); err != nil {
		return err
	}
	p.showsBackground = Edge(p.method.Edge) != EdgeKeep
	if p.warp, err = warp.New(p.ops, p.dr, sr, warp.Map(m), p.method); err != nil {
		return fmt.Errorf("%w: %w", ErrMap, err)
	}
	return nil
}

// Run writes the part of dr that lies within dst's bounds. src must cover
// what [Plan.Needs] gives for that part. Any tile comes out exactly as it does
// in the whole. If dst and src share memory, the result is that of a copy of src.
//
// If ctx ends, Run soon stops and returns its error, with dst partly written.
func (p *Plan) Run(ctx context.Context, dst, src image.Image) error {
	j := takeJob()
	defer j.release()
	if err := j.describe(dst, src); err != nil {
		return err
	}
	return j.run(ctx, p)
}

// Needs returns the part of sr that the source must cover for Run to make
// tile. It is empty if the tile shows only background. For a resize or an
// affine map it is quick; for other maps it visits each pixel of the tile.
//
// A YCbCr destination also reads whole chroma cells around that part. If the
// source lacks them, Run's error says what it needs.
func (p *Plan) Needs(tile image.Rectangle) image.Rectangle {
	j := takeJob()
	defer j.release()
	return p.needs(j.worker(0), tile)
}

func (p *Plan) needs(w *worker, tile image.Rectangle) (r image.Rectangle) {
	switch tile = tile.Intersect(p.dr).Sub(p.dr.Min); {
	case tile.Empty():
	case p.resize != nil:
		r = p.resize.Needs(tile)
	default:
		r = p.warp.Needs(&w.warp, tile)
	}
	if r.Empty() {
		return image.Rectangle{}
	}
	return r.Add(p.sr.Min)
}

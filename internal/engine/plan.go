// Package engine runs one call: it chooses the route, shares the work among
// goroutines, and keeps their scratch and the cache of plans.
package engine

import (
	"fmt"
	"image"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/resize"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/internal/warp"
	"github.com/resample/resample/kernels"
)

// Settings are the rectangles and the options of a job, once they have been checked.
type Settings struct {
	DR, SR       image.Rectangle // an empty DR is the zero one
	Ops          *row.Ops
	Method       lut.Method
	Background   pixel.Color
	Over, Linear bool
	Workers      int
}

// A Plan holds the tables for one geometry. It is safe for concurrent use.
type Plan struct {
	Settings

	// One of these is set, unless DR is empty.
	resize *resize.Plan
	warp   *warp.Plan

	showsBackground bool
}

// SetResize makes p the plan of a resize. With cached, it shares its tables with recent calls.
func (p *Plan) SetResize(s *Settings, cached bool) (err error) {
	*p = Plan{Settings: *s, showsBackground: s.Method.Edge == edge.Background}
	dst, src := s.DR.Size(), s.SR.Size()
	switch key := (resizeKey{s.Ops, dst, src, s.Method}); {
	case s.DR.Empty():
	case s.Method.Kernel == kernels.BicubicMonotone:
		// This kernel has no weights to put in a table. The rectangles move to the
		// origin, so that where they lie cannot change how positions are rounded.
		m := f64.Aff3{0: float64(src.X) / float64(dst.X), 4: float64(src.Y) / float64(dst.Y)}
		p.warp, err = warp.New(s.Ops, image.Rectangle{Max: dst}, image.Rectangle{Max: src}, warp.Backward(m), s.Method)
	case cached:
		p.resize, err = recentResize(key)
	default:
		p.resize, err = newResize(key)
	}
	return err
}

// SetWarp makes p the plan of a warp through m.
func (p *Plan) SetWarp(s *Settings, m warp.Map) (err error) {
	*p = Plan{Settings: *s, showsBackground: s.Method.Edge != edge.Keep}
	if p.warp, err = warp.New(s.Ops, s.DR, s.SR, m, s.Method); err != nil {
		return fmt.Errorf("%w: %w", ErrMap, err)
	}
	return nil
}

// Needs returns the part of SR that tile reads.
func (p *Plan) Needs(tile image.Rectangle) image.Rectangle {
	j := TakeJob()
	defer j.Release()
	j.plan = p
	return p.needs(j.worker(0), tile)
}

func (p *Plan) needs(w *worker, tile image.Rectangle) (r image.Rectangle) {
	switch tile = tile.Intersect(p.DR).Sub(p.DR.Min); {
	case tile.Empty():
	case p.resize != nil:
		r = p.resize.Needs(tile)
	default:
		r = p.warp.Needs(&w.warp, tile)
	}
	if r.Empty() {
		return image.Rectangle{}
	}
	return r.Add(p.SR.Min)
}

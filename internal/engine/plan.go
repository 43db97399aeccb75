// Package engine runs one call: it chooses the route, shares the work among
// goroutines, and keeps their scratch and the cache of plans.
package engine

import (
	"fmt"
	"image"
	"sync/atomic"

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
	Samples      [4]float32 // the background of a Buffer, if HasSamples
	HasSamples   bool
	Over, Linear bool
	Workers      int

	// Crop, unless it is zero, is the part of SR that a resize lays over DR.
	Crop [2]lut.Crop

	// Endless says that SR is one pixel, which stands for its colour everywhere.
	Endless bool

	// IgnoresAlpha takes the source's colours as they are stored. The destination is
	// a Buffer, and if that has a fourth channel, the channel means nothing.
	IgnoresAlpha bool

	// LikeLibjpeg has a copy turn YCbCr into RGB as libjpeg-turbo does. It reads chroma beyond Needs.
	LikeLibjpeg bool
}

// method returns how the source is sampled.
func (s *Settings) method() lut.Method {
	if s.Endless {
		return lut.Method{Kernel: kernels.Nearest, Edge: edge.Clamp}
	}
	return s.Method
}

// A Plan holds the tables for one geometry. It is safe for concurrent use.
type Plan struct {
	Settings

	// One of these is set, unless DR is empty or the plan is from SetCopy.
	resize *resize.Plan
	warp   *warp.Plan

	// live is the part of DR, from its corner, that resize makes. Only a warp has pixels outside it.
	live image.Rectangle

	// mapped is the warp, also where resize does its work. chroma holds that of YCbCr, for the subsamplings met so far.
	mapped *warp.Plan
	chroma atomic.Pointer[[]*chromaWarp]

	showsBackground bool

	// identity says that the plan leaves each pixel where it is.
	identity bool
}

// SetResize makes p the plan of a resize. With cached, it shares its tables with recent calls.
func (p *Plan) SetResize(s *Settings, cached bool) (err error) {
	dst, src := s.DR.Size(), s.SR.Size()
	*p = Plan{Settings: *s, live: image.Rectangle{Max: dst}, showsBackground: s.Method.Edge == edge.Background}
	x, y := lut.Placement{Src: src.X, Dst: dst.X, Crop: s.Crop[0]}, lut.Placement{Src: src.Y, Dst: dst.Y, Crop: s.Crop[1]}
	switch p.Method = s.method(); {
	case s.DR.Empty():
	case p.Method.Kernel == kernels.BicubicMonotone && max(x.Ratio(), y.Ratio()) > resize.MonotoneRatio:
		// A warp reads only the samples that it needs. The rectangles move to the
		// origin, so that where they lie cannot change how positions are rounded.
		m := f64.Aff3{x.Ratio(), 0, x.Crop.From, 0, y.Ratio(), y.Crop.From}
		p.warp, err = warp.New(s.Ops, image.Rectangle{Max: dst}, image.Rectangle{Max: src}, warp.Backward(m), s.Method)
	default:
		p.resize, err = p.tables(x, y, cached)
		p.identity = err == nil && dst == src && s.Crop == [2]lut.Crop{} && p.resize.Copies()
	}
	return err
}

// SetCopy makes p the plan that only converts SR to DR, which has the same size. It needs no tables.
// It runs on one goroutine, and not from YCbCr to YCbCr.
func (p *Plan) SetCopy(s *Settings) {
	*p = Plan{Settings: *s, identity: true}
	p.Workers = 1
}

func (p *Plan) tables(x, y lut.Placement, cached bool) (*resize.Plan, error) {
	if cached {
		return recentResize(&resizeKey{p.Ops, x, y, p.Method})
	}
	return newResize(&resizeKey{p.Ops, x, y, p.Method})
}

// SetWarp makes p the plan of a warp through m. cached is as for SetResize.
func (p *Plan) SetWarp(s *Settings, m warp.Map, cached bool) (err error) {
	*p = Plan{Settings: *s, showsBackground: s.Method.Edge != edge.Keep}
	p.Method = s.method()
	if p.warp, err = warp.New(s.Ops, s.DR, s.SR, m, p.Method); err != nil {
		return fmt.Errorf("%w: %w", ErrMap, err)
	}
	p.mapped = p.warp
	p.showsBackground = p.showsBackground && !p.warp.CopiesSourceOnly()
	if x, y, live, ok := p.warp.Separate(); ok {
		// The warp stays if the tables are too large, or if they would filter where it copies.
		if tables, err := p.tables(x, y, cached); err == nil && (tables.Copies() || !p.warp.Copies()) {
			p.warp, p.resize, p.live = nil, tables, live
		}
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
	case p.identity:
		r = tile
	case p.warp != nil:
		r = p.warp.Needs(&w.warp, tile)
	case tile.Overlaps(p.live):
		r = p.resize.Needs(tile.Intersect(p.live).Sub(p.live.Min))
	}
	if r.Empty() {
		return image.Rectangle{}
	}
	return r.Add(p.SR.Min)
}

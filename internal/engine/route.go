package engine

import (
	"cmp"
	"context"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/resize"
	"github.com/resample/resample/internal/warp"
)

// This file chooses every route. The choice rests on the formats, the options and
// the geometry, never on the data, the tile or the CPU; so all of those agree.

const (
	// allowedError is how many levels a result may be off before it is rounded.
	allowedError = 0.9

	// floatTaps is the longest sum that float32 keeps within 1e-5 in the worst case.
	// byteTaps is that for 8-bit results: even sRGB makes only a fifth of a level of its error.
	floatTaps, byteTaps = 130, 400
)

// chooseRoute sets the route of j.ends, and those of its planes if it has them.
func (j *Job) chooseRoute(ctx context.Context, over bool) error {
	p, e := j.plan, &j.ends
	switch c := newChoice(e, over); {
	case p.warp != nil:
		e.Route = c.forWarp(p.warp)
	case p.resize == nil: // there is nothing to do
	case p.isWarp || !c.suitsPlanes(p.Method):
		e.Route = c.forResize(ctx, p.resize)
	default:
		plans, withinLuma, err := p.resize.Planes(ctx, e)
		if err != nil {
			return cmp.Or(ctx.Err(), tableError(err))
		}
		// Needs knows only the luma, so chroma for RGBA must reach no further.
		if !withinLuma && e.Dst.Kind != pixel.YCbCr {
			e.Route = c.forResize(ctx, p.resize)
			return nil
		}
		j.planes.Planes = plans
		j.planes.split(e)
		e.Route = j.planes.chooseRoutes(ctx, e.Dst.Kind == pixel.YCbCr)
	}
	return nil
}

// A choice is a route being chosen. It starts as floats, which serve every job.
type choice struct {
	*pixel.Ends
	route  pixel.Route
	masks  bool
	opaque bool // all that is drawn is
}

func newChoice(e *pixel.Ends, over bool) choice {
	src, dst := e.Src, e.Dst
	c := choice{Ends: e, masks: src.HasMask() || dst.HasMask()}
	c.opaque = src.LacksAlpha() && !src.HasMask() && (!e.ShowsBackground || e.Background.Opaque())
	r := pixel.Route{Load: pixel.LoadFloats, Math: pixel.Floats, Store: pixel.StoreFloats, Layout: pixel.RGBA, Over: over && !c.opaque, FloatTaps: floatTaps}
	alike := src.Layout == dst.Layout && !c.masks && !r.Over
	if alike {
		r.Layout = src.Layout
	}
	r.Alpha = r.Layout == pixel.RGBA && (!alike || !src.Independent || !dst.Independent)
	r.Divide = r.Alpha && !c.opaque && dst.Masked == nil // package draw clips as x/image/draw does
	if src.Depth == 4 && src.Layout == r.Layout && !src.HasMask() {
		r.Load = pixel.LoadInPlace
	}
	if dst.Depth == 4 && dst.Layout == r.Layout && !r.Over && !dst.HasMask() {
		r.Store = pixel.StoreInPlace
	}
	if dst.Depth == 1 {
		r.FloatTaps = byteTaps
	}
	c.route = r
	return c
}

// forResize takes the first arithmetic that keeps the promise of accuracy.
func (c *choice) forResize(ctx context.Context, p *resize.Plan) pixel.Route {
	allowed := allowedError
	if c.route.Over { // compositing adds the error of alpha to that of colour
		allowed /= 2
	}
	c.route.Divide = c.route.Divide && p.Overshoots()
	if r, ok := c.inBytes(p.Copies()); ok {
		if p.Copies() || p.FixedError() <= allowed {
			return r
		}
	} else if r, magnify := c.inWide(); magnify > 0 && !p.Copies() {
		if magnify*p.WideError(r.Form == pixel.Centred) <= allowed {
			return r
		}
		if r.Form == pixel.Linear && magnify*p.SegmentsError(ctx) <= allowed {
			r.Math, r.Store = pixel.Segments, pixel.StoreFloats
			return r
		}
	}
	if p.Longest() > c.route.FloatTaps {
		c.route.Math = pixel.Doubles
	}
	return c.route
}

func (c *choice) forWarp(p *warp.Plan) pixel.Route {
	if p.NeedsDoubles() {
		c.route.Math = pixel.Doubles
		return c.route
	}
	if r, ok := c.inBytes(p.Copies()); ok && p.HasFixed() {
		if r.Math == pixel.Fixed && !r.Over && p.HasUnrolled() { // rounding before compositing would cost accuracy
			r.Math = pixel.Unrolled
		}
		return r
	}
	if !p.Sums() {
		return c.route
	}
	if r, magnify := c.inWide(); magnify == 1 && r.Size > 0 && p.HasFixed() {
		return r
	}
	if c.wordsLoseNothing() {
		c.route.Load, c.route.Size = pixel.LoadInPlace, c.Src.Size()
	}
	return c.route
}

// wordsLoseNothing reports whether the floats can be sums of the source's 16-bit samples as they are.
func (c *choice) wordsLoseNothing() bool {
	src := c.Src
	return src.Kind == pixel.Packed && !src.WasOther && src.Depth == 2 && src.Layout == c.route.Layout && !src.Straight &&
		c.Dst.Depth != 4 && !c.Linear && !c.masks
}

// inBytes returns the route that takes bytes as they are, if that loses nothing.
func (c *choice) inBytes(copies bool) (r pixel.Route, ok bool) {
	r, src, dst := c.route, c.Src, c.Dst
	verbatim := copies && !r.Over && src.Format == dst.Format &&
		(src.Kind == pixel.Packed || src.Kind == pixel.CMYK || src.Kind == pixel.Paletted && *src.Table == *dst.Table)
	if c.masks || !verbatim && !c.bytesLoseNothing() {
		return r, false
	}
	r.Load, r.Size, r.Math, r.Store = pixel.LoadInPlace, src.Size(), pixel.Fixed, pixel.StoreInPlace
	if copies {
		r.Math = pixel.Copy
	}
	switch {
	case verbatim || src.Kind == pixel.Packed && src.Layout == r.Layout:
	case src.Kind == pixel.Packed && !c.ShowsBackground && (src.Layout == pixel.Gray || src.Layout == pixel.RGB):
		r.Store = pixel.StoreShuffled // fewer channels to filter
	default:
		r.Load, r.Size = pixel.LoadRGBA, 4
	}
	if r.Over {
		r.Store = pixel.StoreOver
	}
	return r, true
}

func (c *choice) bytesLoseNothing() bool {
	src, dst, layout := c.Src, c.Dst, c.route.Layout
	switch {
	case src.Depth != 1 || src.Straight || src.Kind == pixel.CMYK || src.Kind == pixel.Paletted && !src.Table.InBytes:
	case dst.Depth != 1 || dst.Kind != pixel.Packed || dst.Layout != layout || dst.Straight && !c.opaque:
	case c.Linear && layout != pixel.Alpha:
	case c.ShowsBackground && !c.Background.As(layout).InBytes():
	default:
		return true
	}
	return false
}

// inWide returns the route that converts 8-bit pixels to wide samples and back.
// magnify is how many levels of the result an error of one level in those makes,
// or 0 if they cannot serve: a colour must not be divided by a small alpha that
// has cost it precision.
func (c *choice) inWide() (r pixel.Route, magnify float64) {
	r, src, dst, b := c.route, c.Src, c.Dst, c.Background
	switch {
	case c.masks || src.Depth != 1 || dst.Depth != 1 || src.Kind == pixel.CMYK:
		return r, 0
	case c.ShowsBackground && (!b.InBytes() || src.Straight && b != pixel.Color{} && !b.Opaque()): // it may have no straight bytes
		return r, 0
	case dst.Straight && !c.opaque && (c.Linear || src.Kind == pixel.Paletted):
		return r, 0
	}
	r.Math, magnify = pixel.Fixed, 1
	light := c.Linear && r.Layout != pixel.Alpha
	if c.Linear {
		magnify = 1.1 * lut.ToeSlope // the rest is for the error of the curves
	}
	if light && !r.Over && dst.Kind == pixel.Packed && dst.Layout == r.Layout {
		r.Store = pixel.StoreSRGB
	}
	if src.Kind == pixel.Paletted && !src.Table.InBytes || c.ShowsBackground && r.Layout != pixel.RGBA {
		return r, magnify
	}
	r.Load, r.Size = pixel.LoadRGBA, r.Layout.Channels()
	if src.Kind == pixel.Packed && src.Layout == r.Layout {
		r.Load = pixel.LoadInPlace
	}
	if light {
		r.Form = pixel.Linear
	} else if src.Straight {
		r.Form, r.Store = pixel.Centred, c.storeCentred()
	}
	return r, magnify
}

// storeCentred returns the way from centred samples to the destination.
func (c *choice) storeCentred() pixel.Store {
	switch dst, r := c.Dst, &c.route; {
	case dst.Kind != pixel.Packed || dst.Layout != pixel.RGBA:
	case !dst.Straight && r.Over:
		return pixel.StoreOver
	case !dst.Straight:
		return pixel.StoreInPlace
	case !r.Over && dst.Masked == nil: // it always divides by an alpha that passes full
		return pixel.StoreStraight
	}
	return pixel.StoreFloats
}

// suitsPlanes reports whether a resize would filter the planes of YCbCr. A YCbCr
// destination has no other way. An RGBA one gains when no plane is enlarged, as
// fewer pixels are then converted.
func (c *choice) suitsPlanes(m lut.Method) bool {
	src, dst, d, s := c.Src, c.Dst, c.DR.Size(), c.SR.Size()
	switch {
	case src.Kind != pixel.YCbCr || src.Straight || src.Masked != nil || dst.Masked != nil || c.Linear:
		return false
	case dst.Kind == pixel.YCbCr:
		return !dst.Straight
	}
	return dst.Kind == pixel.Packed && dst.Layout == pixel.RGBA && dst.Depth == 1 &&
		m.Antialias && m.Kernel.Widens() && !c.ShowsBackground &&
		d != s && d.X*src.Sub.X <= s.X && d.Y*src.Sub.Y <= s.Y && min(c.SR.Min.X, c.SR.Min.Y) >= 0
}

// chooseRoutes sets the route of each plane, and returns that of the whole, which has the slowest arithmetic among them.
func (p *planes) chooseRoutes(ctx context.Context, toPlanes bool) pixel.Route {
	whole := pixel.Route{Load: pixel.LoadPlanes}
	for i := range p.ends {
		c := newChoice(&p.ends[i], false)
		switch {
		case toPlanes:
			c.route = c.forResize(ctx, p.Of(i))
		case p.Luma.FixedError()+float64(1.772*p.Chroma.FixedError()) <= allowedError: // blue takes that much of Cb
			c.route, _ = c.inBytes(false)
		}
		c.Route, whole.Math = c.route, max(whole.Math, c.route.Math)
	}
	if !toPlanes {
		whole.Store = pixel.StoreRGBA
	}
	return whole
}

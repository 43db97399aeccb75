package engine

import (
	"cmp"
	"context"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/resize"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/internal/warp"
)

// This file chooses every route. The choice rests on the formats, the options and
// the geometry, never on the data, the tile or the CPU; so all of those agree.

const (
	// allowedError is how many levels a result may be off before it is rounded.
	allowedError = 0.9

	// floatTaps is the longest sum that float32 keeps within 1e-5 in the worst case.
	// byteTaps is that for 8-bit results: even sRGB makes only a fifth of a level of its error.
	// Without sRGB, segmentTaps makes less than that.
	floatTaps, byteTaps, segmentTaps = 130, 400, 4096

	// planeTaps is the most in the three planes of one colour, for results of more than 8 bits.
	planeTaps = 180
)

// chooseRoute sets the route of j.ends, and those of its planes if it has them.
func (j *Job) chooseRoute(ctx context.Context, over bool) error {
	p, e := j.plan, &j.ends
	switch c := newChoice(e, over); {
	case p.warp != nil:
		c.forWarp(p.warp)
	case p.identity && e.Dst.Kind != pixel.YCbCr:
		c.forCopy()
	case p.resize == nil: // there is nothing to do
	case p.mapped != nil || p.resize.Monotone() || !c.suitsPlanes(&p.Method):
		c.forResize(ctx, p.resize)
	default:
		plans, withinLuma, err := p.resize.Planes(ctx, e)
		if err != nil {
			return cmp.Or(ctx.Err(), tableError(err))
		}
		// Needs knows only the luma, so chroma for RGB must reach no further.
		if !withinLuma && e.Dst.Kind != pixel.YCbCr {
			c.forResize(ctx, p.resize)
			return nil
		}
		j.planes.Planes = plans
		j.planes.split(e)
		j.planes.chooseRoutes(ctx, c)
	}
	return nil
}

// A choice sets the Route of its Ends. That starts as floats, which serve every job.
type choice struct {
	*pixel.Ends
	opaque        bool // all that is drawn is
	rawBackground bool // one shows that only floats hold
}

func newChoice(e *pixel.Ends, over bool) choice {
	src, dst, r := e.Src, e.Dst, &e.Route
	c := choice{Ends: e, rawBackground: e.ShowsBackground && e.Raw != nil}
	c.opaque = src.LacksAlpha() && (!e.ShowsBackground || e.Background.Opaque() && (e.Raw == nil || e.Raw[3] == 1))
	*r = pixel.Route{Load: pixel.LoadFloats, Math: pixel.Floats, Store: pixel.StoreFloats, Layout: pixel.RGBA, FloatTaps: floatTaps}
	r.Over = over && !c.opaque
	alike := src.Layout == dst.Layout && !r.Over
	if alike {
		r.Layout = src.Layout
	}
	r.Alpha = r.Layout == pixel.RGBA && (!alike || !src.Independent || !dst.Independent)
	r.Divide = r.Alpha && !c.opaque
	if src.Depth == 4 && src.Layout == r.Layout {
		r.Load = pixel.LoadInPlace
	}
	if dst.Depth == 4 && dst.Layout == r.Layout && !r.Over {
		r.Store = pixel.StoreInPlace
	}
	if dst.Depth == 1 {
		r.FloatTaps = byteTaps
	}
	return c
}

// forResize takes the first arithmetic that keeps the promise of accuracy.
func (c choice) forResize(ctx context.Context, p *resize.Plan) {
	r, allowed := &c.Route, allowedError
	if r.Over { // compositing adds the error of alpha to that of colour
		allowed /= 2
	}
	r.Divide = r.Divide && p.Overshoots()
	if c.inLight() {
		allowed /= 1.1 * lut.ToeSlope // the rest is for the error of the curves
	}
	bytes, wide := c.bytesServe(p.Copies()), c.wideServes() && !p.Copies()
	segments := func() bool { return wide && c.loadsBytes() && p.SegmentsError(ctx) <= allowed }
	switch {
	case p.Monotone():
	case p.Copies() && !bytes && c.converts():
		c.takeConverted()
	case !p.SuitsBlocks() && segments():
		c.takeSegments()
	case bytes && (p.Copies() || p.FixedError() <= allowed):
		c.takeBytes(p.Copies())
	case wide && !bytes && p.WideError(c.wideForm() == pixel.Centred) <= allowed:
		c.takeWide()
	case segments():
		c.takeSegments()
	default:
		c.forFloats(p)
	}
}

func (c choice) takeSegments() {
	r := &c.Route
	c.takeWide()
	if r.Math, r.Store = pixel.Segments, pixel.StoreFloats; r.Form != pixel.Linear {
		r.FloatTaps = segmentTaps
	}
}

// forFloats is for a resize that ends in floats. It starts from integers if it can.
func (c choice) forFloats(p *resize.Plan) {
	c.keepFewChannels()
	switch r, src := &c.Route, c.Src; {
	case p.Longest() > r.FloatTaps:
		r.Math = pixel.Doubles
	case !p.SuitsFine():
	case c.wordsLoseNothing() || c.plainWords() && !c.ShowsBackground:
		if r.Load, r.Size, r.Math, r.Source = pixel.LoadInPlace, src.Size(), pixel.Fine, row.Words; src.BigEndian {
			r.Source = row.BigWords
		}
		if dst := c.Dst; dst.Kind == pixel.Packed && dst.Depth == 2 && dst.Layout == r.Layout && !dst.Straight && !r.Over {
			r.Store = pixel.StoreWords
		}
	case c.plainBytes() && (!c.ShowsBackground || c.Background.As(r.Layout).InBytes() && r.Layout == pixel.RGBA):
		c.loadBytes()
		r.Math = pixel.Fine
	}
}

// keepFewChannels leaves gray or RGB as it is until it is stored as RGBA bytes.
func (c choice) keepFewChannels() {
	r, src, dst := &c.Route, c.Src, c.Dst
	if src.Kind != pixel.Packed || src.Layout != pixel.Gray && src.Layout != pixel.RGB || c.ShowsBackground ||
		dst.Kind != pixel.Packed || dst.Layout != pixel.RGBA || dst.Depth != 1 {
		return
	}
	if r.Layout, r.Alpha, r.Store = src.Layout, false, pixel.StoreShuffled; src.Depth == 4 {
		r.Load = pixel.LoadInPlace
	}
}

func (c choice) forWarp(p *warp.Plan) {
	switch r := &c.Route; {
	case p.NeedsDoubles():
		r.Math = pixel.Doubles
	case p.HasFixed() && c.bytesServe(p.Copies()):
		if c.takeBytes(p.Copies()); r.Math == pixel.Fixed && !r.Over && p.HasUnrolled() { // rounding before compositing would cost accuracy
			r.Math = pixel.Unrolled
		}
	case p.Copies() && c.converts():
		c.takeConverted()
	case !p.Sums():
	case p.HasFixed() && !c.Linear && c.wideServes() && c.loadsBytes():
		c.takeWide()
	case c.wordsLoseNothing():
		r.Load, r.Size = pixel.LoadInPlace, c.Src.Size()
	}
}

// plainWords reports whether the floats can be sums of the source's 16-bit samples as they are.
func (c choice) plainWords() bool {
	src := c.Src
	return src.Kind == pixel.Packed && !src.WasOther && src.Depth == 2 && src.Layout == c.Route.Layout && !src.Straight && !c.inLight() && !c.rawBackground
}

// wordsLoseNothing reports whether the background can be rounded to such samples too.
func (c choice) wordsLoseNothing() bool { return c.plainWords() && c.Dst.Depth != 4 }

// plainBytes is plainWords for bytes, which may be converted to RGBA.
func (c choice) plainBytes() bool {
	src := c.Src
	return src.Depth == 1 && !src.Straight && src.Kind != pixel.CMYK && (src.Kind != pixel.Paletted || src.Table.InBytes) && !c.inLight() && !c.rawBackground
}

// verbatim reports whether a job that copies can move pixels as they are.
func (c choice) verbatim() bool {
	src, dst := c.Src, c.Dst
	if src.Kind == pixel.Paletted {
		return !c.Route.Over && dst.Kind == pixel.Paletted && src.Table.Equal(dst.Table)
	}
	return !c.Route.Over && src.Format == dst.Format && (src.Kind == pixel.Packed || src.Kind == pixel.CMYK)
}

// forCopy is for a job that filters nothing. It moves bytes if it can, and otherwise floats.
func (c choice) forCopy() {
	c.Route.Divide = false
	switch {
	case c.bytesServe(true):
		c.takeBytes(true)
	case c.converts():
		c.takeConverted()
	}
}

// converts reports whether a job that copies can first give the pixels the destination's format.
func (c choice) converts() bool { return !c.Route.Over && c.Dst.Kind == pixel.Packed }

func (c choice) takeConverted() {
	r := &c.Route
	r.Load, r.Size = pixel.LoadConverted, c.Dst.Size()
	r.Math, r.Store = pixel.Copy, pixel.StoreInPlace
}

// bytesServe reports whether bytes can be taken as they are.
func (c choice) bytesServe(copies bool) bool {
	return c.bytesLoseNothing() || copies && c.verbatim()
}

func (c choice) takeBytes(copies bool) {
	r, src := &c.Route, c.Src
	r.Load, r.Size, r.Math, r.Store = pixel.LoadInPlace, src.Size(), pixel.Fixed, pixel.StoreInPlace
	if copies {
		r.Math = pixel.Copy
	}
	switch {
	case src.Kind == pixel.Packed && src.Layout == r.Layout || copies && c.verbatim():
	case src.Kind == pixel.Packed && !c.ShowsBackground && (src.Layout == pixel.Gray || src.Layout == pixel.RGB):
		r.Store = pixel.StoreShuffled // fewer channels to filter
	default:
		r.Load, r.Size = pixel.LoadRGBA, 4
	}
	if r.Over {
		r.Store = pixel.StoreOver
	}
}

func (c choice) bytesLoseNothing() bool {
	dst, layout := c.Dst, c.Route.Layout
	switch {
	case !c.plainBytes():
	case dst.Depth != 1 || dst.Kind != pixel.Packed || dst.Layout != layout || dst.Straight && !c.opaque:
	case c.ShowsBackground && !c.Background.As(layout).InBytes():
	default:
		return true
	}
	return false
}

// wideServes reports whether 8-bit pixels can be converted to wide samples and back.
// A colour must not be divided by a small alpha that has cost it precision.
func (c choice) wideServes() bool {
	switch src, dst, b := c.Src, c.Dst, c.Background; {
	case c.rawBackground || src.Depth != 1 || dst.Depth != 1 || src.Kind == pixel.CMYK:
	case c.ShowsBackground && (!b.InBytes() || src.Straight && b != pixel.Color{} && !b.Opaque()): // it may have no straight bytes
	case dst.Straight && !c.opaque && (c.Linear || src.Kind == pixel.Paletted):
	default:
		return true
	}
	return false
}

// loadsBytes reports whether those wide samples can come from bytes, and not by way of floats.
func (c choice) loadsBytes() bool {
	return (c.Src.Kind != pixel.Paletted || c.Src.Table.InBytes) && (!c.ShowsBackground || c.Route.Layout == pixel.RGBA)
}

func (c choice) inLight() bool { return c.Linear && c.Route.Layout != pixel.Alpha }

func (c choice) wideForm() pixel.Form {
	switch {
	case !c.loadsBytes():
	case c.inLight():
		return pixel.Linear
	case c.Src.Straight:
		return pixel.Centred
	}
	return pixel.Plain
}

func (c choice) takeWide() {
	r, dst := &c.Route, c.Dst
	if r.Math, r.Form = pixel.Fixed, c.wideForm(); r.Form == pixel.Centred {
		r.Store = c.storeCentred()
	} else if c.inLight() && !r.Over && dst.Kind == pixel.Packed && dst.Layout == r.Layout {
		r.Store = pixel.StoreSRGB
	}
	if c.loadsBytes() {
		c.loadBytes()
	}
}

// loadBytes loads them in the route's layout.
func (c choice) loadBytes() {
	r, src := &c.Route, c.Src
	if r.Load, r.Size = pixel.LoadRGBA, r.Layout.Channels(); src.Kind == pixel.Packed && src.Layout == r.Layout {
		r.Load = pixel.LoadInPlace
	}
}

// storeCentred returns the way from centred samples to the destination.
func (c choice) storeCentred() pixel.Store {
	switch dst, r := c.Dst, &c.Route; {
	case dst.Kind != pixel.Packed || dst.Layout != pixel.RGBA:
	case !dst.Straight && r.Over:
		return pixel.StoreOver
	case !dst.Straight:
		return pixel.StoreInPlace
	case !r.Over:
		return pixel.StoreStraight
	}
	return pixel.StoreFloats
}

// suitsPlanes reports whether a resize would filter the planes of YCbCr. A destination
// that holds RGB gains when no plane is enlarged, as fewer pixels are then converted.
func (c choice) suitsPlanes(m *lut.Method) bool {
	src, dst, d, s := c.Src, c.Dst, c.DR.Size(), c.SR.Size()
	switch {
	case src.Kind != pixel.YCbCr || src.Straight || c.Linear:
		return false
	case dst.Kind == pixel.YCbCr:
		return !dst.Straight
	}
	return dst.Kind == pixel.Packed && (dst.Layout == pixel.RGBA || dst.Layout == pixel.RGB) &&
		m.Antialias && m.Kernel.Widens() && !c.ShowsBackground &&
		d != s && d.X*src.Sub.X <= s.X && d.Y*src.Sub.Y <= s.Y && min(c.SR.Min.X, c.SR.Min.Y) >= 0
}

// chooseRoutes sets the route of each plane, and that of the whole, which has the slowest arithmetic among them.
func (p *planes) chooseRoutes(ctx context.Context, whole choice) {
	r, dst := &whole.Route, whole.Dst
	// A colour takes up to this much of the error of chroma.
	colour := func(luma, chroma float64) float64 { return luma + float64(1.772*chroma) }
	fixed := dst.Depth == 1 && p.Luma.SuitsBlocks() && colour(p.Luma.FixedError(), p.Chroma.FixedError()) <= allowedError
	*r = pixel.Route{Load: pixel.LoadPlanes, Layout: dst.Layout, Store: pixel.StoreFloats}
	for i := range p.ends {
		c := newChoice(&p.ends[i], false)
		switch {
		case dst.Kind == pixel.YCbCr:
			c.forResize(ctx, p.Of(i))
		case fixed:
			c.takeBytes(false)
			c.Route.Store = pixel.StoreRGBA
		case dst.Depth == 1 && colour(p.Luma.SegmentsError(ctx), p.Chroma.SegmentsError(ctx)) <= allowedError:
			c.takeSegments()
		default:
			// Errors grow with the taps, and the three planes' add up.
			if dst.Depth > 1 && colour(float64(p.Luma.Longest()), float64(p.Chroma.Longest())) > planeTaps {
				c.Route.FloatTaps = planeTaps / 3
			}
			c.forFloats(p.Of(i))
		}
		r.Math = max(r.Math, c.Route.Math)
	}
	switch {
	case dst.Kind == pixel.YCbCr || dst.Depth == 4:
		r.Store = pixel.StoreInPlace
	case fixed && dst.Layout == pixel.RGBA:
		r.Store = pixel.StoreRGBA
	case fixed:
		r.Store = pixel.StoreShuffled
	}
}

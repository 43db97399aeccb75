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
	floatTaps, byteTaps = 130, 400

	// planeTaps is the most in the three planes of one colour, for results of more than 8 bits.
	planeTaps = 180
)

// chooseRoute sets the route of j.ends, and those of its planes if it has them. It first
// settles what the two images are taken for: palettes for their colours, and inks for plain channels.
func (j *Job) chooseRoute(ctx context.Context) (err error) {
	p, e := j.plan, &j.ends
	if j.Dst.Kind == pixel.Paletted {
		j.Dst.LoadPalette(&j.palettes[0], false)
	}
	if p.IgnoresAlpha {
		j.views[1] = j.Src.WithoutAlpha(&j.palettes[1])
		e.Src = &j.views[1]
	} else if j.Src.Kind == pixel.Paletted {
		j.Src.LoadPalette(&j.palettes[1], j.Dst.Depth == 1 && !j.Dst.Straight)
	}
	switch {
	case j.needsCanvas(p):
		j.canvas.Format = pixel.CanvasFormat
		e.Dst = &j.canvas
		err = j.chooseSteps(ctx, p.Over)
		e.Route.OnCanvas = true
	case j.keepsInks():
		j.views = [2]pixel.Image{j.Dst.AsInks(), j.Src.AsInks()}
		e.Dst = &j.views[0]
		e.Src = &j.views[1]
		e.Background = p.Background.AsInks()
		err = j.chooseSteps(ctx, false)
		e.Route.Inks = true
	default:
		err = j.chooseSteps(ctx, p.Over)
	}
	return err
}

// keepsInks reports whether CMYK is filtered as four channels that mean nothing.
// Inks would not survive RGB, so they go that way only if the options ask for colour.
func (j *Job) keepsInks() bool {
	p := j.plan
	composites := p.Over && p.showsBackground && !p.Background.Opaque()
	return j.Src.Kind == pixel.CMYK && j.Dst.Kind == pixel.CMYK && !p.Linear && !composites
}

// chooseSteps chooses the load, the arithmetic and the store.
func (j *Job) chooseSteps(ctx context.Context, over bool) error {
	p, e := j.plan, &j.ends
	switch c := newChoice(e, over); {
	case p.warp != nil:
		c.forWarp(p.warp)
	case p.identity && e.Dst.Kind != pixel.YCbCr:
		c.forCopy()
	case p.resize == nil: // there is nothing to do
	case p.mapped != nil || p.resize.Monotone() || !c.suitsPlanes(&p.Method):
		c.forResize(p.resize)
	default:
		plans, withinLuma, err := p.resize.Planes(ctx, e)
		if err != nil {
			return cmp.Or(ctx.Err(), tableError(err))
		}
		// Needs knows only the luma, so chroma for RGB must reach no further.
		if !withinLuma && e.Dst.Kind != pixel.YCbCr {
			c.forResize(p.resize)
			return nil
		}
		j.planes.Planes = plans
		j.planes.split(e)
		j.planes.chooseRoutes(c)
	}
	return nil
}

// A choice sets the Route of its Ends. That starts as floats, which serve every job.
type choice struct {
	*pixel.Ends
	opaque        bool // nothing translucent is drawn
	rawBackground bool // the background shows, and is samples that no 16-bit colour holds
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
func (c choice) forResize(p *resize.Plan) {
	r, allowed := &c.Route, allowedError
	if r.Over { // compositing adds the error of alpha to that of colour
		allowed /= 2
	}
	r.Divide = r.Divide && p.Overshoots()
	if c.inLight() {
		allowed /= 1.1 * lut.ToeSlope // the rest is for the error of the curves
	}
	bytes, wide := c.bytesServe(p.Copies()), c.wideServes() && !p.Copies()
	switch {
	case p.Monotone():
	case p.Copies() && !bytes && c.converts() && !c.dropsDeepColumns():
		c.takeConverted()
	case bytes && (p.Copies() || p.FixedError(!r.Over) <= allowed):
		c.takeBytes(p.Copies())
	case wide && !bytes && p.WideError(c.wideForm() == pixel.Centred) <= allowed:
		c.takeWide()
	case wide && c.wideForm() != pixel.Plain && p.FineError(c.wideForm()) <= allowed:
		c.takeWide()
		r.Math = pixel.Fine
	default:
		c.forFloats(p, c.Dst.Depth == 1 && p.FineError(pixel.Plain) <= allowed)
	}
}

// forFloats is for a resize that ends in floats. It starts from integers if it can. fineBytes
// says that fine weights are accurate enough for bytes, however long the windows are.
func (c choice) forFloats(p *resize.Plan, fineBytes bool) {
	c.keepFewChannels()
	r := &c.Route
	short := p.Longest() <= r.FloatTaps
	fine := short && p.SuitsFine()
	backgroundInBytes := !c.ShowsBackground || c.Background.As(r.Layout).InBytes() && r.Layout == pixel.RGBA
	switch {
	case fine && (c.wordsLoseNothing() || c.plainWords() && !c.ShowsBackground):
		c.takeFineWords()
	case (fine || fineBytes) && c.plainBytes() && backgroundInBytes:
		c.loadBytes()
		r.Math = pixel.Fine
	case !short:
		r.Math = pixel.Doubles
	}
}

func (c choice) takeFineWords() {
	r, src, dst := &c.Route, c.Src, c.Dst
	r.Load = pixel.LoadInPlace
	r.Size = src.Size()
	r.Math = pixel.Fine
	r.Source = row.Words
	if src.BigEndian {
		r.Source = row.BigWords
	}
	if dst.Kind == pixel.Packed && dst.Depth == 2 && dst.Layout == r.Layout && !dst.Straight && !r.Over {
		r.Store = pixel.StoreWords
	}
}

// keepFewChannels leaves gray or RGB as it is until it is stored as RGBA bytes.
func (c choice) keepFewChannels() {
	r, src, dst := &c.Route, c.Src, c.Dst
	if src.Kind != pixel.Packed || src.Layout != pixel.Gray && src.Layout != pixel.RGB || c.ShowsBackground ||
		dst.Kind != pixel.Packed || dst.Layout != pixel.RGBA || dst.Depth != 1 {
		return
	}
	r.Layout = src.Layout
	r.Alpha = false
	r.Store = pixel.StoreShuffled
	if src.Depth == 4 {
		r.Load = pixel.LoadInPlace
	}
}

func (c choice) forWarp(p *warp.Plan) {
	switch r := &c.Route; {
	case p.HasFixed() && c.bytesServe(p.Copies()):
		c.takeBytes(p.Copies())
		if r.Math == pixel.Fixed && !r.Over && p.HasUnrolled() { // rounding before compositing would cost accuracy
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

// dropsDeepColumns reports whether a resize would convert, by way of floats, pixels that it then drops.
func (c choice) dropsDeepColumns() bool {
	return c.DR.Dx() < c.SR.Dx() && max(c.Src.Depth, c.Dst.Depth) > 1
}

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
	sameBytes := dst.Depth == 1 && dst.Kind == pixel.Packed && dst.Layout == layout && (!dst.Straight || c.opaque)
	return c.plainBytes() && sameBytes && (!c.ShowsBackground || c.Background.As(layout).InBytes())
}

// wideServes reports whether 8-bit pixels can be converted to wide samples and back.
func (c choice) wideServes() bool {
	src, dst, b := c.Src, c.Dst, c.Background
	if c.rawBackground || src.Depth != 1 || dst.Depth != 1 || src.Kind == pixel.CMYK {
		return false
	}
	// A translucent background may have no straight bytes.
	if c.ShowsBackground && (!b.InBytes() || src.Straight && b != pixel.Color{} && !b.Opaque()) {
		return false
	}
	// A colour must not be divided by a small alpha that has cost it precision.
	divides := dst.Straight && !c.opaque
	return !divides || !c.Linear && src.Kind != pixel.Paletted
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
	r.Math = pixel.Fixed
	r.Form = c.wideForm()
	if r.Form == pixel.Centred {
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
	r.Load = pixel.LoadRGBA
	r.Size = r.Layout.Channels()
	if src.Kind == pixel.Packed && src.Layout == r.Layout {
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
func (p *planes) chooseRoutes(whole choice) {
	r, dst := &whole.Route, whole.Dst
	// A colour takes up to this much of the error of chroma.
	colour := func(luma, chroma float64) float64 { return luma + float64(1.772*chroma) }
	fixed := dst.Depth == 1 && colour(p.Luma.FixedError(false), p.Chroma.FixedError(false)) <= allowedError
	*r = pixel.Route{Load: pixel.LoadPlanes, Layout: dst.Layout, Store: pixel.StoreFloats}
	for i := range p.ends {
		c := newChoice(&p.ends[i], false)
		switch {
		case dst.Kind == pixel.YCbCr:
			c.forResize(p.Of(i))
		case fixed:
			c.takeBytes(false)
		default:
			// Errors grow with the taps, and the three planes' add up.
			if dst.Depth > 1 && colour(float64(p.Luma.Longest()), float64(p.Chroma.Longest())) > planeTaps {
				c.Route.FloatTaps = planeTaps / 3
			}
			c.forFloats(p.Of(i), dst.Depth == 1 && colour(p.Luma.FineError(pixel.Plain), p.Chroma.FineError(pixel.Plain)) <= allowedError)
		}
		if dst.Kind != pixel.YCbCr {
			c.Route.Store = pixel.StoreRGBA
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

// Package reference is the float64 result that tests hold the library to.
//
// It is written from the documented behaviour, shares no code with the library,
// and spends any amount of time to stay plain.
package reference

import (
	"fmt"
	"image"
	"image/color"
	"math"
)

// A Job is one resize or warp. Its options are resample's, with no defaults.
type Job struct {
	Dst image.Rectangle // the rectangle that the whole job fills
	Map *Map            // nil for a resize

	Kernel                         Kernel
	Edge                           Edge
	Background                     color.Color
	PointSample, Over, LinearLight bool
}

const (
	// oneLevel is how far from a result a sample may be that is within 1 of it rounded.
	oneLevel = 1.5
	// jumpMargin is how near to a jump a warp's position may fall on either side of it.
	jumpMargin = 1e-3
	// farthest is the first position too large to be sampled.
	farthest = 1 << 30
	// mostTaps and mostSide bound the footprints that are exact under every map: their taps in all, and along an axis of a window.
	mostTaps, mostSide = 256 * 256, 1024
	// leastCover is the least width of a warp's pixel, for Area.
	leastCover = 1.0 / 64
	// estimateError is how far a wider one may be from the kernel's result, or else from a tent's.
	estimateError = 0.125
	// vanishing is how far outside the source a perspective position keeps enough digits in float64.
	vanishing = 1 << 16
)

// A Range holds, for each channel, the least and the greatest result that is
// right before rounding. They differ only beside a jump.
type Range struct{ Low, High Pixel }

func exactly(p Pixel) Range { return Range{p, p} }

func (r *Range) include(p Pixel) {
	for c, v := range p {
		r.Low[c], r.High[c] = min(r.Low[c], v), max(r.High[c], v)
	}
}

// A Result is what a job should leave in a destination.
type Result struct {
	Rect image.Rectangle
	Pix  []Range
	// Tolerance is how far a stored sample may lie outside its Range.
	Tolerance float64
}

// Run returns the result of the job on a destination that holds dst beforehand.
func (j *Job) Run(dst, src *Image) *Result {
	j = j.settled()
	pl := newPipeline(j, src.Format, dst.Format)
	f := j.filter(src.Rect.Size(), pl.background(j.Background))
	f.pix = make([]Pixel, len(src.Pix))
	for i, p := range src.Pix {
		f.pix[i] = pl.load(p, src.Format)
	}
	result := &Result{Rect: dst.Rect, Tolerance: tolerance(dst.Format, f)}
	resized := f.resize(cells{j.Dst, single}, cells{src.Rect, single})
	for i, old := range dst.Pix {
		p := pointAt(dst.Rect, i)
		switch {
		case !p.In(j.Dst):
			result.Pix = append(result.Pix, exactly(dst.judged(old)))
		case j.Map == nil:
			result.Pix = append(result.Pix, exactly(pl.store(resized(p), old)))
		default:
			result.Pix = append(result.Pix, j.warp(f, pl, src.Rect.Min, p, old))
		}
	}
	return result
}

func (j *Job) settled() *Job {
	if j.Map == nil || j.Map.settle == nil {
		return j
	}
	settled := *j
	settled.Map = j.Map.settle(j.Dst, !j.Edge.drops() && j.Edge != Background)
	return &settled
}

func (j *Job) filter(size image.Point, background Pixel) *filter {
	return &filter{kernel: j.Kernel, widen: j.Kernel.Widens && !j.PointSample, edge: j.Edge, size: size, background: background}
}

func pointAt(r image.Rectangle, i int) image.Point { return r.Min.Add(image.Pt(i%r.Dx(), i/r.Dx())) }

// tolerance is one level from the rounded result, or 1e-5 of the range of float data.
func tolerance(dst Format, f *filter) float64 {
	if dst.Max != 0 {
		return oneLevel / dst.Max
	}
	span := Range{High: Pixel{1}} // colours run from 0 to 1 at the least
	for _, p := range f.pix {
		for _, v := range p {
			span.include(Pixel{v})
		}
	}
	return 1e-5 * (span.High[0] - span.Low[0])
}

// warp returns the right results for pixel p, which held old.
func (j *Job) warp(f *filter, pl pipeline, origin, p image.Point, old Pixel) Range {
	missed := pl.store(f.background, old)
	if j.Edge == Keep {
		missed = pl.dst.judged(old)
	}
	at := j.Map.centre(p)
	if !(math.Abs(at[0]) < farthest && math.Abs(at[1]) < farthest) {
		return exactly(missed)
	}
	shape := j.footprint(f, p)
	stretchX, stretchY := shape.Stretch[0], shape.Stretch[1]
	across, down := j.taps(stretchX), j.taps(stretchY)
	estimated := j.Map.gradients == nil && !j.Map.Mild && (max(across, down) > mostSide || across*down*float64(len(shape.Probes)) > mostTaps)
	// Few points of an estimate may fall within a source that is smaller than their spread,
	// they do not interpolate between single pixels, and sRGB magnifies their noise.
	sparse := j.Edge.drops() && (stretchX > float64(f.size.X) || stretchY > float64(f.size.Y))
	if estimated && (sparse || min(stretchX, stretchY) < 4 || j.LinearLight || max(across, down) > 2*mostSide) || !j.PointSample && j.Map.besideHorizon(p) {
		return anything
	}
	inside := func(x, y float64) bool { return x >= 0 && y >= 0 && x < float64(f.size.X) && y < float64(f.size.Y) }
	sample := func(x, y float64) Pixel {
		if j.Edge.drops() && !inside(x, y) {
			return missed
		}
		return pl.store(f.mean(shape, x, y), old)
	}

	x, y := at[0]-float64(origin.X), at[1]-float64(origin.Y)
	repeats := !j.Edge.drops() && j.Edge != Background
	if j.Map.onHorizon != nil && repeats && max(-x, -y, x-float64(f.size.X), y-float64(f.size.Y)) > vanishing {
		return anything
	}
	r := exactly(sample(x, y))
	if j.Kernel.Jumps && len(shape.Probes) > 1 && (!j.Edge.drops() || inside(x, y)) {
		r = f.withJumps(shape, x, y, func(p Pixel) Pixel { return pl.store(p, old) })
	}
	for _, dy := range nudges(y) {
		for _, dx := range nudges(x) {
			if j.Kernel.Jumps || j.Edge.drops() && inside(x+dx, y+dy) != inside(x, y) {
				r.include(sample(x+dx, y+dy))
			}
			if j.Edge.drops() && inside(x+dx, y+dy) && !inside(x, y) { // on the outline itself
				r.include(sample(min(max(x, 0), math.Nextafter(float64(f.size.X), 0)), min(max(y, 0), math.Nextafter(float64(f.size.Y), 0))))
			}
		}
	}
	if estimated {
		tent, radius := *f, min(j.Kernel.Support, 1)
		if j.Kernel.covers {
			radius = 0.5
		}
		tent.kernel, f = Symmetric(radius, func(d float64) float64 { return radius - d }), &tent
		r.include(sample(x, y))
		for c := range r.Low {
			r.Low[c], r.High[c] = r.Low[c]-estimateError, r.High[c]+estimateError
		}
	}
	return r
}

// nudges returns moves that take a position to each side of any jump near it. A
// window has one at each end, and half way between those two is a multiple of ½.
func nudges(at float64) []float64 {
	all := []float64{-jumpMargin, 0, jumpMargin}
	if between := math.Round(2*at)/2 - at; between != 0 && math.Abs(between) < jumpMargin {
		all = append(all, between)
	}
	return all
}

// taps returns how many a window has along an axis, or a little more.
func (j *Job) taps(stretch float64) float64 {
	if j.Kernel.covers {
		return stretch + 2
	}
	return 2*j.Kernel.Support*stretch + 1
}

// Needs returns the bounds of the pixels of sr that have any weight in tile.
func (j *Job) Needs(tile, sr image.Rectangle) (needs image.Rectangle) {
	j = j.settled()
	f := j.filter(sr.Size(), Pixel{})
	across, down := f.resizeWindows(cells{j.Dst, single}, cells{sr, single})
	add := func(xs, ys window) {
		var r image.Rectangle
		r.Min.X, r.Max.X = xs.span()
		r.Min.Y, r.Max.Y = ys.span()
		needs = needs.Union(r.Add(sr.Min))
	}
	for i := range tile.Dx() * tile.Dy() {
		p := pointAt(tile, i)
		if j.Map == nil {
			add(across(p.X), down(p.Y))
			continue
		}
		at, shape := j.Map.centre(p), j.footprint(f, p)
		for _, probe := range shape.Probes {
			add(f.windows(shape, probe, at[0]-float64(sr.Min.X), at[1]-float64(sr.Min.Y)))
		}
	}
	return needs
}

// anything is the Range of a pixel of which the library promises nothing.
var anything = Range{Low: Pixel{-4, -4, -4, -4}, High: Pixel{4, 4, 4, 4}}

// judged returns a stored pixel in the form in which it is compared.
func (f Format) judged(p Pixel) Pixel {
	if f.Layout == Straight {
		return Straight.toRGBA(p)
	}
	return p
}

// Check reports the first sample of got that is too far from the result.
func (r *Result) Check(got *Image) error {
	for i, want := range r.Pix {
		p := pointAt(r.Rect, i)
		for c, v := range got.judged(got.At(p)) {
			if !(v >= want.Low[c]-r.Tolerance && v <= want.High[c]+r.Tolerance) {
				scale := max(got.Max, 1)
				return fmt.Errorf("pixel %v, channel %d: got %.8g, want %.8g to %.8g, give or take %.2g",
					p, c, v*scale, want.Low[c]*scale, want.High[c]*scale, r.Tolerance*scale)
			}
		}
	}
	return nil
}

package main

import (
	"fmt"
	"image"
	"math"
	"slices"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/internal/container"
)

// A warping is the operation of every command that warps. It is given the size of the source.
type warping func(src image.Point) (warp, error)

// A warp is the geometry for one picture.
type warp struct {
	size image.Point // of the result
	m    resample.Map

	// axes says how the source is scaled and turned, which its resolution
	// follows. If affine is set, that is all that happens to it.
	axes   f64.Aff3
	affine bool
}

func (f warping) size(src image.Point) (image.Point, error) {
	w, err := f(src)
	return w.size, err
}

func (f warping) resolution(src picture.Picture, warn picture.Warn) container.Resolution {
	w, _ := f(src.Size) // size has reported the error
	r, a, b, d, e := src.Resolution, math.Abs(w.axes[0]), math.Abs(w.axes[1]), math.Abs(w.axes[3]), math.Abs(w.axes[4])
	if b+d > a+e {
		r, a, b, d, e = r.Transposed(), b, a, e, d
	}
	// Stretching to undo a perspective does not make square pixels oblong.
	if b == 0 && d == 0 && (w.affine || !r.Square()) {
		return r.Scaled(a, e)
	}
	if !r.Square() {
		warn(fmt.Sprintf("its pixels are not square (%s), so turning them also slants the picture; resize it to square pixels first", src.Resolution))
	}
	scale := math.Sqrt(math.Abs(w.axes[0]*w.axes[4] - w.axes[1]*w.axes[3]))
	return r.Scaled(scale, scale)
}

func (f warping) apply(src picture.Picture, size image.Point, o resample.Options, format container.Format) (image.Image, error) {
	w, err := f(src.Size)
	if err != nil {
		return nil, err
	}
	// By planes, chroma would fade at the sides of an aligned warp, and drift where an odd side is tiled.
	tiles := o.Edge == resample.EdgeReflect || o.Edge == resample.EdgeWrap
	planes, byPlanes := src.Image.(*image.YCbCr)
	byPlanes = byPlanes && format == container.JPEG && !o.LinearLight && !w.aligned() && !tiles
	if byPlanes && planes.SubsampleRatio == image.YCbCrSubsampleRatio420 { // so that chroma keeps its scale
		dst := image.NewYCbCr(image.Rectangle{Max: size}, planes.SubsampleRatio)
		return dst, resample.Warp(dst, planes, w.m, &o)
	}
	if src.Image, err = picture.SmoothChroma(src.Image); err != nil {
		return nil, err
	}
	canvas := picture.Canvas{Size: size, Picks: picksPixels(&o, w.aligned())}
	repeats := tiles || o.Edge == resample.EdgeClamp
	if !canvas.Picks || !w.affine || !repeats && !w.covers(src.Size) {
		canvas.Backdrop = o.Background
	}
	plan, err := resample.PlanWarp(image.Rectangle{Max: size}, src.Image.Bounds(), w.m, &o)
	if err != nil {
		return nil, err
	}
	return src.Render(plan, canvas)
}

// aligned reports whether w only flips, turns by quarters and shifts by whole pixels.
func (w warp) aligned() bool {
	m := w.axes
	whole := !slices.ContainsFunc(m[:], func(v float64) bool { return v != math.Trunc(v) })
	return w.affine && whole && math.Abs(m[0])+math.Abs(m[1]) == 1 && math.Abs(m[3])+math.Abs(m[4]) == 1
}

// covers reports whether an affine w puts a source of size src under the centre of every pixel.
func (w warp) covers(src image.Point) bool {
	m, right, bottom := w.axes, float64(w.size.X)-0.5, float64(w.size.Y)-0.5
	det := m[0]*m[4] - m[1]*m[3]
	for _, p := range []f64.Vec2{{0.5, 0.5}, {right, 0.5}, {0.5, bottom}, {right, bottom}} {
		x, y := p[0]-m[2], p[1]-m[5]
		x, y = (m[4]*x-m[1]*y)/det, (m[0]*y-m[3]*x)/det
		const margin = 1.0 / 1024 // more than the library's rounding
		if !(min(x, y, float64(src.X)-x, float64(src.Y)-y) > margin) {
			return false
		}
	}
	return true
}

// checkMap returns the library's objection to m, so that a map that could suit
// no picture is refused before any is read.
func checkMap(m resample.Map) error {
	r := image.Rect(0, 0, 101, 97) // unlikely to have its centre on a horizon, which is refused too
	_, err := resample.PlanWarp(r, r, m, nil)
	return err
}

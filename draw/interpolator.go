package draw

import (
	"image"
	"math"
	"reflect"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/row"
)

var (
	// NearestNeighbor copies the source pixel under each pixel's centre. It is
	// the fastest, and looks blocky.
	NearestNeighbor Interpolator = nearest

	// ApproxBiLinear blends the four source pixels around each pixel's centre.
	// It is BiLinear when enlarging; when shrinking it is faster, and aliases.
	ApproxBiLinear Interpolator = approximate

	// BiLinear is the tent kernel.
	BiLinear *Kernel

	// CatmullRom is the bicubic kernel. It is the sharpest of the four.
	CatmullRom *Kernel
)

// The vector code knows these two by their functions, which the documentation need not name.
func init() {
	BiLinear = &Kernel{1, row.Tent}
	CatmullRom = &Kernel{2, row.CatmullRom}
}

// A sampler says which source pixels make a result. The first two are Interpolators.
type sampler uint8

const (
	nearest sampler = iota
	approximate
	weighted // by a Kernel
)

// A method is an interpolator, as it was when a call began.
type method struct {
	sampler sampler
	support float64
	custom  func(t float64) float64 // nil for the kernels that vector code knows
}

func (s sampler) method() method { return method{sampler: s, support: 1} }

func (s sampler) Scale(dst Image, dr image.Rectangle, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if dr.Size() == sr.Size() && (opts == nil || opts.DstMask == nil) {
		copyPixels(dst, dr.Min, src, &sr, op, opts)
		return
	}
	s.method().scale(dst, &dr, src, &sr, op, opts, nil)
}

func (s sampler) Transform(dst Image, s2d f64.Aff3, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if by, ok := wholeShift(&s2d); ok && usable(&sr) {
		copyPixels(dst, sr.Min.Add(by), src, &sr, op, opts)
		return
	}
	s.method().transform(dst, &s2d, src, &sr, op, opts)
}

// A Kernel is an Interpolator that weighs source pixels by their distance. It
// is widened when shrinking, so it does not alias.
type Kernel struct {
	// Support is the distance from which the weight is zero.
	Support float64
	// At gives the weight at a distance t in [0, Support).
	At func(t float64) float64
}

// method returns q as it is now: callers may change the fields of BiLinear and
// CatmullRom, or copy them. It reports false if q is no kernel.
func (q *Kernel) method() (method, bool) {
	switch {
	case q == nil || q.At == nil || !(q.Support >= 0):
		return method{}, false
	case q.Support == 1 && sameFunc(q.At, row.Tent), q.Support == 2 && sameFunc(q.At, row.CatmullRom):
		return method{weighted, q.Support, nil}, true
	}
	return method{weighted, q.Support, q.At}, true
}

// sameFunc compares code, which settles it if g is not a closure.
func sameFunc(f, g func(float64) float64) bool {
	return reflect.ValueOf(f).Pointer() == reflect.ValueOf(g).Pointer()
}

// axis returns m's kernel for a source that is shrink times as dense as the destination, and
// has so many pixels. It reports false if the kernel reaches too far.
func (m method) axis(shrink float64, pixels int) (a row.Axis, ok bool) {
	stretch := max(1, shrink)
	a.At, a.Support, a.HalfWidth, a.ArgScale = m.custom, m.support, m.support*stretch, 1/stretch
	width := 2 * a.HalfWidth
	if a.HalfWidth*a.ArgScale < a.Support { // by rounding, a tap at the very end has a weight
		width *= 1 + 0x1p-40
	}
	a.Taps = int(min(max(math.Ceil(width), 1), float64(pixels)))
	return a, a.HalfWidth < maxReach && a.Taps <= maxWeights/row.Octet
}

// Scale implements [Scaler].
func (q *Kernel) Scale(dst Image, dr image.Rectangle, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if m, ok := q.method(); ok {
		m.scale(dst, &dr, src, &sr, op, opts, nil)
	}
}

// Transform implements [Transformer].
func (q *Kernel) Transform(dst Image, s2d f64.Aff3, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if m, ok := q.method(); ok {
		m.transform(dst, &s2d, src, &sr, op, opts)
	}
}

// NewScaler returns a Scaler that keeps its tables for scaling sw×sh pixels to
// dw×dh. Given other sizes, it calls q.Scale.
func (q *Kernel) NewScaler(dw, dh, sw, sh int) Scaler {
	s := &scaler{kernel: q, dstSize: image.Pt(dw, dh), srcSize: image.Pt(sw, sh)}
	m, ok := q.method()
	dr, sr := image.Rectangle{Max: s.dstSize}, image.Rectangle{Max: s.srcSize}
	if !ok || !usable(&dr) || !usable(&sr) || !s.tables.plan(rowOps(), m, s.dstSize, s.srcSize, dr) {
		return q
	}
	s.method = m
	return s
}

type scaler struct {
	kernel           *Kernel
	dstSize, srcSize image.Point
	method           method
	tables           tables
}

func (s *scaler) Scale(dst Image, dr image.Rectangle, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if dr.Size() != s.dstSize || sr.Size() != s.srcSize {
		s.kernel.Scale(dst, dr, src, sr, op, opts)
		return
	}
	s.method.scale(dst, &dr, src, &sr, op, opts, &s.tables)
}

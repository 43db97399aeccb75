package draw

import (
	"image"
	"reflect"
	"sync/atomic"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

var (
	// NearestNeighbor copies the source pixel under each pixel's centre. It is
	// the fastest, and looks blocky.
	NearestNeighbor Interpolator = pointSampler{kernels.Nearest}

	// ApproxBiLinear blends the four source pixels around each pixel's centre.
	// It is BiLinear when enlarging; when shrinking it is faster, and aliases.
	ApproxBiLinear Interpolator = pointSampler{kernels.Bilinear}

	// BiLinear is the tent kernel.
	BiLinear = &Kernel{1, tent}

	// CatmullRom is the bicubic kernel. It is the sharpest of the four.
	CatmullRom = &Kernel{2, catmullRom}
)

func tent(t float64) float64       { return kernels.Bilinear.At(t) }
func catmullRom(t float64) float64 { return kernels.Bicubic.At(t) }

// A method is an interpolator in the terms of package resample.
type method struct {
	kernel kernels.Kernel
	widens bool
}

func (m method) nearest() bool { return m.kernel == kernels.Nearest }

// A pointSampler is an Interpolator whose kernel keeps its width.
type pointSampler struct{ kernel kernels.Kernel }

func (p pointSampler) Scale(dst Image, dr image.Rectangle, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if dr.Size() == sr.Size() && (opts == nil || opts.DstMask == nil) {
		Copy(dst, dr.Min, src, sr, op, opts)
		return
	}
	method{kernel: p.kernel}.scale(dst, dr, src, sr, op, opts, nil)
}

func (p pointSampler) Transform(dst Image, s2d f64.Aff3, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if by, ok := wholeShift(s2d); ok && usable(sr) {
		Copy(dst, sr.Min.Add(by), src, sr, op, opts)
		return
	}
	c := takeCall(method{kernel: p.kernel}, dst, src, sr, op, opts)
	defer c.release()
	c.transform(s2d)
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
	case q.Support == 0: // no pixel has a weight
		return method{kernel: kernels.Nearest}, true
	case q.Support == 1 && sameFunc(q.At, tent):
		return method{kernels.Bilinear, true}, true
	case q.Support == 2 && sameFunc(q.At, catmullRom):
		return method{kernels.Bicubic, true}, true
	}
	return method{kernels.New(q.Support, q.At), true}, true
}

// sameFunc compares code, which settles it if g is not a closure.
func sameFunc(f, g func(float64) float64) bool {
	return reflect.ValueOf(f).Pointer() == reflect.ValueOf(g).Pointer()
}

// Scale implements [Scaler].
func (q *Kernel) Scale(dst Image, dr image.Rectangle, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if m, ok := q.method(); ok {
		m.scale(dst, dr, src, sr, op, opts, nil)
	}
}

// Transform implements [Transformer].
func (q *Kernel) Transform(dst Image, s2d f64.Aff3, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if m, ok := q.method(); ok {
		c := takeCall(m, dst, src, sr, op, opts)
		defer c.release()
		c.transform(s2d)
	}
}

// NewScaler returns a Scaler that keeps its tables for scaling sw×sh pixels to
// dw×dh. Given other sizes, it calls q.Scale.
func (q *Kernel) NewScaler(dw, dh, sw, sh int) Scaler {
	s := &scaler{kernel: q, dstSize: image.Pt(dw, dh), srcSize: image.Pt(sw, sh)}
	s.method, s.valid = q.method()
	return s
}

type scaler struct {
	kernel           *Kernel
	dstSize, srcSize image.Point
	method           method
	valid            bool

	// A plan is for one pair of rectangles and one op: those first asked for.
	// Calls elsewhere share the recent tables of package resample.
	over, replace atomic.Pointer[placedPlan]
}

type placedPlan struct {
	dr, sr image.Rectangle
	plan   *resample.Plan
}

func (s *scaler) Scale(dst Image, dr image.Rectangle, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if !s.valid || dr.Size() != s.dstSize || sr.Size() != s.srcSize {
		s.kernel.Scale(dst, dr, src, sr, op, opts)
		return
	}
	s.method.scale(dst, dr, src, sr, op, opts, s)
}

// plan returns the plan that s keeps for these arguments, or nil.
func (s *scaler) plan(dr, sr image.Rectangle, o *resample.Options) *resample.Plan {
	if s == nil {
		return nil
	}
	slot := &s.replace
	if o.Over {
		slot = &s.over
	}
	kept := slot.Load()
	if kept == nil {
		plan, err := resample.PlanResize(dr, sr, o)
		if err != nil {
			return nil
		}
		kept = &placedPlan{dr, sr, plan}
		slot.Store(kept)
	}
	if kept.dr != dr || kept.sr != sr {
		return nil
	}
	return kept.plan
}

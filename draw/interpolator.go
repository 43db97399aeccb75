package draw

import (
	"image"
	"reflect"
	"sync"
	"sync/atomic"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

var (
	// NearestNeighbor copies the source pixel under each pixel's centre. It is
	// the fastest, and looks blocky.
	NearestNeighbor Interpolator = pointSampler{nearest}

	// ApproxBiLinear blends the four source pixels around each pixel's centre.
	// It is BiLinear when enlarging; when shrinking it is faster, and aliases.
	ApproxBiLinear Interpolator = pointSampler{approximate}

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
	custom func(t float64) float64 // what kernel calls, unless it is built in
}

var (
	nearest     = &method{kernel: kernels.Nearest}
	approximate = &method{kernel: kernels.Bilinear}
	bilinear    = &method{kernel: kernels.Bilinear, widens: true}
	bicubic     = &method{kernel: kernels.Bicubic, widens: true}
)

func (m *method) nearest() bool { return m == nearest }

// A pointSampler is an Interpolator whose kernel keeps its width.
type pointSampler struct{ method *method }

func (p pointSampler) Scale(dst Image, dr image.Rectangle, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if dr.Size() == sr.Size() && (opts == nil || opts.DstMask == nil) {
		copyPixels(dst, dr.Min, src, &sr, op, opts)
		return
	}
	p.method.scale(dst, &dr, src, &sr, op, opts, nil)
}

func (p pointSampler) Transform(dst Image, s2d f64.Aff3, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if by, ok := wholeShift(&s2d); ok && usable(&sr) {
		copyPixels(dst, sr.Min.Add(by), src, &sr, op, opts)
		return
	}
	c := takeCall(p.method, dst, src, &sr, op, opts)
	defer c.release()
	c.transform(&s2d)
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
// CatmullRom, or copy them. It returns nil if q is no kernel.
func (q *Kernel) method() *method {
	switch {
	case q == nil || q.At == nil || !(q.Support >= 0):
		return nil
	case q.Support == 0: // no pixel has a weight
		return nearest
	case q.Support == 1 && sameFunc(q.At, tent):
		return bilinear
	case q.Support == 2 && sameFunc(q.At, catmullRom):
		return bicubic
	}
	return &method{kernels.New(q.Support, q.At), true, q.At}
}

// sameFunc compares code, which settles it if g is not a closure.
func sameFunc(f, g func(float64) float64) bool {
	return reflect.ValueOf(f).Pointer() == reflect.ValueOf(g).Pointer()
}

// Scale implements [Scaler].
func (q *Kernel) Scale(dst Image, dr image.Rectangle, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if m := q.method(); m != nil {
		m.scale(dst, &dr, src, &sr, op, opts, nil)
	}
}

// Transform implements [Transformer].
func (q *Kernel) Transform(dst Image, s2d f64.Aff3, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if m := q.method(); m != nil {
		c := takeCall(m, dst, src, &sr, op, opts)
		defer c.release()
		c.transform(&s2d)
	}
}

// NewScaler returns a Scaler that keeps its tables for scaling sw×sh pixels to
// dw×dh. Given other sizes, it calls q.Scale.
func (q *Kernel) NewScaler(dw, dh, sw, sh int) Scaler {
	s := &scaler{kernel: q, method: q.method(), dstSize: image.Pt(dw, dh), srcSize: image.Pt(sw, sh)}
	s.theirs = sync.OnceValue(func() Scaler { return s.method.theirKernel().NewScaler(dw, dh, sw, sh) })
	return s
}

type scaler struct {
	kernel           *Kernel
	dstSize, srcSize image.Point
	method           *method

	// A plan is for one pair of rectangles and one op: those first asked for.
	// Calls elsewhere share the recent tables of package resample.
	over, replace atomic.Pointer[placedPlan]

	theirs func() Scaler // for calls that are handed over
}

type placedPlan struct {
	dr, sr image.Rectangle
	plan   *resample.Plan
}

func (s *scaler) Scale(dst Image, dr image.Rectangle, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	if s.method == nil || dr.Size() != s.dstSize || sr.Size() != s.srcSize {
		s.kernel.Scale(dst, dr, src, sr, op, opts)
		return
	}
	s.method.scale(dst, &dr, src, &sr, op, opts, s)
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

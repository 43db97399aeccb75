package impl

import (
	"context"
	"image"
	"image/draw"
	"slices"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/picture"
)

// The back ends, each running a warm plan.
var (
	Best    = Backend(resample.Backends()[0])
	AVX512  = Backend("avx512")
	AVX2    = Backend("avx2")
	Generic = Backend("generic")
)

// Other ways to call the best back end.
var (
	// OneShot repeats Resize or Warp, and so may find its plan cached.
	OneShot = ours("oneshot", oneShot, nil)
	// Everyday is the same under the name that the page of common calls gives it.
	Everyday = ours("resample", oneShot, nil)
	// Cold makes a new plan for each call.
	Cold = ours("cold", coldPlan, nil)

	TwoWorkers = func() Impl {
		i := ours("workers2", warmPlan, func(o *resample.Options) { o.Workers = 2 })
		i.Parallel = true
		return i
	}()

	LinearLight = func() Impl {
		i := ours("linear", warmPlan, func(o *resample.Options) { o.LinearLight = true })
		i.adjust = func(_ job.Job, m *picture.Model) { m.Linear = true }
		return i
	}()
)

// Backend returns the named back end, which does no job if it cannot run here.
func Backend(name string) Impl {
	if !slices.Contains(resample.Backends(), name) {
		return Impl{Name: name}
	}
	return ours(name, warmPlan, func(o *resample.Options) { o.Backend = name })
}

// Yardstick returns the named back end doing another job, the one that of gives,
// on images of its own. A limit on a job's time is a multiple of that one's.
func Yardstick(backend string, of func(job.Job) job.Job) Impl {
	i := Backend(backend)
	if inner := i.Prepare; inner != nil {
		i.Prepare = func(j job.Job, _ draw.Image, _ image.Image) (Call, error) {
			j = of(j)
			return inner(j, j.NewDst(), j.NewSrc())
		}
	}
	i.Name, i.Blank = "yardstick-"+backend, true
	return i
}

// A request is a job in resample's terms.
type request struct {
	dst, src image.Image
	warp     *resample.Map // nil for a resize
	options  *resample.Options
}

func ours(name string, style func(request) (Call, error), change func(*resample.Options)) Impl {
	return Impl{Name: name, Prepare: func(j job.Job, dst draw.Image, src image.Image) (Call, error) {
		o := &resample.Options{Kernel: j.Method.Kernel, PointSample: j.Method.Point, Over: j.Variant == job.Over, Backend: resample.Backends()[0]}
		if change != nil {
			change(o)
		}
		if j.To != job.YCbCr {
			return style(request{dst, src, mapOf(j), o})
		}
		planes := image.NewYCbCr(j.DstRect(), image.YCbCrSubsampleRatio420) // which is no draw.Image
		call, err := style(request{planes, src, mapOf(j), o})
		call.Output = func() image.Image { return planes }
		return call, err
	}}
}

func mapOf(j job.Job) *resample.Map {
	switch {
	case !j.Warps():
		return nil
	case j.Map.Affine():
		return new(resample.Affine(j.ForwardAffine()))
	case j.Map.Lens != 0:
		return new(resample.Undistort(j.Camera()))
	case j.Map.Twist != 0:
		const cols, rows = 17, 10
		points, at := make([]f64.Vec2, cols*rows), j.Position()
		for i := range points {
			points[i][0], points[i][1] = at(float64(i%cols*j.Size.Dst.X)/(cols-1), float64(i/cols*j.Size.Dst.Y)/(rows-1))
		}
		return new(resample.Mesh(j.DstRect(), cols, rows, points))
	case j.Map.Tabulated():
		xs, ys := j.Tables(0)
		return new(resample.Remap(j.DstRect(), xs, ys))
	}
	return new(resample.Perspective(j.Forward()))
}

func (r request) plan() (*resample.Plan, error) {
	if r.warp != nil {
		return resample.PlanWarp(r.dst.Bounds(), r.src.Bounds(), *r.warp, r.options)
	}
	return resample.PlanResize(r.dst.Bounds(), r.src.Bounds(), r.options)
}

func warmPlan(r request) (Call, error) {
	plan, err := r.plan()
	return Call{Run: func() error { return plan.Run(context.Background(), r.dst, r.src) }}, err
}

func coldPlan(r request) (Call, error) {
	return Call{Run: func() error {
		plan, err := r.plan()
		if err != nil {
			return err
		}
		return plan.Run(context.Background(), r.dst, r.src)
	}}, nil
}

func oneShot(r request) (Call, error) {
	return Call{Run: func() error {
		if r.warp != nil {
			return resample.Warp(r.dst, r.src, *r.warp, r.options)
		}
		return resample.Resize(r.dst, r.src, r.options)
	}}, nil
}

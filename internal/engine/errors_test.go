package engine_test

import (
	"context"
	"errors"
	"image"
	"image/color"
	"math"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

func wantError(t tester, what string, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("%s: got error %v, want %v", what, got, want)
	}
}

// refuses checks that call fails with want, and leaves dst as it was.
func refuses(t tester, what string, want error, dst image.Image, call func() error) {
	t.Helper()
	before := memoryOf(dst)
	wantError(t, what, call(), want)
	same(t, what+": the destination", memoryOf(dst), before)
}

var (
	someRect = box(1, 1, 9, 7)
	someMap  = resample.Affine(resample.Rotation(10, 4, 4))
)

type writer func(dst, src image.Image, o *resample.Options) error

func planned(plan func(o *resample.Options) (*resample.Plan, error)) writer {
	return func(dst, src image.Image, o *resample.Options) error {
		p, err := plan(o)
		if err != nil {
			return err
		}
		return p.Run(context.Background(), dst, src)
	}
}

// writers are the calls that fill a destination; the plans are for someRect.
var writers = map[string]writer{
	"Resize": resample.Resize,
	"Warp":   func(dst, src image.Image, o *resample.Options) error { return resample.Warp(dst, src, someMap, o) },
	"PlanResize": planned(func(o *resample.Options) (*resample.Plan, error) {
		return resample.PlanResize(someRect, someRect, o)
	}),
	"PlanWarp": planned(func(o *resample.Options) (*resample.Plan, error) {
		return resample.PlanWarp(someRect, someRect, someMap, o)
	}),
}

// allocators are the calls that return a new image.
var allocators = map[string]func(src image.Image, o *resample.Options) (image.Image, error){
	"Fit":    func(src image.Image, o *resample.Options) (image.Image, error) { return resample.Fit(src, 5, 5, o) },
	"Fill":   func(src image.Image, o *resample.Options) (image.Image, error) { return resample.Fill(src, 5, 5, o) },
	"Rotate": func(src image.Image, o *resample.Options) (image.Image, error) { return resample.Rotate(src, 10, o) },
}

// refusedByAll checks that no call accepts this source with these options.
func refusedByAll(t *testing.T, what string, want error, src image.Image, o *resample.Options) {
	t.Helper()
	for name, write := range writers {
		dst := rgba.noisy(someRect)
		refuses(t, name+" with "+what, want, dst, func() error { return write(dst, src, o) })
	}
	for name, allocate := range allocators {
		img, err := allocate(src, o)
		if wantError(t, name+" with "+what, err, want); img != nil {
			t.Errorf("%s with %s returned an image as well as an error", name, what)
		}
	}
}

func TestNilImages(t *testing.T) {
	for _, img := range []image.Image{nil, (*image.RGBA)(nil), (*image.YCbCr)(nil), (*image.Uniform)(nil), (*resample.Buffer[float32])(nil), (*foreignImage)(nil)} {
		refusedByAll(t, "a nil source", resample.ErrNilImage, img, nil)
		for name, write := range writers {
			wantError(t, name+" with a nil destination", write(img, rgba.noisy(someRect), nil), resample.ErrNilImage)
		}
	}
}

func spoiled[T image.Image](f *format, spoil func(m T)) image.Image {
	m := f.noisy(someRect).(T)
	spoil(m)
	return m
}

func TestMalformedImages(t *testing.T) {
	for what, img := range map[string]image.Image{
		"Pix one byte short":       spoiled(rgba, func(m *image.RGBA) { m.Pix = m.Pix[:len(m.Pix)-1] }),
		"no Pix":                   spoiled(gray16, func(m *image.Gray16) { m.Pix = nil }),
		"a stride below the width": spoiled(nrgba, func(m *image.NRGBA) { m.Stride-- }),
		"a zero stride":            spoiled(gray, func(m *image.Gray) { m.Stride = 0 }),
		"a negative stride":        spoiled(alpha, func(m *image.Alpha) { m.Stride = -m.Stride }),
		"a stride that overflows":  spoiled(cmyk, func(m *image.CMYK) { m.Stride = math.MaxInt/3 + 1 }),
		"an empty palette":         spoiled(paletted, func(m *image.Paletted) { m.Palette = nil }),
		"nil in the palette":       spoiled(paletted, func(m *image.Paletted) { m.Palette = color.Palette{color.Black, nil} }),
		"Y one byte short":         spoiled(yCbCr420, func(m *image.YCbCr) { m.Y = m.Y[1:] }),
		"Cb one row short":         spoiled(yCbCr420, func(m *image.YCbCr) { m.Cb = m.Cb[m.CStride:] }),
		"Cr one row short":         spoiled(yCbCr420, func(m *image.YCbCr) { m.Cr = m.Cr[m.CStride:] }),
		"a short chroma stride":    spoiled(yCbCr420, func(m *image.YCbCr) { m.CStride-- }),
		"an unknown subsampling":   spoiled(yCbCr420, func(m *image.YCbCr) { m.SubsampleRatio = 6 }),
		"a short alpha plane":      spoiled(nYCbCrAs[0], func(m *image.NYCbCrA) { m.A = m.A[1:] }),
		"no channels":              spoiled(bytesOf[1], func(m *resample.Buffer[uint8]) { m.Channels = 0 }),
		"five channels":            spoiled(wordsOf[4], func(m *resample.Buffer[uint16]) { m.Channels = 5 }),
		"a stride in bytes":        spoiled(floatsOf[3], func(m *resample.Buffer[float32]) { m.Stride *= 4 }),
	} {
		refusedByAll(t, what, resample.ErrLayout, img, nil)
		for name, write := range writers {
			refuses(t, name+" onto "+what, resample.ErrLayout, img, func() error { return write(img, yCbCr420.noisy(someRect), nil) })
		}
	}
}

func TestBadOptions(t *testing.T) {
	constant := func(v float64) func(float64) float64 { return func(float64) float64 { return v } }
	for what, c := range map[string]struct {
		o    resample.Options
		want error
	}{
		"an unknown back end": {resample.Options{Backend: "mmx"}, resample.ErrBackend},
		"an unknown edge":     {resample.Options{Edge: resample.EdgeKeep + 1}, resample.ErrOption},
		"a negative edge":     {resample.Options{Edge: -1}, resample.ErrOption},
		"no lookup steps":     {resample.Options{Kernel: kernels.BilinearLookup(0)}, resample.ErrOption},
		"too many steps":      {resample.Options{Kernel: kernels.BilinearLookup(16385)}, resample.ErrOption},
		"no kernel function":  {resample.Options{Kernel: kernels.New(2, nil)}, resample.ErrOption},
		"no support":          {resample.Options{Kernel: kernels.New(0, dome)}, resample.ErrOption},
		"a NaN support":       {resample.Options{Kernel: kernels.New(math.NaN(), dome)}, resample.ErrOption},
		"too wide a support":  {resample.Options{Kernel: kernels.New(64.5, dome)}, resample.ErrTooLarge},
		"NaN weights":         {resample.Options{Kernel: kernels.New(2, constant(math.NaN()))}, resample.ErrOption},
		"infinite weights":    {resample.Options{Kernel: kernels.New(2, constant(math.Inf(1)))}, resample.ErrOption},
	} {
		refusedByAll(t, what, c.want, rgba.noisy(someRect), &c.o)
	}
}

func TestWeightsWhoseSumOverflows(t *testing.T) {
	o := &resample.Options{Kernel: kernels.New(2, func(float64) float64 { return math.MaxFloat64 })}
	dst := rgba.noisy(someRect)
	refuses(t, "Resize", resample.ErrOption, dst, func() error { return resample.Resize(dst, gray.noisy(someRect), o) })
}

func TestZeroValuesAreRefused(t *testing.T) {
	dst := gray.noisy(someRect)
	for _, p := range []*resample.Plan{nil, {}} {
		refuses(t, "Run", resample.ErrOption, dst, func() error { return p.Run(t.Context(), dst, gray.noisy(someRect)) })
	}
	for _, s := range []*resample.Sampler[uint8]{nil, {}} {
		wantError(t, "Sample", s.Sample(nil, nil, nil), resample.ErrOption)
	}
	for _, channels := range []int{0, 5} {
		if panicOf(func() { resample.NewBuffer[uint8](someRect, channels) }) == nil {
			t.Errorf("NewBuffer made %d channels", channels)
		}
	}
}

func TestBadMaps(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	xs, ys := tabulate(someRect, unmoved)
	square := []f64.Vec2{{0, 0}, {9, 0}, {0, 9}, {9, 9}}
	for what, m := range map[string]resample.Map{
		"the zero Map":           {},
		"a singular matrix":      resample.Affine(f64.Aff3{0, 0, 32, 0, 1, -32}),
		"parallel rows":          resample.Affine(f64.Aff3{1, 2, 0, 2, 4, 0}),
		"NaN in a matrix":        resample.Affine(f64.Aff3{1, 0, nan, 0, 1, 0}),
		"an infinite scale":      resample.Affine(resample.Scaling(inf, 1)),
		"a NaN angle":            resample.Affine(resample.Rotation(nan, 0, 0)),
		"a zero perspective":     resample.Perspective(f64.Mat3{}),
		"a singular perspective": resample.Perspective(f64.Mat3{1, 2, 3, 4, 5, 6, 7, 8, 9}),
		"an infinite depth":      resample.Perspective(f64.Mat3{0: 1, 4: 1, 8: inf}),
		"a quad that is a point": resample.Rectify([4]f64.Vec2{}, someRect),
		"three corners in line":  resample.Rectify([4]f64.Vec2{{0, 0}, {4, 0}, {8, 0}, {0, 8}}, someRect),
		"a crossed quad":         resample.Rectify([4]f64.Vec2(square), someRect),
		"a concave quad":         resample.Rectify([4]f64.Vec2{{0, 0}, {8, 0}, {2, 2}, {0, 8}}, someRect),
		"NaN in a quad":          resample.Rectify([4]f64.Vec2{{0, 0}, {8, 0}, {8, nan}, {0, 8}}, someRect),
		"a short table":          resample.Remap(someRect, xs[1:], ys[1:]),
		"a long table":           resample.Remap(someRect, append(xs, 0), append(ys, 0)),
		"unequal tables":         resample.Remap(someRect, xs, ys[1:]),
		"a table for elsewhere":  resample.Remap(someRect.Add(image.Pt(1, 0)), xs, ys),
		"a nil function":         resample.MapFunc(nil),
		"no focal length":        resample.Undistort(resample.Camera{Cx: 4, Cy: 4}),
		"NaN in a camera":        resample.Undistort(resample.Camera{Fx: 9, Fy: 9, K2: nan}),
		"a mesh of one column":   resample.Mesh(someRect, 1, 4, square),
		"a mesh short of points": resample.Mesh(someRect, 3, 2, square),
		"a mesh for elsewhere":   resample.Mesh(someRect.Inset(1), 2, 2, square),
		"a mesh that overflows":  resample.Mesh(someRect, math.MaxInt/2+2, 4, square),
	} {
		dst := rgba.noisy(someRect)
		refuses(t, "Warp with "+what, resample.ErrMap, dst, func() error { return resample.Warp(dst, gray.noisy(someRect), m, nil) })
		_, err := resample.PlanWarp(someRect, someRect, m, nil)
		wantError(t, "PlanWarp with "+what, err, resample.ErrMap)
	}
	for _, degrees := range []float64{nan, inf} {
		_, err := resample.Rotate(gray.noisy(someRect), degrees, nil)
		wantError(t, "Rotate by no number", err, resample.ErrMap)
	}
}

func TestEmptyImages(t *testing.T) {
	for _, r := range []image.Rectangle{{}, box(3, 3, 0, 5), box(3, 3, 5, 0), {Min: image.Pt(5, 5)}} {
		empty := &image.RGBA{Rect: r}
		for _, name := range []string{"Resize", "Warp"} {
			dst := rgba.noisy(someRect)
			refuses(t, name+" of nothing", resample.ErrEmpty, dst, func() error { return writers[name](dst, empty, nil) })
		}
		for name, allocate := range allocators {
			_, err := allocate(empty, nil)
			wantError(t, name+" of nothing", err, resample.ErrEmpty)
		}
		for _, write := range writers {
			must(t, write(empty, rgba.noisy(someRect), nil))
		}
		for _, m := range []*mapping{nil, affine(identity)} {
			_, err := job{dr: someRect, sr: r, warp: m}.newPlan()
			wantError(t, "a plan for no source", err, resample.ErrEmpty)

			j, dst := job{dr: r, sr: someRect, warp: m}, rgba.noisy(someRect)
			j.run(t, j.plan(t), dst, gray.noisy(someRect))
			samePixels(t, "a plan for no destination", dst, rgba.noisy(someRect))
		}
	}
}

func TestNoSizeAskedFor(t *testing.T) {
	src := gray.noisy(someRect)
	for _, s := range []image.Point{{0, 0}, {-1, 5}, {5, -1}} {
		_, err := resample.Fit(src, s.X, s.Y, nil)
		wantError(t, "Fit to "+s.String(), err, resample.ErrEmpty)
	}
	for _, s := range []image.Point{{0, 5}, {5, 0}, {-5, -5}} {
		_, err := resample.Fill(src, s.X, s.Y, nil)
		wantError(t, "Fill of "+s.String(), err, resample.ErrEmpty)
	}
}

func TestReadOnlyDestinations(t *testing.T) {
	planes, pixels := yCbCr420.noisy(someRect), rgba.noisy(someRect)
	for name, write := range writers {
		wantError(t, name+" onto an image with no Set", write(struct{ image.Image }{pixels}, planes, nil), resample.ErrReadOnly)
		dst := nYCbCrAs[0].noisy(someRect)
		refuses(t, name+" onto NYCbCrA", resample.ErrReadOnly, dst, func() error { return write(dst, planes, nil) })
	}
}

func TestLimits(t *testing.T) {
	const side, reach = 1 << 22, 1 << 30
	for _, m := range []*mapping{nil, affine(identity), function("the identity", unmoved)} {
		for _, r := range []image.Rectangle{
			size(side+1, 1), size(1, side+1), box(reach, 0, 1, 1), box(0, -reach-1, 1, 1),
			image.Rect(math.MinInt, 0, math.MaxInt, 1), box(0, math.MaxInt-1, 1, 1),
		} {
			for _, j := range []job{{dr: r, sr: someRect, warp: m}, {dr: someRect, sr: r, warp: m}} {
				_, err := j.newPlan()
				wantError(t, j.String(), err, resample.ErrTooLarge)
			}
		}
		job{dr: box(reach-1, -reach, 1, 1), sr: size(side, side), warp: m, Options: resample.Options{PointSample: true}}.plan(t)
	}

	_, err := resample.PlanResize(size(side, 1), size(side-1, 1), &resample.Options{Kernel: kernels.New(64, dome)})
	wantError(t, "half a billion weights", err, resample.ErrTooLarge)

	src := rgba.noisy(size(2, 2))
	_, err = resample.Rotate(image.Black, 30, nil)
	wantError(t, "Rotate of a Uniform", err, resample.ErrTooLarge)
	for _, n := range []int{1<<15 + 1, side, side + 1, math.MaxInt} {
		_, err = resample.Fit(src, n, 0, nil)
		wantError(t, "Fit", err, resample.ErrTooLarge)
		_, err = resample.Fill(src, n, n, nil)
		wantError(t, "Fill", err, resample.ErrTooLarge)
	}
	_, err = resample.Rotate(image.NewGray(size(200000, 1)), 45, nil)
	wantError(t, "Rotate", err, resample.ErrTooLarge)
}

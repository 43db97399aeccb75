package engine_test

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
)

// The custom kernels have no sum of products, which would round differently where it is fused.
func dome(d float64) float64 { return (2.25 - d) * (2.25 + d) }

// ringing has so much gain that it overflows 16-bit intermediates.
func ringing(d float64) float64 { return (1.1875 - d) * (2 - d) * (d + 0.25) }

var (
	domeKernel, ringingKernel = kernels.New(2.25, dome), kernels.New(2, ringing)

	interpolatingKernels = []kernels.Kernel{
		kernels.Bicubic, kernels.Bilinear, kernels.Nearest, kernels.Lanczos3, kernels.Box, kernels.Compromise3x3,
		kernels.BilinearLookup(16), kernels.BilinearLookup(5), kernels.BilinearLookup(1000), kernels.BicubicWide, kernels.BicubicMonotone, kernels.Area,
	}
	allKernels = append([]kernels.Kernel{kernels.Mitchell, domeKernel, ringingKernel}, interpolatingKernels...)
	// mainKernels has one kernel for each kind of loop.
	mainKernels = []kernels.Kernel{kernels.Bicubic, kernels.Bilinear, kernels.Nearest, kernels.Compromise3x3, kernels.Lanczos3}

	referenceKernels = map[kernels.Kernel]reference.Kernel{
		kernels.Nearest:         reference.Nearest,
		kernels.Compromise3x3:   reference.Compromise3x3,
		kernels.Bilinear:        reference.Bilinear,
		kernels.Bicubic:         reference.Bicubic,
		kernels.BicubicWide:     reference.BicubicWide,
		kernels.BicubicMonotone: reference.BicubicMonotone,
		kernels.Area:            reference.Area,
		kernels.Box:             reference.Box,
		kernels.Mitchell:        reference.Mitchell,
		kernels.Lanczos3:        reference.Lanczos3,
		domeKernel:              reference.Symmetric(2.25, dome),
		ringingKernel:           reference.Symmetric(2, ringing),
	}

	allEdges = []resample.Edge{
		resample.EdgeDefault, resample.EdgeRenormalize, resample.EdgeClamp, resample.EdgeReflect,
		resample.EdgeWrap, resample.EdgeBackground, resample.EdgeKeep,
	}
	referenceEdges = map[resample.Edge]reference.Edge{
		resample.EdgeRenormalize: reference.Renormalize,
		resample.EdgeClamp:       reference.Clamp,
		resample.EdgeReflect:     reference.Reflect,
		resample.EdgeWrap:        reference.Wrap,
		resample.EdgeBackground:  reference.Background,
		resample.EdgeKeep:        reference.Keep,
	}

	backgrounds = []color.Color{nil, color.White, color.RGBA{200, 30, 90, 255}, color.RGBA{10, 120, 60, 128}, color.NRGBA64{60000, 1234, 30000, 40001}}
)

// A job is one resize or warp, with its input.
type job struct {
	resample.Options
	dst, src *format
	dr, sr   image.Rectangle
	warp     *mapping // nil for a resize
	harsh    bool     // the source holds extremes, not noise
	seed     uint64
	pad      int
}

func (j job) String() string {
	name := "resize"
	if j.warp != nil {
		name = j.warp.name
	}
	return fmt.Sprintf("%s of %v %v to %v %v with %+v, harsh %t, seed %d, pad %d",
		name, j.src, j.sr, j.dst, j.dr, j.Options, j.harsh, j.seed, j.pad)
}

func (j job) source() image.Image {
	texture := noise
	if j.harsh {
		texture = extremes
	}
	return paint(j.src.make(j.sr, padded(j.pad, heap)), texture, j.seed)
}

// canvas returns the destination as it is before the job.
func (j job) canvas() image.Image {
	return paint(j.dst.make(j.dr, padded(j.pad, heap)), noise, j.seed+1)
}

// do runs j in one call.
func (j job) do(dst, src image.Image) error {
	if j.warp == nil {
		return resample.Resize(dst, src, &j.Options)
	}
	return resample.Warp(dst, src, j.warp.Map, &j.Options)
}

func (j job) result(t tester, src image.Image) image.Image {
	t.Helper()
	dst := j.canvas()
	j.must(t, j.do(dst, src))
	return dst
}

func (j job) newPlan() (*resample.Plan, error) {
	if j.warp == nil {
		return resample.PlanResize(j.dr, j.sr, &j.Options)
	}
	return resample.PlanWarp(j.dr, j.sr, j.warp.Map, &j.Options)
}

func (j job) plan(t tester) *resample.Plan {
	t.Helper()
	p, err := j.newPlan()
	j.must(t, err)
	return p
}

// run runs p, a plan for j.
func (j job) run(t tester, p *resample.Plan, dst, src image.Image) {
	t.Helper()
	j.must(t, p.Run(context.Background(), dst, src))
}

func (j job) must(t tester, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v: %v", j, err)
	}
}

func (j job) reference() *reference.Job {
	r := &reference.Job{
		Dst: j.dr, Kernel: reference.BilinearLookup(j.Kernel.Steps()), Edge: reference.Renormalize,
		Background: j.Background, PointSample: j.PointSample, Over: j.Over, LinearLight: j.LinearLight,
	}
	if k, ok := referenceKernels[j.Kernel]; ok {
		r.Kernel = k
	}
	if j.warp != nil {
		r.Map, r.Edge = j.warp.reference, reference.Background
	}
	if j.Edge != resample.EdgeDefault {
		r.Edge = referenceEdges[j.Edge]
	}
	return r
}

// check holds j to the promises: right, the same on every back end, and no write outside the destination's pixels.
func (j job) check(t tester) {
	t.Helper()
	j.checkFrom(t, j.source())
}

func (j job) checkFrom(t tester, src image.Image) {
	t.Helper()
	original := memoryOf(src)
	dst := j.resultEverywhere(t, src)
	j.must(t, j.judge(dst, src))
	same(t, fmt.Sprint("the source of ", j), memoryOf(src), original)
	clean := j.canvas()
	copyPixels(clean, dst, j.dr)
	same(t, fmt.Sprint("between the rows of ", j), memoryOf(dst), memoryOf(clean))
}

// resultEverywhere returns the result on which all back ends agree.
func (j job) resultEverywhere(t tester, src image.Image) image.Image {
	t.Helper()
	j.Backend = "generic"
	want := j.result(t, src)
	for _, j.Backend = range resample.Backends() {
		if j.Backend != "generic" {
			same(t, j, memoryOf(j.result(t, src)), memoryOf(want))
		}
	}
	return want
}

// judge compares dst with the reference's result.
func (j job) judge(dst, src image.Image) error {
	ref := j.reference()
	if planes, ok := src.(*image.YCbCr); ok {
		if dst, ok := dst.(*image.YCbCr); ok && j.warp != nil {
			return j.judgeWarpedPlanes(dst, planes)
		} else if ok {
			return judgePlanes(ref, dst, planes)
		}
		if j.filtersPlanesFirst(planes) {
			got := read(dst)
			return ref.RunPlanesToRGB(got.Format, planes).Check(got)
		}
	}
	if inks, ok := src.(*image.CMYK); ok && j.dst == cmyk && j.keepsInks() {
		return judgeInks(ref, j.canvas().(*image.CMYK), dst.(*image.CMYK), inks)
	}
	want, got := ref.Run(read(j.canvas()), read(src)), read(dst)
	switch dst := dst.(type) {
	case *image.CMYK:
		// Inks hold an opaque colour, which comes back from them up to a level off.
		for i := range want.Pix {
			want.Pix[i].High[3] = 1
		}
		want.Tolerance = 2.5 / 255
	case *image.Paletted:
		return judgePaletted(want, got, dst.Palette)
	}
	return want.Check(got)
}

func (j job) keepsInks() bool {
	shows := j.Edge == resample.EdgeBackground || j.warp != nil && j.Edge != resample.EdgeKeep
	return !j.LinearLight && (!j.Over || !shows || reference.ColorOf(j.Background)[3] == 1)
}

func judgeInks(ref *reference.Job, before, dst, src *image.CMYK) error {
	inks := func(m *image.CMYK) *reference.Image {
		return read(&resample.Buffer[uint8]{Pix: m.Pix, Stride: m.Stride, Channels: 4, Rect: m.Rect})
	}
	b := reference.ColorOf(ref.Background)
	c, m, y, k := color.RGBToCMYK(uint8(math.Round(255*b[0])), uint8(math.Round(255*b[1])), uint8(math.Round(255*b[2])))
	ref.Over, ref.Background = false, color.RGBA{c, m, y, k}
	return ref.Run(inks(before), inks(src)).Check(inks(dst))
}

func negative(r image.Rectangle) bool { return r.Min.X < 0 || r.Min.Y < 0 }

var holdRGB = []*format{rgba, nrgba, rgba64, nrgba64, bytesOf[3], bytesOf[4], wordsOf[3], wordsOf[4], floatsOf[3], floatsOf[4]}

func (j job) filtersPlanesFirst(src *image.YCbCr) bool {
	cell, d, s := reference.Cell(src.SubsampleRatio), j.dr.Size(), j.sr.Size()
	return j.warp == nil && slices.Contains(holdRGB, j.dst) &&
		j.Kernel.Widens() && !j.PointSample && !j.LinearLight && j.Edge != resample.EdgeBackground &&
		d != s && d.X*cell.X <= s.X && d.Y*cell.Y <= s.Y && !negative(j.sr)
}

func judgePlanes(ref *reference.Job, dst, src *image.YCbCr) error {
	for i, name := range []string{"Y", "Cb", "Cr"} {
		if err := ref.RunPlane(dst, src, i).Check(reference.Plane(dst, i)); err != nil {
			return fmt.Errorf("plane %s: %w", name, err)
		}
		if negative(dst.Rect) || negative(src.Rect) {
			break // there the chroma cells are uneven: see TestChromaAtNegativeCoordinates
		}
	}
	return nil
}

// judgePaletted checks that no entry of the palette is clearly nearer to the result than the chosen one.
func judgePaletted(want *reference.Result, got *reference.Image, palette color.Palette) error {
	distance := func(a, b reference.Pixel) float64 {
		return math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), math.Hypot(a[2]-b[2], a[3]-b[3]))
	}
	for i, r := range want.Pix {
		v := r.Low
		best := palette.Convert(color.RGBA64{R: word(v[0]), G: word(v[1]), B: word(v[2]), A: word(v[3])})
		slack := 2*distance(r.Low, r.High) + 1.0/255 // the pixels have 8 bits
		if d, least := distance(got.Pix[i], v), distance(reference.ColorOf(best), v); d > least+slack {
			return fmt.Errorf("pixel %d: the chosen colour is %.5f from the result, but %v is only %.5f", i, d, best, least)
		}
	}
	return nil
}

func word(v float64) uint16 { return uint16(math.Round(min(max(v, 0), 1) * math.MaxUint16)) }

// eachBackend runs test once for each back end, with Options that name it.
func eachBackend(t *testing.T, test func(t *testing.T, o resample.Options)) {
	for _, name := range resample.Backends() {
		t.Run(name, func(t *testing.T) { test(t, resample.Options{Backend: name}) })
	}
}

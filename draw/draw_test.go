package draw_test

import (
	"bytes"
	"image"
	"image/color"
	stddraw "image/draw"
	"math"
	"sync"
	"testing"

	xdraw "golang.org/x/image/draw"

	"github.com/resample/resample"
	"github.com/resample/resample/draw"
)

// Values pass between the packages, and variables have the types that they have there.
var (
	_ xdraw.Interpolator = draw.CatmullRom
	_ *xdraw.Options     = new(draw.Options)
	_ stddraw.Op         = draw.Over
	_ *stddraw.Drawer    = &draw.FloydSteinberg
	_ *stddraw.Quantizer = new(draw.Quantizer)

	_ = []*xdraw.Interpolator{&draw.NearestNeighbor, &draw.ApproxBiLinear}
	_ = []**draw.Kernel{&draw.BiLinear, &draw.CatmullRom}
	_ = (*draw.Kernel)(xdraw.CatmullRom)
)

func noise(r image.Rectangle, seed uint64) *image.RGBA {
	m := image.NewRGBA(r)
	newPainter(seed, style{}).paint(m)
	return m
}

// plainTrial has RGBA noise for both images.
func plainTrial(p pair, v verb, bounds, dr, sr image.Rectangle) *trial {
	return &trial{pair: p, verb: v, dst: rgbaFormat, src: rgbaFormat, bounds: bounds, dr: dr, sr: sr, source: noise(sr, 1), op: draw.Src}
}

func mustDraw(t *testing.T, c *trial) {
	t.Helper()
	if !c.check(t) {
		t.Errorf("%v: nothing was drawn", c)
	}
}

func TestKernelFunctionsMatchXImage(t *testing.T) {
	for _, p := range builtIn[2:] {
		ours, theirs := p.ours.(*draw.Kernel), p.theirs.(*xdraw.Kernel)
		for d := 0.0; d < theirs.Support; d += 1.0 / 37 {
			if ours.Support != theirs.Support || ours.At(d) != theirs.At(d) {
				t.Errorf("%s: support %g, At(%g) = %g; want %g, %g", p.name, ours.Support, d, ours.At(d), theirs.Support, theirs.At(d))
			}
		}
	}
}

func TestChangedKernelsAreObeyed(t *testing.T) {
	dr, sr := image.Rect(0, 0, 20, 20), image.Rect(0, 0, 13, 31)
	for _, q := range []*draw.Kernel{draw.BiLinear, draw.CatmullRom} {
		kept := *q
		for _, changed := range []draw.Kernel{
			{Support: kept.Support * 0.6, At: kept.At},
			{Support: kept.Support, At: func(t float64) float64 { return math.Exp(-t) }},
		} {
			*q = changed
			for _, v := range []verb{scale, scaleWithScaler, transform} {
				c := plainTrial(pair{"changed", q, (*xdraw.Kernel)(q)}, v, dr, dr, sr)
				c.matrix = resample.Rotation(10, 5, 5)
				mustDraw(t, c)
			}
		}
		*q = kept
	}
}

func TestKernelIsCalledWithinItsSupport(t *testing.T) {
	const support = 1.5
	calls := 0
	q := &draw.Kernel{Support: support, At: func(d float64) float64 {
		if calls++; !(d >= 0 && d < support) {
			t.Errorf("At(%g)", d)
		}
		return support - d
	}}
	src, dst := noise(image.Rect(0, 0, 12, 12), 1), image.NewRGBA(image.Rect(0, 0, 6, 24))
	q.Scale(dst, dst.Rect, src, src.Rect, draw.Src, nil)
	q.Transform(dst, resample.Scaling(0.5, 2), src, src.Rect, draw.Src, nil)
	if calls == 0 {
		t.Error("At was not called")
	}
}

func TestScalerServesAnyCall(t *testing.T) {
	dr, sr := image.Rect(0, 0, 20, 10), image.Rect(0, 0, 31, 17)
	s, src := draw.CatmullRom.NewScaler(20, 10, 31, 17), noise(image.Rect(0, 0, 40, 40), 1)
	var group sync.WaitGroup
	for i := range 24 {
		group.Go(func() {
			dr, sr, op := dr.Add(image.Pt(i%3, 0)), sr.Add(image.Pt(0, i/3%2)), draw.Op(i/6%2)
			dr.Max.Y += i / 12 // another size
			got, want := noise(image.Rect(0, 0, 22, 11), 2), noise(image.Rect(0, 0, 22, 11), 2)
			s.Scale(got, dr, src, sr, op, nil)
			draw.CatmullRom.Scale(want, dr, src, sr, op, nil)
			if !bytes.Equal(got.Pix, want.Pix) {
				t.Errorf("%v to %v with op %v differs from Kernel.Scale", sr, dr, op)
			}
		})
	}
	group.Wait()
}

func TestOverlapGivesTheResultOfACopy(t *testing.T) {
	for _, side := range []int{12, 120} {
		bounds := image.Rect(0, 0, side, side)
		for _, sr := range []image.Rectangle{bounds.Inset(side / 4), bounds.Inset(-2)} {
			for _, p := range pairs {
				for _, v := range []verb{scale, transform} {
					c := plainTrial(p, v, bounds, bounds, sr)
					c.matrix = resample.Rotation(30, float64(side)/2, float64(side)/2)
					got, want := noise(bounds, 1), noise(bounds, 1)
					c.source = got
					c.runOurs(got)
					c.source = noise(bounds, 1)
					c.runOurs(want)
					if !bytes.Equal(got.Pix, want.Pix) {
						t.Fatalf("%v: the bytes differ", c)
					}
				}
			}
		}
	}
}

// Centres fall on the outline when an odd side grows by half, and the inverse is not exact.
func TestCentresOnTheOutline(t *testing.T) {
	for _, p := range builtIn {
		for i, factor := range []float64{1.5, 0.3, 1.1, 2.5, 0.7} {
			for shift := -1.5; shift < 2; shift += 0.5 {
				c := plainTrial(p, transform, image.Rect(-3, -3, 60, 60), image.Rectangle{}, image.Rect(i, 0, 25, 15))
				c.matrix = resample.Compose(resample.Scaling(factor, factor), resample.Translation(shift, -shift))
				mustDraw(t, c)
			}
		}
	}
}

func TestDeepZoom(t *testing.T) {
	bounds, sr := image.Rect(0, 0, 20, 6), image.Rect(0, 0, 70000, 2)
	for _, p := range builtIn {
		c := plainTrial(p, scale, bounds, image.Rect(-100_000, 1, 150_000, 5), sr)
		c.opts = &draw.Options{DstMask: image.Rect(3, 0, 11, 4)}
		mustDraw(t, c)
	}
	// x/image/draw would need terabytes for this one.
	src := solid(image.Rect(0, 0, 9, 9), red)
	onEachCanvas(t, image.Rect(0, 5, 16, 16), func(q draw.Interpolator, dst draw.Image) {
		q.Scale(dst, image.Rect(-1<<29, 5, 1<<29, 1<<29), src, src.Rect, draw.Src, nil)
	})
}

func TestEndlessUniform(t *testing.T) {
	src, glyph := image.NewUniform(red), image.Rect(2, 3, 7, 9)
	onEachCanvas(t, image.Rect(0, 0, 16, 16), func(q draw.Interpolator, dst draw.Image) {
		q.Transform(dst, resample.Rotation(20, 0, 0), src, src.Bounds(), draw.Over, &draw.Options{SrcMask: image.Opaque})
	})
	onEachCanvas(t, glyph, func(q draw.Interpolator, dst draw.Image) {
		q.Scale(dst, glyph, src, src.Bounds(), draw.Over, nil)
	})
}

// Package resample would refuse these.
func TestBeyondTheLibrarysLimits(t *testing.T) {
	dr, sr := image.Rect(0, 0, 60, 60), image.Rect(0, 0, 50, 70)
	each := func(p pair, dr image.Rectangle) {
		for _, v := range []verb{scale, transform} {
			c := plainTrial(p, v, dr, dr, sr)
			c.matrix = resample.Compose(resample.Scaling(1.25, 0.75), resample.Translation(float64(dr.Min.X), 0))
			mustDraw(t, c)
		}
	}
	each(custom("wide", 100, func(t float64) float64 { return 1 / (1 + t*t) }), image.Rect(0, 0, 5, 5))
	if far := min(math.MaxInt/4, 1<<33); far > 1<<30 {
		for _, p := range builtIn {
			each(p, dr.Add(image.Pt(far, 0)))
		}
	}
	t.Setenv("RESAMPLE_BACKEND", "unknown")
	for _, p := range builtIn {
		each(p, dr)
	}
}

// Opaque pixels are not composited, which one pixel that is not must prevent.
func TestOneTransparentPixelIsNoticed(t *testing.T) {
	sr, dr := image.Rect(0, 0, 35, 3), image.Rect(0, 0, 30, 3)
	for i := range sr.Dx() * sr.Dy() {
		src := image.NewNRGBA(sr)
		draw.Draw(src, sr, image.White, image.Point{}, draw.Src)
		src.Set(i%sr.Dx(), i/sr.Dx(), color.NRGBA{G: 0xff})
		for _, p := range builtIn {
			c := plainTrial(p, scale, dr, dr, sr)
			c.source, c.op = src, draw.Over
			mustDraw(t, c)
		}
	}
}

// Nearest is identical for each alpha with each colour, and even where colour exceeds alpha.
func TestNearestOnEveryAlpha(t *testing.T) {
	sr, dr := image.Rect(0, 0, 256, 256), image.Rect(0, 0, 257, 256)
	src := image.NewNRGBA(sr)
	for i := 0; i < len(src.Pix); i += 4 {
		copy(src.Pix[i:], []uint8{uint8(i >> 2), ^uint8(i >> 2), uint8(i >> 3), uint8(i >> 10)})
	}
	for _, op := range []draw.Op{draw.Over, draw.Src} {
		for _, pairing := range []struct {
			src image.Image
			dst format
		}{{src, rgbaFormat}, {src, nrgbaFormat}, {(*image.RGBA)(src), rgbaFormat}} {
			c := &trial{pair: nearest, dst: pairing.dst, bounds: dr, dr: dr, sr: sr, source: pairing.src, op: op}
			mustDraw(t, c)
		}
	}
}

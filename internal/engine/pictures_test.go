package engine_test

// Each test here is a kind of picture that a plausible implementation gets wrong.

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

func fill(img image.Image, r image.Rectangle, c color.Color) image.Image {
	draw.Draw(img.(draw.Image), r, image.NewUniform(c), image.Point{}, draw.Src)
	return img
}

func TestNoBrightRimWhereAlphaOvershoots(t *testing.T) {
	eachBackend(t, func(t *testing.T, o resample.Options) {
		grey := color.Gray{200}
		for _, f := range []*format{nrgba, rgba, nrgba64, rgba64} {
			for _, o.LinearLight = range []bool{false, true} {
				for _, j := range []job{{dr: size(8, 1), sr: size(4, 1)}, {dr: size(16, 16), sr: size(16, 16), warp: affine(resample.Rotation(10, 8, 8))}} {
					j.Options, j.dst, j.src = o, f, f
					src := fill(paint(f.make(j.sr, packed), flat(0), 0), image.Rect(2, min(j.sr.Dy()-1, 4), 12, 12), grey)
					got, opaque := j.result(t, src), 0
					for i := range j.dr.Dx() * j.dr.Dy() {
						c := color.NRGBAModel.Convert(got.At(i%j.dr.Dx(), i/j.dr.Dx())).(color.NRGBA)
						if c.A == 255 {
							opaque++
						}
						if c.A == 255 && (c.R < 199 || c.R > 200) {
							t.Fatalf("%v: pixel %d is %v", j, i, c)
						}
					}
					if opaque < 3 {
						t.Fatalf("%v: only %d pixels are opaque", j, opaque)
					}
				}
			}
		}
	})
}

func TestHorizonBelowTheCentre(t *testing.T) {
	road, src := f64.Mat3{1, 2, -17, 0, -4, 36, 0, 1, -6}, paint(image.NewGray(size(10, 10)), flat(200<<8), 0)
	j := job{dst: gray, src: gray, dr: size(4, 4), sr: src.Bounds(), warp: perspective(road, src.Bounds())}
	for _, j.Edge = range allEdges {
		j.PointSample = j.Edge == resample.EdgeDefault || j.Edge == resample.EdgeBackground // a wide window would reach the background
		if j.PointSample {
			j.Kernel = kernels.Bilinear
		}
		allNear(t, j.resultEverywhere(t, src), j.dr, 200, 0)
		j.check(t)
	}
	// Where the centre's side shows too, it is the one: it lies above y = −6 and left of x = 2.
	j = job{dst: gray, src: gray, dr: image.Rect(-4, -20, 4, 4), sr: src.Bounds(), warp: j.warp}
	got := j.resultEverywhere(t, src)
	allNear(t, got, size(4, 4), 0, 0)
	allNear(t, got, box(2, -9, 1, 1), 200, 30)

	// So it is where it shows only a repeat of the source.
	j.dr, j.Edge = image.Rect(0, -5, 4, 4), resample.EdgeWrap
	got = j.resultEverywhere(t, src)
	allNear(t, got, size(4, 4), 0, 0)
	allNear(t, got, box(0, -5, 4, 1), 200, 0)
}

func TestThinCutsInAMapAreNoGradient(t *testing.T) {
	r := size(16, 12)
	src := checkerboard(16).SubImage(r).(*image.Gray)
	for i, v := range src.Pix {
		src.Pix[i] = 100 + v/255*100
	}
	for name, isHole := range map[string]func(x, y int) bool{
		"one column":             func(x, _ int) bool { return x == 7 },
		"all columns but one":    func(x, _ int) bool { return x != 7 },
		"one row":                func(_, y int) bool { return y == 5 },
		"one pixel":              func(x, y int) bool { return x == 7 && y == 5 },
		"the first column":       func(x, _ int) bool { return x == 0 },
		"all rows but the first": func(_, y int) bool { return y != 0 },
	} {
		xs, ys := tabulate(r, unmoved)
		want := gray.crop(src, r, packed).(*image.Gray)
		for i := range xs {
			if isHole(i%16, i/16) {
				xs[i], ys[i], want.Pix[i] = -0.5, -0.5, 0
			}
		}
		listed := table(name, r, xs, ys)
		for _, m := range []*mapping{listed, function(name, listed.reference.At)} {
			j := job{Options: resample.Options{Kernel: kernels.Bilinear}, dst: gray, src: gray, dr: r, sr: r, warp: m}
			samePixels(t, j, j.resultEverywhere(t, src), want)
		}
	}
}

// The lens has a pole at half a focal length, which a zero all but cancels.
func TestRealCalibrationKeepsThePicture(t *testing.T) {
	r, c := size(640, 360), resample.Camera{Fx: 500, Fy: 500, Cx: 319.5, Cy: 179.5, K1: -4.1, K2: 0.4001, K4: -4}
	j := job{dst: gray, src: gray, dr: r, sr: r, warp: &mapping{Map: resample.Undistort(c), name: "a lens"}}
	lost := 0
	for _, v := range j.result(t, paint(image.NewGray(r), flat(200<<8), 0)).(*image.Gray).Pix {
		if v != 200 {
			lost++
		}
	}
	if lost > 640*360/100 {
		t.Errorf("%d pixels show the background", lost)
	}
}

func TestLabelsAreCopied(t *testing.T) {
	labels := func(pix ...uint8) *image.Paletted {
		return &image.Paletted{Pix: pix, Stride: len(pix), Rect: size(len(pix), 1), Palette: color.Palette{color.Black, color.White, color.Black}}
	}
	eachBackend(t, func(t *testing.T, o resample.Options) {
		o.Kernel = kernels.Nearest
		flipped, enlarged, mapped := labels(0, 0, 0), labels(0, 0, 0, 0, 0, 0), labels(0, 0, 0)
		must(t, resample.Warp(flipped, labels(0, 1, 2), resample.Affine(f64.Aff3{-1, 0, 3, 0, 1, 0}), &o))
		must(t, resample.Resize(enlarged, labels(0, 1, 2), &o))
		must(t, resample.Warp(mapped, labels(0, 1, 2), resample.Remap(mapped.Rect, []float32{2.5, 2.1, 1}, []float32{0.5, 0.5, 0.5}), &o))
		same(t, "flipped", flipped.Pix, []uint8{2, 1, 0})
		same(t, "enlarged", enlarged.Pix, []uint8{0, 0, 1, 1, 2, 2})
		same(t, "mapped", mapped.Pix, []uint8{2, 2, 1})
	})
}

func TestInksAreFilteredAsTheyAre(t *testing.T) {
	dr, sr, inks := size(5, 3), size(9, 7), color.CMYK{100, 80, 60, 20}
	for _, m := range eachKindOfMap(dr, sr) {
		j := job{Options: resample.Options{Edge: resample.EdgeClamp}, dst: cmyk, src: cmyk, dr: dr, sr: sr, warp: m}
		samePixels(t, j, j.resultEverywhere(t, fill(image.NewCMYK(sr), sr, inks)), fill(image.NewCMYK(dr), dr, inks))
	}
}

func TestNaNDoesNotPassThroughAZeroWeight(t *testing.T) {
	nan := float32(math.NaN())
	line := func(pix ...float32) *resample.Buffer[float32] {
		return &resample.Buffer[float32]{Pix: pix, Stride: len(pix), Channels: 1, Rect: size(len(pix), 1)}
	}
	eachBackend(t, func(t *testing.T, o resample.Options) {
		o.Edge = resample.EdgeClamp
		for _, o.Kernel = range interpolatingKernels {
			got := sampled(t, line(5, 5, nan, 5, 5), &o, []float64{1.5, 3.5}, []float64{0.5, 0.5})
			same(t, o.Kernel, got.Pix, []float32{5, 5})
		}
		o.Kernel = kernels.Box
		for _, m := range []resample.Map{
			resample.Affine(resample.Translation(0.5, 0)),
			resample.MapFunc(func(x, y float64) (sx, sy float64) { return x - 0.5, y }),
		} {
			dst := line(0, 0, 0, 0)
			must(t, resample.Warp(dst, line(1, nan, 3, 4), m, &o))
			if numbers := slices.DeleteFunc(slices.Clone(dst.Pix), func(v float32) bool { return v != v }); len(numbers) != 3 {
				t.Errorf("a box shifted by a half gives %v", dst.Pix)
			}
		}
	})
}

func TestEndlessSourceGivesItsColour(t *testing.T) {
	colour, r := color.RGBA{10, 120, 60, 128}, box(-3, 2, 9, 5)
	src := image.NewUniform(colour)
	for _, edge := range allEdges {
		for _, m := range eachKindOfMap(r, size(900, 500)) {
			j := job{Options: resample.Options{Edge: edge, Background: color.White}, dst: rgba, dr: r, warp: m}
			samePixels(t, j, j.result(t, src), fill(image.NewRGBA(r), r, colour))
		}
	}
	got, err := resample.Fill(src, 9, 5, nil)
	must(t, err)
	samePixels(t, "Fill", got, fill(image.NewRGBA64(r), r, colour))
}

// The depth grows by half across this perspective, and its windows have over 200 taps.
func TestMildPerspectiveIsSummedInFull(t *testing.T) {
	t.Parallel()
	dr, sr := size(4, 3), size(240, 180)
	m := perspective(tilted(turned(dr, sr, 5, 1.0/60), dr, sr, 0.3/240, 0.1/180), sr)
	m.reference.Mild = true
	job{dst: gray16, src: gray16, dr: dr, sr: sr, warp: m}.check(t)
}

// A smooth picture leaves the 1,024 points little noise, so they must agree with the tent that they stand for.
func TestEstimatedWindowsAgreeWithATent(t *testing.T) {
	t.Parallel()
	dr, sr := size(7, 6), size(300, 260)
	src := image.NewGray(sr)
	for i := range src.Pix {
		src.Pix[i] = uint8(i%300/2 + i/300/3)
	}
	m := function("seventy-fold", func(x, y float64) (sx, sy float64) { return 70*x - 90, 70*y - 80 })
	m.reference.Mild = true
	for _, edge := range allEdges {
		j := job{Options: resample.Options{Kernel: kernels.Bilinear, Edge: edge, Background: color.White}, dst: gray, src: gray, dr: dr, sr: sr, warp: m}
		want := j.reference().Run(read(j.canvas()), read(src))
		want.Tolerance = 4.0 / 255
		j.must(t, want.Check(read(j.result(t, src))))
	}
}

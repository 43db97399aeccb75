package engine_test

// These properties need no reference, so they catch the faults that it shares with the library.

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"golang.org/x/image/math/f64"
	"pgregory.net/rapid"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// smoothKernels have no jump, where a rounded position could fall on either side.
var smoothKernels = []kernels.Kernel{kernels.Bicubic, kernels.Bicubic, kernels.Bilinear, kernels.Lanczos3, kernels.Mitchell, kernels.BicubicWide}

// eachPixel calls f with the premultiplied colour of each pixel of two images of one size, in levels of 255.
func eachPixel(a, b image.Image, f func(a, b [4]float64)) {
	levels := func(img image.Image, i int) [4]float64 {
		r := img.Bounds()
		red, green, blue, alpha := img.At(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx()).RGBA()
		return [4]float64{float64(red) / 257, float64(green) / 257, float64(blue) / 257, float64(alpha) / 257}
	}
	for i := range a.Bounds().Dx() * a.Bounds().Dy() {
		f(levels(a, i), levels(b, i))
	}
}

func TestOneColourBesideTransparencyStaysThatColour(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j, withAlpha := choose.job(), []*format{nrgba, rgba, nrgba64, rgba64}
		j.src, j.dst, j.Background, j.Over = oneOf(choose, withAlpha...), oneOf(choose, withAlpha...), nil, false
		j.Kernel = oneOf(choose, smoothKernels...)
		colour, rng := color.RGBA{uint8(choose(256)), uint8(choose(256)), uint8(choose(256)), 255}, rand.New(rand.NewPCG(j.seed, 0))
		src := paint(j.src.make(j.sr, packed), flat(0), 0)
		for range 1 + j.sr.Dx()*j.sr.Dy()/8 {
			fill(src, box(j.sr.Min.X+rng.IntN(j.sr.Dx()), j.sr.Min.Y+rng.IntN(j.sr.Dy()), 3, 2), colour)
		}
		dst := paint(j.dst.make(j.dr, packed), flat(0), 0)
		j.must(t, j.do(dst, src))
		eachPixel(dst, image.NewUniform(colour), func(got, want [4]float64) {
			for c := range 3 {
				if math.Abs(got[c]-want[c]*got[3]/255) > 1.5 {
					t.Fatalf("%v: %v came out as %v", j, colour, got)
				}
			}
		})
	})
}

// middling gives straight pixels that no kernel of smoothKernels takes out of range.
func middling(rng *rand.Rand, _ int) uint16 { return uint16(0x7000 + rng.IntN(0x2000)) }

func TestCompositingCommutesWithResampling(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.job()
		j.src, j.dst, j.Kernel = oneOf(choose, nrgba, nrgba64), oneOf(choose, rgba, nrgba, rgba64), oneOf(choose, smoothKernels...)
		j.Edge, j.Background, j.LinearLight = oneOf(choose, resample.EdgeClamp, resample.EdgeWrap, resample.EdgeKeep), nil, false
		under := color.RGBA{uint8(choose(256)), uint8(choose(256)), uint8(choose(256)), 255}
		src := paint(j.src.make(j.sr, packed), middling, j.seed)
		after, before := fill(j.canvas(), j.dr, under), fill(j.canvas(), j.dr, under)
		j.Over = true
		j.must(t, j.do(after, src))

		flattened := fill(image.NewRGBA64(j.sr), j.sr, under)
		j.must(t, resample.Resize(flattened, src, &resample.Options{Over: true}))
		j.Over, j.Background = false, under
		j.must(t, j.do(before, flattened))
		eachPixel(after, before, func(a, b [4]float64) {
			for c := range a {
				if math.Abs(a[c]-b[c]) > 1.01 {
					t.Fatalf("%v: compositing last gives %v, and first %v", j, a, b)
				}
			}
		})
	})
}

func TestMirroringTheSourceMirrorsTheResult(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.resize()
		j.src, j.Kernel, j.Over = oneOf(choose, plainFormats...), oneOf(choose, append(smoothKernels, kernels.BicubicMonotone)...), false
		j.dst = j.src
		across := choose.oneIn(2)
		mirror := func(r image.Rectangle) f64.Aff3 {
			return centred(r, r, map[bool]f64.Aff3{true: resample.Scaling(-1, 1), false: resample.Scaling(1, -1)}[across])
		}
		mirrored := func(img image.Image) image.Image {
			out := j.src.make(img.Bounds(), packed)
			j.must(t, resample.Warp(out, img, resample.Affine(mirror(img.Bounds())), nil))
			return out
		}
		other := j
		if choose.oneIn(2) {
			m := choose.affine(j.dr, j.sr)
			j.Edge = oneOf(choose, resample.EdgeBackground, resample.EdgeClamp, resample.EdgeReflect, resample.EdgeWrap) // the others have a hard outline
			other.Edge, j.warp, other.warp = j.Edge, affine(m), affine(resample.Compose(mirror(j.sr), m, mirror(j.dr)))
		}
		src := j.source()
		got, want := read(other.result(t, mirrored(src))), read(mirrored(j.result(t, src)))
		for i, pixel := range got.Pix {
			for c, v := range pixel {
				scale := max(got.Max, 5e4)
				if got.Max != 0 {
					scale = got.Max
				}
				if j.dst == nrgba || j.dst == nrgba64 { // colour counts for as much as its alpha
					scale *= max(min(pixel[3], want.Pix[i][3]), float64(c/3))
				}
				if math.Abs(v-want.Pix[i][c])*scale > 2.01 {
					t.Fatalf("%v: pixel %d is %v, and its mirror image %v", j, i, pixel, want.Pix[i])
				}
			}
		}
	})
}

// Wrapped, a whole ratio gives every source pixel the same weight. So the mean is kept, but for a bias in rounding.
func TestTheMeanIsKept(t *testing.T) {
	t.Parallel()
	dr, sr := size(60, 40), size(120, 80)
	shear := affine(f64.Aff3{0.5, 0, 0.3, 1.0 / 3, 0.5, 0.1}) // it takes a period to a period
	for _, f := range []*format{rgba, gray, nrgba, bytesOf[3], gray16, rgba64, paletted, cmyk, yCbCrs[0], yCbCr420, nYCbCrAs[0]} {
		for _, m := range []*mapping{nil, shear, function("a shear", shear.reference.At)} {
			for _, dst := range []*format{rgba, nrgba} {
				j := job{Options: resample.Options{Edge: resample.EdgeWrap}, dst: dst, src: f, dr: dr, sr: sr, warp: m}
				src, bias := paint(f.make(sr, packed), middling, 1), [4]float64{}
				got := j.result(t, src)
				eachPixel(got, got, func(v, _ [4]float64) { addMean(&bias, v, dr, 1) })
				eachPixel(src, src, func(v, _ [4]float64) { addMean(&bias, v, sr, -1) })
				limit := 0.1
				if len(planesOf(src)) > 1 { // package color's own matrix is a quarter of a level from the standard's
					limit = 0.3
				}
				for _, b := range bias {
					if math.Abs(b) > limit {
						t.Errorf("%v: the mean moves by %.3f levels", j, bias)
					}
				}
			}
		}
	}
}

func addMean(sum *[4]float64, v [4]float64, r image.Rectangle, sign float64) {
	for c := range sum {
		sum[c] += sign * v[c] / float64(r.Dx()*r.Dy())
	}
}

package engine_test

// Each test here is a kind of fault that other resamplers have had.

import (
	"bytes"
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

func grayOf(width int, pix ...uint8) *image.Gray {
	return &image.Gray{Pix: pix, Stride: width, Rect: size(width, len(pix)/width)}
}

func checkerboard(side int) *image.Gray {
	m := image.NewGray(size(side, side))
	for i := range m.Pix {
		m.Pix[i] = uint8(255 * ((i + i/side*(1-side%2)) % 2))
	}
	return m
}

// allNear fails the test unless each sample of img within r is want, give or take tolerance.
func allNear(t *testing.T, img image.Image, r image.Rectangle, want, tolerance int) {
	t.Helper()
	got := samplesIn(img, r)
	if lo, hi := int(slices.Min(got)), int(slices.Max(got)); lo < want-tolerance || hi > want+tolerance {
		t.Errorf("samples in %v run from %d to %d, want %d ± %d", r, lo, hi, want, tolerance)
	}
}

func TestKnownRows(t *testing.T) {
	ten := []uint8{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	var runs []uint8
	for _, v := range ten {
		runs = append(runs, bytes.Repeat([]uint8{v}, 192)...)
	}
	eachBackend(t, func(t *testing.T, o resample.Options) {
		for name, c := range map[string]struct {
			kernel    kernels.Kernel
			src, want []uint8
		}{
			"pixel centres": {kernels.Nearest, []uint8{0, 1, 2, 3, 4}, []uint8{0, 2, 4}},
			"drifting step": {kernels.Nearest, ten, runs},
			"overshoot":     {kernels.Bicubic, []uint8{0, 0, 255, 255}, []uint8{0, 0, 0, 52, 203, 255, 255, 255}},
		} {
			o.Kernel = c.kernel
			got := make([]uint8, len(c.want))
			must(t, resample.Resize(grayOf(len(got), got...), grayOf(len(c.src), c.src...), &o))
			same(t, name+", across", got, c.want)
			clear(got)
			must(t, resample.Resize(grayOf(1, got...), grayOf(1, c.src...), &o))
			same(t, name+", down", got, c.want)
		}
	})
}

func TestHalfTurn(t *testing.T) {
	eachBackend(t, func(t *testing.T, o resample.Options) {
		for _, o.Kernel = range interpolatingKernels {
			dst := image.NewGray(size(2, 2))
			must(t, resample.Warp(dst, grayOf(2, 1, 2, 3, 4), resample.Affine(resample.Rotation(180, 1, 1)), &o))
			same(t, o.Kernel, dst.Pix, []uint8{4, 3, 2, 1})
		}
	})
}

func TestNothingIsClippedBetweenPasses(t *testing.T) {
	for seed := range uint64(20) {
		job{dst: gray, src: gray, dr: size(13, 13), sr: size(8, 8), harsh: true, seed: seed}.check(t)
	}
}

func TestWeightsSumToOne(t *testing.T) {
	t.Parallel()
	sizes := []image.Rectangle{size(1, 1), size(2, 3), size(7, 5), size(33, 17), size(100, 3), size(1021, 2)}
	eachBackend(t, func(t *testing.T, o resample.Options) {
		for _, o.Kernel = range thinned(allKernels, 3) {
			for i := range len(sizes) * len(sizes) {
				level := []int{255, 1, 128, 254, 77}[i%5]
				dst := image.NewGray(sizes[i/len(sizes)])
				must(t, resample.Resize(dst, paint(image.NewGray(sizes[i%len(sizes)]), flat(uint16(level<<8)), 0), &o))
				allNear(t, dst, dst.Rect, level, 0)
			}
		}
	})
}

type subImager interface {
	SubImage(image.Rectangle) image.Image
}

func TestSubImages(t *testing.T) {
	dr, sr, whole := box(10, 10, 21, 9), box(10, 10, 17, 12), size(40, 30)
	eachBackend(t, func(t *testing.T, o resample.Options) {
		for _, f := range thinned(slices.Concat(plainFormats, []*format{cmyk, paletted}), 4) {
			for _, m := range eachKindOfMap(dr, sr) {
				j := job{Options: o, dst: f, src: f, dr: dr, sr: sr, warp: m}
				src, got, want := paint(f.make(whole, packed), noise, 2), f.noisy(whole), f.noisy(whole)
				copyPixels(want, j.result(t, f.crop(src, sr, packed)), dr)
				j.must(t, j.do(got.(subImager).SubImage(dr), src.(subImager).SubImage(sr)))
				samePixels(t, j, got, want)
			}
		}
	})
}

// Package image divides towards zero, so the chroma cell at zero is wider than the rest.
func TestChromaAtNegativeCoordinates(t *testing.T) {
	ramp := func(f *format, r image.Rectangle) *image.YCbCr {
		m := paint(f.make(r, packed), flat(0), 0).(*image.YCbCr)
		mean := map[int][2]float64{}
		for i := range r.Dx() * r.Dy() {
			x, y := i%r.Dx(), i/r.Dx()
			at := m.COffset(r.Min.X+x, r.Min.Y+y)
			mean[at] = [2]float64{mean[at][0] + 250*(float64(x)+0.5)/float64(r.Dx()), mean[at][1] + 1}
			m.Cb[at] = uint8(math.Round(mean[at][0] / mean[at][1]))
		}
		return m
	}
	for _, f := range yCbCrs {
		src := f.noisy(box(-9, -3, 21, 8))
		j := job{dst: f, src: f, dr: src.Bounds(), sr: src.Bounds()}
		samePixels(t, j, j.result(t, src), src)

		j.dr, j.sr = box(-41, -3, 96, 8), box(-23, -5, 64, 8)
		inner := j.dr.Inset(2).Intersect(box(-29, -3, 72, 8))
		got, want := samplesIn(j.result(t, ramp(f, j.sr)), inner), samplesIn(ramp(f, j.dr), inner)
		for i := range got {
			if d := int(got[i]) - int(want[i]); d < -2 || d > 2 {
				t.Fatalf("%v: sample %d of a ramp is %d, want %d", j, i, got[i], want[i])
			}
		}
	}
}

// The last chroma sample of an odd width lies past the image's end, where the edge mode decides what it reads.
func TestChromaPastTheEnd(t *testing.T) {
	for _, edge := range allEdges {
		o := resample.Options{Kernel: kernels.Nearest, Edge: edge}
		job{Options: o, dst: yCbCrs[image.YCbCrSubsampleRatio411], src: yCbCrs[0], dr: size(157, 3), sr: size(200, 3)}.check(t)
	}
}

func TestStraightAlphaHasNoFringe(t *testing.T) {
	eachBackend(t, func(t *testing.T, o resample.Options) {
		src, dst := image.NewNRGBA(size(2, 1)), image.NewNRGBA(size(1, 1))
		src.Set(0, 0, color.White)
		for _, o.Kernel = range []kernels.Kernel{kernels.Bicubic, kernels.Bilinear, kernels.Box, kernels.Lanczos3, kernels.Mitchell} {
			must(t, resample.Resize(dst, src, &o))
			same(t, o.Kernel, dst.Pix, []uint8{255, 255, 255, 128})
		}
	})
}

func TestLowAlphaKeepsItsColour(t *testing.T) {
	eachBackend(t, func(t *testing.T, o resample.Options) {
		o.Edge = resample.EdgeClamp
		for a := uint16(1); a <= 255; a++ {
			texture := flat(200<<8, 200<<8, 200<<8, a<<8)
			for _, m := range []*mapping{nil, affine(resample.Rotation(30, 2, 2))} {
				j := job{Options: o, dst: nrgba, src: nrgba, dr: size(3, 5), sr: size(5, 4), warp: m}
				samePixels(t, j, j.result(t, paint(image.NewNRGBA(j.sr), texture, 0)), paint(image.NewNRGBA(j.dr), texture, 0))
			}
		}
	})
}

func TestColourStaysWithinAlphaAtAnAlphaEdge(t *testing.T) {
	// Black undershoots in alpha only, and so lifts the white beside it above its alpha.
	src := image.NewRGBA(size(8, 8))
	draw.Draw(src, size(4, 8), image.Black, image.Point{}, draw.Src)
	draw.Draw(src, box(4, 0, 4, 8), image.NewUniform(color.RGBA{100, 100, 100, 100}), image.Point{}, draw.Src)
	for _, m := range []*mapping{nil, affine(turned(size(40, 40), src.Rect, 10, 5))} {
		j := job{dst: rgba, src: rgba, dr: size(40, 40), sr: src.Rect, warp: m}
		for pixel := range slices.Chunk(memoryOf(j.resultEverywhere(t, src)), 4) {
			if slices.Max(pixel) > pixel[3] {
				t.Fatalf("%v: a pixel is %v", j, pixel)
			}
		}
	}
}

func TestRemapBeyond16Bits(t *testing.T) {
	t.Parallel()
	r := size(40000, 2)
	xs, ys := tabulate(r, unmoved)
	for _, f := range thinned([]*format{gray, rgba, gray16}, 3) {
		src := f.noisy(r)
		j := job{dst: f, src: f, dr: r, sr: r, warp: table("the identity", r, xs, ys)}
		samePixels(t, j, j.resultEverywhere(t, src), src)
	}
}

func TestBadMapEntries(t *testing.T) {
	r, background := size(20, 5), color.RGBA{1, 2, 3, 255}
	inf := float32(math.Inf(1))
	for _, f := range []*format{rgba, rgba64} {
		for _, edge := range allEdges {
			for i, bad := range []float32{float32(math.NaN()), inf, -inf, 3e38, -3e38, 1 << 30} {
				xs, ys := tabulate(r, unmoved)
				[][]float32{xs, ys}[i%2][2*20+7] = bad
				o := resample.Options{Edge: edge, Background: background, Kernel: mainKernels[i%len(mainKernels)]}
				j := job{Options: o, dst: f, src: f, dr: r, sr: r, warp: table("one bad entry", r, xs, ys)}
				want := j.source().(draw.Image)
				if want.Set(7, 2, background); edge == resample.EdgeKeep {
					want.Set(7, 2, j.canvas().At(7, 2))
				}
				samePixels(t, j, j.resultEverywhere(t, j.source()), want)
			}
		}
	}
}

func TestEdgeKeepWritesTheLastRowAndColumn(t *testing.T) {
	r := size(19, 7)
	for _, k := range interpolatingKernels {
		for _, m := range []*mapping{affine(identity), function("the identity", unmoved)} {
			j := job{Options: resample.Options{Kernel: k, Edge: resample.EdgeKeep}, dst: rgba, src: rgba, dr: r, sr: r, warp: m}
			samePixels(t, j, j.resultEverywhere(t, j.source()), j.source())
		}
	}
}

func TestWarpsDoNotAlias(t *testing.T) {
	src, dr := checkerboard(140), size(20, 20)
	sevenfold := func(x, y float64) (sx, sy float64) { return 7 * x, 7 * y }
	xs, ys := tabulate(dr, sevenfold)
	for _, m := range []*mapping{
		affine(resample.Scaling(1.0/7, 1.0/7)), perspective(f64.Mat3{0: 1, 4: 1, 6: 1e-6, 8: 7}, src.Rect),
		function("sevenfold", sevenfold), table("sevenfold", dr, xs, ys),
	} {
		j := job{dst: gray, src: gray, dr: dr, sr: src.Rect, warp: m}
		allNear(t, j.resultEverywhere(t, src), dr.Inset(2), 128, 8)
	}
}

func TestFloorRunningToTheHorizon(t *testing.T) {
	t.Parallel()
	// The horizon is at y = 8. Row y shows source row 32 + 4000/(y−8), and x is scaled likewise.
	floor := f64.Mat3{40, 32, -1024, 0, 8, 3744, 0, 1, -32}
	src := checkerboard(66)
	eachBackend(t, func(t *testing.T, o resample.Options) {
		o.Edge, o.Background = resample.EdgeWrap, color.White
		dst := image.NewGray(size(24, 32))
		must(t, resample.Warp(dst, src, resample.Perspective(floor), &o))
		allNear(t, dst, size(24, 8), 255, 0)
		allNear(t, dst, image.Rect(0, 8, 24, 32), 128, 16)
	})
}

func TestGamma(t *testing.T) {
	eachBackend(t, func(t *testing.T, o resample.Options) {
		for want, linear := range map[int]bool{128: false, 188: true} {
			o.LinearLight = linear
			dst := image.NewGray(size(8, 8))
			must(t, resample.Resize(dst, checkerboard(64), &o))
			allNear(t, dst, dst.Rect, want, 1)
		}
	})
}

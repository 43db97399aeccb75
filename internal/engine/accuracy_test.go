package engine_test

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
)

func TestEverySourceToEveryDestination(t *testing.T) {
	t.Parallel()
	small, large := box(1, 2, 9, 4), box(3, 1, 37, 9)
	choose := seeded(1)
	for _, src := range allFormats {
		for _, dst := range thinned(slices.Concat(writableFormats[choose(7):], writableFormats)[:len(writableFormats)], 7) {
			for _, j := range []job{
				{dr: small, sr: large},
				{dr: large, sr: small, Options: resample.Options{Over: true, Edge: resample.EdgeBackground}},
				{dr: small, sr: small, Options: resample.Options{Kernel: kernels.Nearest}},
				{dr: small, sr: large, Options: resample.Options{LinearLight: true, Over: choose.oneIn(2)}},
				{dr: large, sr: small, warp: affine(turned(large, small, 20, 2)), Options: resample.Options{Background: oneOf(choose, backgrounds...)}},
				{dr: small, sr: large, warp: choose.mapping(small, large), Options: choose.options()},
			} {
				j.dst, j.src, j.pad = dst, src, 1
				j.check(t)
			}
		}
	}
}

// A PNG's palette has straight colours, and then opaque ones. It goes as straight bytes unless one colour has none.
func TestPalettesOfMixedColours(t *testing.T) {
	t.Parallel()
	small, large, choose := box(1, 2, 19, 14), box(3, 1, 47, 29), seeded(4)
	for _, c := range []struct {
		odd      color.Color
		straight bool
	}{
		{color.RGBA{9, 200, 31, 255}, true}, {color.Transparent, true},
		{color.RGBA{9, 100, 31, 128}, false}, {color.RGBA64{1000, 20000, 300, 65535}, false},
	} {
		src := palettedWith("Mixed", func(i uint8) color.Color {
			if i%3 == 0 {
				return c.odd
			}
			return color.NRGBA{i * 7, i * 29, i * 101, i}
		})
		if r := (job{dst: rgba, src: src, dr: small, sr: large}).route(t); (r.Form == pixel.Centred) != c.straight {
			t.Errorf("with %#v the route is %v", c.odd, r)
		}
		for range 20 {
			dst := oneOf(choose, rgba, rgba, gray, nrgba, rgba64, src)
			job{Options: choose.options(), dst: dst, src: src, dr: small, sr: large}.check(t)
			job{Options: choose.options(), dst: dst, src: src, dr: large, sr: small, warp: choose.mapping(large, small)}.check(t)
		}
	}
}

func TestEveryKernelWithEveryEdge(t *testing.T) {
	t.Parallel()
	dr, sr := box(-2, 3, 19, 9), box(5, -4, 13, 14)
	maps, choose := eachKindOfMap(dr, sr), seeded(2)
	for _, k := range allKernels {
		for _, edge := range allEdges {
			for _, m := range maps {
				for _, f := range thinned([]*format{oneOf(choose, mainFormats...), rgba, gray, wordsOf[2], floatsOf[1]}, 5) {
					o := resample.Options{Kernel: k, Edge: edge, PointSample: choose.oneIn(2), Background: oneOf(choose, backgrounds...)}
					job{Options: o, dst: f, src: f, dr: dr, sr: sr, warp: m, harsh: choose.oneIn(2)}.check(t)
				}
			}
		}
	}
}

func TestExtremeRatios(t *testing.T) {
	t.Parallel()
	choose := seeded(3)
	for _, pair := range thinned([][2]image.Rectangle{
		{size(1, 1), size(1, 1)}, {size(1, 1), size(67, 5)}, {size(1, 1), size(3, 2)}, {size(1, 1), size(150, 140)},
		{size(1, 2), size(5000, 2)}, {size(2, 3), size(3, 4001)}, {size(1, 900), size(900, 1)}, {size(35, 2), size(3000, 3)},
		{size(3, 3), size(380, 3)}, {size(5, 2), size(7, 255)}, {size(999, 2), size(1000, 3)}, {size(1, 1), size(70001, 1)},
	}, 3) {
		for _, k := range allKernels {
			f := oneOf(choose, rgba, gray, oneOf(choose, mainFormats...), oneOf(choose, mainFormats...))
			j := job{dst: f, src: f, dr: pair[0], sr: pair[1], harsh: choose.oneIn(2)}
			j.Kernel, j.Edge, j.Background = k, oneOf(choose, allEdges...), oneOf(choose, backgrounds...)
			j.check(t)
			if j.dr, j.sr = j.sr, j.dr; j.dr.Dx()*j.dr.Dy() <= 15000 {
				j.check(t)
			}
		}
	}
}

// The library cuts long rows into pieces, and keeps only some rows of a tall image. No seam may show.
func TestLongImages(t *testing.T) {
	t.Parallel()
	for seed := range thinned(make([]struct{}, 40), 10) {
		choose := seeded(uint64(seed))
		j := oneOf(choose, chooser.resize, chooser.resize, chooser.planarResize, chooser.warp)(choose)
		length := func() int { return choose.between(1, oneOf(choose, 300, 3000, 10000)) }
		dst, src := image.Pt(length(), choose.between(1, 3)), image.Pt(length(), choose.between(1, 3))
		if choose.oneIn(4) {
			dst, src = image.Pt(dst.Y, dst.X), image.Pt(src.Y, src.X)
		}
		if j.dr.Max, j.sr.Max = j.dr.Min.Add(dst), j.sr.Min.Add(src); j.warp != nil {
			fitted := centred(j.dr, j.sr, resample.Scaling(float64(dst.X)/float64(src.X), float64(dst.Y)/float64(src.Y)), resample.Rotation(0.01, 0, 0))
			j.warp = oneOf(choose, affine(fitted), function("a bent function", bent(j.dr, j.sr, 0.25)))
		}
		j.check(t)
		if !slices.Contains(yCbCrs[:], j.dst) {
			j.checkTile(t, choose.within(j.dr), packed)
		}
	}
}

// Converted rows of so wide a window are not all held at once.
func TestWindowOfManyThousandTaps(t *testing.T) {
	t.Parallel()
	job{dst: gray16, src: gray16, dr: size(2, 2), sr: size(2500, 40)}.check(t)
}

func TestAffineWarpsThatShrinkAndEnlargeGreatly(t *testing.T) {
	t.Parallel()
	dr, sr, choose := size(5, 4), size(160, 130), seeded(4)
	for _, scale := range [][2]float64{{1.0 / 9, 1.0 / 9}, {1.0 / 45, 1.0 / 45}, {1.0 / 300, 2}, {1, 1.0 / 150}, {5000, 5000}} {
		for _, k := range thinned([]kernels.Kernel{kernels.Bicubic, kernels.Bilinear, kernels.Lanczos3, domeKernel}, 4) {
			for _, edge := range allEdges[1:] {
				f := oneOf(choose, mainFormats...)
				m := centred(dr, sr, resample.Scaling(scale[0], scale[1]), resample.Rotation(oneOf(choose, 0.0, 17), 0, 0))
				job{Options: resample.Options{Kernel: k, Edge: edge}, dst: f, src: f, dr: dr, sr: sr, warp: affine(m)}.check(t)
			}
		}
	}
}

// Rounding errors in the weights add up most on the picture whose light and
// dark samples follow their signs. Noise is far from that; stripes come near.
func TestStripesAtManyRatios(t *testing.T) {
	t.Parallel()
	for _, width := range thinned([]int{37, 64, 100, 333, 1000, 2047, 3001}, 3) {
		for _, period := range []int{2, 3, 7} {
			src := image.NewGray(size(width, 3))
			for i := range src.Pix {
				src.Pix[i] = uint8(255 * min(1, i%width%period))
			}
			for _, k := range []kernels.Kernel{kernels.Box, kernels.Bilinear, kernels.Bicubic, kernels.Lanczos3} {
				job{Options: resample.Options{Kernel: k}, dst: gray, src: gray, dr: size(17, 2), sr: src.Rect}.checkFrom(t, src)
			}
		}
	}
}

// Truncating instead of rounding would stay within one level, and yet darken the picture.
func TestRoundingHasNoBias(t *testing.T) {
	t.Parallel()
	dr, sr := size(61, 47), size(83, 71)
	for _, f := range thinned([]*format{gray, bytesOf[4], gray16}, 3) {
		for _, m := range eachKindOfMap(dr, sr) {
			for _, k := range []kernels.Kernel{kernels.Bilinear, kernels.Bicubic} {
				j := job{Options: resample.Options{Kernel: k, Edge: resample.EdgeReflect}, dst: f, src: f, dr: dr, sr: sr, warp: m}
				src := j.source()
				got, bias := read(j.result(t, src)), 0.0
				for i, want := range j.reference().Run(got, read(src)).Pix {
					bias += (got.Pix[i][0] - want.Low[0]) * got.Max / float64(len(got.Pix))
				}
				if math.Abs(bias) > 0.1 {
					t.Errorf("%v: the mean error is %.3f levels", j, bias)
				}
			}
		}
	}
}

func TestBufferChannelsAreIndependent(t *testing.T) {
	t.Parallel()
	dr, sr := size(21, 9), size(17, 12)
	for _, f := range []*format{bytesOf[2], bytesOf[4], wordsOf[4], floatsOf[2], floatsOf[4]} {
		src := f.make(sr, packed)
		p, choose := planesOf(src)[0], seeded(5)
		for b := range slices.Chunk(p.pix, p.depth) { // paint would keep colour within alpha
			p.put(b, uint16(choose(1<<16)))
		}
		for i, m := range eachKindOfMap(dr, sr) {
			o := resample.Options{Kernel: mainKernels[i%len(mainKernels)], LinearLight: i%3 == 2}
			job{Options: o, dst: f, src: f, dr: dr, sr: sr, warp: m}.checkFrom(t, src)
		}
	}
}

func TestFloatsOfAnyRangeAreNotClipped(t *testing.T) {
	t.Parallel()
	dr, sr := size(23, 11), size(17, 19)
	for _, span := range []float32{3, 1e4, 1e30} {
		for _, f := range floatsOf[1:] {
			src := f.noisy(sr).(*resample.Buffer[float32])
			for i, v := range src.Pix {
				src.Pix[i] = (v - 0.5) * span
			}
			for _, m := range eachKindOfMap(dr, sr) {
				job{dst: f, src: f, dr: dr, sr: sr, warp: m}.checkFrom(t, src)
			}
		}
	}
}

// A height map marks holes with NaN. They must spread no further than the kernel reaches.
func TestNaNSampleStaysLocal(t *testing.T) {
	eachBackend(t, func(t *testing.T, o resample.Options) {
		sr, dr := size(40, 40), size(50, 50)
		src := floatsOf[1].noisy(sr).(*resample.Buffer[float32])
		for _, m := range []*mapping{nil, affine(resample.Scaling(1.25, 1.25))} {
			j := job{Options: o, dst: floatsOf[1], src: floatsOf[1], dr: dr, sr: sr, warp: m}
			src.Pix[20*40+20] = 0
			want := j.result(t, src).(*resample.Buffer[float32])
			src.Pix[20*40+20] = float32(math.NaN())
			for i, v := range j.result(t, src).(*resample.Buffer[float32]).Pix {
				reached := image.Pt(i%50, i/50).In(image.Rect(23, 23, 28, 28))
				if reached != math.IsNaN(float64(v)) || !reached && v != want.Pix[i] {
					t.Fatalf("%v: pixel (%d, %d) is %v", j, i%50, i/50, v)
				}
			}
		}
	})
}

func TestWidestKernel(t *testing.T) {
	t.Parallel()
	slope := func(d float64) float64 { return 64 - d }
	dr, sr := size(7, 3), size(150, 4)
	for _, f := range []*format{rgba, floatsOf[1]} {
		for _, m := range []*mapping{nil, affine(turned(dr, sr, 5, 1))} {
			j := job{Options: resample.Options{Kernel: kernels.New(64, slope), Edge: resample.EdgeReflect}, dst: f, src: f, dr: dr, sr: sr, warp: m}
			ref, src := j.reference(), j.source()
			ref.Kernel = reference.Symmetric(64, slope)
			j.must(t, ref.Run(read(j.canvas()), read(src)).Check(read(j.resultEverywhere(t, src))))
		}
	}
}

func TestOriginsNearTheLimit(t *testing.T) {
	t.Parallel()
	const far = 1<<30 - 100
	for _, origin := range []image.Point{{far, far}, {-far, far}, {70000, -far}} {
		dr, sr := size(21, 9).Sub(origin), size(17, 12).Add(origin)
		shift := dr.Min.Sub(sr.Min)
		for _, f := range mainFormats {
			for _, m := range []*mapping{
				nil,
				affine(f64.Aff3{1, 0, float64(shift.X) + 0.375, 0, 1, float64(shift.Y) - 1.25}),
				function("a bent function", bent(dr, sr, 0.5)),
			} {
				job{dst: f, src: f, dr: dr, sr: sr, warp: m}.check(t)
			}
		}
		for _, k := range allKernels {
			j := job{Options: resample.Options{Kernel: k}, dst: floatsOf[1], src: floatsOf[1], dr: dr, sr: sr}
			home := j
			home.dr, home.sr = dr.Sub(dr.Min), sr.Sub(sr.Min)
			samePixels(t, j, j.result(t, j.source()), home.result(t, home.source()))
		}
	}
}

func TestUniformSource(t *testing.T) {
	for _, m := range eachKindOfMap(size(9, 5), size(20, 20)) {
		j := job{dst: rgba, src: rgba64, dr: size(9, 5), sr: size(20, 20), warp: m}
		dst, painted := j.canvas(), paint(rgba64.make(j.sr, packed), flat(1000, 20000, 30000, 40000), 0)
		j.run(t, j.plan(t), dst, image.NewUniform(painted.At(0, 0)))
		j.must(t, j.judge(dst, painted))
	}
}

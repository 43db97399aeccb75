package engine_test

import (
	"image"
	"math"
	"reflect"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// A bicubic shrink weighs each source pixel 16 times, whatever its ratio. The samplers must do that work, and little more.
func TestSamplersSumLongWindows(t *testing.T) {
	sr := size(2000, 2000)
	src := image.NewGray(sr)
	for _, shrink := range []float64{31, 33, 70, 200} {
		side := int(1000 / shrink)
		dr, taps := size(side, side), 0
		j := job{dst: gray, src: gray, dr: dr, sr: sr, warp: affine(turned(dr, sr, 10, 1/shrink))}
		watchRows(t, func() { j.result(t, src) }, func(op string, args []reflect.Value) {
			if w, ok := args[1].Interface().(*row.Windows); ok && op == "SumWindows" {
				taps += len(w.Offsets) * w.Across * w.Down
			}
		})
		if each := float64(taps) / math.Pow(float64(side)*shrink, 2); each < 15 || each > 24 {
			t.Errorf("shrinking %v×, the samplers weigh each pixel %.1f times", shrink, each)
		}
	}
}

// With a window only a few taps wide, the weights are as much work as the sum.
func TestVectorCodeWeighsLongThinWindows(t *testing.T) {
	holdPools(t)
	for _, shrink := range []float64{33, 70, 200} {
		for _, degrees := range []float64{0.001, 90.001} {
			dr, sr, weights := size(16, 2), size(20, 20), 0
			j := job{dst: gray, src: gray, dr: dr, sr: sr, warp: affine(squeezed(dr, sr, degrees, 1, shrink))}
			j.Edge = resample.EdgeWrap
			watchRows(t, func() { j.result(t, image.NewGray(sr)) }, func(op string, args []reflect.Value) {
				if op == "FixedWeights" {
					weights += 2 * args[0].Len()
				}
			})
			if each := float64(weights) / (16 * 2 * 4 * shrink); each < 1 || each > 1.2 {
				t.Errorf("shrinking %v× at %v°, vector code finds each weight %.1f times", shrink, degrees, each)
			}
			j.checkAllocatesNothing(t)
		}
	}
}

// These windows are the largest that combs take of each size of pixel, and lie too far apart to share a patch.
func TestScratchOfCombsIsBounded(t *testing.T) {
	skipIfShort(t)
	dr, sr := size(16, 1), size(64, 64)
	for f, shrink := range map[*format]f64.Vec2{rgba: {510, 7.9}, floatsOf[4]: {255, 3.9}} {
		m := centred(dr, sr, resample.Scaling(1/shrink[0], 1/shrink[1]), resample.Rotation(45, 0, 0))
		j := job{Options: resample.Options{Edge: resample.EdgeWrap}, dst: f, src: f, dr: dr, sr: sr, warp: affine(m)}
		p, dst, src := j.plan(t), f.make(dr, packed), f.make(sr, packed)
		emptyPools()
		if _, bytes := allocated(func() { j.run(t, p, dst, src) }); bytes > mostScratch {
			t.Errorf("%v: %d bytes of scratch", j, bytes)
		}
	}
}

// Fine stripes add up the roundings of the weights, which a longer window has more of.
func TestLongWindowsOverStripes(t *testing.T) {
	t.Parallel()
	dr, sr := size(2, 2), size(700, 700)
	src := image.NewGray(sr)
	for i := range src.Pix {
		src.Pix[i] = uint8(255 * (i % 2))
	}
	for _, k := range []kernels.Kernel{kernels.Box, kernels.Bicubic} {
		for _, taps := range thinned([]float64{131, 250, 254, 258, 397, 600}, 3) {
			m := affine(turned(dr, sr, 10, 2*k.Support()/taps))
			job{Options: resample.Options{Kernel: k}, dst: gray, src: gray, dr: dr, sr: sr, warp: m}.checkFrom(t, src)
		}
	}
	for _, taps := range []float64{131, 256, 512} { // and in a comb
		m := affine(squeezed(dr, sr, 90.001, 1, taps/4))
		job{dst: gray, src: gray, dr: dr, sr: sr, warp: m}.checkFrom(t, src)
	}
}

// The block has more pieces than can wait at once, and the tile has fewer.
func TestTileOfManyLongWindows(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	dr, sr := size(64, 40), size(200, 150)
	for _, f := range []*format{gray, gray16} {
		j := job{Options: resample.Options{Edge: resample.EdgeWrap}, dst: f, src: f, dr: dr, sr: sr, warp: affine(turned(dr, sr, 10, 1.0/33))}
		j.checkTile(t, box(50, 28, 9, 7), packed)
	}
}

func TestNaNStaysWithinSlantedAndLongFootprints(t *testing.T) {
	t.Parallel()
	sr := size(400, 400)
	src := resample.NewBuffer[float32](sr, 1)
	src.Pix[200*400+200] = float32(math.NaN())
	for _, c := range []struct{ degrees, across, down float64 }{{45, 1, 8}, {45, 35, 35}, {0.01, 1, 35}, {90.01, 1, 35}} {
		dr := size(9, 9)
		j := job{dst: floatsOf[1], src: floatsOf[1], dr: dr, sr: sr, warp: affine(squeezed(dr, sr, c.degrees, c.across, c.down))}
		for i, v := range j.result(t, src).(*resample.Buffer[float32]).Pix {
			far := max(math.Abs(float64(i%9-4)), math.Abs(float64(i/9-4))) == 4
			if far && v != 0 || i == 40 && v == v {
				t.Errorf("%+v: pixel (%d, %d) is %v", c, i%9, i/9, v)
			}
		}
	}
}

package engine_test

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// A background of Samples is a source that goes on with those values.
func checkSamples[T sample](t *rapid.T, choose chooser, formats [5]*format, values ...float32) {
	j, ch := choose.job(), choose.between(1, 4)
	j.src, j.dst, j.Edge, j.Over = formats[ch], formats[ch], resample.EdgeBackground, false
	if j.Kernel == ringingKernel { // it magnifies rounding
		j.Kernel = kernels.Bicubic
	}
	j.warp = affine(choose.affine(j.dr, j.sr))
	var samples resample.Samples
	for c := range samples {
		samples[c] = oneOf(choose, values...)
	}
	src, padded := j.source().(*resample.Buffer[T]), resample.NewBuffer[T](j.sr.Inset(-1), ch)
	for i := range padded.Pix {
		padded.Pix[i] = T(samples[i%ch])
	}
	copyPixels(padded, src, j.sr)
	j.Background = oneOf[color.Color](choose, samples, &samples)
	got := j.resultEverywhere(t, src)
	j.Edge, j.Background = resample.EdgeClamp, nil
	j.must(t, j.judge(got, padded))
}

func TestAnySamplesAreTheBackground(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		switch choose(3) {
		case 0:
			checkSamples[uint8](t, choose, bytesOf, 0, 7, 128, 255)
		case 1:
			checkSamples[uint16](t, choose, wordsOf, 0, 257, 1000, 65535)
		default:
			checkSamples[float32](t, choose, floatsOf, 0, 0.3, -9999, 1234.5)
		}
	})
}

func TestNaNSamplesReachOnlyPixelsThatWeighThem(t *testing.T) {
	nan := float32(math.NaN())
	for _, f := range []*format{floatsOf[1], floatsOf[3], bytesOf[1], wordsOf[3]} {
		src, ch := f.noisy(size(40, 30)), planesOf(f.noisy(size(1, 1)))[0].channels
		for k, rim := range map[kernels.Kernel]int{kernels.Nearest: 0, kernels.Bilinear: 1, kernels.Bicubic: 2, kernels.BicubicMonotone: 2} {
			// Columns fall between pixels, and rows on them.
			shifted := func(x, y float64) (sx, sy float64) { return x - 0.25, y }
			for _, m := range []*mapping{affine(resample.Translation(0.25, 0)), function("a shift", shifted)} {
				j := job{dst: floatsOf[ch], dr: box(-5, -5, 50, 40), warp: m}
				j.Kernel, j.Background = k, resample.Samples{nan, nan, nan}
				for _, j.Backend = range resample.Backends() {
					for i, v := range j.result(t, src).(*resample.Buffer[float32]).Pix {
						if p := j.dr.Min.Add(image.Pt(i/ch%50, i/ch/50)); math.IsNaN(float64(v)) == p.In(image.Rect(rim, 0, 40-max(rim-1, 0), 30)) {
							t.Fatalf("%v from %v: pixel %v has %v", j, f, p, v)
						}
					}
				}
			}
		}
	}
	dst := bytesOf[1].noisy(someRect)
	refuses(t, "NaN between bytes", resample.ErrOption, dst, func() error {
		return resample.Warp(dst, bytesOf[1].noisy(someRect), resample.Affine(identity), &resample.Options{Background: resample.Samples{nan}})
	})
}

func TestUnitsOfSamples(t *testing.T) {
	away := resample.Affine(resample.Translation(99, 0))
	o := &resample.Options{Background: resample.Samples{0.2, 51, 300, 1}}
	for _, c := range []struct {
		src, dst *format
		want     []uint32
	}{
		{bytesOf[3], bytesOf[3], []uint32{0, 51, 255}},
		{bytesOf[3], wordsOf[3], []uint32{51, 51 * 257, 65535}},
		{rgba, wordsOf[3], []uint32{0, 51, 300}},
		{floatsOf[1], rgba, []uint32{51, 51, 51, 255}},
		{rgba, rgba, []uint32{51, 255, 255, 255}},
	} {
		dst := c.dst.noisy(size(2, 1))
		must(t, resample.Warp(dst, c.src.noisy(size(3, 3)), away, o))
		same(t, c, samplesIn(dst, size(2, 1)), slices.Repeat(c.want, 2))
	}

	s, err := resample.NewSampler(resample.NewBuffer[float32](size(2, 2), 2), &resample.Options{Background: resample.Samples{-9999, 7}})
	must(t, err)
	got := make([]float32, 2)
	must(t, s.Sample(got, []float64{50}, []float64{1}))
	same(t, "a Sampler", got, []float32{-9999, 7})
}

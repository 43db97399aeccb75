package engine_test

import (
	"math"
	"slices"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
)

func TestReviewValues(t *testing.T) {
	eachBackend(t, func(t *testing.T, o resample.Options) {
		// These scales make whole numbers of the sample's values.
		checkReviewValues[uint8](t, o, 250, 1)
		checkReviewValues[uint16](t, o, 100000, 1)
		checkReviewValues[float32](t, o, 100, 1e-5*60)
	})
}

// checkReviewValues reads the review's values off a resize, a warp and a Sampler.
func checkReviewValues[T sample](t *testing.T, o resample.Options, scale, tolerance float64) {
	src := resample.NewBuffer[T](size(6, 6), 1)
	for i := range src.Pix {
		src.Pix[i] = T(math.Round(reference.ReviewSample[i/6][i%6] * scale))
	}
	for _, v := range reference.ReviewValues {
		for k, want := range map[kernels.Kernel]float64{
			kernels.Nearest: v.Nearest, kernels.Compromise3x3: v.Compromise3x3, kernels.Bilinear: v.Bilinear, kernels.Bicubic: v.Bicubic,
		} {
			o.Kernel = k
			check := func(how string, got []T) {
				t.Helper()
				if lo, hi := float64(slices.Min(got)), float64(slices.Max(got)); lo < want*scale-tolerance || hi > want*scale+tolerance {
					t.Errorf("%s of %T, %v at (%v, %v): got %v to %v, want %v", how, got, k, v.X, v.Y, lo, hi, want*scale)
				}
			}
			// A row of one position is long enough to fill whole vectors.
			const n = 64
			x, y := v.X+0.5, v.Y+0.5
			dst := resample.NewBuffer[T](size(n, 1), 1)
			must(t, resample.Warp(dst, src, resample.MapFunc(func(_, _ float64) (sx, sy float64) { return x, y }), &o))
			check("Warp", dst.Pix)

			clear(dst.Pix)
			s, err := resample.NewSampler(src, &o)
			must(t, err)
			must(t, s.Sample(dst.Pix, slices.Repeat([]float64{x}, n), slices.Repeat([]float64{y}, n)))
			check("Sample", dst.Pix)

			i, width := centreOn(x)
			j, height := centreOn(y)
			dst = resample.NewBuffer[T](size(width, height), 1)
			must(t, resample.Resize(dst, src, &o))
			check("Resize", dst.Pix[j*dst.Stride+i:][:1])
		}
	}
}

// centreOn returns a length above 6 to resize 6 pixels to, and the pixel that is then centred on position.
func centreOn(position float64) (pixel, length int) {
	for length = 7; ; length++ {
		if i := position*float64(length)/6 - 0.5; math.Abs(i-math.Round(i)) < 1e-9 {
			return int(math.Round(i)), length
		}
	}
}

func TestSamplerAgreesWithTheReadableMethods(t *testing.T) {
	src := floatsOf[1].noisy(size(12, 12)).(*resample.Buffer[float32])
	grid := func(x, y int) float64 { return float64(src.Pix[min(max(y, 0), 11)*12+min(max(x, 0), 11)]) }
	xs, ys := scattered(seeded(10), src.Rect, 200)
	eachBackend(t, func(t *testing.T, o resample.Options) {
		for k, method := range map[kernels.Kernel]func(generic.Grid, float64, float64) float64{
			kernels.Nearest: generic.Nearest, kernels.Compromise3x3: generic.Compromise3x3, kernels.Bilinear: generic.Bilinear,
			kernels.BicubicWide: generic.BicubicWide, kernels.BicubicMonotone: generic.BicubicMonotone,
			kernels.Bicubic: func(g generic.Grid, x, y float64) float64 {
				i, j := math.Floor(x), math.Floor(y)
				return generic.EstimatePatch(g, int(i), int(j)).At(x-i, y-j)
			},
		} {
			o.Kernel, o.Edge = k, resample.EdgeClamp
			for i, got := range sampled(t, src, &o, xs, ys).Pix {
				if want := method(grid, xs[i]-0.5, ys[i]-0.5); !(math.Abs(float64(got)-want) <= 1e-5) {
					t.Fatalf("%v at (%v, %v): got %v, want %v", k, xs[i], ys[i], got, want)
				}
			}
		}
	})
}

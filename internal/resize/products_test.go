package resize

import (
	"image"
	"math"
	"testing"

	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

func TestProductsOfAFullSampleNeverPassFull(t *testing.T) {
	// At the same size its taps weigh −⅛, 1¼ and −⅛, so none is left for the part above 1.
	sharpen := kernels.New(1.5, func(d float64) float64 { return max(1.25-1.375*d, -0.125) })
	for _, c := range []struct {
		kernel         kernels.Kernel
		dst, src, more int // taps than the longest window has
	}{
		{kernels.Bicubic, 997, 100, 0},
		{kernels.Lanczos3, 997, 100, 0},
		{kernels.Lanczos3, 100, 259, 0},
		{kernels.Bilinear, 50, 50, 0},
		{sharpen, 50, 50, 1},
	} {
		y := planFor(t, image.Pt(1, c.dst), image.Pt(2, c.src), c.kernel).y
		taps := productTaps(t.Context(), y, func(_, k int) int32 { return int32(k) })
		if taps.Taps != y.Longest+c.more {
			t.Errorf("%+v: %d taps for windows of %d", c, taps.Taps, y.Longest)
		}
		for i := range c.dst {
			index, weights := taps.Range(i, i+1)
			full, byRow := 0, make([]float64, y.Longest)
			for k, w := range weights {
				full += int(math.Floor(float64(w)*row.WideScale/productOne + 0.5))
				byRow[index[k]] += float64(w) / productOne
			}
			if full > row.WideScale || full < row.WideScale-taps.Taps/2 {
				t.Fatalf("%+v: output %d makes %d of a full sample", c, i, full)
			}
			for k, w := range y.Of(i) {
				if math.Abs(byRow[k]-w) > float64(taps.Taps)/row.WideScale {
					t.Fatalf("%+v: output %d weighs row %d by %v, want %v", c, i, k, byRow[k], w)
				}
			}
		}
	}
}

package warp

import (
	"math"
	"testing"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

func TestSlicesMakeUpTheirWindow(t *testing.T) {
	waves := kernels.New(3, func(d float64) float64 { return math.Cos(40*d) + 0.1 })
	for _, k := range []kernels.Kernel{kernels.Bicubic, kernels.Mitchell, kernels.Lanczos3, kernels.Box, waves} {
		for _, stretch := range []float64{1, 2.5, 22, 33, 64.5, 1000} {
			half := int(math.Ceil(k.Support() * stretch))
			want, total := make([]float64, 2*half+1), 0.0 // and a tap of padding
			for i := range 2 * half {
				want[i] = k.At((float64(i-half) + 0.7) / stretch)
				total += want[i]
			}
			var store sliceWeights
			got := make([]float64, len(want))
			for c := newSlicer(lut.Window{Weights: want[:2*half]}, total, float32(stretch), true); c.more(); {
				for _, s := range c.next(nil, &store) {
					sum, size := 0.0, 0.0
					for tap := range s.taps {
						weight := float64(int16(store.pairs[s.first+tap/2]>>(tap%2*16))) / (1 << row.WeightBits)
						got[s.cell-(s.taps/2-1)+tap] += weight * s.weight
						sum += weight
						size += math.Abs(weight)
					}
					if sum != 1 || size > mostSliceGain+0.01 || s.taps > row.WidestWindow {
						t.Fatalf("%v by %v: a slice of %d taps has the sum %v and the gain %v", k, stretch, s.taps, sum, size)
					}
				}
			}
			wrong, gain := 0.0, 0.0
			for i, v := range want {
				wrong += math.Abs(got[i] - v/total)
				gain += math.Abs(v / total)
			}
			if levels := 255 * wrong / 2; levels > 0.4*gain {
				t.Errorf("%v by %v: a result may be %.2f levels off", k, stretch, levels)
			}
		}
	}
}

package lut

import (
	"math"
	"testing"

	"github.com/resample/resample/kernels"
)

func TestWhatACustomKernelIsFitFor(t *testing.T) {
	for name, c := range map[string]struct {
		kernel                kernels.Kernel
		fixed, pieces, cubics bool
	}{
		"a cubic":                {kernels.New(2, kernels.Mitchell.At), true, true, true},
		"a tent of odd width":    {kernels.New(1.5, func(d float64) float64 { return 1.5 - d }), true, true, false},
		"a cusp":                 {kernels.New(2, func(d float64) float64 { return math.Sqrt(2) - math.Sqrt(d) }), false, false, false},
		"a box":                  {kernels.New(0.75, func(float64) float64 { return 1 }), false, true, false},
		"lobes that all but win": {kernels.New(2, func(d float64) float64 { return kernels.Bicubic.At(d) * (1 + 3*math.Floor(d)) }), false, false, false},
	} {
		s := SamplingOf(c.kernel, true)
		if s.Fixed != c.fixed || (s.pieces.Coefs != nil) != c.pieces || (s.cubics != nil) != c.cubics {
			t.Errorf("%s: fixed point %t, pieces %t, cubics %t", name, s.Fixed, s.pieces.Coefs != nil, s.cubics != nil)
		}
	}
}

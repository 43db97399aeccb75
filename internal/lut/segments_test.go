package lut

import (
	"math"
	"testing"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

func TestSegmentsHoldEveryTapPrecisely(t *testing.T) {
	for _, k := range []kernels.Kernel{kernels.Box, kernels.Bicubic, kernels.Lanczos3} {
		for _, src := range []int{37, 38, 100, 467, 3001} {
			a, err := NewAxis(t.Context(), Uniform(src, 37), Method{k, edge.Wrap, true})
			if err != nil {
				t.Fatal(err)
			}
			b := a.Segments(t.Context())
			// However many taps there are, the error stays that of a few roundings of a wide sample.
			if b.Error > 0.035 {
				t.Errorf("%v from %d: the error is %g levels", k, src, b.Error)
			}
			for i := range a.Start {
				checkSegments(t, b.Of(i), a.Start[i], a.Of(i), b.Error)
			}
		}
	}
}

func checkSegments(t *testing.T, segments []Segment, next int32, weights []float64, bound float64) {
	t.Helper()
	var errs signedSums
	for _, segment := range segments {
		if segment.Start != next || segment.Start&-SegmentSize != (segment.Start+int32(segment.Count)-1)&-SegmentSize {
			t.Fatalf("after tap %d comes %+v", next, segment)
		}
		var sums signedSums
		for k, w := range segment.Weights[:segment.Count] {
			sums.add(math.Ldexp(float64(w), -SegmentShift))
			errs.add(math.Ldexp(float64(w)*float64(segment.Scale), -SegmentShift-ScaleShift) - weights[k])
		}
		if (sums.positive+sums.negative)*row.WideScale+1 > math.MaxInt16 {
			t.Errorf("%+v can overflow", segment)
		}
		next, weights = next+int32(segment.Count), weights[segment.Count:]
	}
	if len(weights) > 0 || 255*errs.greater() > bound {
		t.Errorf("%d taps are left out, and the rest are off by %g levels; the bound is %g", len(weights), 255*errs.greater(), bound)
	}
}

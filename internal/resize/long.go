package resize

import (
	"context"
	"math"

	"github.com/resample/resample/internal/row"
)

// longSegment is how many rows of a long sum are added in float32.
const longSegment = 16

// longDown is down for any number of taps, with a few rows in memory.
func (f *floatStage) longDown(ctx context.Context, dst []float32, index []int32, weights []float32) error {
	ref, total := row.Grow(&f.ref, len(dst)), row.Grow(&f.total, len(dst))
	copy(ref, f.source.row(int(index[0])))
	clear(total)
	for k := 1; k < len(index); {
		if err := ctx.Err(); err != nil {
			return err
		}
		if weights[k] == 0 {
			k++
			continue
		}
		// A segment is a run of rows whose weights have one sign: their weighted mean
		// is well conditioned, and stands in for them.
		n, sum := 1, float64(weights[k])
		for k+n < len(index) && n < longSegment && index[k+n] == index[k]+int32(n) && math.Signbit(float64(weights[k+n])) == math.Signbit(sum) {
			sum += float64(weights[k+n])
			n++
		}
		if err := f.loadRows(ctx, index[k:k+n]); err != nil {
			return err
		}
		for i := range row.Grow(&f.weights, n) {
			f.weights[i] = float32(float64(weights[k+i]) / sum)
		}
		k += n
		f.sum(row.Grow(&f.partial, len(dst)), f.source.data(), f.weights, 0)
		for i, mean := range f.partial {
			total[i] += float64((float64(mean) - float64(ref[i])) * sum)
		}
	}
	for i, r := range ref {
		dst[i] = float32(float64(r) + total[i])
	}
	return ctx.Err()
}

// longAcross filters one row with any number of taps. If ctx ends it leaves
// dst unfinished.
func (f *floatStage) longAcross(ctx context.Context, dst, src []float32) {
	ch, done := f.channels, 0
	for x := f.part.Min.X; x < f.part.Max.X; x++ {
		index, weights := f.x.Of(x)
		for c := range ch {
			origin := f.source.x0*ch - c
			ref, total := float64(src[int(index[0])*ch-origin]), 0.0
			for k, i := range index[1:] {
				if done++; done&(1<<16-1) == 0 && ctx.Err() != nil {
					return
				}
				total += float64((float64(src[int(i)*ch-origin]) - ref) * float64(weights[k+1]))
			}
			dst[(x-f.part.Min.X)*ch+c] = float32(ref + total)
		}
	}
}

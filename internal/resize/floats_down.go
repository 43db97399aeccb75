package resize

import (
	"context"

	"github.com/resample/resample/internal/row"
)

// sum is SumFloats of the rows at f.offsets, in calls of bounded length.
func (f *floatStage) sum(dst, src, weights []float32, ahead int) {
	for step := floatRow; len(dst) > step; dst, src = dst[step:], src[step:] {
		f.plan.ops.SumFloats(dst[:step], src, f.offsets, weights, ahead)
	}
	f.plan.ops.SumFloats(dst, src, f.offsets, weights, ahead)
}

// fillStrip sets the strip to the vertical sums for n output rows from y on.
func (f *floatStage) fillStrip(ctx context.Context, y, n int) error {
	width := f.source.width()
	// Neighbouring outputs share most of their rows. Going down a narrow piece of
	// the source keeps those in the first-level cache.
	piece := max(cachedFloats/f.plan.y.Longest&^63, 128)
	if !f.source.direct || f.longDown {
		for r := range n {
			if err := f.down(ctx, f.stripRow(r)[:width], y+r); err != nil {
				return err
			}
		}
		return nil
	}
	all, weights := f.y.Range(y, y+n)
	offsets, counts, stride := row.Grow(&f.offsets, len(all)), f.y.Counts[y:y+n], f.source.reader.Stride
	first := f.source.offset(int(all[0]))
	for k, line := range all {
		offsets[k] = first + int(line-all[0])*stride
	}
	var ahead [row.Batch]int
	for r := 0; r < n && width > smallRow; r++ {
		ahead[r] = f.source.ahead(f.plan.y, y+r)
	}
	for x := 0; x < width; x += piece {
		src, k := f.source.data()[x:], 0
		for r, count := range counts {
			end := k + int(count)
			f.plan.ops.SumFloats(f.stripRow(r)[x:min(x+piece, width)], src, offsets[k:end], weights[k:end], ahead[r])
			k = end
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// down sets dst to the vertical sum of the source for output row y.
func (f *floatStage) down(ctx context.Context, dst []float32, y int) error {
	if f.fixed != nil {
		return f.fixed.down(ctx, dst, y)
	}
	if f.longDown {
		return f.downInSegments(ctx, dst, y)
	}
	index, weights := f.y.Of(y)
	if err := f.loadRows(ctx, index); err != nil {
		return err
	}
	f.sum(dst, f.source.data(), weights, f.source.ahead(f.plan.y, y))
	return ctx.Err()
}

// loadRows sets f.offsets to the given rows of the source.
func (f *floatStage) loadRows(ctx context.Context, index []int32) error {
	long := f.source.width() > callBudget/2/len(index) // converting all the rows takes a while
	for k := range row.Grow(&f.offsets, len(index)) {
		if long && ctx.Err() != nil {
			return ctx.Err()
		}
		f.offsets[k] = f.source.offset(int(index[k]))
	}
	return nil
}

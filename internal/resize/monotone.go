package resize

import (
	"cmp"
	"context"
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// BicubicMonotone is not linear in the samples, but it is in them and their control points. So each
// pass puts two planes of those after its source, and is then an ordinary sum of four taps.

const (
	// MonotoneRatio is the most that such a plan may shrink: it finds the control points of every sample.
	MonotoneRatio = 2

	// monotoneColumns is the pixels in a plane of a panel: those of a batch of outputs, and of a batch more.
	monotoneColumns = 4 * row.Batch

	// monotoneRows is the rows in a plane of the vertical pass: a strip, after the last three of the one before.
	monotoneRows = 3 + row.Batch
)

// Monotone reports whether the kernel is BicubicMonotone.
func (p *Plan) Monotone() bool { return p.method.Kernel == kernels.BicubicMonotone }

// monotonePanel returns how many output pixels a panel has.
func (p *Plan) monotonePanel() int {
	const room = monotoneColumns - row.Batch - 5
	return int(min(room*int64(len(p.x.Start)+1)/int64(p.x.Extent+1), 8*row.Batch)) &^ (row.Batch - 1)
}

func (p *Plan) prepareMonotone(ctx context.Context, ch int) error {
	taps := func(a *lut.Axis, plane int32) *row.Listed[float32] {
		return lut.List(ctx, a, func(i, k int) int32 { return a.Start[i] + [...]int32{1, 1 + 2*plane, 2 + plane, 2}[k] }, toFloat)
	}
	return cmp.Or(
		fill(ctx, p, &p.xFloats, func() *row.Listed[float32] { return taps(p.x, monotoneColumns) }),
		fill(ctx, p, &p.yFloats, func() *row.Listed[float32] { return taps(p.y, monotoneRows) }),
		fill(ctx, p, &p.floatFilters[ch-1], func() *row.FloatFilter { return &row.FloatFilter{Listed: p.xFloats.Load(), Channels: ch} }))
}

// addControls fills the second and third plane of v for the first n rows of the first, but for the outermost.
func addControls(ops *row.Ops, v []float32, plane, stride, n int) {
	ops.Controls(v[(plane+1)*stride:], plane*stride, v, stride, (n-2)*stride)
}

// runMonotone makes tile.
func (f *floatStage) runMonotone(ctx context.Context, out floatSink, tile image.Rectangle) error {
	p, a := f.plan, &f.across
	return eachColumn(tile, floatRow/8/f.channels&^(row.Batch-1), func(part image.Rectangle) error {
		f.source.open(&f.pipe.Floats, p.span(part))
		a.open(p, &f.source)
		a.aim(part)
		width := part.Dx() * f.channels
		stride := row.RoundUp(width)
		planes := row.Grow(&f.ring.data, 3*monotoneRows*stride)
		// The planes hold the source rows from top on; at first, only the strip's.
		top := p.y.Start[part.Min.Y] - monotoneRows
		for y := part.Min.Y; y < part.Max.Y && ctx.Err() == nil; {
			for p.y.Start[y]+4 > top+monotoneRows {
				var rows [row.Batch]int32
				for r := range rows {
					rows[r] = top + monotoneRows + int32(r)
				}
				copy(planes[:3*stride], planes[row.Batch*stride:])
				a.filterSource(planes[3*stride:], stride, &f.source, rows[:])
				addControls(p.ops, planes, monotoneRows, stride, monotoneRows)
				top += row.Batch
			}
			n := 1
			for (n+1)*width <= floatRow && y+n < part.Max.Y && p.y.Start[y+n]+4 <= top+monotoneRows {
				n++
			}
			v := row.Grow(&f.out, n*width+pixel.Slack)[:n*width]
			f.sums.First, f.sums.Mask, f.sums.SrcStride = -int(top)*stride, -1, stride
			f.sum(v, width, width, planes, p.yFloats.Load(), y, n, floatRow, row.Neither)
			out.WriteFloatRows(v, image.Rect(part.Min.X, y, part.Max.X, y+n))
			y += n
		}
		return ctx.Err()
	})
}

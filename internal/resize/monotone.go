package resize

import (
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// BicubicMonotone is not linear in the samples, but it is in them and their Bézier control points. So each
// pass puts two planes of those after its source, and is then an ordinary sum of four taps.

const (
	// MonotoneRatio is the most that such a plan may shrink: it finds the control points of every sample.
	MonotoneRatio = 2

	// monotoneColumns is the pixels in a plane of a panel: those of a batch of outputs, and of a batch more.
	monotoneColumns = 4 * row.Batch

	// monotoneRows is the rows in a plane of the vertical pass: a batch, after the last three of the one before.
	monotoneRows = 3 + row.Batch
)

// Monotone reports whether the kernel is BicubicMonotone.
func (p *Plan) Monotone() bool { return p.method.Kernel == kernels.BicubicMonotone }

// monotonePanel returns how many output pixels a panel has.
func (p *Plan) monotonePanel() int {
	const room = monotoneColumns - row.Batch - 5
	return int(min(room*int64(len(p.x.Start)+1)/int64(p.x.Extent+1), 8*row.Batch)) &^ (row.Batch - 1)
}

// monotoneTaps lists, for each output, the sample before it, the two control points around it and the sample after it.
func (b *builder) monotoneTaps(a *lut.Axis, plane int32) *row.Listed[float32] {
	places := [...]int32{1, 1 + 2*plane, 2 + plane, 2}
	return lut.List(b.ctx, a, func(i, k int) int32 { return a.Start[i] + places[k] }, toFloat)
}

// addControls fills the second and third plane of v for the first n rows of the first, but for the outermost.
func addControls(ops *row.Ops, v []float32, plane, stride, n int) {
	ops.Controls(v[(plane+1)*stride:], plane*stride, v, stride, (n-2)*stride)
}

func (b *builder) acrossMonotone() {
	filter := &row.FloatFilter{Listed: b.monotoneTaps(b.plan.x, monotoneColumns), Channels: b.channels}
	b.addAcrossFloats("across (monotone)", &acrossFloats{filter: filter, monotone: true})
}

func (b *builder) downMonotone() {
	taps := b.monotoneTaps(b.plan.y, monotoneRows)
	b.limitOutputs(floatRow / 8 / b.channels &^ (row.Batch - 1) * b.channels)
	b.add("down (monotone)", &downMonotone{b.input(), taps}, taps.Bytes())
}

type downMonotone struct {
	input stage
	taps  *row.Listed[float32] // by the source's rows
}

type monotoneState struct {
	planes buffer
	top    int // the source row with which each plane starts
}

func (d *downMonotone) open(s *sweep, r image.Rectangle) int {
	d.input.open(s, r)
	s.monotone.planes.reserveAt(0, 4*row.RoundUp(r.Dx()*s.channels), 3*monotoneRows)
	s.monotone.top = int(s.plan.y.Start[r.Min.Y]) - monotoneRows
	return 1
}

func (d *downMonotone) run(s *sweep, dst lines, r image.Rectangle) {
	state := &s.monotone
	planes, stride := samplesOf[float32](state.planes.lines)
	isHeld := func(y int) bool { return int(s.plan.y.Start[y])+4 <= state.top+monotoneRows }
	for y := r.Min.Y; y < r.Max.Y; y += s.sums.Rows {
		for !isHeld(y) {
			// Its windows overlap, so the schedule has every row in turn.
			place := state.top + monotoneRows - int(s.order.rows[0])
			copy(planes[:3*stride], planes[row.Batch*stride:])
			d.input.run(s, state.planes.below(3), withRows(r, place, place+row.Batch))
			addControls(s.ops, planes, monotoneRows, stride, monotoneRows)
			state.top += row.Batch
		}
		if s.stopped() {
			return
		}
		n := 1
		for y+n < r.Max.Y && isHeld(y+n) {
			n++
		}
		index, weights := d.taps.Range(y, y+n)
		s.sums = row.Sums{Index: index, Taps: d.taps.Taps, Rows: n, Width: r.Dx() * s.channels, First: -state.top * stride, Mask: -1, SrcStride: stride}
		sumFloats(s, dst.below(y-r.Min.Y), planes, weights)
	}
}

package resize

import (
	"image"
	"math"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// The stages here are the vertical passes that keep the last few rows of their input in a ring.

const (
	// A horizontal pass makes rows for a ring that fits the second-level cache. But columns that are
	// narrower than leastRingRow lose more than they gain, as their source and their results no longer stream.
	cachedRing, leastRingRow = 384 << 10, 6 << 10

	// wideRow, in samples, keeps source rows that have only been widened in the second-level cache.
	wideRow = 1 << 14
)

// downRing sums rows of wide samples or floats.
type downRing[T int16 | float32] struct {
	input stage
	taps  *row.Listed[T] // by places in the schedule

	// sum calls the row operation for s.sums.
	sum func(s *sweep, dst lines, src, weights []T)
}

func addDownRing[T int16 | float32](b *builder, name string, taps *row.Listed[T], sum func(s *sweep, dst lines, src, weights []T)) {
	most := mostRingRow(b.order) / sizeOf[T]()
	switch b.input().(type) {
	case widenBytes, widenFloats:
		b.limitSource(min(most, callBudget/taps.Taps, 2*b.severalWindows(wideRow/2)))
	case *acrossFloats:
		rowBytes := max(leastRingRow, cachedRing/ringRows(b.order.reach, row.Batch)) // it makes many rows at once
		if b.plan.ops.Shape.OutrunsCache() {
			rowBytes = leastRingRow / 2
		}
		b.limitOutputs(min(most, rowBytes/sizeOf[T]()))
	default:
		rowBytes := max(leastRingRow, cachedRing/ringRows(b.order.reach, leastBatch))
		if b.plan.ops.Shape.OutrunsCache() && b.plan.addsRows && b.route.Form == pixel.Plain {
			rowBytes = leastRingRow // each row is summed several times, from the first-level cache
		}
		b.limitOutputs(min(most, callBudget/taps.Taps, rowBytes/sizeOf[T]()))
	}
	b.add(name, &downRing[T]{b.input(), taps, sum}, taps.Bytes())
}

func (b *builder) downWide() {
	addDownRing(b, "down (fixed)", b.order.paired(b.ctx, &b.plan.y.FixedTaps), func(s *sweep, dst lines, src, weights []int16) {
		wide, stride := samplesOf[int16](dst)
		s.sums.DstStride = stride
		s.ops.SumWide(wide, src, weights, &s.sums, s.plan.y.Shift)
	})
}

func (b *builder) downToBytes() {
	taps := productTaps(b.ctx, b.plan.y, b.order.place)
	addDownRing(b, "down (fixed, to bytes)", taps, func(s *sweep, dst lines, src, weights []int16) {
		s.sums.DstStride = dst.stride
		s.ops.SumWideToBytes(dst.line(0), src, weights, &s.sums, s.pipe.Rule())
	})
}

func (b *builder) downFloats() {
	addDownRing(b, "down (float32)", lut.List(b.ctx, b.plan.y, b.order.place, toFloat), sumFloats)
}

func sumFloats(s *sweep, dst lines, src, weights []float32) {
	floats, stride := samplesOf[float32](dst)
	s.sums.DstStride = stride
	s.sums.Kind = row.InScratch
	if dst.inImage {
		s.sums.Kind = row.ToImage
	}
	s.ops.SumFloats(floats, src, weights, &s.sums)
}

func (b *builder) downToWords() {
	taps := lut.List(b.ctx, b.plan.y, b.order.place, func(w float64) float32 { return float32(w * math.MaxUint16) })
	addDownRing(b, "down (float32, to words)", taps, func(s *sweep, dst lines, src, weights []float32) {
		s.sums.DstStride = dst.stride
		s.ops.SumFloatsToWords(dst.line(0), src, weights, &s.sums, s.pipe.Rule(), s.pipe.Out.BigEndian())
	})
}

func (d *downRing[T]) open(s *sweep, r image.Rectangle) int {
	granule := d.input.open(s, r)
	s.ring.openFor(s.order, r, r.Dx()*s.channels*sizeOf[T](), granule)
	return 1
}

func (d *downRing[T]) run(s *sweep, dst lines, r image.Rectangle) {
	sums := &s.sums
	for y := r.Min.Y; y < r.Max.Y; y += sums.Rows {
		ready := s.ring.advance(s, d.input, y, r.Max.Y)
		if s.stopped() {
			return
		}
		index, weights := d.taps.Range(y, y+ready)
		sums.Index = index
		sums.Taps = d.taps.Taps
		sums.Rows = ready
		sums.Width = r.Dx() * s.channels
		sums.First = s.ring.first / sizeOf[T]()
		sums.Mask = s.ring.mask
		sums.SrcStride = s.ring.stride / sizeOf[T]()
		d.sum(s, dst.below(y-r.Min.Y), view[T](s.ring.memory), weights)
	}
}

// repeatRows adds the vertical pass of a plan that copies.
func (b *builder) repeatRows() {
	const rowBytes = 1 << 14
	b.limitOutputs(rowBytes)
	b.add("repeat rows", &repeatRows{b.input()}, 0)
}

type repeatRows struct{ input stage }

func (d *repeatRows) open(s *sweep, r image.Rectangle) int {
	granule := d.input.open(s, r)
	s.ring.openFor(s.order, r, r.Dx()*s.channels, granule)
	return 1
}

func (d *repeatRows) run(s *sweep, dst lines, r image.Rectangle) {
	for y := r.Min.Y; y < r.Max.Y; {
		ready := s.ring.advance(s, d.input, y, r.Max.Y)
		if s.stopped() {
			return
		}
		s.ring.copyRows(dst.below(y-r.Min.Y), r.Dx()*s.channels, s.order.first[y:y+ready])
		y += ready
	}
}

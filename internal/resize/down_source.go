package resize

import (
	"image"
	"math"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// The stages here are the vertical passes that come first. They sum the source's rows where they
// lie; or in a ring, if those must be converted or extended by the edge mode.

func (b *builder) downIntegers() {
	y, order := b.plan.y, b.schedule()
	name, taps := "down (fixed)", &y.FixedTaps
	switch {
	case b.route.Math == pixel.Fine:
		name, taps = "down (fine)", y.Fine(b.ctx, row.LowBits)
	case b.route.Form == pixel.Centred:
		name = "down (fixed, times alpha)"
		taps, _ = y.Coarser(b.ctx, straightShift)
	}
	if b.ctx.Err() != nil {
		return
	}
	table := order.blocks(b.ctx, taps)
	if b.route.Source == row.Bytes {
		table.moveSmallWeights()
	}
	b.limitSource(min(maxRow, b.severalWindows(callBudget/y.Longest)))
	b.splitRim()
	b.add(name, &downIntegers{table, b.route.Source}, table.Bytes())
}

// downIntegers makes two rows at a time, which share the work of unpacking the source's.
type downIntegers struct {
	table  *blocks
	source row.Source
}

func (d *downIntegers) open(s *sweep, r image.Rectangle) int {
	width := r.Dx() * s.channels * d.source.Size()
	s.bytes.open(&s.pipe.Bytes, s.plan.sourceRows(r))
	s.spare.reserve(4*width, 1)
	if !s.bytes.direct {
		from := int(d.table.first[r.Min.Y/2]) - d.table.reach
		s.ring.open(width, d.table.reach, 1, from, math.MaxInt32)
	}
	return 1
}

func (d *downIntegers) run(s *sweep, dst lines, r image.Rectangle) {
	line := func(y int) []uint8 {
		if y < r.Min.Y || y >= r.Max.Y { // the other row of its block is all that is wanted
			return s.spare.memory
		}
		return dst.line(y - r.Min.Y)
	}
	for y := r.Min.Y &^ 1; y < r.Max.Y && !s.stopped(); y += 2 {
		d.sum(s, line(y), line(y+1), d.load(s, y/2), r.Dx()*s.channels*d.source.Size())
	}
}

// sum makes the two rows of s.block from so many bytes of each of its rows.
func (d *downIntegers) sum(s *sweep, first, second, src []uint8, width int) {
	block := &s.block
	block.Source = d.source
	block.Width = width
	block.Staged = block.Staged[:0]
	if rows := len(block.Offsets); s.bytes.direct && width >= row.CacheLine && row.CompeteForCache(s.bytes.reader.Stride, rows) {
		row.Grow(&block.Staged, row.StagedBytes(rows))
	}
	if len(d.table.low) > 0 {
		s.ops.SumFine(view[float32](first), view[float32](second), src, block)
	} else {
		s.ops.SumBytes(view[int16](first), view[int16](second), src, block, d.table.shift, s.pipe.Form == pixel.Centred)
	}
}

// load sets s.block to block i, and returns the memory that its rows are in.
func (d *downIntegers) load(s *sweep, i int) []uint8 {
	table, block, src := d.table, &s.block, &s.bytes
	from, to := table.bounds[i], table.bounds[i+1]
	block.Weights = table.weights[from:to]
	if len(table.low) > 0 {
		block.Low = table.low[from:to]
	}
	first, offsets := int(table.first[i]), row.Grow(&block.Offsets, len(block.Weights)/2)
	if src.direct {
		origin, stride := src.reader.Offset(src.span.Min.X, 0), src.reader.Stride
		for k, y := range s.order.rows[first:][:len(offsets)] {
			offsets[k] = origin + src.limit(y)*stride
		}
		return src.reader.Pix
	}
	for s.ring.have < first+len(offsets) {
		dst, place, end := s.ring.next()
		src.readRows(dst, s.order.rows[place:end])
	}
	for k := range offsets {
		offsets[k] = s.ring.offset(first + k)
	}
	return s.ring.memory
}

func (b *builder) downSourceFloats() {
	order := b.schedule()
	d := &downSourceFloats{}
	d.viaRing = downRing[float32]{readFloats{}, lut.List(b.ctx, b.plan.y, order.place, toFloat), sumFloats}
	bytes := d.viaRing.taps.Bytes()
	if b.route.Load == pixel.LoadInPlace {
		d.byRow = floatTaps(b.ctx, b.plan.y)
		bytes += d.byRow.Bytes()
	}
	b.limitSource(mostRingRow(order) / 4)
	b.splitRim()
	b.add("down (float32)", d, bytes)
}

type downSourceFloats struct {
	byRow   *row.Listed[float32] // the taps by the source's own rows
	viaRing downRing[float32]
}

func (d *downSourceFloats) open(s *sweep, r image.Rectangle) int {
	s.floats.open(&s.pipe.Floats, s.plan.sourceRows(r))
	if !s.floats.direct {
		d.viaRing.open(s, r)
	}
	return 1
}

func (d *downSourceFloats) run(s *sweep, dst lines, r image.Rectangle) {
	src := &s.floats
	if !src.direct {
		d.viaRing.run(s, dst, r)
		return
	}
	// Neighbouring outputs share most of their rows. Going a little way down a narrow piece
	// of a large source keeps those in the first-level cache, and has many fetched at once.
	const rows = 16
	piece := floatRow
	if src.ahead(1) != 0 {
		piece = s.ops.Shape.FloatPiece()
	}
	out, stride := samplesOf[float32](dst)
	sums, width := &s.sums, r.Dx()*s.channels
	*sums = row.Sums{
		Taps: d.byRow.Taps, DstStride: stride, Kind: row.FromImage,
		First: src.reader.Offset(r.Min.X, 0), Mask: -1, SrcStride: src.reader.Stride,
	}
	for y := r.Min.Y; y < r.Max.Y && !s.stopped(); y += rows {
		sums.Rows = min(rows, r.Max.Y-y)
		index, weights := d.byRow.Range(y, y+sums.Rows)
		sums.Index = index
		for x := 0; x < width; x += sums.Width {
			sums.Width = piece
			if width-x < piece+row.Batch { // leave no rest that is too narrow for vectors
				sums.Width = width - x
			}
			s.ops.SumFloats(out[(y-r.Min.Y)*stride+x:], src.reader.Pix[x:], weights, sums)
		}
	}
}

// readFloats fills the ring of a downSourceFloats, which has opened the source.
type readFloats struct{}

func (readFloats) open(*sweep, image.Rectangle) int { return 1 }

func (readFloats) run(s *sweep, dst lines, r image.Rectangle) { s.floats.readRows(dst, s.scheduled(r)) }

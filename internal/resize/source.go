package resize

import (
	"image"
	"math"
	"unsafe"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A source gives the rows of span. Those outside it can hold anything.
type source[T pixel.Sample] struct {
	reader *pixel.Reader[T]
	span   image.Rectangle

	// across says that the reader holds the columns of span as they are, and direct that it holds all of span.
	across, direct bool

	copies  []T
	offsets []int
}

func (s *source[T]) open(reader *pixel.Reader[T], span image.Rectangle) {
	s.reader, s.span, s.direct = reader, span, reader.Holds(span)
	s.across = reader.Pix != nil && span.Min.X >= reader.Covered.Min.X && span.Max.X <= reader.Covered.Max.X
}

// width returns the samples in a row.
func (s *source[T]) width() int { return s.span.Dx() * s.reader.Channels }

func (s *source[T]) limit(y int32) int { return min(max(int(y), s.span.Min.Y), s.span.Max.Y-1) }

// read sets dst, which has room for pixel.Slack more, to row y.
func (s *source[T]) read(dst []T, y int32) {
	s.reader.Read(dst, s.span.Min.X, s.span.Max.X, s.limit(y))
}

// fill is read for a ring whose batches are one row.
func (s *source[T]) fill(dst []T, rows []int32) { s.read(dst[margin[T]():], rows[0]) }

// inPlace sets s.offsets to where column 0 of each row would be in the reader's memory, and returns for how
// many of the first that holds the samples [lo, hi) from there on. Those take in the columns of the span.
func (s *source[T]) inPlace(rows []int32, lo, hi int) int {
	r, offsets := s.reader, row.Grow(&s.offsets, len(rows))
	if !s.across {
		return 0
	}
	top, bottom, stride := s.span.Min.Y, s.span.Max.Y-1, r.Stride
	origin := r.Offset(0, 0)
	least, most := max(-lo, origin+r.Covered.Min.Y*stride), min(len(r.Pix)-hi, origin+(r.Covered.Max.Y-1)*stride)
	least, most = max(least, origin+top*stride), min(most, origin+bottom*stride)
	for i, y := range rows {
		at := origin + int(y)*stride
		if at < least || at > most {
			if at = origin + s.limit(y)*stride; at < least || at > most {
				return i
			}
		}
		offsets[i] = at
	}
	return len(rows)
}

// rows returns memory that holds those samples of all the rows, in place if it can, and their offsets.
func (s *source[T]) rows(rows []int32, lo, hi int) (data []T, offsets []int) {
	n := s.inPlace(rows, lo, hi)
	r, offsets := s.reader, s.offsets
	if n == len(rows) {
		return r.Pix, offsets
	}
	stride := padded[T](hi - lo)
	data = row.Grow(&s.copies, len(rows)*stride)
	for i, y := range rows {
		offsets[i] = i*stride - lo
		s.read(data[offsets[i]+s.span.Min.X*r.Channels:], y)
	}
	return data, offsets
}

// run is rows for the n from y on, but gives where the span starts in each. list is scratch.
func (s *source[T]) run(list *[]int32, y, n int) (data []T, offsets []int) {
	for k := range row.Grow(list, n) {
		(*list)[k] = int32(y + k)
	}
	first := s.span.Min.X * s.reader.Channels
	data, offsets = s.rows(*list, first, first+s.width())
	for k := range offsets {
		offsets[k] += first
	}
	return data, offsets
}

// ahead returns how far on the row is that comes so many after one in place, if the source is too large for the caches near by.
func (s *source[T]) ahead(rows int) int {
	const cached = 1 << 22
	if !s.across || len(s.reader.Pix)*int(unsafe.Sizeof(T(0))) < cached {
		return 0
	}
	return rows * s.reader.Stride
}

// aimPass sets p to apply f to the columns of part, whose taps are s's.
func (s *source[T]) aimPass(p *row.Pass, f *row.Filter, part image.Rectangle, dstStride int) {
	p.Aim(f, part.Min.X, part.Max.X, s.span.Min.X, s.span.Max.X)
	p.DstStride, p.Ahead = dstStride, 0
}

// pass runs op, which p is aimed for, over the given rows of s.
func pass[T sample](op func(dst []T, src []uint8, p *row.Pass), dst []T, p *row.Pass, s *source[uint8], rows []int32) {
	if p.Ahead = 0; int(rows[len(rows)-1]-rows[0]) == len(rows)-1 {
		p.Ahead = s.ahead(row.PassRows)
	}
	for done := 0; done < len(rows); done += len(p.Rows) {
		data, n := s.reader.Pix, s.inPlace(rows[done:], p.Lo, p.Hi)&-row.PassRows
		if p.Rows = s.offsets[:n]; n == 0 {
			data, p.Rows = s.rows(rows[done:done+row.PassRows], p.Lo, p.Hi)
		}
		op(dst[done*p.DstStride:], data, p)
	}
}

// A blockSource gives the rows of a row.Block: in place if it can, and otherwise from a ring.
type blockSource struct {
	row.Block
	table *blocks
	ring  ring[uint8]
}

// open prepares for the blocks of table from the given one on.
func (b *blockSource) open(s *source[uint8], table *blocks, from int) {
	if b.table, b.Width = table, s.width(); !s.direct {
		b.ring.open(b.Width, table.reach, 1, 1, int(table.first[from])-table.reach, math.MaxInt32)
	}
}

// close drops b's hold on its table.
func (b *blockSource) close() { b.table, b.Weights, b.Low = nil, nil, nil }

// load sets b to block i, and returns the memory that its rows are in.
func (b *blockSource) load(s *source[uint8], order *schedule, i int) []uint8 {
	from, to := b.table.bounds[i], b.table.bounds[i+1]
	if b.Weights = b.table.weights[from:to]; len(b.table.low) > 0 {
		b.Low = b.table.low[from:to]
	}
	first, offsets := int(b.table.first[i]), row.Grow(&b.Offsets, len(b.Weights)/2)
	if s.direct {
		origin, stride := s.reader.Offset(s.span.Min.X, 0), s.reader.Stride
		for k, y := range order.rows[first:][:len(offsets)] {
			offsets[k] = origin + s.limit(y)*stride
		}
		return s.reader.Pix
	}
	for b.ring.have < first+len(offsets) {
		s.fill(b.ring.next(order))
	}
	for k := range offsets {
		offsets[k] = b.ring.offset(first + k)
	}
	return b.ring.data
}

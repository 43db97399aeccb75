package resize

import (
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A ring keeps the last few rows that were made, a batch at a time.
type ring[T uint8 | int16 | float32] struct {
	data     []T
	stride   int
	batch    int   // rows in a slot; a power of two
	top, end int   // the rows that exist
	held     []int // the first row of each slot
}

// open empties the ring and makes room for any run of the given number of rows.
func (r *ring[T]) open(width, batch, rows, top, end int) {
	r.stride, r.batch, r.top, r.end = padded(width), batch, top, end
	slots := min((rows+batch-2)/batch, (end-top-1)/batch) + 1
	row.Grow(&r.data, slots*batch*r.stride)
	for i := range row.Grow(&r.held, slots) {
		r.held[i] = end
	}
}

// offset returns where row y is in data. It calls fill for the n rows of a
// batch that is not there.
func (r *ring[T]) offset(y int, fill func(dst []T, y, n int)) int {
	within := (y - r.top) & (r.batch - 1)
	first := y - within
	slot := int(uint32(first-r.top) / uint32(r.batch) % uint32(len(r.held)))
	at := slot * r.batch * r.stride
	if r.held[slot] != first {
		r.held[slot] = first
		fill(r.data[at:], first, min(r.batch, r.end-first))
	}
	return at + within*r.stride
}

// padded returns a stride for rows of n samples: an odd number of times 64,
// so that rows are aligned and do not compete for the same lines of the cache.
func padded(n int) int { return (n+63)&^63 | 64 }

// A source gives columns [x0, x1) of the source's rows: in place if it can,
// and otherwise converted into a ring.
type source[T pixel.Sample] struct {
	reader *pixel.Reader[T]
	x0, x1 int
	direct bool
	ring   ring[T]
}

// open prepares for rows [y0, y1), of which any run of the given length is in use at once.
func (s *source[T]) open(reader *pixel.Reader[T], x0, x1, y0, y1, rows int) {
	s.reader, s.x0, s.x1 = reader, x0, x1
	s.direct = reader.Holds(image.Rect(x0, y0, x1, y1))
	if !s.direct {
		s.ring.open(s.width()+pixel.Slack, 1, rows, y0, y1)
	}
}

// width returns the samples in a row.
func (s *source[T]) width() int { return (s.x1 - s.x0) * s.reader.Channels }

// data returns the memory that offset points into.
func (s *source[T]) data() []T {
	if s.direct {
		return s.reader.Pix
	}
	return s.ring.data
}

func (s *source[T]) offset(y int) int {
	if s.direct {
		return s.reader.Offset(s.x0, y)
	}
	return s.ring.offset(y, func(dst []T, y, _ int) { s.reader.Read(dst, s.x0, s.x1, y) })
}

// ahead returns how much further on in data the last tap of output row y+1 is than that of y.
func (s *source[T]) ahead(axis *lut.Axis, y int) int {
	if !s.direct || y+1 == len(axis.Start) {
		return 0
	}
	return int(axis.Start[y+1]+axis.Count[y+1]-axis.Start[y]-axis.Count[y]) * s.reader.Stride
}

// row returns the memory from row y on.
func (s *source[T]) row(y int) []T { return s.data()[s.offset(y):] }

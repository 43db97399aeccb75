package resize

import (
	"math/bits"
	"unsafe"

	"github.com/resample/resample/internal/row"
)

type sample interface{ uint8 | int16 | float32 }

// margin returns row.Margin in samples.
func margin[T sample]() int { return row.Margin / int(unsafe.Sizeof(T(0))) }

// padded returns a stride for rows of n samples and a margin: an odd number of
// cache lines, so that rows are aligned and do not compete for the same ones.
func padded[T sample](n int) int {
	line := margin[T]()
	return ((n+2*line-1)/line | 1) * line
}

// callRows is the most output rows that one call makes from a ring.
const callRows = 64

// A ring keeps the rows at the last few places of a schedule, which are made a batch at a time.
type ring[T sample] struct {
	data           []T // a margin, and then the rows
	width          int
	stride, mask   int
	granule, batch int // the fewest and the most rows made at once; powers of two
	have, end      int // the next place to make, and the one past the last
}

// open empties r, to hold rows of the given width for the places [from, end), reach of them at once.
func (r *ring[T]) open(width, reach, granule, batch, from, end int) {
	rows := 1 << bits.Len(uint(reach+batch-2))
	r.width, r.stride, r.mask, r.granule, r.batch = width, padded[T](width), rows-1, granule, batch
	r.have, r.end = max(from, 0)&-granule, (end+granule-1)&-granule
	row.Grow(&r.data, margin[T]()+rows*r.stride)
}

// openFor is open for the outputs [top, bottom) of a schedule.
func (r *ring[T]) openFor(s *schedule, width, granule, batch, top, bottom int) {
	r.open(width, s.reach, granule, batch, int(s.end[top])-s.reach, int(s.end[bottom-1]))
}

// next returns the rows of the next batch, and the memory to make them in. That starts with a margin.
func (r *ring[T]) next(s *schedule) (dst []T, rows []int32) {
	from := r.have
	r.have = min(from&-r.batch+r.batch, r.end)
	return r.data[from&r.mask*r.stride:], s.rows[from:r.have]
}

// offset returns where the row at a place is in data.
func (r *ring[T]) offset(place int) int { return margin[T]() + place&r.mask*r.stride }

// ready returns how many outputs, from y on and before end, can be made now. It has fill make batches until one can.
func (r *ring[T]) ready(s *schedule, y, end int, fill func(dst []T, rows []int32)) (n int) {
	for r.have < int(s.end[y]) {
		fill(r.next(s))
	}
	if end > y && int(s.end[end-1]) <= r.have {
		return end - y
	}
	for _, needed := range s.end[y:end] {
		if int(needed) > r.have {
			break
		}
		n++
	}
	return n
}

// copyRows copies those at the given places. It stays a function of its own so that its loop has the registers.
//
//go:noinline
func (r *ring[T]) copyRows(dst []T, dstStride int, places []int32) {
	rows, mask, stride, width := r.data[margin[T]():], r.mask, r.stride, r.width
	for i, place := range places {
		from, to := int(place)&mask*stride, i*dstStride
		copy(dst[to:to+width:to+width], rows[from:from+width:from+width])
	}
}

// aim sets the source of sums to r.
func (r *ring[T]) aim(sums *row.Sums) {
	sums.First, sums.Mask, sums.SrcStride = margin[T](), r.mask, r.stride
}

// nextSums sets sums to as many of the outputs [y, end) of taps as are ready, and returns their weights.
func (r *ring[T]) nextSums(sums *row.Sums, s *schedule, taps *row.Listed[T], y, end, dstStride int, fill func(dst []T, rows []int32)) (weights []T) {
	r.aim(sums)
	sums.Width, sums.Taps, sums.Rows, sums.DstStride = r.width, taps.Taps, r.ready(s, y, min(end, y+callRows), fill), dstStride
	sums.Index, weights = taps.Range(y, y+sums.Rows)
	return weights
}

// ringBatch returns how many rows of so many bytes a horizontal pass should make at once.
// A narrow image is done in few calls, as long as its ring stays in the first-level cache.
func ringBatch(order *schedule, rowBytes int) int {
	const cached = 24 << 10
	batch := 2 * row.PassRows
	for 4*batch*(rowBytes+row.Margin) <= cached && batch < len(order.rows) {
		batch *= 2
	}
	return batch
}

// ringColumns returns how many pixels of size bytes such a row may have. Narrower columns
// would fit the first-level cache, but lose as much in calls and in fetching their source.
func (p *Plan) ringColumns(size, channels int) int {
	const rowBytes = 6 << 10
	return max(1, min(rowBytes/size, callBudget/(2*row.PassRows*channels*p.x.Longest), p.sourceColumns(channels, maxRow)))
}

package resize

import (
	"image"
	"math/bits"

	"github.com/resample/resample/internal/row"
)

// A ring keeps the rows at the last few places of a schedule, which are made a batch at a time.
type ring struct {
	buffer
	columns   image.Rectangle // that its rows hold
	mask      int             // one less than its rows, which are a power of two
	batch     int             // the most rows made at once; a power of two
	have, end int             // the next place to make, and the one past the last
}

// leastBatch is the fewest rows that a ring asks a horizontal pass for.
const leastBatch = 2 * row.PassRows

// ringRows returns how many a ring needs, to hold reach of them while a batch is made.
func ringRows(reach, batch int) int { return 1 << bits.Len(uint(reach+batch-2)) }

// mostRingRow returns the most bytes that a row of a ring for the schedule may have. Three
// such rings, for the planes of YCbCr, leave room within the 16 MiB that a worker may have.
func mostRingRow(order *schedule) int {
	const ringBytes = 3 << 20
	return ringBytes / ringRows(order.reach, row.Batch)
}

// open empties r, to hold rows of so many bytes for the places [from, end), reach of them at once.
func (r *ring) open(rowBytes, reach, batch, from, end int) {
	rows := ringRows(reach, batch)
	r.reserve(rowBytes, rows)
	r.mask = rows - 1
	r.batch = batch
	r.have = max(from, 0)
	r.end = end
}

// openFor is open for the output rows of a sweep, and an input that makes granule rows at once.
func (r *ring) openFor(order *schedule, sweep image.Rectangle, rowBytes, granule int) {
	from := int(order.end[sweep.Min.Y]) - order.reach
	end := int(order.end[sweep.Max.Y-1])
	r.open(rowBytes, order.reach, batchFor(order, rowBytes, granule), from&-granule, (end+granule-1)&-granule)
	r.columns = sweep
}

// batchFor returns how many rows to ask for at once. A horizontal pass does
// a narrow image in few calls, as long as the ring stays in the first-level cache.
func batchFor(order *schedule, rowBytes, granule int) int {
	if granule == 1 {
		return 1
	}
	const cached = 24 << 10
	batch := max(granule, leastBatch)
	for 4*batch*(rowBytes+row.Margin) <= cached && batch < len(order.rows) {
		batch *= 2
	}
	return batch
}

// next moves on by a batch. It returns the memory in which to make the places [from, end).
func (r *ring) next() (dst lines, from, end int) {
	from = r.have
	r.have = min(from&-r.batch+r.batch, r.end)
	return r.below(from & r.mask), from, r.have
}

// offset returns where the row at a place is in memory.
func (r *ring) offset(place int) int { return r.first + place&r.mask*r.stride }

// advance has input make rows until r holds all that output y needs, or the job is
// cancelled. It returns how many outputs, from y on and before end, can then be made.
func (r *ring) advance(s *sweep, input stage, y, end int) (ready int) {
	needs := s.order.end[y:end]
	for r.have < int(needs[0]) {
		dst, from, to := r.next()
		input.run(s, dst, withRows(r.columns, from, to))
		if r.have < int(needs[0]) && s.stopped() { // all the rows of a long window may take a while
			return 0
		}
	}
	if int(needs[len(needs)-1]) <= r.have {
		return len(needs)
	}
	for int(needs[ready]) <= r.have {
		ready++
	}
	return ready
}

// copyRows copies width bytes of those at the given places. It stays a function of its own so that its loop has the registers.
//
//go:noinline
func (r *ring) copyRows(dst lines, width int, places []int32) {
	out, rows, mask, stride := dst.memory[dst.first:], r.memory[r.first:], r.mask, r.stride
	for i, place := range places {
		from, to := int(place)&mask*stride, i*dst.stride
		copy(out[to:to+width:to+width], rows[from:from+width:from+width])
	}
}

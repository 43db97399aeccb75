package resize

import (
	"context"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// A schedule lists the source rows in the order in which the outputs first need
// them. Its indices are called places. It leaves out those that none needs, and runs backwards for a mirror.
type schedule struct {
	rows []int32 // at each place; a row.Batch more repeat the last

	// Tap k of output y is at place first[y] + k×step[y].
	first []int32
	step  []int8

	// The taps of outputs up to y lie before end[y], and its own at most reach before.
	end   []int32
	reach int
}

func newSchedule(ctx context.Context, y *lut.Axis) *schedule {
	n := len(y.Start)
	s := &schedule{
		rows:  make([]int32, 0, min(y.Extent, n*y.Longest)+y.Longest+row.Batch),
		first: make([]int32, n),
		step:  make([]int8, n),
		end:   make([]int32, n),
	}
	// The rows from the place run on lie a step apart.
	run, step := 0, int32(1)
	placeOf := func(line int32) int { return run + int((line-s.rows[run])*step) }
	for i := 0; i < n && row.Alive(ctx, i); i++ {
		top, bottom := y.Start[i], y.Start[i]+y.Count[i]-1
		listed := len(s.rows)
		if i == 0 || !within(min(placeOf(top), placeOf(bottom)), max(run, listed-y.Longest-1), listed) {
			// The window does not go on with the run, and starts another.
			run = listed
			if mirrored := y.Start[min(i+2, n-1)] < top; mirrored {
				step = -1
				s.rows = append(s.rows, bottom)
			} else {
				step = 1
				s.rows = append(s.rows, top)
			}
		}
		for end := max(placeOf(top), placeOf(bottom)); len(s.rows) <= end; {
			s.rows = append(s.rows, s.rows[len(s.rows)-1]+step)
		}
		s.first[i] = int32(placeOf(top))
		s.step[i] = int8(step)
		s.end[i] = int32(len(s.rows))
		s.reach = max(s.reach, len(s.rows)-min(placeOf(top), placeOf(bottom)))
	}
	for range row.Batch {
		s.rows = append(s.rows, s.rows[len(s.rows)-1])
	}
	return s
}

func within(v, least, most int) bool { return least <= v && v <= most }

// Bytes returns the memory that s holds.
func (s *schedule) Bytes() int { return 4*cap(s.rows) + 9*len(s.end) }

// place returns that of tap k of output y.
func (s *schedule) place(y, k int) int32 { return s.first[y] + int32(k)*int32(s.step[y]) }

// paired returns the taps of t for row.Ops.SumWide.
func (s *schedule) paired(ctx context.Context, t *row.FixedTaps) *row.Listed[int16] {
	l := &row.Listed[int16]{Taps: t.Taps, Index: make([]int32, len(t.Weights)), Weights: t.Weights}
	for y := 0; y < len(s.end) && row.Alive(ctx, y); y++ {
		for k := range t.Taps {
			l.Index[y*t.Taps+k] = s.place(y, min(k, int(t.Count[y])-1))
		}
	}
	return l
}

// blocks holds a row.Block for each two outputs.
type blocks struct {
	first        []int32 // the place of its first row
	bounds       []int32 // its weights are those from bounds[i] to bounds[i+1]
	weights, low []int16
	shift        int
	reach        int // the most places that one takes, with those that earlier ones took after them
}

func (s *schedule) blocks(ctx context.Context, t *row.FixedTaps) *blocks {
	n := len(s.end)
	b := &blocks{
		first:   make([]int32, 0, n/2+1),
		bounds:  make([]int32, 1, n/2+2),
		weights: make([]int16, 0, 2*n*t.Taps),
		low:     make([]int16, 0, 2*len(t.Low)),
		shift:   t.Shift,
	}
	for y := 0; y < n && row.Alive(ctx, y/2); y += 2 {
		outputs := [2]int{y, min(y+1, n-1)}
		lo, hi := s.first[y], s.first[y]
		for _, i := range outputs {
			from, to := s.first[i], s.place(i, int(t.Count[i])-1)
			lo = min(lo, from, to)
			hi = max(hi, from, to)
		}
		start, size := len(b.weights), 2*((hi-lo+2)&^1)
		b.weights = append(b.weights, make([]int16, size)...)
		if t.Low != nil {
			b.low = append(b.low, make([]int16, size)...)
		}
		for which, i := range outputs {
			for k, w := range t.Weights[i*t.Taps:][:t.Count[i]] {
				at := start + row.BlockPlace(int(s.place(i, k)-lo), which)
				if t.Low != nil {
					b.low[at] = t.Low[i*t.Taps+k]
				}
				b.weights[at] = w
			}
		}
		b.first = append(b.first, lo)
		b.bounds = append(b.bounds, int32(len(b.weights)))
		b.reach = max(b.reach, int(s.end[outputs[1]]+1-lo))
	}
	return b
}

// moveSmallWeights moves all of a small fine weight into its low part, which gives
// the same sum with half the work. Only a sum of bytes has room for that.
func (b *blocks) moveSmallWeights() {
	for k, low := range b.low {
		if whole := int32(b.weights[k])<<row.LowBits + int32(low); whole == int32(int16(whole)) {
			b.weights[k] = 0
			b.low[k] = int16(whole)
		}
	}
}

// Bytes returns the memory that b holds.
func (b *blocks) Bytes() int { return 8*len(b.bounds) + 2*(cap(b.weights)+cap(b.low)) }

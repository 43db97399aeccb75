package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// The weights of a large reduction are too coarse for a fixedStage; sooner in linear light, where sRGB magnifies
// an error. Nearly all its work is the vertical pass, so that stays in fixed point, in lut.Segments. A floatStage does the rest.

// segmentPiece is how many samples of a segment's rows are wide at once. They stay
// in the first-level cache while every output that has taps there sums them.
const segmentPiece = 768

// A segmentSum is the vertical pass.
type segmentSum struct {
	plan   *Plan
	table  *lut.Segments
	pipe   *pixel.Pipe
	source source[uint8]
	end    int // the output row past the last

	// Outputs that are under way each have a slot. It holds the number of their
	// segments that are done, and a row of sums for each.
	done   []int
	sums   []int16
	stride int

	piece, total, scales []int16
	rows, index          []int32
	taps                 row.Sums
	block                row.Block
}

// inPiece numbers the rows of a piece. It has one more, which only makes them even.
var inPiece = [lut.SegmentSize + 1]int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}

// liveOutputs returns about the most outputs that have taps in one segment.
func (p *Plan) liveOutputs() int {
	outputs := int64(len(p.y.Start))
	return int(min(outputs, int64(p.y.Longest+lut.SegmentSize)*outputs/int64(p.y.Extent)+2))
}

// suitsSegments reports whether their sums take at most 32 MB, and an assembly call is short.
func (p *Plan) suitsSegments() bool {
	const mostPixels, mostTaps = 4 << 20, 1 << 13
	columns := min(p.x.Extent+p.x.Longest, max(floatRow, 8*p.x.Longest))
	return p.y.Longest <= mostTaps && p.liveOutputs()*(p.y.Longest/lut.SegmentSize+2) <= mostPixels/columns
}

// open prepares to make the output rows before end, in order, from span.
func (b *segmentSum) open(p *Plan, pipe *pixel.Pipe, span image.Rectangle, end int) {
	b.plan, b.table, b.pipe, b.end = p, p.segments.Load(), pipe, end
	b.source.open(&pipe.Bytes, span)
	clear(row.Grow(&b.done, p.liveOutputs()))
	b.stride = padded[int16](b.source.width())
	row.Grow(&b.sums, (len(b.done)*b.table.Most+1)*b.stride) // the last row is spare
}

func (b *segmentSum) close() { b.plan, b.table = nil, nil }

// sum sets dst to the sum of the given rows of src.
func (b *segmentSum) sum(dst, src []int16, stride int, index []int32, weights []int16, shift int) {
	t := &b.taps
	t.Index, t.Taps, t.Rows, t.Width, t.Mask, t.SrcStride = index, len(index), 1, len(dst), -1, stride
	b.plan.ops.SumWide(dst, src, weights, t, shift)
}

// sumOf returns the row of b.sums that holds output y's segment i.
func (b *segmentSum) sumOf(y, i int) int { return y%len(b.done)*b.table.Most + i }

// down sets dst, and the rest of its last batch, to output row y, unless ctx ends.
func (b *segmentSum) down(ctx context.Context, dst []float32, y int) {
	segments, done := b.table.Of(y), &b.done[y%len(b.done)]
	for *done < len(segments) {
		if ctx.Err() != nil {
			return
		}
		b.sumSegment(y)
	}
	*done = 0
	n := len(segments) + len(segments)&1
	index, scales := row.Grow(&b.index, n), row.Grow(&b.scales, n)
	index[n-1], scales[n-1] = int32(b.sumOf(y, 0)), 0 // in case it is only padding
	for i := range segments {
		index[i], scales[i] = int32(b.sumOf(y, i)), segments[i].Scale
	}
	total := row.Grow(&b.total, b.stride)
	for x := 0; x < len(dst); x += 2 * segmentPiece {
		b.sum(total[x:min(x+2*segmentPiece, len(dst))], b.sums[x:], b.stride, index, scales, lut.ScaleShift)
	}
	b.plan.ops.FromWide(dst[:row.RoundUp(len(dst))], total, b.pipe.Form == pixel.Centred)
}

// next returns the first segment of output y that is not done, or nil.
func (b *segmentSum) next(y int) *lut.Segment {
	if segments, done := b.table.Of(y), b.done[y%len(b.done)]; done < len(segments) {
		return &segments[done]
	}
	return nil
}

// sumSegment does the next segment of output y, and of those after it that are waiting for the same rows.
func (b *segmentSum) sumSegment(y int) {
	first := b.next(y)
	top, bottom, end := int(first.Start), int(first.Start)+int(first.Count), y+1
	for ; end < min(y+len(b.done), b.end); end++ {
		other := b.next(end)
		if other == nil || other.Start&-lut.SegmentSize != first.Start&-lut.SegmentSize {
			break
		}
		top, bottom = min(top, int(other.Start)), max(bottom, int(other.Start)+int(other.Count))
	}
	data, offsets := b.source.run(&b.rows, top, bottom-top)
	if b.pipe.Form == pixel.Linear {
		b.sumLight(data, offsets, top, y, end)
	} else {
		b.sumBytes(data, offsets, top, y, end)
	}
	for i := y; i < end; i++ {
		b.done[i%len(b.done)]++
	}
}

// nextSums returns where the sums of output y's next segment go in b.sums.
func (b *segmentSum) nextSums(y int) int { return b.sumOf(y, b.done[y%len(b.done)]) * b.stride }

// sumLight does the next segment of the outputs [y, end), whose rows from top on are in data.
func (b *segmentSum) sumLight(data []uint8, offsets []int, top, y, end int) {
	stride := padded[int16](segmentPiece)
	row.Grow(&b.piece, len(inPiece)*stride)
	for x, width := 0, b.source.width(); x < width; x += segmentPiece {
		n := min(segmentPiece, width-x)
		ahead := n
		if x+n == width {
			ahead = b.source.ahead(lut.SegmentSize) - x
		}
		for r, at := range offsets {
			b.pipe.Widen(b.piece[r*stride:][:n], data[at+x:], ahead)
		}
		for i := y; i < end; i++ {
			segment := b.next(i)
			taps := int(segment.Count + segment.Count&1) // a row that only makes them even can hold anything
			b.sum(b.sums[b.nextSums(i)+x:][:n], b.piece, stride, inPiece[int(segment.Start)-top:][:taps], segment.Weights[:], lut.SegmentShift)
		}
	}
}

// sumBytes is sumLight for the other forms, which two outputs at a time read as they are.
func (b *segmentSum) sumBytes(data []uint8, offsets []int, top, y, end int) {
	block, spare := &b.block, len(b.sums)-b.stride
	block.Offsets = append(block.Offsets[:0], offsets...)
	if len(offsets)%2 == 1 {
		block.Offsets = append(block.Offsets, offsets[0])
	}
	each := 2 * len(block.Offsets)
	weights := row.Grow(&b.piece, (end-y+1)/2*each)
	clear(weights)
	for i := range end - y {
		segment := b.next(y + i)
		for k, w := range segment.Weights[:segment.Count] {
			weights[i/2*each+row.BlockPlace(int(segment.Start)-top+k, i%2)] = w
		}
	}
	for x, width := 0, b.source.width(); x < width; x += 2 * segmentPiece {
		block.Width = min(2*segmentPiece, width-x)
		for i := y; i < end; i += 2 {
			first, second := b.nextSums(i), spare
			if block.Weights = weights[(i-y)/2*each:]; i+1 < end {
				second = b.nextSums(i + 1)
			}
			b.plan.ops.SumBytes(b.sums[first+x:], b.sums[second+x:], data[x:], block, lut.SegmentShift, b.pipe.Form == pixel.Centred)
		}
	}
}

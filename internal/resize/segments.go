package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// sRGB magnifies an error in linear light so much that the weights of a large
// reduction are too coarse for a byteStage. Nearly all its work is the vertical
// pass, so that stays in fixed point, in lut.Segments. A floatStage does the rest.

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
	offsets              []int
	taps                 row.Taps
	inPiece              [lut.SegmentSize + 1]int // where each row is
}

// open prepares to make the output rows before end, in order, from span.
func (b *segmentSum) open(p *Plan, pipe *pixel.Pipe, span image.Rectangle, end int) {
	b.plan, b.table, b.pipe, b.end = p, p.segments.Load(), pipe, end
	b.source.open(&pipe.Bytes, span.Min.X, span.Max.X, span.Min.Y, span.Max.Y, lut.SegmentSize)
	slots := int(int64(p.y.Longest+lut.SegmentSize)*int64(len(p.y.Start))/int64(p.y.Src)) + 2
	clear(row.Grow(&b.done, slots))
	b.stride = padded(b.source.width())
	row.Grow(&b.sums, slots*b.table.Most*b.stride)
	row.Grow(&b.piece, len(b.inPiece)*padded(segmentPiece))
	for k := range b.inPiece {
		b.inPiece[k] = k * padded(segmentPiece)
	}
}

// sumOf returns where the sums of output y's segment i are.
func (b *segmentSum) sumOf(y, i int) int {
	return (y%len(b.done)*b.table.Most + i) * b.stride
}

// down sets dst, and the rest of its last batch, to output row y.
func (b *segmentSum) down(ctx context.Context, dst []float32, y int) error {
	segments, done := b.table.Of(y), &b.done[y%len(b.done)]
	for *done < len(segments) {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.sumSegment(y)
	}
	*done = 0
	n := len(segments) + len(segments)&1
	offsets, scales := row.Grow(&b.offsets, n), row.Grow(&b.scales, n)
	offsets[n-1], scales[n-1] = b.sumOf(y, 0), 0 // in case it is only padding
	for i := range segments {
		offsets[i], scales[i] = b.sumOf(y, i), segments[i].Scale
	}
	b.taps.Offsets, b.taps.Weights, b.taps.Shift = offsets, scales, lut.ScaleShift
	total := row.Grow(&b.total, b.stride)
	b.plan.ops.SumWide(total[:len(dst)], b.sums, &b.taps)
	b.plan.ops.FromWide(dst[:row.RoundUp(len(dst))], total, false)
	return nil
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
	for x, width := 0, b.source.width(); x < width; x += segmentPiece {
		n := min(segmentPiece, width-x)
		ahead := n
		if x+n == width && b.source.direct {
			ahead = lut.SegmentSize*b.source.reader.Stride - x
		}
		for line := top; line < bottom; line++ {
			b.pipe.Widen(b.piece[b.inPiece[line-top]:][:n], b.source.row(line)[x:], ahead)
		}
		for i := y; i < end; i++ {
			segment := b.next(i)
			taps := int(segment.Count + segment.Count&1) // a row that only makes them even can hold anything
			b.taps.Offsets, b.taps.Weights, b.taps.Shift = b.inPiece[int(segment.Start)-top:][:taps], segment.Weights[:taps], int(segment.Shift)
			b.plan.ops.SumWide(b.sums[b.sumOf(i, b.done[i%len(b.done)])+x:][:n], b.piece, &b.taps)
		}
	}
	for i := y; i < end; i++ {
		b.done[i%len(b.done)]++
	}
}

package row

import "math/bits"

const (
	// stagedRows is the most rows of the source whose lines are copied at once. They stay in the first-level cache.
	stagedRows = 128

	// TurnScratch has room for those, and for a square of turned lines.
	TurnScratch = (stagedRows + 64) * 64
)

// A TurnRoutine does a Turn from the starts of its slices, whose sides are positive multiples of TurnSide.
// It also takes the sizes that TurnLine gives, with which a turn of one row or one column only copies.
type TurnRoutine func(dst, src []uint8, dstStride, srcStride, width, height, size int)

// TurnSide returns how many pixels fit 16 bytes, once their size is padded to a power of two; or 1.
func TurnSide(size int) int { return max(1, 16>>bits.Len(uint(size-1))) }

// TurnLine returns the bytes of as many tiles as fit a cache line: 64, or 48 if the size is a multiple of 3.
func TurnLine(size int) int { return 4 * TurnSide(size) * size }

// runTurn covers what is left at the ends of a block by overlapping.
func (t *Tier) runTurn(lower *Ops, b *Turn) {
	side := TurnSide(b.Size)
	if min(b.Width, b.Height) < side {
		lower.Turn(b)
		return
	}
	holds(b.Size <= 16 && (bits.OnesCount(uint(b.Size)) == 1 || b.Size%3 == 0 && bits.OnesCount(uint(b.Size/3)) == 1))
	hasRows(b.Dst, []int{b.DstAt, b.DstAt + (b.Height-1)*b.DstStride}, b.Width*b.Size)
	hasRows(b.Src, []int{b.SrcAt, b.SrcAt + (b.Width-1)*b.SrcStride}, b.Height*b.Size)
	stageSrc, stageDst := CompeteForCache(b.SrcStride, b.Width), CompeteForCache(b.DstStride, 2*side)
	if (stageSrc || stageDst) && min(b.Width, b.Height) >= 4*side && len(b.Staged) >= TurnScratch {
		t.turnInLines(b, stageSrc, stageDst)
		return
	}
	for j, height := 0, b.Height&-side; j < b.Height; j, height = j+height, side {
		for i, width := 0, b.Width&-side; i < b.Width; i, width = i+width, side {
			x, y := min(i, b.Width-width), min(j, b.Height-height)
			t.Turn(b.Dst[b.DstAt+y*b.DstStride+x*b.Size:], b.Src[b.SrcAt+x*b.SrcStride+y*b.Size:], b.DstStride, b.SrcStride, width, height, b.Size)
		}
	}
}

// turnInLines is for rows that compete for the cache. A tile takes a quarter of a line from each, and the line
// would be gone before the next. So whole lines are copied to scratch, or from it, and are touched only once.
func (t *Tier) turnInLines(b *Turn, stageSrc, stageDst bool) {
	size, line := b.Size, TurnLine(b.Size)
	side := line / size
	width := min(b.Width, stagedRows) &^ (side - 1)
	gathered, turned := b.Staged[:width*line], b.Staged[width*line:]
	for j := 0; j < b.Height; j += side {
		for i := 0; i < b.Width; i += width {
			x, y := min(i, b.Width-width), min(j, b.Height-side)
			dst, src, srcStride := b.Dst[b.DstAt+y*b.DstStride+x*size:], b.Src[b.SrcAt+x*b.SrcStride+y*size:], b.SrcStride
			if stageSrc {
				t.Turn(gathered, src, 0, srcStride, width, 1, line)
				src, srcStride = gathered, line
			}
			if !stageDst {
				t.Turn(dst, src, b.DstStride, srcStride, width, side, size)
				continue
			}
			for k := 0; k < width; k += side {
				square := gathered[k*line:]
				if !stageSrc {
					square = b.Src[b.SrcAt+(x+k)*b.SrcStride+y*size:]
				}
				t.Turn(turned, square, line, srcStride, side, side, size)
				t.Turn(dst[k*size:], turned, b.DstStride, 0, 1, side, line)
			}
		}
	}
}

package row

import "math/bits"

const (
	// stagedLines is how many a staged turn writes to each row of the destination at once.
	stagedLines = 6

	// TurnScratch has room for a line of each source row that those come from. It stays in the first-level cache.
	TurnScratch = stagedLines * CacheLine * CacheLine
)

// A TurnRoutine does a Turn from the starts of its slices, whose sides are positive multiples of TurnSide.
// It prefetches the destination so many bytes ahead. In place of a size it also takes the steps of a staged turn.
type TurnRoutine func(dst, src []uint8, dstStride, srcStride, width, height, size, ahead int)

// The steps of a staged turn. The sizes that TurnLine gives are steps too: with a height of 1, they gather a line of each row.
const (
	// TwoLines and FourLines do that for so many rows at a time, and interleave their pixels into ones of four bytes.
	TwoLines, FourLines = 2 * CacheLine, 4 * CacheLine

	// WholeLines is the size 4, with a width that is a multiple of Batch.
	WholeLines = 0
)

// TurnSide returns how many pixels fit 16 bytes, once their size is padded to a power of two; or 1.
func TurnSide(size int) int { return max(1, 16>>bits.Len(uint(size-1))) }

// TurnLine returns the bytes of as many tiles as fit a cache line: 64, or 48 if the size is a multiple of 3.
func TurnLine(size int) int { return 4 * TurnSide(size) * size }

// StagedWidth returns how many pixels of each row of the destination a staged turn makes at once.
func StagedWidth(size int) int { return stagedLines * 4 * TurnSide(size) }

// TurnCompetes reports whether the rows of a turn would compete for the cache. It is then staged, if it has scratch.
func TurnCompetes(dstStride, srcStride, size int) bool {
	return CompeteForCache(srcStride, 8*TurnSide(size)) || 4%size == 0 && CompeteForCache(dstStride, 4*CacheWays)
}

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
	if len(b.Staged) >= TurnScratch && min(b.Width, b.Height) >= 4*side && TurnCompetes(b.DstStride, b.SrcStride, b.Size) {
		t.turnStaged(b)
		return
	}
	const ahead = 128 // where the next block to the right will write
	for j, height := 0, b.Height&-side; j < b.Height; j, height = j+height, side {
		for i, width := 0, b.Width&-side; i < b.Width; i, width = i+width, side {
			dst, src := b.from(min(i, b.Width-width), min(j, b.Height-height))
			t.Turn(dst, src, b.DstStride, b.SrcStride, width, height, b.Size, ahead)
		}
	}
}

// from returns the two images from the pixel on that goes to (x, y).
func (b *Turn) from(x, y int) (dst, src []uint8) {
	return b.Dst[b.DstAt+y*b.DstStride+x*b.Size:], b.Src[b.SrcAt+x*b.SrcStride+y*b.Size:]
}

// turnStaged is for rows that compete for the cache. A tile takes a quarter of a line from each, and the line would be gone
// before the next. So whole lines of the source are gathered first, and are touched only once. The many rows of
// a tile of small pixels would compete in the destination too, so those are gathered into pixels of four bytes.
func (t *Tier) turnStaged(b *Turn) {
	side := 4 * TurnSide(b.Size)
	width := min(b.Width, StagedWidth(b.Size)) &^ (side - 1)
	joined, size := 1, b.Size
	if 4%size == 0 {
		joined, size = 4/size, WholeLines
	}
	line, gathered := joined*TurnLine(b.Size), width/joined
	for i := 0; i < b.Width; i += width {
		for j := 0; j < b.Height; j += side {
			dst, src := b.from(min(i, b.Width-width), min(j, b.Height-side))
			t.Turn(b.Staged, src, 0, b.SrcStride, gathered, 1, line, 0)
			t.Turn(dst, b.Staged, b.DstStride, line, gathered, side, size, Batch*b.DstStride)
		}
	}
}

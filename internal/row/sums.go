package row

const (
	// MostWordAlpha is full, and more than the error of a sum of opaque pixels.
	MostWordAlpha = 1<<16 - 0.75

	// AlmostOne times a rounded difference is less than the true one.
	AlmostOne = 1 - 1.0/(1<<22)
)

// Sums is some output rows of a vertical pass. Row i of its source starts at
// First + (i&Mask)×SrcStride. Mask is one less than the rows of a ring; or it
// is −1, and the caller sees to it that each row named is there.
type Sums struct {
	Index                  []int32 // the source row of each tap
	Taps, Rows             int     // each at least 1
	Width, DstStride       int
	First, Mask, SrcStride int
	Kind                   SumKind // for SumFloats
}

// A SumKind says where the two ends of a sum of floats lie.
type SumKind int

const (
	InScratch SumKind = iota

	// With these, one end is an image, and is prefetched.
	FromImage
	ToImage

	// Transposed ends a horizontal pass: column c of row r goes to c×DstStride + r.
	// Width and SrcStride are Batch, and Mask is −1.
	Transposed
)

// TransposedRows is how many rows of a Transposed sum vector code makes at once.
const TransposedRows = 4

// Offset returns where tap k, counted over all the rows, starts.
func (s *Sums) Offset(k int) int { return s.First + int(s.Index[k])&s.Mask*s.SrcStride }

// suitsVectors reports whether a sum of floats is large enough for them.
func (s *Sums) suitsVectors() bool {
	return s.Width >= Batch && (s.Kind != Transposed || s.Rows >= TransposedRows)
}

func (s *Sums) check(dst, src, weights int) {
	holds(s.Taps > 0 && s.Rows > 0 && min(len(s.Index), weights) >= s.Taps*s.Rows)
	lines, length := s.Rows, s.Width
	if s.Kind == Transposed {
		holds(s.Width == Batch && s.SrcStride == Batch && s.Mask == -1)
		lines, length = length, lines
	}
	holds(s.DstStride >= 0 && dst >= (lines-1)*s.DstStride+length)
	holds(s.Mask == -1 || min(s.Mask, s.First, s.SrcStride) >= 0 && src >= s.First+s.Mask*s.SrcStride+s.Width)
}

// A Block is two vertical sums of the same rows of an image, which are then unpacked only once.
type Block struct {
	Offsets []int   // of the rows; a positive, even number
	Weights []int16 // for each two rows, those of the first sum and then those of the second
	Low     []int16 // likewise their low parts, if they are fine
	Width   int     // in bytes
	Source  Source  // only SumFine takes words

	// Staged, unless it is empty, is scratch through which to copy the rows a line at a time. That suits
	// rows which compete for the cache, and are at least a line wide. It changes no result, and a back end may ignore it.
	Staged []uint8
}

// StagedBytes returns the length of Staged for so many rows.
func StagedBytes(rows int) int { return 2 * CacheLine * rows }

// Samples returns how many a row has.
func (b *Block) Samples() int { return b.Width >> (b.Source.Size() - 1) }

// BlockPlace returns where the weight of row k in the first (0) or the second (1) sum is.
func BlockPlace(k, which int) int { return 2*(k&^1+which) + k&1 }

func (b *Block) check(src int) {
	holds(len(b.Offsets) > 0 && len(b.Offsets)%2 == 0 && len(b.Weights) >= 2*len(b.Offsets) && src >= b.Width)
	holds(len(b.Staged) == 0 || len(b.Staged) >= StagedBytes(len(b.Offsets)) && b.Width >= CacheLine)
	for _, at := range b.Offsets {
		holds(uint(at) <= uint(src-b.Width))
	}
}

// Listed is the taps of each output along an axis, as Sums takes them.
type Listed[W uint8 | int16 | float32] struct {
	Taps    int
	Index   []int32
	Weights []W
}

// Range returns the taps of outputs [from, to).
func (l *Listed[W]) Range(from, to int) (index []int32, weights []W) {
	return l.Index[from*l.Taps : to*l.Taps], l.Weights[from*l.Taps : to*l.Taps]
}

// Bytes returns the memory of the lists, or a little more.
func (l *Listed[W]) Bytes() int { return 8 * len(l.Index) }

package row

import "math"

const (
	// PositionBits and FineBits are the fraction bits of a position, for
	// samplers of bytes and of floats.
	PositionBits = 16
	FineBits     = 22

	// FixLimit is where Fix saturates.
	FixLimit = 1 << 30

	// MissingStep is the squared step from which Stretch takes a neighbour to be absent.
	MissingStep = 1 << 58

	// StretchSlack is how far a stretch may exceed 1 and still count as 1: rounding
	// in a table must not blur a rotation. By twice as far it counts in full.
	StretchSlack = 1.0 / 128

	// StretchMargin is how many neighbours Stretch reads on each side of a block.
	StretchMargin = 2

	// Phases is the number of steps in a fraction for weights in fixed point.
	Phases = 1024

	// Overread is how many bytes past a pixel a sampler may read.
	Overread = 32
)

// CubicTable holds four weights, with 14 fraction bits, for each fraction
// from 0 to 1 inclusive. The magnitudes of the four sum to at most 2.
type CubicTable [(Phases + 1) * 4]int16

// A Snap moves a fraction f, with PositionBits bits, to a step, with 14.
type Snap struct{ Mul, Bias, Spread, Unit uint16 }

// Apply returns the snapped fraction, in 0…1<<14.
func (s Snap) Apply(f uint16) uint32 {
	step := (uint32(f)*uint32(s.Mul)>>16 + uint32(s.Bias)) >> 1
	return step * uint32(s.Spread) * uint32(s.Unit) >> 16
}

// A Fetch is a block of pixels for a sampler of bytes.
//
// The top left tap of a pixel is the pixel of Src at
//
//	Base + (y>>PositionBits)×SrcStride + (x>>PositionBits)×Channels
//
// in wrapping int32 arithmetic. The caller sees to it that all the taps (1×1,
// 2×2 or 4×4), and Overread more bytes, lie within Src, and that Src is
// shorter than 2 GiB.
type Fetch struct {
	Dst, Src             []uint8
	DstStride, SrcStride int
	Base                 int32
	Xs, Ys               []int32 // whole rows of Width
	Width                int     // a positive multiple of Batch
	Channels             int
	Alpha                AlphaRule   // for 4 channels, but not Nearest
	Snap                 Snap        // for Bilinear
	Cubic                *CubicTable // for Bicubic

	// Soon is the start of two blocks of this one's shape that the caller will
	// read next, or nil. A sampler may prefetch them. They change no result.
	Soon       [2][]float32
	SoonStride int
}

// Pieces is a kernel made of polynomials, and no greater than about 1. At the
// distance (i + u)/PerUnit, for u in [0, 1), its weight is the polynomial of u
// whose coefficients, highest first, are Coefs[i], Coefs[Batch+i] and so on.
// Those of LastPiece are zero, and stand for all greater distances.
type Pieces struct {
	Coefs   []float32 // a Batch for each of at least 2 terms
	PerUnit float32

	// Plateau, with 2 terms, is for a kernel that does not stretch as a whole. Its middle is flat, and
	// as wide as the stretch is far from 1. Beyond that it is stretched only if that narrows it.
	Plateau bool
}

// A Flat is how a plateau is made. Half of it is Half times the distance of the stretch from 1. The
// pieces are stretched by at most Widest.
type Flat struct{ Half, Widest float32 }

// Flat returns p's, which changes nothing unless it has a plateau.
func (p *Pieces) Flat() Flat {
	if p.Plateau {
		return Flat{0.5, 1}
	}
	return Flat{0, math.MaxFloat32}
}

const (
	// LastPiece keeps a term of all the pieces within one AVX2 vector.
	LastPiece = 7

	// LeastSum is the least that a pixel's weights are divided by.
	LeastSum = 1.0 / 256

	// WeightBits is the fraction bits of a sampler's weights in fixed point.
	WeightBits = 14

	// Rounder, added to a small float32, rounds it to a whole number that the low bits then hold.
	Rounder = 3 << 22

	// WidestWindow is the most taps along an axis: float32 sums of more lose accuracy.
	WidestWindow = 128
)

// A Fraction takes that of a position.
type Fraction struct {
	Mask, Half, Keep int32
	Unit, Nudge      float32
}

// NewFraction returns the Fraction of positions that have so many fraction bits.
// If phased, it rounds them to the nearest of Phases steps, which may give 1.
func NewFraction(bits int, phased bool) Fraction {
	f := Fraction{Mask: 1<<bits - 1, Keep: -1, Unit: 1 / float32(int(1)<<bits)}
	if step := int32(1) << bits / Phases; phased {
		f.Half, f.Keep = step/2, -step
	}
	return f
}

// Of returns the fraction of pos.
func (f *Fraction) Of(pos int32) float32 {
	return float32(float32((pos&f.Mask+f.Half)&f.Keep)*f.Unit) + f.Nudge
}

// A Weighing is one axis of the windows of whole batches of pixels. The number of
// taps is even, and tap Taps/2 − 1 is the cell that holds the position. Taps
// that a pixel has no use for get no weight, and change none of its others.
//
// Weights lie batch after batch, and in each, tap after tap with a Batch for each.
// In fixed point an int32 holds those of two taps, the first in its low half.
type Weighing struct {
	Pos     []int32
	Stretch []float32 // at least 1, unless there is a plateau; for each position, or a Batch of one value for them all
	Taps    int
	Sparse  []float32 // if not nil, it replaces the distances of a window whose taps are not neighbours
	Fraction
	Pieces
	Sums    []float32 // one for each position
	Scratch []float32 // Taps + 2 for each position
}

var distances = func() (d [WidestWindow]float32) {
	for k := range d {
		d[k] = float32(k - (len(d)/2 - 1))
	}
	return d
}()

// Distances returns how far each tap is from the cell that holds the position.
func (w *Weighing) Distances() []float32 {
	if w.Sparse != nil {
		return w.Sparse[:w.Taps]
	}
	return distances[(len(distances)-w.Taps)/2:][:w.Taps]
}

// StretchStep returns 1 if each position has its own stretch, and otherwise 0.
func (w *Weighing) StretchStep() int { return min(len(w.Stretch)/len(w.Pos), 1) }

// Place returns where the first of the n weights of pixel i is, as Weighing lays them out.
func Place(i, n int) int { return i&-Batch*n + i%Batch }

// PhasePitch returns the pairs of weights in an entry of a table of phases: whole groups of four.
func PhasePitch(taps int) int { return (taps/2 + 3) &^ 3 }

// Windows are those of whole batches of pixels, each Across×Down taps. Both are even.
// The caller sees to it that every tap, and Overread more bytes, lie within Src.
type Windows struct {
	Src          []uint8
	Offsets      []int32 // of each top left tap; not negative
	Stride       int
	Across, Down int
	Channels     int // 1…4

	// Ahead is the distance to the source that will be read soon, which may be
	// prefetched. It changes no result.
	Ahead int
}

// A Lens holds the terms of Distort or Fisheye.
type Lens [LensSeries + LensSeriesTerms]float64

// The entries of a Lens. Centres are those of pixels at +½.
const (
	LensCx = iota
	LensCy
	LensFx
	LensFy
	LensViewCx
	LensViewCy
	LensPerFx // of the view
	LensPerFy
	LensP1
	LensP2
	LensLimit // the squared radius from which positions are NaN
	LensAbove // three radial terms, highest first
	LensBelow = LensAbove + 3

	// Fisheye has four radial terms from LensAbove on, and then those of 4×atan(u)/u in u², highest first.
	LensSeries      = LensBelow + 3
	LensSeriesTerms = 14
)

// A Turn is a block to transpose: pixel (i, j) of Width×Height comes from
// Src[SrcAt + i×SrcStride + j×Size:] and goes to Dst[DstAt + j×DstStride + i×Size:].
// A stride may be negative, which mirrors.
type Turn struct {
	Dst, Src             []uint8
	DstAt, SrcAt         int
	DstStride, SrcStride int
	Width, Height        int
	Size                 int // 1, 2, 3, 4, 6, 8, 12 or 16

	// Staged, if it has TurnScratch bytes, makes a large block quicker whose rows compete for the cache.
	Staged []uint8
}

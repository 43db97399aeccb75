package row

// Taps is one output row of a vertical pass.
type Taps struct {
	Offsets []int   // of the source rows; an even number, at least 2
	Weights []int16 // one for each row, with Shift fraction bits
	Coarse  []int8  // the same with WideBits fraction bits, for SumCoarse
	Shift   int     // 14…16

	// Ahead is the distance from these source rows to those of a later call,
	// which a sum may prefetch. It changes no result.
	Ahead int
}

const (
	// WideScale is the wide sample for the float 1.
	WideScale = 255 << WideBits

	// WideRounding is the most, in levels, that rounding moves a wide sample.
	WideRounding = 0.5 / (1 << WideBits)

	// CentredScale is a centred colour plus its alpha, for the float 1.
	CentredScale = 255 * 255 / 2.0
)

// An AlphaRule says what becomes of filtered RGBA pixels that overshoot. The
// zero rule is for channels that are independent.
type AlphaRule struct {
	// Clamp leaves no colour above its alpha.
	Clamp bool

	// Divide first scales down a pixel whose alpha passes full, so that it keeps
	// its colour; clipping alpha alone would leave a bright rim. Each integer sum s
	// loses s×(excess/alpha), in float32 and rounded half to even.
	Divide bool
}

// A WideTable holds a wide sample for each byte: all their low bytes, and then
// all their high ones, which suits a permute.
type WideTable [512]uint8

// Set sets the sample for a byte.
func (t *WideTable) Set(i uint8, v int16) { t[i], t[256+int(i)] = uint8(v), uint8(v>>8) }

// At returns it.
func (t *WideTable) At(i uint8) int16 { return int16(t[i]) | int16(t[256+int(i)])<<8 }

// Opaque, in a Shuffle's order, stands for the byte 255.
const Opaque = 0xff

// A Shuffle rearranges the bytes of each pixel.
type Shuffle struct {
	In, Out int // bytes, 1…4

	// Pattern[i] is the source byte of output byte i, for as many whole pixels
	// as fit; Pattern[64+i] is ORed into it.
	Pattern [128]uint8
}

// NewShuffle returns the Shuffle that reads in bytes and writes those that
// order lists.
func NewShuffle(in int, order ...uint8) *Shuffle {
	s := &Shuffle{In: in, Out: len(order)}
	for i := range 64 / max(in, s.Out) * s.Out {
		if from := order[i%s.Out]; from == Opaque {
			s.Pattern[64+i] = 0xff
		} else {
			s.Pattern[i] = uint8(i/s.Out*in) + from
		}
	}
	return s
}

// A ColorMatrix turns Y, Cb and Cr into bytes, in wrapping arithmetic:
//
//	R = (Y×m[Luma] + Cr×m[RedCr] + m[RedBias]) >> m[MatrixShift]
//
// saturated, and likewise G and B.
type ColorMatrix [9]int32

// The entries of a ColorMatrix.
const (
	Luma = iota
	RedCr
	GreenCb
	GreenCr
	BlueCb
	RedBias
	GreenBias
	BlueBias
	MatrixShift
)

// Subsampling says that pixel i of a row has chroma sample (i + Phase) >> Shift.
type Subsampling struct {
	Shift int // 0…2
	Phase int // below 1<<Shift

	LumaAhead, ChromaAhead int // as in Taps
}

// A Curve is a transfer function. It takes x to x×Slope if x < Knee, and
// otherwise to the polynomial Coefs (at least two, highest first) of
// u − Centre, where u is min(x, 1) under Roots (0…2) square roots. NaN counts as 1.
type Curve struct {
	Knee, Slope, Centre float32
	Roots               int
	Coefs               []float32
}

// A Light is sRGB for 8 bits, in the form that is quickest to evaluate. Each
// direction takes an x below its knee to x×slope. Above, decoding is a polynomial.
// Encoding is a power, so it takes the float min(x, 1) apart: a polynomial of the
// mantissa, times the octave that the exponent's low four bits choose, plus an offset.
type Light [32]float32

// The entries of a Light. Coefficients come highest first.
const (
	DecodeKnee = iota
	DecodeSlope
	DecodeCoefs
	EncodeKnee    = DecodeCoefs + 7
	EncodeSlope   = EncodeKnee + 1
	EncodeCoefs   = EncodeSlope + 1
	EncodeOffset  = EncodeCoefs + 4
	EncodeOctaves = EncodeOffset + 1
)

// The mantissa of a float32, but for its leading 1.
const (
	FractionBits = 23
	FractionMask = 1<<FractionBits - 1
)

// AlphaFloor returns the least by which ToLinear divides a colour.
func AlphaFloor(straight bool) float32 {
	if straight {
		return 255
	}
	return 1
}

const (
	// PositionBits and FineBits are the fraction bits of a position, for
	// samplers of bytes and of floats.
	PositionBits = 16
	FineBits     = 22

	// FixLimit is where Fix saturates.
	FixLimit = 1 << 30

	// MissingStep is the squared step from which Stretch takes a neighbour to be
	// absent. It uses the smaller step to the two neighbours along each axis of
	// the block, or 0 if both are absent.
	MissingStep = 1 << 58

	// StretchSlack is how far a stretch may exceed 1 and still count as 1: rounding
	// in a table must not blur a rotation. By twice as far it counts in full.
	StretchSlack = 1.0 / 128

	// Phases is the number of steps in a fraction for the Bicubic sampler.
	Phases = 1024

	// Overread is how many bytes past a pixel a sampler may read.
	Overread = 3
)

// CubicTable holds four weights, with 14 fraction bits, for each fraction
// from 0 to 1 inclusive. The magnitudes of the four sum to at most 2.
type CubicTable [(Phases + 1) * 4]int16

// A Snap moves a fraction f, with PositionBits bits, to a step, with 14.
type Snap struct{ Mul, Bias, Spread, Unit uint16 }

// Apply returns the snapped fraction, in 0…1<<14.
func (s Snap) Apply(f uint16) uint32 { return s.Fraction(s.Step(f)) }

// Step returns the number of the step that f moves to.
func (s Snap) Step(f uint16) uint32 { return (uint32(f)*uint32(s.Mul)>>16 + uint32(s.Bias)) >> 1 }

// Fraction returns where a step lies. If the steps divide 64, it is exact.
func (s Snap) Fraction(step uint32) uint32 { return step * uint32(s.Spread) * uint32(s.Unit) >> 16 }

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
	Snap                 Snap        // for Bilinear and Coarse
	Cubic                *CubicTable // for Bicubic

	// Soon is the start of two blocks of this one's shape that the caller will
	// read next, or nil. A sampler may prefetch them. They change no result.
	Soon       [2][]float32
	SoonStride int
}

// Pieces is a kernel made of cubics. On [i, i+1), for i < 3, the weight at
// distance i+u is ((p[i]×u + p[4+i])×u + p[8+i])×u + p[12+i]. Entries 3, 7, 11
// and 15 are zero and stand for all greater distances.
type Pieces [16]float32

// A Window is a group of Batch pixels for Convolve, which sums the rows of
// each pixel's taps, in order, and then the columns.
//
// The top left tap of a pixel is the pixel of Src at
//
//	Base + (y>>FineBits)×Stride + (x>>FineBits)×Channels
//
// and Src holds Pitch() floats from there in each row of taps.
type Window struct {
	Dst          []float32 // Batch pixels, and 3 more floats that may be overwritten
	Src          []float32
	Stride, Base int
	Xs, Ys       []int32
	Wx, Wy       []float32 // Batch weights for each tap
	Channels     int       // 1…4
	Sums         []float32 // scratch: Batch×Pitch() + 3 floats

	// Exact sums differences from the tap of the position's cell, as SumFloats
	// does, and skips taps of zero weight, which may then be NaN.
	Exact bool
}

// Pitch returns the floats in a row of taps, rounded up to a whole Batch.
func (w *Window) Pitch() int { return RoundUp(len(w.Wx) / Batch * w.Channels) }

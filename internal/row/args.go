package row

const (
	// WideScale is the wide sample for the float 1.
	WideScale = 255 << WideBits

	// WideRounding is the most, in levels, that rounding moves a wide sample.
	WideRounding = 0.5 / (1 << WideBits)

	// Uncentring is what makes a centred colour plus its alpha a wide sample, with 15 fraction bits.
	Uncentring = 128 << 15 / 255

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
	In, Out int // bytes, 1…16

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

// JFIF's matrix for floats, and the chroma of gray. Green's two terms are subtracted.
const (
	FloatRedCr, FloatBlueCb    float32 = 1.402, 1.772
	FloatGreenCb, FloatGreenCr float32 = 0.344136, 0.714136
	FloatNoChroma                      = float32(128) * (1.0 / 255)
)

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

	LumaAhead, ChromaAhead int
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

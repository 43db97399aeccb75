package row

const (
	// RoundedBits is the fraction bits of a weight in SumRounded, which are Pillow's.
	// The low part of a weight has RoundedLowBits of them.
	RoundedBits, RoundedLowBits = 22, 11

	// UnitHigh + UnitLow is so near 1/255 that a byte times it rounds as the quotient does.
	UnitHigh, UnitLow float32 = 0x1.01p-8, 1.0/255 - 0x1.01p-8

	// Binary16 has HalfDropped fewer bits of fraction than a float32. The others are the bits of 2⁻¹⁴ and 2¹⁶.
	HalfDropped, HalfLeastNormal, HalfOverflow = 13, (127 - 14) << FractionBits, (127 + 16) << FractionBits
)

// TensorOps have the arithmetic of Pillow, libjpeg and torchvision.
type TensorOps struct {
	// SumRounded sums rows of bytes, rounds half up and saturates. The sum, with its half, must fit an int32.
	//row:if s.Width >= tier.Width && s.Taps <= MostTaps
	//row:check s.check(len(dst), len(src))
	//row:arg starts []int32, weights []int16, taps, origin, last int = s.Starts, s.Weights, s.Taps, s.Origin, s.last(len(src))
	//row:arg width, dstStride, srcStride int = s.Width, s.DstStride, s.SrcStride
	SumRounded func(dst, src []uint8, s *RoundedSums)

	// DoubleChroma makes two samples of each, as libjpeg does. With s(i) = 3×near[i] + far[i],
	// dst[2i] is (3×s(i+reach) + s(i) + evenBias) >> 4, and dst[2i+1] has s(i+2×reach) and oddBias
	// in their place. len(dst) is even, reach is 0 or 1, and a bias is below 16.
	//row:if len(dst) >= 2*tier.Width
	//row:check holds(len(dst)%2 == 0 && uint(reach) <= 1); has(near, len(dst)/2+2*reach); has(far, len(dst)/2+2*reach)
	DoubleChroma func(dst, near, far []uint8, reach, evenBias, oddBias int)

	// Standardise sets dst[i] = (src[i]/255 − mean[i])/std[i], and rounds each step.
	//row:if len(dst) >= Batch
	//row:check has(src, len(dst)); has(mean, len(dst)); has(std, len(dst))
	Standardise func(dst []float32, src []uint8, mean, std []float32)

	// ToHalves rounds floats, none of them NaN, half to even to the bits of IEEE binary16.
	//row:if len(dst) >= Batch
	//row:check has(src, len(dst))
	ToHalves func(dst []int16, src []float32)
}

// RoundedSums is some output rows of SumRounded. Each is the sum of Taps
// consecutive rows of the source. A routine stays within that, whatever the starts.
type RoundedSums struct {
	Starts  []int32 // the first row of each sum; at least one
	Origin  int     // the number of the source's first row
	Taps    int     // positive and even
	Weights []int16 // 2×Taps for each sum; see PutRounded

	Width, DstStride, SrcStride int
}

// PutRounded sets weight k of a list. Two taps have their high parts, and then their low ones.
func PutRounded(weights []int16, k int, w int32) {
	at := 2*k - k&1
	weights[at], weights[at+2] = int16(w>>RoundedLowBits), int16(w&(1<<RoundedLowBits-1))
}

// RoundedWeight returns it.
func RoundedWeight(weights []int16, k int) int32 {
	at := 2*k - k&1
	return int32(weights[at])<<RoundedLowBits + int32(weights[at+2])
}

// last returns the greatest offset at which the rows of a sum fit.
func (s *RoundedSums) last(src int) int { return src - (s.Taps-1)*s.SrcStride - s.Width }

func (s *RoundedSums) check(dst, src int) {
	holds(len(s.Starts) > 0 && s.Taps > 0 && s.Taps%2 == 0 && len(s.Weights) >= 2*s.Taps*len(s.Starts))
	holds(min(s.DstStride, s.SrcStride, s.last(src)) >= 0 && dst >= (len(s.Starts)-1)*s.DstStride+s.Width)
}

package row

// DrawOps have the arithmetic of x/image/draw, operation for operation.
//
// A colour is a uint64: 16 bits each of premultiplied red, green, blue and alpha, from the
// lowest up. Products of float64 are rounded before they are added, and sums run in tap order.
// A float64 becomes a channel as Go on this machine makes it an int32, and is then clipped.
type DrawOps struct {
	// ToColors multiplies the bytes of RGBA pixels by 0x101, and FromColors keeps
	// the high byte of each channel.
	//row:if len(dst) >= Octet
	//row:check has(src, 4*len(dst))
	ToColors func(dst []uint64, src []uint8, ahead int)
	//row:if len(src) >= Octet
	//row:check has(dst, 4*len(src))
	FromColors func(dst []uint8, src []uint64)

	// PlanesToColors is color.YCbCr's RGBA method, for whole chroma cells of 1<<shift ≤ 4 pixels.
	//row:if len(dst) >= Batch
	//row:check holds(uint(shift) <= 2 && len(dst)>>shift<<shift == len(dst))
	//row:check has(y, len(dst)); has(cb, len(dst)>>shift); has(cr, len(dst)>>shift)
	PlanesToColors func(dst []uint64, y, cb, cr []uint8, shift, lumaAhead, chromaAhead int)

	// SolidColors reports whether each alpha is full, and SolidBytes does for RGBA pixels.
	//row:if len(v) >= Octet
	//row:result uint32 = result == 0
	SolidColors func(v []uint64) bool
	//row:if len(v) >= 8*Octet
	//row:result uint32 = result == 0
	SolidBytes func(v []uint8) bool

	// The rest work on a positive number of whole octets. Divisions of integers truncate.

	// MaskColors multiplies v by the alphas of mask, which may be v, over 0xffff.
	// The channels that are all ones in keep stay as they are.
	//row:check hasOctets(len(v), len(mask))
	MaskColors func(v, mask []uint64, keep uint64)

	// CompositeColors adds to v what shows of under through the alphas of cover, which may be v. A channel wraps.
	//row:check hasOctets(len(v), min(len(under), len(cover)))
	CompositeColors func(v, under, cover []uint64)

	// StraightenColors multiplies colour by 0xffff over alpha, and keeps the low 16 bits.
	// Where alpha is 0, it multiplies by ifClear, which is 0 or 1.
	//row:check hasOctets(len(v), len(v))
	StraightenColors func(v []uint64, ifClear float64)

	// WeighTaps finds the windows of a's pixels, as Axis.Window does. a.At must be nil.
	//row:check hasOctets(len(starts), len(weights)/a.Taps); holds(a.Taps > 0 && a.At == nil)
	//row:arg centre, slope, ofRow, shift, bias, lo, hi float64 = a.Centre, a.Slope, a.OfRow, a.Shift, a.Bias, a.Lo, a.Hi
	//row:arg support, halfWidth, argScale, lastStart float64 = a.Support, a.HalfWidth, a.ArgScale, a.LastStart()
	//row:arg taps int, cubic, normalise, plain bool = a.Taps, a.Support == 2, a.Normalise, a.plain()
	WeighTaps func(starts []int32, weights []float64, a *Axis)

	// BracketTaps is WeighTaps for the two taps around each position, which it first limits to Lo…Hi−1.
	//row:check hasOctets(len(starts), len(weights)/2)
	//row:arg centre, slope, ofRow, shift, bias, lo, hi float64 = a.Centre, a.Slope, a.OfRow, a.Shift, a.Bias, a.Lo, a.Hi
	BracketTaps func(starts []int32, weights []float64, a *Axis)

	// SumColors sums each window row by row. A tap's weight is the product of its two.
	// Unless f is Opaque it limits colour to alpha, and it rounds half up. There must be an even number of taps across.
	//row:check f.check(len(dst))
	//row:arg src []uint64, lefts, tops []int32, across, down []float64 = f.Src, f.Across.Starts, f.Down.Starts, f.Across.Weights, f.Down.Weights
	//row:arg stride, last, columns, rows int, opaque bool = f.Stride, f.last(), f.Across.Taps, f.Down.Taps, f.Opaque
	SumColors func(dst []uint64, f *Footprints)

	// LerpColors sums the two rows of each 2×2 window, then those sums, and truncates.
	//row:check f.check(len(dst)); holds(f.Across.Taps == 2 && f.Down.Taps == 2)
	//row:arg src []uint64, lefts, tops []int32, across, down []float64 = f.Src, f.Across.Starts, f.Down.Starts, f.Across.Weights, f.Down.Weights
	//row:arg stride, last int, opaque bool = f.Stride, f.last(), f.Opaque
	LerpColors func(dst []uint64, f *Footprints)

	// ToStrip interleaves ExactRows rows of colours: channel c of pixel x of row r goes to dst[4×(ExactRows×x+r)+c].
	//row:if len(dst) <= 4*ExactRows*MostTaps
	//row:check hasOctets(len(dst)/(4*ExactRows), len(src)-(ExactRows-1)*stride); holds(stride >= 0 && len(dst)%(4*ExactRows) == 0)
	ToStrip func(dst []float64, src []uint64, stride int)

	// ScaleAcross sets pixel i of ExactRows rows, four float64 each, to the sum of window i
	// of a strip, times scales[i]. The strip's first pixel is that of a start of origin.
	//row:if taps*len(starts) <= Octet*MostTaps
	//row:check hasStrip(dst, stride, ExactRows, strip, starts, weights, taps); has(scales, len(starts))
	//row:arg last int = len(strip)/(4*ExactRows) - taps
	ScaleAcross func(dst []float64, stride int, strip []float64, origin int, starts []int32, weights []float64, taps int, scales []float64)

	// ScaleDown sums such rows, which start at offsets, limits colour to alpha, multiplies by
	// scale and then by full, and rounds half up.
	//row:if len(offsets) <= MostTaps
	//row:check hasOctets(len(dst), len(dst)); hasRing(src, offsets, weights, 4*len(dst))
	ScaleDown func(dst []uint64, src []float64, offsets []int, weights []float64, scale, full float64)

	// The next three do the same in float32 and with EstimateRows, near enough to settle most bytes.

	// EstimateStrip is ToStrip, for any number of pixels of 4 or 8 bytes, and reports whether they are solid.
	// They are RGBA or little-endian colours. A channel c becomes (c − 0x8000) << 16.
	//row:if len(dst) >= 4*4*EstimateRows && len(dst) <= 4*EstimateRows*MostTaps
	//row:check holds((size == 4 || size == 8) && stride >= 0); has(src, (EstimateRows-1)*stride+len(dst)/(4*EstimateRows)*size)
	//row:result uint32 = result == 0
	EstimateStrip func(dst []float32, src []uint8, stride, size, ahead int) bool

	// EstimateAcross is ScaleAcross with no scales.
	//row:check hasStrip(dst, stride, EstimateRows, strip, starts, weights, taps)
	//row:arg last int = len(strip)/(4*EstimateRows) - taps
	EstimateAcross func(dst []float32, stride int, strip []float32, origin int, starts []int32, weights []float32, taps int)

	// EstimateDown rounds sums to the nearest int32, for any number of RGBA pixels. It adds high, drops 16 bits and clips
	// to make dst. doubts gets how much less each byte would be with low ≤ high. Nothing may overflow.
	//row:if len(dst) >= 4*Batch
	//row:check hasRing(src, offsets, weights, len(dst)); has(doubts, len(dst))
	EstimateDown func(dst, doubts []uint8, src []float32, offsets []int, weights []float32, low, high int32, ahead int)
}

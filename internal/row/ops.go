// Package row is the contract between the drivers and the back ends: the row
// operations that each back end supplies. Package generic defines their
// results; every other back end gives the same bytes.
//
// Samples come in three forms. A byte is 0…255. A wide sample is an int16
// with [WideBits] fraction bits, so it can overshoot. A float is a float32,
// 0…1 for integer images; its products are rounded before they are added.
//
// Strides and offsets count elements of the slice that they index. Unless an
// operation says otherwise, len(dst) gives the amount of work, it may be any
// number, and dst overlaps no input. No operation touches memory outside its
// slices.
package row

const (
	// WideBits is the number of fraction bits in a wide sample.
	WideBits = 6

	// Batch is the granule of the operations that work on scratch memory: the
	// rows in a transposed strip, and the pixels in a group of positions.
	Batch = 16
)

// Ops is a back end. Each function is the one declaration of an operation: "go
// generate" makes from it the portable table, the Tier, the stubs and Tier.Overlay.
//
// A tier's routine gets the operation's arguments, less those that are structs,
// and checks nothing. These directives say what comes between the two:
//
//	row:if COND            the tier below takes the call unless COND holds
//	row:check STATEMENTS   they panic unless the routine's memory is there
//	row:arg PARAMS = EXPRS more arguments for the routine
//	row:result TYPE = EXPR the routine's result, and the operation's in terms of it
//	row:only FIELD         only tiers whose Shape has FIELD set have the routine
//	row:borrows            it has no routine, and the method Tier.run<Name> uses another's
//	row:routine NAMES TYPE routines that the method Tier.run<Name> cuts the work up for
//
// A routine finishes a row that is no multiple of its step by overlapping the last.
type Ops struct {
	Name  string
	lower *Ops // the back end that this one was laid over

	// Shape tells NewFilter and NewPicker how to pack their tables.
	Shape Shape

	// Widen sets dst[i] = src[i] << WideBits.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	Widen func(dst []int16, src []uint8)

	// Centre is Widen for straight RGBA pixels, but colour becomes (c − 128)×a >> 1.
	// That is linear in premultiplied colour and alpha, so it can be filtered; and
	// it has twice the precision, which keeps colour within 1 at an alpha of 1.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	Centre func(dst []int16, src []uint8)

	// Lookup sets dst[i] = table.At(src[i]), and returns the AND of every fourth byte,
	// from src[3] on, if len(dst) is a multiple of 4: 255 for opaque RGBA pixels.
	// ahead is as in Taps, here and in ToLinear.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	//row:result uint32 = uint8(result >> 24)
	Lookup func(dst []int16, src []uint8, table *WideTable, ahead int) uint8

	// ToLinear gives the premultiplied light of RGBA pixels as wide samples. Unless
	// they are straight, it limits colour to alpha and divides by it. It then
	// decodes, multiplies by alpha, and returns the AND of the alphas.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	//row:arg floor float32 = AlphaFloor(straight)
	//row:arg clampAlpha bool = !straight
	//row:result uint32 = uint8(result >> 24)
	ToLinear func(dst []int16, src []uint8, light *Light, straight bool, ahead int) uint8

	// FromLinear is the way back, to premultiplied pixels: colour is divided by
	// an alpha of at least 1, and none is left above the alpha stored. Without alpha, each sample is
	// an opaque colour. Both round half to even.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	FromLinear func(dst []uint8, src []int16, light *Light, alpha bool)

	// SumBytes, SumWide and SumWideToBytes set dst[i] to the sum over k of
	// src[t.Offsets[k]+i] × t.Weights[k], rounded half up to dst's form and
	// saturated. The sum, with its half, must fit an int32. Unless the
	// rule is zero, dst is whole RGBA pixels.
	//row:if len(dst) >= tier.Width
	//row:check hasRows(src, t.Offsets, len(dst)); hasPairs(t.Offsets)
	//row:arg offsets []int, weights []int16 = t.Offsets, first(t.Weights, len(t.Offsets))
	//row:arg shift, ahead int = t.Shift, t.Ahead
	SumBytes func(dst []int16, src []uint8, t *Taps)
	//row:if len(dst) >= tier.Width
	//row:check hasRows(src, t.Offsets, len(dst)); hasPairs(t.Offsets)
	//row:arg offsets []int, weights []int16 = t.Offsets, first(t.Weights, len(t.Offsets))
	//row:arg shift int = t.Shift
	SumWide func(dst, src []int16, t *Taps)
	//row:if len(dst) >= tier.Width
	//row:check hasRows(src, t.Offsets, len(dst)); hasPairs(t.Offsets)
	//row:arg offsets []int, weights []int16 = t.Offsets, first(t.Weights, len(t.Offsets))
	//row:arg shift int = t.Shift
	//row:arg clampAlpha, divideAlpha bool = rule.Clamp, rule.Divide
	SumWideToBytes func(dst []uint8, src []int16, t *Taps, rule AlphaRule)

	// SumCoarse is SumBytes for weights that are multiples of 1/64: it uses
	// t.Coarse, whose magnitudes sum to at most 128, and needs no rounding.
	//row:if len(dst) >= tier.Width
	//row:check hasRows(src, t.Offsets, len(dst)); hasPairs(t.Offsets)
	//row:arg offsets []int, weights []int8 = t.Offsets, first(t.Coarse, len(t.Offsets))
	//row:arg ahead int = t.Ahead
	SumCoarse func(dst []int16, src []uint8, t *Taps)

	// Filter and FilterToBytes filter p.Rows rows horizontally, rounding as the
	// vertical sums do. dst starts at output pixel p.From.
	//row:routine Filter FilterRoutine[int16]
	Filter func(dst []int16, dstStride int, src []int16, p *Pass)
	//row:routine FilterToBytes FilterRoutine[uint8]
	FilterToBytes func(dst []uint8, dstStride int, src []int16, p *Pass)

	// Pick copies output pixels r.From…r.To of a row. src starts at source pixel
	// r.Origin and holds at least the pixels picked; it is faster when longer.
	//row:routine Pick func(dst, src []uint8, starts []int32, patterns []uint8, origin, advance int, paired bool)
	Pick func(dst, src []uint8, r *PickRun)

	// Narrow rounds wide samples to bytes, as SumWideToBytes would a tap of weight 1.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	//row:arg clampAlpha, divideAlpha bool = rule.Clamp, rule.Divide
	Narrow func(dst []uint8, src []int16, rule AlphaRule)

	// Uncentre gives the premultiplied wide pixels that Centre's stand for.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	Uncentre func(dst, src []int16)

	// Straighten gives their straight bytes, rounded half to even. A pixel whose alpha comes out as 0 is all zero.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	Straighten func(dst []uint8, src []int16)

	// OverBytes clips the premultiplied RGBA pixels of src (alpha to 0…255,
	// colour to 0…alpha) and composites them onto dst. divideAlpha is as in AlphaRule.
	//row:routine OverBytes func(dst []uint8, src []int16, divideAlpha bool)
	OverBytes func(dst []uint8, src []int16, divideAlpha bool)

	// Shuffle turns each s.In bytes of src into s.Out bytes of dst.
	//row:routine Shuffle func(dst, src []uint8, pattern *[128]uint8, in, out, steps int)
	Shuffle func(dst, src []uint8, s *Shuffle)

	// Reverse copies the pixels of src, of 1 to 16 bytes, last first. It is as long as dst.
	//row:borrows
	Reverse func(dst, src []uint8, size int)

	// Turn transposes pixels.
	//row:routine Turn TurnRoutine
	Turn func(t *Turn)

	// YCbCr turns three wide planes into the opaque RGBA pixels of dst.
	//row:if len(dst) >= 4*tier.Width
	//row:check y, cb, cr = first(y, len(dst)/4), first(cb, len(dst)/4), first(cr, len(dst)/4)
	YCbCr func(dst []uint8, y, cb, cr []int16, m *ColorMatrix)

	// FromPlanes is YCbCr for bytes, with alpha, and with chroma that is repeated over its cells.
	//row:routine FromPlanes func(dst, y, cb, cr, alpha []uint8, m *ColorMatrix, shift, lumaAhead, chromaAhead int)
	FromPlanes func(dst, y, cb, cr, alpha []uint8, m *ColorMatrix, s Subsampling)

	// FromBytes and FromWords scale integer samples to 0…1. ToBytes and ToWords
	// scale back, clip (NaN to 0) and round half up. A word is two bytes.
	// ahead is as in Taps.
	//row:if len(dst) >= Batch
	//row:check has(src, len(dst))
	FromBytes func(dst []float32, src []uint8, ahead int)
	//row:if len(dst) >= Batch
	//row:check has(src, 2*len(dst))
	FromWords func(dst []float32, src []uint8, bigEndian bool)
	//row:if len(dst) >= Batch
	//row:check src = first(src, len(dst))
	ToBytes func(dst []uint8, src []float32)
	//row:if len(dst) >= 2*Batch
	//row:check src = first(src, len(dst)/2)
	ToWords func(dst []uint8, src []float32, bigEndian bool)

	// ToWide scales floats in −1…2 to wide samples, rounded half to even and
	// saturated; FromWide scales back, or with centred, gives the premultiplied
	// pixels that Centre's stand for. The length is a multiple of Batch.
	//row:check hasBatches(first(src, len(dst)))
	ToWide func(dst []int16, src []float32)
	//row:check hasBatches(dst); has(src, len(dst))
	FromWide func(dst []float32, src []int16, centred bool)

	// Opaque reports whether each alpha is exactly 1, in a positive multiple of Batch floats.
	//row:check hasBatches(v)
	//row:result uint32 = result == 0
	Opaque func(v []float32) bool

	// The next five change v in place. Its length is a multiple of Batch, and
	// it holds RGBA pixels (for Transfer, if keepAlpha is set).

	// Premultiply multiplies colour by alpha.
	//row:check hasBatches(v)
	Premultiply func(v []float32)
	// Unpremultiply divides colour by alpha, or zeroes it unless alpha > floor.
	//row:check hasBatches(v)
	Unpremultiply func(v []float32, floor float32)
	// Clip limits alpha to 0…1 and colour to 0…alpha. NaN becomes 0. With
	// divideAlpha, it first divides a pixel by its alpha where that passes 1.
	//row:check hasBatches(v)
	Clip func(v []float32, divideAlpha bool)
	// Over sets v = v + under×(1 − v's alpha).
	//row:check hasBatches(v); has(under, len(v))
	Over func(v, under []float32)
	// Transfer applies c to each sample, or to each but the alphas.
	//row:check hasBatches(v); has(c.Coefs, 2)
	//row:arg coefs []float32 = c.Coefs
	//row:arg knee, slope, centre float32 = c.Knee, c.Slope, c.Centre
	//row:arg roots int = c.Roots
	Transfer func(v []float32, c *Curve, keepAlpha bool)

	// SumFloats sets dst[i] = r + Σ weights[k]×(src[offsets[k]+i] − r), where r
	// is src[offsets[0]+i] and the sum runs in order from k = 1. Differences
	// keep a flat image exactly flat; weights[0] is implied and never used.
	// ahead is as in Taps.
	//row:if len(dst) >= Batch
	//row:check hasRows(src, offsets, len(dst)); has(weights, len(offsets))
	SumFloats func(dst, src []float32, offsets []int, weights []float32, ahead int)

	// FilterFloatRows is SumFloats along PassRows rows; both strides may be 0. dst
	// starts at output pixel p.From. Each row of src has FloatMenu floats, which
	// can hold anything, before its first tap and after its last.
	//row:only PermutesFloats
	//row:routine FilterFloatRows FloatRowsRoutine
	FilterFloatRows func(dst []float32, dstStride int, src []float32, srcStride int, p *FloatPass)

	// Transpose sets dst[c×dstStride+r] = src[r×srcStride+c]. Rows and cols are
	// positive multiples of Batch.
	//row:check hasBlock(dst, dstStride, rows, cols); hasBlock(src, srcStride, cols, rows)
	Transpose func(dst []float32, dstStride int, src []float32, srcStride, rows, cols int)

	// FilterFloats is SumFloats along a transposed strip, in which each sample
	// is Batch floats. Output pixel i takes the next counts[i] ≥ 1 entries of
	// index and weights; src starts at source pixel origin.
	//row:check has(counts, 1); has(dst, len(counts)*channels*Batch); has(weights, len(index))
	FilterFloats func(dst, src []float32, counts, index []int32, weights []float32, origin, channels int)

	// The next nine work on positions, in blocks whose width is a positive
	// multiple of Batch and whose height is at least 1.

	// Grid sets dst[j×len(cols)+i] = cols[i] + rows[j].
	//row:check hasBlock(dst, len(cols), len(cols), len(rows))
	Grid func(dst, cols, rows []int32)
	// Project maps each point (cols[i], rows[j]) through the homography m into
	// xs and ys, laid out as in Grid. Where the divisor is not positive, both
	// are NaN. Its width need only be whole half batches.
	//row:check hasPoints(xs, ys, cols, rows)
	Project func(xs, ys, cols, rows []float64, m *[9]float64)
	// Distort is Project through a lens. Unless it is rational, the terms that divide are left out.
	//row:check hasPoints(xs, ys, cols, rows)
	Distort func(xs, ys, cols, rows []float64, lens *Lens, rational bool)
	// Blend sets row j of dst to the sum, in order, of four rows of src times factors[4j:].
	//row:check hasBlock(dst, dstStride, width, len(factors)/4); hasBlock(src, srcStride, width, 4)
	Blend func(dst []float64, dstStride int, src []float64, srcStride, width int, factors []float64)
	// Promote copies a block into float64.
	//row:check hasBlock(dst, dstStride, width, height); hasBlock(src, srcStride, width, height)
	Promote func(dst []float64, dstStride int, src []float32, srcStride, width, height int)
	// Fix packs a block into dst as src×scale − origin, rounded half to even and
	// limited to ±FixLimit (NaN to −FixLimit), and returns the least and the
	// greatest. scale is a power of two, and origin an even integer below 2⁵⁰.
	//row:check hasBlock(dst, width, width, height); hasBlock(src, stride, width, height)
	Fix func(dst []int32, src []float64, stride, width, height int, scale, origin float64) (lo, hi int32)
	// FixTable and FixProjected are Promote and Project followed by Fix, for
	// PositionBits and an origin of 0 or half a pixel, with no float64 between.
	// FixProjected needs every divisor to lie in 1e-100…1e100, and sets bounds to
	// the least and greatest x, then y.
	//row:check hasBlock(dst, width, width, height); hasBlock(src, stride, width, height)
	FixTable func(dst []int32, src []float32, stride, width, height int, origin int32) (lo, hi int32)
	//row:check hasBlock(xs, len(cols), len(cols), len(rows)); hasBlock(ys, len(cols), len(cols), len(rows))
	FixProjected func(xs, ys []int32, cols, rows []float64, m *[9]float64, bounds *[4]int32, origin int32)
	// Stretch packs into dst how much to widen the kernel at each position of a block, and
	// returns the greatest. src starts StretchMargin rows above and columns left of it.
	//
	// Along each axis of the block it takes the smaller step to the two neighbours, or 0
	// if both are missing. If the square of that is above what is trusted, it may be a cut
	// in the map. It then counts only if both steps go the same way, or if the step
	// beyond one of them goes the same way and more than half as far.
	//row:check hasBlock(dst, width, width, height); hasBlock(src[StretchMargin:], stride, width, height+2*StretchMargin)
	//row:check has(src, (height+StretchMargin-1)*stride+width+2*StretchMargin)
	Stretch func(dst []float32, src []float64, stride, width, height int, trustedAcross, trustedDown float64) float32

	// The unrolled samplers fill f.Dst with bytes. Coarse is Bilinear, with the same
	// result, for a Snap whose steps divide 64. Bicubic is SumWindows and then Narrow.
	// Nearest takes pixels of any size, and the others 1 to 4 channels.
	//row:routine Nearest1,Nearest2,Nearest3,Nearest4 SampleRoutine
	Nearest func(f *Fetch)
	//row:routine Bilinear1,Bilinear2,Bilinear3,Bilinear4 SampleRoutine
	Bilinear func(f *Fetch)
	//row:routine Coarse1,Coarse2,Coarse3,Coarse4 SampleRoutine
	Coarse func(f *Fetch)
	//row:routine Bicubic1,Bicubic2,Bicubic3,Bicubic4 SampleRoutine
	Bicubic func(f *Fetch)

	// Weights sets dst to the weights of w, each pixel's scaled to sum to one.
	//row:check w.check(); has(dst, len(w.Pos)*w.Taps)
	//row:arg pos []int32, stretch, coefs []float32, stretchStep, taps int = w.Pos, w.Stretch, w.Coefs, w.StretchStep(), w.Taps
	//row:arg mask, half, keep int32, unit, nudge, perUnit float32 = w.Mask, w.Half, w.Keep, w.Unit, w.Nudge, w.PerUnit
	Weights func(dst []float32, w *Weighing)

	// Cubics is Weights for taps whose weights are cubics in the fraction of a position,
	// which is (pos&mask)×unit. coefs has four for each tap, highest first.
	//row:check hasBatches(pos); has(coefs, 4); holds(len(coefs)%4 == 0); has(dst, len(pos)*len(coefs)/4)
	Cubics func(dst []float32, pos []int32, coefs []float32, mask int32, unit float32)

	// FixedCubics is Cubics in fixed point. Its cubics give the running sum, with WeightBits, which it rounds half to even.
	//row:check hasBatches(pos); has(coefs, 8); holds(len(coefs)%8 == 0); has(dst, len(pos)*len(coefs)/8)
	FixedCubics func(dst, pos []int32, coefs []float32, mask int32, unit float32)

	// FixedWeights is Weights with WeightBits fraction bits. It rounds their running
	// sum, half to even, so that they sum to exactly one.
	//row:check w.check(); has(dst, len(w.Pos)*w.Taps/2); has(w.Scratch, w.Taps*Batch)
	//row:arg pos []int32, stretch, coefs, scratch []float32, stretchStep, taps int = w.Pos, w.Stretch, w.Coefs, w.Scratch, w.StretchStep(), w.Taps
	//row:arg mask, half, keep int32, unit, nudge, perUnit float32 = w.Mask, w.Half, w.Keep, w.Unit, w.Nudge, w.PerUnit
	FixedWeights func(dst []int32, w *Weighing)

	// PhaseWeights lays out, as FixedWeights does, the pairs that table holds for the nearest
	// phase of each position. They have PositionBits. It may overwrite 3×Batch more of dst.
	//row:check hasBatches(pos); has(dst, len(pos)*pairs+3*Batch); has(table, (Phases+1)*PhasePitch(2*pairs))
	//row:arg pitch int = PhasePitch(2 * pairs)
	PhaseWeights func(dst, pos, table []int32, pairs int)

	// Offsets sets dst[i] = base + (ys[i]>>bits)×stride + (xs[i]>>bits)×size, in wrapping arithmetic, for whole batches.
	//row:check hasBatches(dst); has(xs, len(dst)); has(ys, len(dst))
	Offsets func(dst, xs, ys []int32, bits, base, stride, size int32)

	// The next three set dst to a pixel for each window, and may overwrite a Batch more.

	// SumWindows sums each row of bytes and rounds it half up to a wide sample, which wraps. It
	// then sums those, rounds down and saturates. Straight RGBA pixels are centred first.
	//row:check w.check(len(dst), 2*len(wx), 2*len(wy))
	//row:arg src []uint8, offsets []int32, stride, across, down, channels, ahead int = w.Src, w.Offsets, w.Stride, w.Across, w.Down, w.Channels, w.Ahead
	SumWindows func(dst []int16, w *Windows, wx, wy []int32, straight bool)

	// SumFloatWindows takes float32 samples or, with words, 16-bit ones that it scales as FromWords
	// does. It sums down each column and then across, in order. What it sums is each tap's
	// difference from that of the position's cell, or from 0 if that is not finite, so a flat
	// image stays exactly flat. It skips taps of no weight, which may then be NaN.
	//row:check w.check(len(dst), len(wx), len(wy))
	//row:arg src []uint8, offsets []int32, stride, across, down, channels, ahead int = w.Src, w.Offsets, w.Stride, w.Across, w.Down, w.Channels, w.Ahead
	SumFloatWindows func(dst []float32, w *Windows, wx, wy []float32, words, bigEndian bool)

	// Monotone takes 4×4 float32 samples, and positions with FineBits. A sample that is not finite
	// gives NaN, except that a position on a row or a column of centres reads only that.
	//row:check w.check(len(dst), w.Across*len(xs), w.Down*len(ys))
	//row:arg src []uint8, offsets []int32, stride, channels, ahead int = w.Src, w.Offsets, w.Stride, w.Channels, w.Ahead
	Monotone func(dst []float32, w *Windows, xs, ys []int32)
}

// Default returns the back end of a call without options. Package resample, which
// holds the assembly, sets it once; it is how package draw reaches the rows.
var Default func() (*Ops, error)

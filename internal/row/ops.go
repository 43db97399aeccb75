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

import "sync/atomic"

const (
	// WideBits is the number of fraction bits in a wide sample.
	WideBits = 6

	// Batch is the granule of the operations that work on scratch memory: the
	// rows in a transposed strip, and the pixels in a group of positions.
	Batch = 16
)

// Ops is a back end.
type Ops struct {
	Name  string
	lower *Ops // the back end that this one was laid over

	// Shape tells NewFilter and NewPicker how to pack their tables.
	Shape Shape

	// Widen sets dst[i] = src[i] << WideBits.
	Widen func(dst []int16, src []uint8)

	// Centre is Widen for straight RGBA pixels, but colour becomes (c − 128)×a >> 1.
	// That is linear in premultiplied colour and alpha, so it can be filtered; and
	// it has twice the precision, which keeps colour within 1 at an alpha of 1.
	Centre func(dst []int16, src []uint8)

	// Lookup sets dst[i] = table.At(src[i]), and returns the AND of every fourth byte,
	// from src[3] on, if len(dst) is a multiple of 4: 255 for opaque RGBA pixels.
	// ahead is as in Taps, here and in ToLinear.
	Lookup func(dst []int16, src []uint8, table *WideTable, ahead int) uint8

	// ToLinear gives the premultiplied light of RGBA pixels as wide samples. Unless
	// they are straight, it limits colour to alpha and divides by it. It then
	// decodes, multiplies by alpha, and returns the AND of the alphas.
	ToLinear func(dst []int16, src []uint8, l *Light, straight bool, ahead int) uint8

	// FromLinear is the way back, to premultiplied pixels: alpha is limited to
	// 1…WideScale, and no colour is left above it. Without alpha, each sample is
	// an opaque colour. Both round half to even.
	FromLinear func(dst []uint8, src []int16, l *Light, alpha bool)

	// SumBytes, SumWide and SumWideToBytes set dst[i] to the sum over k of
	// src[t.Offsets[k]+i] × t.Weights[k], rounded half up to dst's form and
	// saturated. The sum, with its half, must fit an int32. With clampAlpha, dst is whole RGBA
	// pixels and no colour is left above its alpha.
	SumBytes       func(dst []int16, src []uint8, t *Taps)
	SumWide        func(dst, src []int16, t *Taps)
	SumWideToBytes func(dst []uint8, src []int16, t *Taps, clampAlpha bool)

	// SumCoarse is SumBytes for weights that are multiples of 1/64: it uses
	// t.Coarse, whose magnitudes sum to at most 128, and needs no rounding.
	SumCoarse func(dst []int16, src []uint8, t *Taps)

	// Filter and FilterToBytes filter p.Rows rows horizontally, rounding as the
	// vertical sums do. dst starts at output pixel p.From.
	Filter        func(dst []int16, dstStride int, src []int16, p *Pass)
	FilterToBytes func(dst []uint8, dstStride int, src []int16, p *Pass)

	// Pick copies output pixels r.From…r.To of a row. src starts at source pixel
	// r.Origin and holds at least the pixels picked; it is faster when longer.
	Pick func(dst, src []uint8, r *PickRun)

	// OverBytes clips the premultiplied RGBA pixels of src (alpha to 0…255,
	// colour to 0…alpha) and composites them onto dst.
	OverBytes func(dst []uint8, src []int16)

	// Shuffle turns each s.In bytes of src into s.Out bytes of dst.
	Shuffle func(dst, src []uint8, s *Shuffle)

	// YCbCr turns three wide planes into the opaque RGBA pixels of dst.
	YCbCr func(dst []uint8, y, cb, cr []int16, m *ColorMatrix)

	// FromPlanes is YCbCr for bytes, with alpha, and with chroma that is repeated over its cells.
	FromPlanes func(dst, y, cb, cr, alpha []uint8, m *ColorMatrix, s Subsampling)

	// FromBytes and FromWords scale integer samples to 0…1. ToBytes and ToWords
	// scale back, clip (NaN to 0) and round half up. A word is two bytes.
	// ahead is as in Taps.
	FromBytes func(dst []float32, src []uint8, ahead int)
	FromWords func(dst []float32, src []uint8, bigEndian bool)
	ToBytes   func(dst []uint8, src []float32)
	ToWords   func(dst []uint8, src []float32, bigEndian bool)

	// ToWide scales floats in −1…2 to wide samples, rounded half to even and
	// saturated; FromWide scales back, or with centred, gives the premultiplied
	// pixels that Centre's stand for. The length is a multiple of Batch.
	ToWide   func(dst []int16, src []float32)
	FromWide func(dst []float32, src []int16, centred bool)

	// Opaque reports whether each alpha is exactly 1, in a positive multiple of Batch floats.
	Opaque func(v []float32) bool

	// The next five change v in place. Its length is a multiple of Batch, and
	// it holds RGBA pixels (for Transfer, if keepAlpha is set).

	// Premultiply multiplies colour by alpha.
	Premultiply func(v []float32)
	// Unpremultiply divides colour by alpha, or zeroes it unless alpha > floor.
	Unpremultiply func(v []float32, floor float32)
	// Clip limits alpha to 0…1 and colour to 0…alpha. NaN becomes 0.
	Clip func(v []float32)
	// Over sets v = v + under×(1 − v's alpha).
	Over func(v, under []float32)
	// Transfer applies c to each sample, or to each but the alphas.
	Transfer func(v []float32, c *Curve, keepAlpha bool)

	// SumFloats sets dst[i] = r + Σ weights[k]×(src[offsets[k]+i] − r), where r
	// is src[offsets[0]+i] and the sum runs in order from k = 1. Differences
	// keep a flat image exactly flat; weights[0] is implied and never used.
	// ahead is as in Taps.
	SumFloats func(dst, src []float32, offsets []int, weights []float32, ahead int)

	// FilterFloatRows is SumFloats along PassRows rows; both strides may be 0. dst
	// starts at output pixel p.From. Each row of src has FloatWindow floats, which
	// can hold anything, before its first tap and after its last.
	FilterFloatRows func(dst []float32, dstStride int, src []float32, srcStride int, p *FloatPass)

	// Transpose sets dst[c×dstStride+r] = src[r×srcStride+c]. Rows and cols are
	// positive multiples of Batch.
	Transpose func(dst []float32, dstStride int, src []float32, srcStride, rows, cols int)

	// FilterFloats is SumFloats along a transposed strip, in which each sample
	// is Batch floats. Output pixel i takes the next counts[i] ≥ 1 entries of
	// index and weights; src starts at source pixel origin.
	FilterFloats func(dst, src []float32, counts, index []int32, weights []float32, origin, channels int)

	// The next seven work on positions, in blocks whose width is a positive
	// multiple of Batch and whose height is at least 1.

	// Grid sets dst[j×len(cols)+i] = cols[i] + rows[j].
	Grid func(dst, cols, rows []int32)
	// Project maps each point (cols[i], rows[j]) through the homography m into
	// xs and ys, laid out as in Grid. Where the divisor is not positive, both
	// are NaN.
	Project func(xs, ys, cols, rows []float64, m *[9]float64)
	// Promote copies a block into float64.
	Promote func(dst []float64, dstStride int, src []float32, srcStride, width, height int)
	// Fix packs a block into dst as src×scale − origin, rounded half to even and
	// limited to ±FixLimit (NaN to −FixLimit), and returns the least and the
	// greatest. scale is a power of two, and origin an even integer below 2⁵⁰.
	Fix func(dst []int32, src []float64, stride, width, height int, scale, origin float64) (lo, hi int32)
	// FixTable and FixProjected are Promote and Project followed by Fix, for
	// PositionBits and an origin of 0 or half a pixel, with no float64 between.
	// FixProjected needs every divisor to lie in 1e-100…1e100, and sets bounds to
	// the least and greatest x, then y.
	FixTable     func(dst []int32, src []float32, stride, width, height int, origin int32) (lo, hi int32)
	FixProjected func(xs, ys []int32, cols, rows []float64, m *[9]float64, bounds *[4]int32, origin int32)
	// Stretch packs into dst how much to widen the kernel at each position of a
	// block, from the steps to its four neighbours, and returns the greatest.
	// src starts one row above and one column left of the block.
	Stretch func(dst []float32, src []float64, stride, width, height int) float32

	// The samplers fill f.Dst with bytes. Coarse is Bilinear, with the same
	// result, for a Snap whose steps divide 64. Nearest takes pixels of any
	// size; the others take 1 or 4 channels.
	Nearest  func(f *Fetch)
	Bilinear func(f *Fetch)
	Coarse   func(f *Fetch)
	Bicubic  func(f *Fetch)

	// Weights sets dst[k×Batch+i] to the weight of tap k for the Batch positions
	// pos, which have FineBits fraction bits, under the kernel p widened by
	// stretch[i] ≥ 1. The number of taps is even, tap taps/2 − 1 is the cell that
	// holds the position, and each pixel's weights are scaled to sum to one.
	Weights func(dst []float32, pos []int32, stretch []float32, p *Pieces)

	// Convolve samples Batch pixels with the weights that Weights laid out.
	Convolve func(w *Window)
}

// Default returns the back end of a call without options. Package resample, which
// holds the assembly, sets it once; it is how package draw reaches the rows.
var Default func() (*Ops, error)

// RoundUp returns the least multiple of Batch that is at least n.
func RoundUp(n int) int { return (n + Batch - 1) &^ (Batch - 1) }

// Grow sets *buf to length n, reusing its memory if it can, and returns it.
// The contents are unspecified.
func Grow[T uint8 | int8 | int16 | int32 | int64 | int | float32 | float64](buf *[]T, n int) []T {
	if cap(*buf) < n {
		// Powers of two from 64 bytes up, and all large objects, start on a
		// cache line.
		size := 64
		for size < n && size < 1<<16 {
			size *= 2
		}
		*buf = make([]T, max(size, n+n/8))
	}
	*buf = (*buf)[:n]
	return *buf
}

// Once returns the table that slot holds, after filling it if it is empty.
// Goroutines that race to fill it make equal tables.
func Once[T any](slot *atomic.Pointer[T], build func() *T) *T {
	if slot.Load() == nil {
		slot.Store(build())
	}
	return slot.Load()
}

package row

// ResizeOps are the passes of a resize.
type ResizeOps struct {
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
}

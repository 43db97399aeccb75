package row

// ResizeOps are the passes of a resize.
type ResizeOps struct {
	// The next three are horizontal. They store pixel p.From of each row Margin bytes into
	// it, and may overwrite that many bytes on both sides of what is asked for.

	// Filter sums bytes or wide samples, rounds half up to a wide sample and saturates. The sum must fit an int32.
	//row:check p.check(len(dst), 2, len(src))
	//row:arg rows []int, starts []int32, table []uint8, skip, advance, dstStride, ahead int, paired bool = p.Rows, p.starts, p.table, p.skip, p.advance(), p.DstStride, p.Ahead, p.Paired
	//row:arg pairs, menus, steps, shape, step, fold int, bytes bool = p.Turn/2, p.Menus, p.Steps, p.shape(), p.step(), p.Fold, p.Source == Bytes
	//row:arg shift int = p.WideShift()
	Filter func(dst []int16, src []uint8, p *Pass)

	// FilterFine sums with both parts of each weight, and scales the result to 0…1. Each of the two sums must fit an int32.
	//row:check p.check(len(dst), 4, len(src))
	//row:arg rows []int, starts []int32, table []uint8, skip, advance, dstStride, ahead int, paired bool = p.Rows, p.starts, p.table, p.skip, p.advance(), p.DstStride, p.Ahead, p.Paired
	//row:arg pairs, menus, steps, shape, step, fold int, bytes bool = p.Turn/2, p.Menus, p.Steps, p.shape(), p.step(), p.Fold, p.Source == Bytes
	//row:arg flip, lowBits int32, scale, bias float32 = p.Source.Flip(), int32(p.LowBits), p.Source.FineScale(), p.Source.Bias()
	FilterFine func(dst []float32, src []uint8, p *Pass)

	// Pick copies the first tap of each pixel.
	//row:check p.check(len(dst), 1, len(src))
	//row:arg rows []int, starts []int32, table []uint8, skip, advance, dstStride, ahead int, paired bool = p.Rows, p.starts, p.table, p.skip, p.advance(), p.DstStride, p.Ahead, p.Paired
	Pick func(dst, src []uint8, p *Pass)

	// SumBytes sums rows of bytes into two rows of wide samples, rounded half up and saturated.
	// It centres straight RGBA pixels first, without rounding. Each sum must fit an int32.
	//row:if b.Width >= tier.Width
	//row:check b.check(len(src)); has(first, b.Width); has(second, b.Width)
	//row:arg offsets []int, weights []int16, staged []uint8, width int = b.Offsets, b.Weights, b.Staged, b.Width
	SumBytes func(first, second []int16, src []uint8, b *Block, shift int, straight bool)

	// SumFine makes the two rows from bytes or words as FilterFine would, with all of LowBits.
	//row:if b.Width >= tier.Width
	//row:check b.check(len(src)); has(b.Low, len(b.Weights)); holds(b.Source != Wide && b.Width&(b.Source.Size()-1) == 0)
	//row:check has(first, b.Samples()); has(second, b.Samples())
	//row:arg offsets []int, weights, low []int16, staged []uint8, width, source int = b.Offsets, b.Weights, b.Low, b.Staged, b.Width, int(b.Source)
	SumFine func(first, second []float32, src []uint8, b *Block)

	// SumWide sums an even number of rows, by weights with shift fraction bits, rounds
	// half up and saturates. The sum, with its half, must fit an int32.
	//row:if s.Width >= tier.Width
	//row:check s.check(len(dst), len(src), len(weights)); holds(s.Taps%2 == 0)
	//row:arg index []int32, taps, rows, width int = s.Index, s.Taps, s.Rows, s.Width
	//row:arg mask, first, srcStride, dstStride int = s.Mask, s.First, s.SrcStride, s.DstStride
	SumWide func(dst, src, weights []int16, s *Sums, shift int)

	// SumWideToBytes rounds each product half up to a wide sample, wraps, and ends as Narrow does.
	// Its weights have 15 fraction bits, and none is −1.
	//row:if s.Width >= tier.Width
	//row:check s.check(len(dst), len(src), len(weights))
	//row:arg index []int32, taps, rows, width int = s.Index, s.Taps, s.Rows, s.Width
	//row:arg mask, first, srcStride, dstStride int = s.Mask, s.First, s.SrcStride, s.DstStride
	//row:arg clampAlpha, divideAlpha bool = rule.Clamp, rule.Divide
	SumWideToBytes func(dst []uint8, src, weights []int16, s *Sums, rule AlphaRule)

	// SumFloats implies the weight of the first tap r. It sums weight×(tap − r) for each of the others in order,
	// fusing each product with its addition, and adds r last. So a flat image stays exactly flat.
	//row:if s.suitsVectors()
	//row:check s.check(len(dst), len(src), len(weights))
	//row:arg index []int32, taps, rows, width int = s.Index, s.Taps, s.Rows, s.Width
	//row:arg mask, first, srcStride, dstStride int = s.Mask, s.First, s.SrcStride, s.DstStride
	//row:arg kind int = int(s.Kind)
	SumFloats func(dst, src, weights []float32, s *Sums)

	// SumFloatsToWords fuses too, but sums the taps themselves, which are finite. It rounds half to
	// even and saturates. A rule that clamps may also divide a pixel whose alpha passes MostWordAlpha. s.Width counts words.
	//row:if s.Width >= tier.Width
	//row:check s.check(len(dst)-s.Width, len(src), len(weights))
	//row:arg index []int32, taps, rows, width int = s.Index, s.Taps, s.Rows, s.Width
	//row:arg mask, first, srcStride, dstStride int = s.Mask, s.First, s.SrcStride, s.DstStride
	//row:arg clampAlpha, divideAlpha bool = rule.Clamp, rule.Divide
	SumFloatsToWords func(dst []uint8, src, weights []float32, s *Sums, rule AlphaRule, bigEndian bool)

	// Halve sets each sample of dst to the mean of four, rounded half up: those of two neighbouring pixels in two rows of src. The
	// width counts the samples in a row of dst. With clampAlpha the pixels are RGBA, and no colour is left above its alpha.
	//row:if width >= tier.Width
	//row:check holds(rows > 0 && min(dstStride, srcStride) >= 0 && uint(channels-1) < 4 && width%channels == 0)
	//row:check has(dst, (rows-1)*dstStride+width); has(src, (2*rows-1)*srcStride+2*width)
	Halve func(dst []uint8, dstStride int, src []uint8, srcStride, width, rows, channels int, clampAlpha bool)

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

	// Controls sets dst and dst[dstStride:] to the control points of BicubicMonotone's curve just before and
	// after each sample. That is in src[srcStride:], with its neighbours srcStride on either side.
	// Both are NaN if one of the three is not finite. The width is a positive multiple of Batch.
	//row:check hasBlock(dst, dstStride, width, 2); hasBlock(src, srcStride, width, 3)
	Controls func(dst []float32, dstStride int, src []float32, srcStride, width int)
}

package row

// WarpOps find the positions, weights and sums of a warp.
type WarpOps struct {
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
	// Fisheye is Distort for a lens whose radial terms are of the angle.
	//row:check hasPoints(xs, ys, cols, rows)
	Fisheye func(xs, ys, cols, rows []float64, lens *Lens)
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
	// Stretch packs into across and down how much to widen the kernel along x and y at each position
	// of a block, and sets greatest to the greatest of each, or 1. A length s counts as
	// max(least, min(s, 2s − knee)). It packs each Narrowing too, and returns their least magnitude.
	// xs and ys start StretchMargin rows above and columns left of the block.
	//
	// Along each axis of the block it takes the smaller step to the two neighbours, or 0
	// if both are missing. If the square of that is above what is trusted, it may be a cut
	// in the map. It then counts only if both steps go the same way, or if the step
	// beyond one of them goes the same way and more than half as far.
	//row:check hasBlock(across, width, width, height); hasBlock(down, width, width, height); hasBlock(narrowing, width, width, height)
	//row:check hasNeighbours(xs, stride, width, height); hasNeighbours(ys, stride, width, height)
	//row:arg cuts bool = min(trustedAcross, trustedDown) < MissingStep
	Stretch func(across, down, narrowing []float32, xs, ys []float64, stride, width, height int,
		trustedAcross, trustedDown float64, least, knee float32, greatest *[2]float32) float32
	// Probe lays out the probes of some footprints, and raises greatest to their greatest stretch along x and y.
	// No stretch is below least, and that is the stretch where the narrowing is 1.
	//row:check f.check(); dst.check(len(f.Narrowing))
	//row:arg xs, ys []float64, across, down, shares []float32, pairs int = dst.Xs, dst.Ys, dst.Across, dst.Down, dst.Shares, dst.Pairs
	//row:arg fromXs, fromYs []float64, fromAcross, fromDown, narrowing []float32 = f.Xs, f.Ys, f.Across, f.Down, f.Narrowing
	Probe func(dst *Probes, f *Slants, least float32, greatest *[2]float32)

	// The unrolled samplers fill f.Dst with bytes. Bilinear and Bicubic are SumWindows and then Narrow.
	// Nearest takes pixels of any size, and the others 1 to 4 channels.
	//row:routine Nearest1,Nearest2,Nearest3,Nearest4 SampleRoutine
	Nearest func(f *Fetch)
	//row:routine Bilinear1,Bilinear2,Bilinear3,Bilinear4 SampleRoutine
	Bilinear func(f *Fetch)
	//row:routine Bicubic1,Bicubic2,Bicubic3,Bicubic4 SampleRoutine
	Bicubic func(f *Fetch)

	// Weights sets dst to the weights of w, each pixel's scaled to sum to one, and w.Sums to what they were divided by.
	// The polynomials fuse each product with its addition.
	//row:check w.check(); has(dst, len(w.Pos)*w.Taps)
	//row:arg pos []int32, stretch, coefs, taps, sums, scratch []float32, stretchStep int = w.Pos, w.Stretch, w.Coefs, w.Distances(), w.Sums, w.Scratch, w.StretchStep()
	//row:arg mask, half, keep int32, unit, nudge, perUnit, flat, widest float32 = w.Mask, w.Half, w.Keep, w.Unit, w.Nudge, w.PerUnit, w.Flat().Half, w.Flat().Widest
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
	//row:check w.check(); has(dst, len(w.Pos)*w.Taps/2)
	//row:arg pos []int32, stretch, coefs, taps, sums, scratch []float32, stretchStep int = w.Pos, w.Stretch, w.Coefs, w.Distances(), w.Sums, w.Scratch, w.StretchStep()
	//row:arg mask, half, keep int32, unit, nudge, perUnit, flat, widest float32 = w.Mask, w.Half, w.Keep, w.Unit, w.Nudge, w.PerUnit, w.Flat().Half, w.Flat().Widest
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

	// Average sets each of width pixels to the weighted mean of those in count packed rows of src. Each of those has its
	// own share, which is not negative. As SumFloatWindows does, it sums differences, from the first row, and skips what has no share.
	//row:check holds(uint(channels-1) < 4); hasBlock(shares, width, width, count); has(src, count*width*channels); has(dst, width*channels)
	Average func(dst, src, shares []float32, width, count, channels int)
}

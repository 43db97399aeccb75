package row

// A SampleRoutine samples a Fetch. snap is a Snap's four fields, Mul lowest, and cubic a CubicTable.
type SampleRoutine func(dst []uint8, dstStride int, src []uint8, srcStride int, xs, ys []int32, cubic []int16,
	width int, snap uint64, soonX, soonY []float32, soonStride int, base int32, clampAlpha, divideAlpha bool)

func (t *Tier) runNearest(lower *Ops, f *Fetch)  { f.run(t.Nearest1, t.Nearest4, lower.Nearest) }
func (t *Tier) runBilinear(lower *Ops, f *Fetch) { f.run(t.Bilinear1, t.Bilinear4, lower.Bilinear) }
func (t *Tier) runCoarse(lower *Ops, f *Fetch)   { f.run(t.Coarse1, t.Coarse4, lower.Coarse) }
func (t *Tier) runBicubic(lower *Ops, f *Fetch)  { f.run(t.Bicubic1, t.Bicubic4, lower.Bicubic) }

func (f *Fetch) run(gray, color SampleRoutine, lower func(*Fetch)) {
	routine := gray
	if f.Channels == 4 {
		routine = color
	} else if f.Channels != 1 {
		lower(f)
		return
	}
	height := len(f.Xs) / f.Width
	hasBlock(f.Ys, f.Width, f.Width, height)
	hasBlock(f.Dst, f.DstStride, f.Width*f.Channels, height)
	var cubic []int16
	if f.Cubic != nil {
		cubic = f.Cubic[:]
	}
	snap := uint64(f.Snap.Mul) | uint64(f.Snap.Bias)<<16 | uint64(f.Snap.Spread)<<32 | uint64(f.Snap.Unit)<<48
	routine(f.Dst, f.DstStride, f.Src, f.SrcStride, f.Xs[:height*f.Width], f.Ys, cubic, f.Width, snap,
		f.Soon[0], f.Soon[1], f.SoonStride, f.Base, f.Alpha.Clamp, f.Alpha.Divide)
}

// A ConvolveRoutine takes the fields of a Window.
type ConvolveRoutine func(dst, src []float32, xs, ys []int32, wx, wy, sums []float32, stride, base, channels int, exact bool)

func (t *Tier) runConvolve(lower *Ops, w *Window) {
	// The tier below is quicker if its vectors hold a row of taps.
	if lower.lower != nil && len(w.Wx)/Batch*w.Channels <= t.Width/8 {
		lower.Convolve(w)
		return
	}
	has(w.Dst, Batch*w.Channels+3)
	has(w.Sums, Batch*w.Pitch()+3)
	hasBatches(w.Wx)
	hasBatches(w.Wy)
	t.Convolve(w.Dst, w.Src, w.Xs[:Batch], w.Ys[:Batch], w.Wx, w.Wy, w.Sums, w.Stride, w.Base, w.Channels, w.Exact)
}

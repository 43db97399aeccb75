package row

// A SampleRoutine samples a Fetch. snap is a Snap's four fields, Mul lowest, and cubic a CubicTable.
type SampleRoutine func(dst []uint8, dstStride int, src []uint8, srcStride int, xs, ys []int32, cubic []int16,
	width int, snap uint64, soonX, soonY []float32, soonStride int, base int32, clampAlpha, divideAlpha bool)

func (t *Tier) runNearest(lower *Ops, f *Fetch) {
	f.run(lower.Nearest, t.Nearest1, t.Nearest2, t.Nearest3, t.Nearest4)
}
func (t *Tier) runBilinear(lower *Ops, f *Fetch) {
	f.run(lower.Bilinear, t.Bilinear1, t.Bilinear2, t.Bilinear3, t.Bilinear4)
}
func (t *Tier) runBicubic(lower *Ops, f *Fetch) {
	f.run(lower.Bicubic, t.Bicubic1, t.Bicubic2, t.Bicubic3, t.Bicubic4)
}

func (f *Fetch) run(lower func(*Fetch), byChannels ...SampleRoutine) {
	if f.Channels > len(byChannels) {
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
	byChannels[f.Channels-1](f.Dst, f.DstStride, f.Src, f.SrcStride, f.Xs[:height*f.Width], f.Ys, cubic, f.Width, snap,
		f.Soon[0], f.Soon[1], f.SoonStride, f.Base, f.Alpha.Clamp, f.Alpha.Divide)
}

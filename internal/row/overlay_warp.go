package row

func (t *Tier) overlayPositions(ops *Ops) {
	if t.Grid != nil {
		ops.Grid = func(dst, cols, rows []int32) {
			hasBlock(dst, len(cols), len(cols), len(rows))
			t.Grid(dst, cols, rows)
		}
	}
	if t.Project != nil {
		ops.Project = func(xs, ys, cols, rows []float64, m *[9]float64) {
			hasBlock(xs, len(cols), len(cols), len(rows))
			hasBlock(ys, len(cols), len(cols), len(rows))
			t.Project(xs, ys, cols, rows, m)
		}
	}
	if t.Promote != nil {
		ops.Promote = func(dst []float64, dstStride int, src []float32, srcStride, width, height int) {
			hasBlock(dst, dstStride, width, height)
			hasBlock(src, srcStride, width, height)
			t.Promote(dst, dstStride, src, srcStride, width, height)
		}
	}
	if t.Fix != nil {
		ops.Fix = func(dst []int32, src []float64, stride, width, height int, scale, origin float64) (lo, hi int32) {
			hasBlock(dst, width, width, height)
			hasBlock(src, stride, width, height)
			return t.Fix(dst, src, stride, width, height, scale, origin)
		}
	}
	if t.FixTable != nil {
		ops.FixTable = func(dst []int32, src []float32, stride, width, height int, origin int32) (lo, hi int32) {
			hasBlock(dst, width, width, height)
			hasBlock(src, stride, width, height)
			return t.FixTable(dst, src, stride, width, height, origin)
		}
	}
	if t.FixProjected != nil {
		ops.FixProjected = func(xs, ys []int32, cols, rows []float64, m *[9]float64, bounds *[4]int32, origin int32) {
			hasBlock(xs, len(cols), len(cols), len(rows))
			hasBlock(ys, len(cols), len(cols), len(rows))
			t.FixProjected(xs, ys, cols, rows, m, bounds, origin)
		}
	}
	if t.Stretch != nil {
		ops.Stretch = func(dst []float32, src []float64, stride, width, height int) float32 {
			hasBlock(dst, width, width, height)
			hasBlock(src[1:], stride, width, height+2)
			has(src, height*stride+width+2)
			return t.Stretch(dst, src, stride, width, height)
		}
	}
}

func (t *Tier) overlaySamplers(ops, lower *Ops) {
	ops.Nearest = sampler(t.Nearest1, t.Nearest4, lower.Nearest)
	ops.Bilinear = sampler(t.Bilinear1, t.Bilinear4, lower.Bilinear)
	ops.Coarse = sampler(t.Coarse1, t.Coarse4, lower.Coarse)
	ops.Bicubic = sampler(t.Bicubic1, t.Bicubic4, lower.Bicubic)
	if t.Weights != nil {
		ops.Weights = func(dst []float32, pos []int32, stretch []float32, p *Pieces) {
			t.Weights(batches(dst), pos[:Batch], stretch[:Batch], (*[16]float32)(p))
		}
	}
	if t.Convolve != nil {
		ops.Convolve = func(w *Window) {
			// The tier below is quicker if its vectors hold a row of taps.
			if lower.lower != nil && len(w.Wx)/Batch*w.Channels <= t.Width/8 {
				lower.Convolve(w)
				return
			}
			has(w.Dst, Batch*w.Channels+3)
			has(w.Sums, Batch*w.Pitch()+3)
			t.Convolve(w.Dst, w.Src, w.Xs[:Batch], w.Ys[:Batch], batches(w.Wx), batches(w.Wy), w.Sums,
				w.Stride, w.Base, w.Channels, w.Exact)
		}
	}
}

func sampler(gray, color SampleRoutine, lower func(*Fetch)) func(*Fetch) {
	return func(f *Fetch) {
		var routine SampleRoutine
		switch f.Channels {
		case 1:
			routine = gray
		case 4:
			routine = color
		}
		if routine == nil {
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
			f.Soon[0], f.Soon[1], f.SoonStride, f.Base, f.ClampAlpha)
	}
}

package row

func (t *Tier) widening(routine, lower func(dst []int16, src []uint8)) func(dst []int16, src []uint8) {
	return func(dst []int16, src []uint8) {
		if routine == nil || len(dst) < t.Width {
			lower(dst, src)
			return
		}
		has(src, len(dst))
		routine(dst, src)
	}
}

func (t *Tier) overlayPixels(ops, lower *Ops) {
	ops.Widen, ops.Centre = t.widening(t.Widen, lower.Widen), t.widening(t.Centre, lower.Centre)
	if t.Lookup != nil {
		ops.Lookup = func(dst []int16, src []uint8, table *WideTable, ahead int) uint8 {
			if len(dst) < t.Width {
				return lower.Lookup(dst, src, table, ahead)
			}
			return uint8(t.Lookup(dst, src[:len(dst)], (*[512]uint8)(table), ahead) >> 24)
		}
	}
	if t.CompositeBytes != nil {
		ops.OverBytes = func(dst []uint8, src []int16) {
			has(src, len(dst))
			n := len(dst) &^ (t.Width - 1)
			if n > 0 {
				t.CompositeBytes(dst[:n], src)
			}
			if n < len(dst) {
				lower.OverBytes(dst[n:], src[n:])
			}
		}
	}
	if t.Shuffle != nil {
		ops.Shuffle = func(dst, src []uint8, s *Shuffle) {
			vector := t.Shape.Window
			if len(dst) >= vector && len(src) >= vector {
				pixels := vector / max(s.In, s.Out)
				in, out := pixels*s.In, pixels*s.Out
				steps := min((len(src)-vector)/in, (len(dst)-vector)/out) + 1
				t.Shuffle(dst, src, &s.Pattern, in, out, steps)
				dst, src = dst[steps*out:], src[steps*in:]
			}
			if len(dst) > 0 {
				lower.Shuffle(dst, src, s)
			}
		}
	}
	if t.YCbCr != nil {
		ops.YCbCr = func(dst []uint8, y, cb, cr []int16, m *ColorMatrix) {
			n := len(dst) / 4
			if n < t.Width {
				lower.YCbCr(dst, y, cb, cr, m)
				return
			}
			t.YCbCr(dst, y[:n], cb[:n], cr[:n], (*[9]int32)(m))
		}
	}
	if t.FromPlanes != nil {
		ops.FromPlanes = func(dst, y, cb, cr, alpha []uint8, m *ColorMatrix, s Subsampling) {
			head := -s.Phase & (1<<s.Shift - 1) // the pixels before the first whole cell
			end := head + (len(dst)/4-head)&^3
			if end-head < Batch {
				lower.FromPlanes(dst, y, cb, cr, alpha, m, s)
				return
			}
			if head > 0 {
				lower.FromPlanes(dst[:4*head], y, cb, cr, alpha, m, s)
				cb, cr, s.Phase = cb[1:], cr[1:], 0
			}
			cells := (end - head) >> s.Shift
			t.FromPlanes(dst[4*head:4*end], y[head:end], cb[:cells], cr[:cells], alpha[head:end], (*[9]int32)(m), s.Shift, s.LumaAhead, s.ChromaAhead)
			if 4*end < len(dst) {
				lower.FromPlanes(dst[4*end:], y[end:], cb[cells:], cr[cells:], alpha[end:], m, s)
			}
		}
	}
	if t.FromBytes != nil {
		ops.FromBytes = func(dst []float32, src []uint8, ahead int) {
			if len(dst) < Batch {
				lower.FromBytes(dst, src, ahead)
				return
			}
			has(src, len(dst))
			t.FromBytes(dst, src, ahead)
		}
	}
	if t.FromWords != nil {
		ops.FromWords = func(dst []float32, src []uint8, bigEndian bool) {
			if len(dst) < Batch {
				lower.FromWords(dst, src, bigEndian)
				return
			}
			has(src, 2*len(dst))
			t.FromWords(dst, src, bigEndian)
		}
	}
	if t.ToBytes != nil {
		ops.ToBytes = func(dst []uint8, src []float32) {
			if len(dst) < Batch {
				lower.ToBytes(dst, src)
				return
			}
			t.ToBytes(dst, src[:len(dst)])
		}
	}
	if t.ToWords != nil {
		ops.ToWords = func(dst []uint8, src []float32, bigEndian bool) {
			if len(dst) < 2*Batch {
				lower.ToWords(dst, src, bigEndian)
				return
			}
			t.ToWords(dst, src[:len(dst)/2], bigEndian)
		}
	}
}

func (t *Tier) overlayFloats(ops *Ops) {
	if t.ToWide != nil {
		ops.ToWide = func(dst []int16, src []float32) { t.ToWide(dst, batches(src[:len(dst)])) }
	}
	if t.FromWide != nil {
		ops.FromWide = func(dst []float32, src []int16, centred bool) { t.FromWide(batches(dst), src[:len(dst)], centred) }
	}
	if t.Translucency != nil {
		ops.Opaque = func(v []float32) bool { return t.Translucency(batches(v)) == 0 }
	}
	if t.Premultiply != nil {
		ops.Premultiply = func(v []float32) { t.Premultiply(batches(v)) }
	}
	if t.Unpremultiply != nil {
		ops.Unpremultiply = func(v []float32, floor float32) { t.Unpremultiply(batches(v), floor) }
	}
	if t.Clip != nil {
		ops.Clip = func(v []float32) { t.Clip(batches(v)) }
	}
	if t.Composite != nil {
		ops.Over = func(v, under []float32) { t.Composite(batches(v), under[:len(v)]) }
	}
	if t.Transpose != nil {
		ops.Transpose = func(dst []float32, dstStride int, src []float32, srcStride, rows, cols int) {
			hasBlock(dst, dstStride, rows, cols)
			hasBlock(src, srcStride, cols, rows)
			t.Transpose(dst, dstStride, src, srcStride, rows, cols)
		}
	}
	if t.FilterFloats != nil {
		ops.FilterFloats = func(dst, src []float32, counts, index []int32, weights []float32, origin, channels int) {
			has(counts, 1)
			has(dst, len(counts)*channels*Batch)
			t.FilterFloats(dst, src, counts, index, weights[:len(index)], origin, channels)
		}
	}
}

func (t *Tier) overlayCurves(ops, lower *Ops) {
	if t.Transfer != nil {
		ops.Transfer = func(v []float32, c *Curve, keepAlpha bool) {
			has(c.Coefs, 2)
			t.Transfer(batches(v), c.Coefs, c.Knee, c.Slope, c.Centre, c.Roots, keepAlpha)
		}
	}
	if t.ToLinear != nil {
		ops.ToLinear = func(dst []int16, src []uint8, l *Light, straight bool, ahead int) uint8 {
			if len(dst) < t.Width {
				return lower.ToLinear(dst, src, l, straight, ahead)
			}
			has(src, len(dst))
			return uint8(t.ToLinear(dst, src, (*[32]float32)(l), ahead, AlphaFloor(straight), !straight) >> 24)
		}
	}
	if t.FromLinear != nil {
		ops.FromLinear = func(dst []uint8, src []int16, l *Light, alpha bool) {
			if len(dst) < t.Width {
				lower.FromLinear(dst, src, l, alpha)
				return
			}
			has(src, len(dst))
			t.FromLinear(dst, src, (*[32]float32)(l), alpha)
		}
	}
}

// batches returns v, which must be a positive number of whole batches.
func batches[T int32 | float32 | float64](v []T) []T {
	has(v, max(Batch, RoundUp(len(v))))
	return v
}

// hasBlock panics unless s holds a block that is whole batches wide.
func hasBlock[T uint8 | int32 | float32 | float64](s []T, stride, width, height int) {
	if width <= 0 || width%Batch != 0 || height <= 0 || stride < 0 {
		panic("resample: internal error: a block has a bad shape")
	}
	has(s, (height-1)*stride+width)
}

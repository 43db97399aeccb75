package row

// A Tier is the assembly of one instruction set. Each routine does the
// operation of the same name in [Ops], with flat arguments and under narrower
// conditions, and checks nothing; [Tier.Over] supplies the checks. A nil
// routine is left to the tier below.
type Tier struct {
	Name  string
	Shape Shape

	// Width is the least work, in samples of dst (pixels for YCbCr), that the
	// routines in this block accept. They finish by overlapping the last vector.
	Width          int
	Widen          func(dst []int16, src []uint8)
	Centre         func(dst []int16, src []uint8)
	Lookup         func(dst []int16, src []uint8, table *[512]uint8, ahead int) uint32                                  // the AND of all the groups of four bytes
	ToLinear       func(dst []int16, src []uint8, light *[32]float32, ahead int, floor float32, clampAlpha bool) uint32 // likewise
	FromLinear     func(dst []uint8, src []int16, light *[32]float32, alpha bool)
	SumBytes       func(dst []int16, src []uint8, offsets []int, weights []int16, shift, ahead int)
	SumCoarse      func(dst []int16, src []uint8, offsets []int, weights []int8, ahead int)
	SumWide        func(dst, src []int16, offsets []int, weights []int16, shift int)
	SumWideToBytes func(dst []uint8, src []int16, offsets []int, weights []int16, shift int, clampAlpha bool)
	YCbCr          func(dst []uint8, y, cb, cr []int16, m *[9]int32)

	// These accept Batch samples or more, and overlap too.
	FromBytes func(dst []float32, src []uint8, ahead int)
	FromWords func(dst []float32, src []uint8, bigEndian bool)
	ToBytes   func(dst []uint8, src []float32)
	ToWords   func(dst []uint8, src []float32, bigEndian bool)
	SumFloats func(dst, src []float32, offsets []int, weights []float32, ahead int)

	// FromPlanes accepts a multiple of 4 pixels, at least Batch, from the start of a cell.
	FromPlanes func(dst, y, cb, cr, alpha []uint8, m *[9]int32, shift, lumaAhead, chromaAhead int)

	// CompositeBytes is OverBytes for a positive multiple of Width samples.
	CompositeBytes func(dst []uint8, src []int16)

	// Filter and FilterToBytes make len(starts) ≥ 1 groups in each of PassRows
	// rows; both strides may be 0. A group loads from src[starts[g]−origin:],
	// moving on by step samples steps times, and stores Shape.Lanes samples at
	// dst[g×advance:], of which the first advance count. With paired, a window
	// is two vectors.
	Filter        FilterRoutine[int16]
	FilterToBytes FilterRoutine[uint8]

	// FilterFloatRows is for a Shape that PermutesFloats. It makes len(starts) ≥ 1
	// groups of advance samples in each of PassRows rows, leaves out the first
	// skip samples, and stores exactly the next samples at dst.
	FilterFloatRows func(dst []float32, dstStride int, src []float32, srcStride int, starts []int32, places []uint8, factors []float32, origin, taps, advance, skip, samples int)

	// Pick makes len(starts) ≥ 1 groups. Each loads from src[starts[g]−origin:]
	// and stores Shape.Window bytes at dst[g×advance:].
	Pick func(dst, src []uint8, starts []int32, patterns []uint8, origin, advance int, paired bool)

	// Shuffle takes steps ≥ 1 steps. Each loads and stores Shape.Window bytes,
	// then moves on by in and out bytes.
	Shuffle func(dst, src []uint8, pattern *[128]uint8, in, out, steps int)

	// From here on the conditions are those of Ops, and there is some work to do.
	ToWide        func(dst []int16, src []float32)
	FromWide      func(dst []float32, src []int16, centred bool)
	Translucency  func(v []float32) uint32 // 0 if Ops.Opaque holds
	Premultiply   func(v []float32)
	Unpremultiply func(v []float32, floor float32)
	Clip          func(v []float32)
	Composite     func(v, under []float32) // Ops.Over
	Transfer      func(v, coefs []float32, knee, slope, centre float32, roots int, keepAlpha bool)
	Transpose     func(dst []float32, dstStride int, src []float32, srcStride, rows, cols int)
	FilterFloats  func(dst, src []float32, counts, index []int32, weights []float32, origin, channels int)

	Grid         func(dst, cols, rows []int32)
	Project      func(xs, ys, cols, rows []float64, m *[9]float64)
	Promote      func(dst []float64, dstStride int, src []float32, srcStride, width, height int)
	Fix          func(dst []int32, src []float64, stride, width, height int, scale, origin float64) (lo, hi int32)
	FixTable     func(dst []int32, src []float32, stride, width, height int, origin int32) (lo, hi int32)
	FixProjected func(xs, ys []int32, cols, rows []float64, m *[9]float64, bounds *[4]int32, origin int32)
	Stretch      func(dst []float32, src []float64, stride, width, height int) float32

	// The samplers, for 1 and for 4 channels. snap is a Snap's four fields, Mul
	// lowest, and cubic a CubicTable.
	Nearest1, Nearest4   SampleRoutine
	Bilinear1, Bilinear4 SampleRoutine
	Coarse1, Coarse4     SampleRoutine
	Bicubic1, Bicubic4   SampleRoutine

	Weights  func(dst []float32, pos []int32, stretch []float32, p *[16]float32)
	Convolve func(dst, src []float32, xs, ys []int32, wx, wy, sums []float32, stride, base, channels int, exact bool)
}

// FilterRoutine is the form of Tier.Filter and Tier.FilterToBytes.
type FilterRoutine[T uint8 | int16] func(dst []T, dstStride int, src []int16, srcStride int, starts []int32, table []int16,
	origin, steps, step, fold, advance, shift int, paired, clampAlpha bool)

// SampleRoutine is the form of a Tier's samplers.
type SampleRoutine func(dst []uint8, dstStride int, src []uint8, srcStride int, xs, ys []int32, cubic []int16,
	width int, snap uint64, soonX, soonY []float32, soonStride int, base int32, clampAlpha bool)

// Over returns the back end that uses t's routines where they apply, and
// lower's elsewhere. Before a routine runs, slicing proves that its memory is
// there; positions and packed tables are the exception, and are their makers'
// responsibility.
func (t *Tier) Over(lower *Ops) *Ops {
	ops := *lower
	ops.Name, ops.lower = t.Name, lower
	t.overlaySums(&ops, lower)
	t.overlayPasses(&ops, lower)
	t.overlayPixels(&ops, lower)
	t.overlayFloats(&ops)
	t.overlayCurves(&ops, lower)
	t.overlayPositions(&ops)
	t.overlaySamplers(&ops, lower)
	return &ops
}

// has panics unless s holds n elements.
func has[T uint8 | int8 | int16 | int32 | float32 | float64](s []T, n int) {
	if len(s) < n {
		panic("resample: internal error: a row is too short")
	}
}

// hasRows panics unless s holds n elements at each offset.
func hasRows[T uint8 | int16 | float32](s []T, offsets []int, n int) {
	has(s, n)
	for _, at := range offsets {
		if uint(at) > uint(len(s)-n) {
			panic("resample: internal error: a row lies outside its buffer")
		}
	}
}

package row_test

import (
	"math"
	"testing"

	"github.com/resample/resample/internal/row"
)

// eachBlock runs a case for blocks of several sizes, of each flavour.
func (h *harness) eachBlock(run func(t *trial, width, height int, f flavour), label ...any) {
	h.Helper()
	heights := []int{1, 2, 3, 8}
	if testing.Short() {
		heights = []int{1, 3}
	}
	for width := row.Batch; width <= 5*row.Batch; width += row.Batch {
		for _, height := range heights {
			for _, f := range flavours {
				h.try(func(t *trial) { run(t, width, height, f) }, "block", width, height, f, label)
			}
		}
	}
}

func (h *harness) CheckGrid() {
	h.eachBlock(func(t *trial, width, height int, f flavour) {
		next := integers[int32](t, f, math.MinInt32, math.MaxInt32)
		t.Grid(output[int32](t, "dst", width*height), input(t, "cols", width, next), input(t, "rows", height, next))
	})
}

func (h *harness) CheckProject() {
	h.eachBlock(func(t *trial, width, height int, f flavour) {
		width -= oneOf(t, 0, row.Batch/2)
		m := (*[9]float64)(input(t, "matrix", 9, floats[float64](t, f, 9)))
		cols, rows := input(t, "cols", width, floats[float64](t, f, 4)), input(t, "rows", height, floats[float64](t, f, 4))
		if t.oneIn(3) { // a point exactly on the horizon
			m[7], m[8] = 0, -(m[6] * cols[t.rng.IntN(width)])
		}
		t.Project(output[float64](t, "xs", width*height), output[float64](t, "ys", width*height), cols, rows, m)
	})
}

func (h *harness) CheckPromote() {
	h.eachBlock(func(t *trial, width, height int, f flavour) {
		dstStride, srcStride := width+oneOf(t, 0, 2, 17), width+oneOf(t, 0, 1, 30)
		src := input(t, "src", (height-1)*srcStride+width, t.floats(f))
		t.Promote(outputBlock[float64](t, "dst", dstStride, width, height), dstStride, src, srcStride, width, height)
	})
}

func (h *harness) CheckFix() {
	for _, bits := range []int{0, row.PositionBits, row.FineBits} {
		h.eachBlock(func(t *trial, width, height int, f flavour) {
			scale, stride := math.Ldexp(1, bits), width+oneOf(t, 0, 2, 19)
			origin := float64(2 * ((t.rng.Int64N(1<<50-2) - (1<<49 - 1)) >> t.rng.IntN(50)))
			side := oneOf(t, -1.0, 0, 1) // so that lo may be positive, and hi negative
			src := input(t, "src", (height-1)*stride+width, func() float64 {
				fixed := float64(t.between(-1<<20, 1<<20))/4 + side*(1<<20) // a quarter of them ties
				switch {
				case f == broad:
					fixed = math.Ldexp(t.rng.Float64()-0.5, t.between(0, 70))
				case f == extreme && t.oneIn(4):
					return oneOf(t, oneOf(t, specialFloats...), math.MaxFloat64, -math.MaxFloat64)
				case f == extreme:
					fixed = oneOf(t, -1.0, 1)*row.FixLimit + float64(t.between(-8, 8))/4
				}
				return (origin + fixed) / scale
			})
			lo, hi := t.Fix(output[int32](t, "dst", width*height), src, stride, width, height, scale, origin)
			compare(t, "lo, hi", lo, hi)
		}, "fraction bits", bits)
	}
}

func (h *harness) eachLens(run func(t *trial, xs, ys, cols, rows []float64, lens *row.Lens)) {
	h.eachBlock(func(t *trial, width, height int, f flavour) {
		width -= oneOf(t, 0, row.Batch/2)
		lens := (*row.Lens)(input(t, "lens", len(row.Lens{}), floats[float64](t, f, 30)))
		cols, rows := input(t, "cols", width, floats[float64](t, f, 4)), input(t, "rows", height, floats[float64](t, f, 4))
		lens[row.LensLimit] = oneOf(t, math.Inf(1), 0.1, lens[row.LensLimit])
		run(t, output[float64](t, "xs", width*height), output[float64](t, "ys", width*height), cols, rows, lens)
	})
}

func (h *harness) CheckDistort() {
	h.eachLens(func(t *trial, xs, ys, cols, rows []float64, lens *row.Lens) {
		t.Distort(xs, ys, cols, rows, lens, t.oneIn(2))
	})
}

func (h *harness) CheckFisheye() {
	h.eachLens(func(t *trial, xs, ys, cols, rows []float64, lens *row.Lens) { t.Fisheye(xs, ys, cols, rows, lens) })
}

func (h *harness) CheckBlend() {
	h.eachBlock(func(t *trial, width, height int, f flavour) {
		dstStride, srcStride, next := width+oneOf(t, 0, 2, 17), width+oneOf(t, 0, 1, 30), floats[float64](t, f, 20)
		src, factors := input(t, "src", 3*srcStride+width, next), input(t, "factors", 4*height, next)
		t.Blend(outputBlock[float64](t, "dst", dstStride, width, height), dstStride, src, srcStride, width, factors)
	})
}

func (h *harness) CheckStretch() {
	const margin = row.StretchMargin
	for _, step := range []float64{0.3, 1, 1 + 1.5*row.StretchSlack, 3, math.Sqrt(row.MissingStep)} {
		h.eachBlock(func(t *trial, width, height int, f flavour) {
			// The last neighbour is the lowest below the block's last position.
			stride := width + 2*margin + oneOf(t, 0, 1, 14)
			plane := func(name string, perColumn, perRow float64) []float64 {
				i := -1
				return input(t, name, (height+2*margin-1)*stride+width+margin, func() float64 {
					i++
					switch {
					case f == extreme && t.oneIn(3):
						return oneOf(t, specialFloats...)
					case f == extreme:
						return step * float64(i%stride)
					case f == broad:
						return 4 * step * t.rng.Float64()
					}
					return step * (perColumn*float64(i%stride) + perRow*float64(i/stride) + t.rng.Float64()/100)
				})
			}
			// The gradient of y is square to that of x, or where a slant starts to count, or almost in line with it.
			angle := oneOf(t, math.Pi/2, math.Acos(row.LeastSlant), math.Acos(0.01-row.LeastSlant), 1, 0.01, 3) - math.Asin(0.6)
			xs, ys := plane("xs", 0.8, -0.6), plane("ys", math.Cos(angle), math.Sin(angle))
			trusted := func() float64 { return oneOf(t, 0, step*step, math.Inf(1)) }
			least, knee := oneOf[float32](t, 1, 1, 1.0/64), oneOf[float32](t, 1+2*row.StretchSlack, 0)
			packed := func(name string) []float32 { return output[float32](t, name, width*height) }
			compare(t, "narrowest", t.Stretch(packed("across"), packed("down"), packed("narrowing"), xs, ys, stride, width, height,
				trusted(), trusted(), least, knee, (*[2]float32)(output[float32](t, "greatest", 2))))
		}, "step", step)
	}
}

func (h *harness) CheckProbe() {
	h.eachBlock(func(t *trial, width, pairs int, f flavour) {
		position, stretch := floats[float64](t, f, 20), func() float32 { return oneOf[float32](t, 1.0/64, 1, 40, 1<<28) * (1 + t.rng.Float32()) }
		from := &row.Slants{
			Xs: input(t, "from xs", width, position), Ys: input(t, "from ys", width, position),
			Across: input(t, "from across", width, stretch), Down: input(t, "from down", width, stretch),
			Narrowing: input(t, "narrowing", width, func() float32 {
				return oneOf(t, 1, oneOf[float32](t, 1, -1)*max(t.rng.Float32(), row.LeastNarrowing))
			}),
		}
		n := 2 * pairs * width
		dst := &row.Probes{
			Xs: output[float64](t, "xs", n), Ys: output[float64](t, "ys", n),
			Across: output[float32](t, "across", n), Down: output[float32](t, "down", n), Shares: output[float32](t, "shares", n), Pairs: pairs,
		}
		greatest := (*[2]float32)(output[float32](t, "greatest", 2))
		*greatest = [2]float32{stretch(), stretch()}
		t.Probe(dst, from, oneOf[float32](t, 1, 1.0/64), greatest)
	})
}

// positions returns n positions whose cells are first…first+cells−1. One
// lies in the first cell, and one, at an odd index, in the last.
func (t *trial) positions(name string, n, bits, first, cells int, f flavour) []int32 {
	one := 1 << bits
	pos := input(t, name, n, func() int32 {
		fraction := t.rng.IntN(one)
		if f == extreme { // on or beside a place where some sampler rounds
			fraction = (one/oneOf(t, 1, 2, 3, 128, 2*row.Phases)*t.between(1, 3) + t.between(-1, 1)) % one
		}
		return int32((first+t.rng.IntN(cells))*one + fraction)
	})
	// The same indices for both axes, so that the corners of the source are read.
	low, high := 2*(t.h.cases%(n/2)), 2*(t.h.cases/3%(n/2))+1
	pos[low] = int32(first*one) | pos[low]&int32(one-1)
	pos[high] = int32((first+cells-1)*one) | pos[high]&int32(one-1)
	return pos
}

// fetch returns a block for a sampler with taps×taps taps, whose source ends
// where the contract lets it.
func (t *trial) fetch(width, height, channels, taps int, f flavour) *row.Fetch {
	cols, rows := t.between(1, 20), t.between(1, 6)
	rowBytes := (cols + taps - 1) * channels
	stride := rowBytes + t.between(0, 5)
	if t.oneIn(20) { // too long for 16 bits, and long enough for the offsets to wrap
		stride, rows = 200_003, 2
	}
	src := scratch[uint8](t, "src", (rows+taps-2)*stride+rowBytes+row.Overread)
	next := t.bytes(f)
	for y := range rows + taps - 1 {
		for x := range rowBytes {
			src[y*stride+x] = next()
		}
	}
	const reach = row.FixLimit>>row.PositionBits - 32
	left, top := t.between(-reach, reach), t.between(-reach, reach)
	dstStride := width*channels + oneOf(t, 0, 1, 40)
	return &row.Fetch{
		Dst: outputBlock[uint8](t, "dst", dstStride, width*channels, height), DstStride: dstStride,
		Src: src, SrcStride: stride, Base: -int32(top)*int32(stride) - int32(left*channels),
		Xs:    t.positions("xs", width*height, row.PositionBits, left, cols, f),
		Ys:    t.positions("ys", width*height, row.PositionBits, top, rows, f),
		Width: width, Channels: channels, Alpha: t.alphaRule(taps > 1 && channels == 4),
	}
}

func (h *harness) CheckNearest() {
	for _, size := range []int{1, 2, 3, 4, 8, 16} {
		h.eachBlock(func(t *trial, width, height int, f flavour) {
			t.Nearest(t.fetch(width, height, size, 1, f))
		}, "size", size)
	}
}

// snapTo returns a Snap that rounds to the nearest 1/steps.
func snapTo(steps int) row.Snap {
	spread := 1 << 15 / steps
	return row.Snap{Mul: uint16(2 * steps), Bias: 1, Spread: uint16(spread), Unit: uint16((1<<30 + spread*steps - 1) / (spread * steps))}
}

func (h *harness) CheckBilinear() {
	thirds := row.Snap{Mul: 6, Spread: 1 << 14, Unit: 1 << 15}
	for _, channels := range []int{1, 2, 3, 4} {
		for _, snap := range []row.Snap{snapTo(row.Phases), snapTo(1 << 14), snapTo(10000), snapTo(16), snapTo(3), snapTo(1), thirds} {
			h.eachBlock(func(t *trial, width, height int, f flavour) {
				fetch := t.fetch(width, height, channels, 2, f)
				fetch.Snap = snap
				t.Bilinear(fetch)
			}, "channels", channels, snap)
		}
	}
}

func (h *harness) CheckBicubic() {
	for _, channels := range []int{1, 2, 3, 4} {
		h.eachBlock(func(t *trial, width, height int, f flavour) {
			fetch := t.fetch(width, height, channels, 4, f)
			fetch.Cubic = (*row.CubicTable)(scratch[int16](t, "cubic", len(row.CubicTable{})))
			// Weights sum to one, and their magnitudes to at most two.
			const one = 1 << 14
			lobe := integers[int16](t, f, -one/4, one/8)
			for w := fetch.Cubic[:]; len(w) > 0; w = w[4:] {
				w[0], w[3] = lobe(), lobe()
				inner := one - w[0] - w[3]
				w[1] = int16(t.between(0, int(inner)))
				w[2] = inner - w[1]
			}
			t.Bicubic(fetch)
		}, "channels", channels)
	}
}

package row_test

import (
	"math"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

func (h *harness) CheckOverBytes() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.OverBytes(input(t, "dst", 4*n, t.bytes(f)), input(t, "src", 4*n, t.wides(f, math.MaxInt32)), t.oneIn(2))
	})
}

func (h *harness) CheckNarrow() {
	for _, channels := range []int{1, 4} {
		h.eachWidth(func(t *trial, n int, f flavour) {
			t.Narrow(output[uint8](t, "dst", n*channels), input(t, "src", n*channels, t.wides(f, math.MaxInt32)), t.alphaRule(channels == 4))
		}, "channels", channels)
	}
}

func (h *harness) CheckUncentre() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.Uncentre(output[int16](t, "dst", 4*n), input(t, "src", 4*n, t.wides(f, math.MaxInt32)))
	})
}

func (h *harness) CheckStraighten() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.Straighten(output[uint8](t, "dst", 4*n), input(t, "src", 4*n, t.wides(f, oneOf(t, 40, 600, math.MaxInt32))))
	})
}

// pixelSizes are those that a format can have.
var pixelSizes = []int{1, 2, 3, 4, 6, 8, 12, 16}

func (h *harness) CheckReverse() {
	for _, size := range pixelSizes {
		for _, n := range rowWidths() {
			h.try(func(t *trial) {
				t.Reverse(output[uint8](t, "dst", n*size), input(t, "src", n*size, t.bytes(broad)), size)
			}, "width", n, "size", size)
		}
	}
}

func (h *harness) CheckTurn() {
	for _, size := range pixelSizes {
		for range 40 {
			h.try(func(t *trial) {
				b := &row.Turn{Width: t.between(1, 50), Height: t.between(1, 50), Size: size}
				b.DstStride, b.SrcStride = b.Width*size+oneOf(t, 0, 5), b.Height*size+oneOf(t, 0, 3)
				if t.oneIn(4) { // rows that compete for the cache
					b.Width, b.Height = t.between(60, 60+300/size), t.between(60, 80)
					b.Staged = scratch[uint8](t, "staged", row.TurnScratch)
					b.DstStride, b.SrcStride = oneOf(t, b.Width*size, 4096, 4096), oneOf(t, b.Height*size, 2048, 2048)
				}
				b.Dst = outputBlock[uint8](t, "dst", b.DstStride, b.Width*size, b.Height)
				b.Src = input(t, "src", (b.Width-1)*b.SrcStride+b.Height*size, t.bytes(broad))
				if t.oneIn(2) {
					b.DstAt, b.DstStride = (b.Height-1)*b.DstStride, -b.DstStride
				}
				if t.oneIn(2) {
					b.SrcAt, b.SrcStride = (b.Width-1)*b.SrcStride, -b.SrcStride
				}
				t.Turn(b)
			}, "size", size)
		}
	}
}

func (h *harness) CheckShuffle() {
	for _, in := range []int{1, 2, 3, 4, 16} {
		for _, out := range []int{1, 2, 3, 4, 12} {
			for _, n := range rowWidths() {
				h.try(func(t *trial) {
					order := make([]uint8, out)
					for i := range order {
						if order[i] = uint8(t.rng.IntN(in)); t.oneIn(5) {
							order[i] = row.Opaque
						}
					}
					src := input(t, "src", n*in+oneOf(t, 0, 0, 100), t.bytes(broad))
					t.Shuffle(output[uint8](t, "dst", n*out), src, row.NewShuffle(in, order...))
				}, "width", n, "in", in, "out", out)
			}
		}
	}
}

// colorMatrix returns JFIF's for samples with the given fraction bits, or any.
func (t *trial) colorMatrix(f flavour, bits int32) *row.ColorMatrix {
	centre, half := int32(128)<<bits, int32(1)<<(13+bits)
	m := row.ColorMatrix{16384, 22970, -5638, -11700, 29032, half - 22970*centre, half + 17338*centre, half - 29032*centre, 14 + bits}
	if f != typical {
		for i := range m {
			m[i] = int32(t.rng.Uint32()) >> t.between(0, 16)
		}
		m[row.MatrixShift] = int32(t.between(14, 24))
	}
	return (*row.ColorMatrix)(guarded(t, "matrix", m[:]))
}

func (h *harness) CheckYCbCr() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		plane := func(name string) []int16 { return input(t, name, n, t.wides(f, math.MaxInt32)) }
		t.YCbCr(output[uint8](t, "dst", 4*n), plane("y"), plane("cb"), plane("cr"), t.colorMatrix(f, row.WideBits))
	})
}

func (h *harness) CheckFloatYCbCr() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		plane := func(name string) []float32 { return input(t, name, n, t.floats(f)) }
		t.FloatYCbCr(output[float32](t, "dst", 4*n), plane("y"), plane("cb"), plane("cr"))
	})
}

func (h *harness) CheckFromPlanes() {
	for shift := range 3 {
		h.eachWidth(func(t *trial, n int, f flavour) {
			s := row.Subsampling{Shift: shift, Phase: t.rng.IntN(1 << shift), LumaAhead: t.between(0, 1<<20), ChromaAhead: t.between(0, 1<<20)}
			plane, cells := func(name string, n int) []uint8 { return input(t, name, n, t.bytes(f)) }, (n-1+s.Phase)>>shift+1
			t.FromPlanes(output[uint8](t, "dst", 4*n), plane("y", n), plane("cb", cells), plane("cr", cells), plane("alpha", n), t.colorMatrix(f, 0), s)
		}, "shift", shift)
	}
}

func (h *harness) CheckToLuma() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.ToLuma(output[uint8](t, "dst", n), input(t, "src", 4*n, t.bytes(f)))
	})
}

func (h *harness) CheckFloatLuma() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		src := input(t, "src", 4*n, t.floats(f))
		for i := 0; i < len(src); i += 2 {
			if t.oneIn(2) { // red or blue is as green
				src[i] = src[i&^3+1]
			}
		}
		t.FloatLuma(output[float32](t, "dst", n), src)
	})
}

func (h *harness) CheckToChroma() {
	for shift := range 3 {
		h.eachWidth(func(t *trial, n int, f flavour) {
			top, bottom := input(t, "top", 4*n<<shift, t.bytes(f)), input(t, "bottom", 4*n<<shift, t.bytes(f))
			if t.oneIn(3) {
				bottom = top
			}
			t.ToChroma(output[uint8](t, "cb", n), output[uint8](t, "cr", n), top, bottom, shift)
		}, "shift", shift)
	}
}

// eachTranslucency runs a case on pixels of any alpha, and on those that are nearly all opaque.
func (h *harness) eachTranslucency(run func(t *trial, dst, src []uint8)) {
	h.eachWidth(func(t *trial, n int, f flavour) {
		src := input(t, "src", 4*n, t.bytes(f))
		if t.oneIn(2) {
			t.nearlyOpaque(src)
		}
		run(t, output[uint8](t, "dst", 4*n), src)
	})
}

func (h *harness) CheckMultiplyAlpha() {
	h.eachTranslucency(func(t *trial, dst, src []uint8) { t.MultiplyAlpha(dst, src, t.between(0, 1<<20)) })
}

func (h *harness) CheckDivideAlpha() {
	h.eachTranslucency(func(t *trial, dst, src []uint8) { t.DivideAlpha(dst, src, t.between(0, 1<<20)) })
}

func (h *harness) CheckFromBytes() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.FromBytes(output[float32](t, "dst", n), input(t, "src", n, t.bytes(f)), t.between(0, 1<<20))
	})
}

func (h *harness) CheckFromWords() {
	for _, bigEndian := range []bool{false, true} {
		h.eachWidth(func(t *trial, n int, f flavour) {
			t.FromWords(output[float32](t, "dst", n), input(t, "src", 2*n, t.bytes(f)), bigEndian, t.between(0, 1<<20))
		}, "big-endian", bigEndian)
	}
}

// nearTies is t.floats, with many values within a rounding error of half a level.
func (t *trial) nearTies(f flavour, levels int) func() float32 {
	other := t.floats(f)
	return func() float32 {
		if t.oneIn(2) {
			return other()
		}
		tie := (float32(t.rng.IntN(levels)>>t.rng.IntN(16)) + 0.5) / float32(levels)
		return math.Nextafter32(tie, oneOf(t, 0, tie, 1))
	}
}

func (h *harness) CheckToBytes() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.ToBytes(output[uint8](t, "dst", n), input(t, "src", n, t.nearTies(f, math.MaxUint8)))
	})
}

func (h *harness) CheckToWords() {
	for _, bigEndian := range []bool{false, true} {
		h.eachWidth(func(t *trial, n int, f flavour) {
			t.ToWords(output[uint8](t, "dst", 2*n), input(t, "src", n, t.nearTies(f, math.MaxUint16)), bigEndian)
		}, "big-endian", bigEndian)
	}
}

// eachBatches runs a case on rows of whole batches, of each flavour.
func (h *harness) eachBatches(run func(t *trial, v []float32, f flavour), label ...any) {
	h.Helper()
	for _, batches := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 100} {
		for _, f := range flavours {
			h.try(func(t *trial) { run(t, input(t, "v", batches*row.Batch, t.floats(f)), f) }, "batches", batches, f, label)
		}
	}
}

func (h *harness) CheckPremultiply() {
	h.eachBatches(func(t *trial, v []float32, _ flavour) { t.Premultiply(v) })
}

// eachWideRun runs a case for several whole numbers of batches, centred and not.
func (h *harness) eachWideRun(run func(t *trial, n int, f flavour, centred bool)) {
	for _, centred := range []bool{false, true} {
		h.eachBlock(func(t *trial, width, height int, f flavour) { run(t, width*height, f, centred) }, "centred", centred)
	}
}

func (h *harness) CheckCentre() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.Centre(output[int16](t, "dst", 4*n), input(t, "src", 4*n, integers[uint8](t, f, 0, math.MaxUint8)), t.between(0, 1<<20))
	})
}

// nearlyOpaque makes all the pixels opaque, or all but one.
func (t *trial) nearlyOpaque(pix []uint8) {
	for i, odd := 3, t.rng.IntN(2*len(pix))|3; i < len(pix); i += 4 {
		if i != odd {
			pix[i] = math.MaxUint8
		}
	}
}

func (h *harness) CheckLookup() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		n *= oneOf(t, 1, 4)
		table, src := (*row.WideTable)(input(t, "table", len(row.WideTable{}), t.bytes(broad))), input(t, "src", n, t.bytes(f))
		t.nearlyOpaque(src)
		if alphas := t.Lookup(output[int16](t, "dst", n), src, table, t.between(0, 1<<20)); n%4 == 0 {
			compare(t, "alphas", int32(alphas))
		}
	})
}

func (h *harness) CheckToWide() {
	h.eachBlock(func(t *trial, width, height int, f flavour) {
		n := width * height
		t.ToWide(output[int16](t, "dst", n), input(t, "src", n, func() float32 {
			if f == extreme {
				return oneOf(t, -1, 0, 1, 2, (float32(t.between(-99, 99))+0.5)/row.WideScale)
			}
			return 3*t.rng.Float32() - 1
		}))
	})
}

func (h *harness) CheckFromWide() {
	h.eachWideRun(func(t *trial, n int, f flavour, centred bool) {
		t.FromWide(output[float32](t, "dst", n), input(t, "src", n, integers[int16](t, f, math.MinInt16, math.MaxInt16)), centred)
	})
}

func (h *harness) CheckOpaque() {
	h.eachWideRun(func(t *trial, n int, f flavour, opaque bool) {
		v := input(t, "v", n, t.floats(f))
		for i := 3; i < n; i += 4 {
			v[i] = 1
		}
		if !opaque {
			v[t.rng.IntN(n)|3] = oneOf(t, 0, -1, 2, math.Nextafter32(1, 0), float32(math.NaN()))
		}
		if got := t.Opaque(v); got != opaque {
			h.Errorf("Opaque(%v) = %t", v, got)
		}
	})
}

func (h *harness) CheckUnpremultiply() {
	for _, floor := range []float32{0, 0.5 / math.MaxUint16, 0.5} {
		h.eachBatches(func(t *trial, v []float32, _ flavour) { t.Unpremultiply(v, floor) }, "floor", floor)
	}
}

func (h *harness) CheckClip() {
	h.eachBatches(func(t *trial, v []float32, _ flavour) { t.Clip(v, t.oneIn(2)) })
}

func (h *harness) CheckOver() {
	h.eachBatches(func(t *trial, v []float32, f flavour) { t.Over(v, input(t, "under", len(v), t.floats(f))) })
}

func (h *harness) CheckTransfer() {
	for roots := range 3 {
		for _, keepAlpha := range []bool{false, true} {
			h.eachBatches(func(t *trial, v []float32, _ flavour) {
				c := &row.Curve{
					Knee: oneOf[float32](t, 0, 0.003, 0.04, 0.5), Slope: 13 * t.rng.Float32(), Centre: t.rng.Float32(),
					Roots: roots, Coefs: input(t, "coefs", t.between(2, 13), t.floats(typical)),
				}
				v[t.rng.IntN(len(v))] = c.Knee
				t.Transfer(v, c, keepAlpha)
			}, "roots", roots, "keep alpha", keepAlpha)
		}
	}
}

func (t *trial) light() *row.Light { return (*row.Light)(guarded(t, "light", lut.Light()[:])) }

func (h *harness) CheckToLinear() {
	for _, straight := range []bool{false, true} {
		h.eachWidth(func(t *trial, n int, f flavour) {
			src := input(t, "src", 4*n, t.bytes(f))
			if t.oneIn(3) {
				t.nearlyOpaque(src)
			}
			compare(t, "alphas", int32(t.ToLinear(output[int16](t, "dst", 4*n), src, t.light(), straight, t.between(0, 1<<20))))
		}, "straight", straight)
	}
}

func (h *harness) CheckFromLinear() {
	for _, channels := range []int{1, 4} {
		h.eachWidth(func(t *trial, n int, f flavour) {
			n *= channels
			t.FromLinear(output[uint8](t, "dst", n), input(t, "src", n, t.wides(f, math.MaxInt32)), t.light(), channels == 4)
		}, "channels", channels)
	}
}

package neon

import (
	"slices"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// In the passes of a scale a pixel is four float64, in two vectors. A step of either pass is stripVecs of them.
const (
	sumBytes   = 2 * vecBytes
	stripBytes = row.StripRows * sumBytes
	stripVecs  = stripBytes / vecBytes
)

// ToStrip is the twin of generic.toStrip.
func (g gen) ToStrip() {
	dst, src, stride := g.Param("dst"), g.Param("src"), g.bytesParam("stride", b64)
	var pickers [4]vec // of each half of two colours
	for k := range pickers {
		pickers[k] = g.wordPicker(func(lane int) int { return 2*k + lane })
	}
	g.CountDown("pair", g.Len("dst"), 2*row.StripPixel, func() {
		from, colors, halves := g.copyOf(src), g.Vec(b64), g.Vecs(len(pickers), b64)
		for r := range row.StripRows {
			g.Load(from.At(0), colors)
			g.ADD(from, from, stride)
			for k, v := range halves {
				g.TBL(v, colors, pickers[k])
				g.UCVTF(v, v)
			}
			g.Store(dst.At(r*sumBytes), halves[:2]...)
			g.Store(dst.At(r*sumBytes+stripBytes), halves[2:]...)
		}
		g.ADD(src, src, imm(vecBytes))
		g.ADD(dst, dst, imm(2*stripBytes))
	})
}

// sumTaps returns stripVecs sums. nextTap gives the addresses of a tap's samples and of its weight.
func (g gen) sumTaps(taps reg, nextTap func() (samples a64.Mem, weight reg), weightBytes int) []vec {
	sums := g.Vecs(stripVecs, b64)
	g.Zero(sums...)
	g.Repeat("tap", taps, 1, func() {
		samples, from := nextTap()
		weight := g.Vec(b64)
		g.LoadSplat(from.At(0), weight)
		g.ADD(from, from, imm(weightBytes))
		for k, v := range g.load(stripVecs, b64, samples) {
			g.FMUL(v, v, weight)
			g.FADD(sums[k], sums[k], v)
		}
	})
	return sums
}

// ScaleAcross is the twin of generic.scaleAcross.
func (g gen) ScaleAcross() {
	dst, stride, strip, scales := g.Param("dst"), g.bytesParam("stride", b64), g.Param("strip"), g.Param("scales")
	starts, weights, taps, origin, last := g.Param("starts"), g.Param("weights"), g.Param("taps"), g.Param("origin"), g.Param("last")
	pixelBytes := g.copyOf(imm(stripBytes))
	g.eachPixels(g.Len("scales"), 1, func(i reg) {
		window, weight := g.Reg(), g.firstWeight(weights, i, taps)
		g.LoadInt(a64.Int32, window, starts.Next(4))
		g.SUB(window, window, origin)
		g.limitTo(window, last)
		g.MADD(window, window, pixelBytes, strip)
		sums := g.sumTaps(taps, func() (a64.Mem, reg) { return window.Next(stripBytes), weight }, octetBytes)
		scale, to := g.Vec(b64), g.copyOf(dst)
		g.LoadSplat(scales.Next(8), scale)
		for pixel := range slices.Chunk(sums, 2) {
			for _, v := range pixel {
				g.FMUL(v, v, scale)
			}
			g.Store(to.At(0), pixel...)
			g.ADD(to, to, stride)
		}
		g.ADD(dst, dst, imm(sumBytes))
	})
}

// ScaleDown is the twin of generic.scaleDown.
func (g gen) ScaleDown() {
	dst, column, taps := g.Param("dst"), g.Param("src"), g.Len("offsets")
	scale, full, half := g.splatParam(b64, "scale"), g.splatParam(b64, "full"), g.float64(0.5)
	g.CountDown("pixels", g.Len("dst"), stripVecs/2, func() {
		offsets, weight := g.Param("offsets"), g.Param("weights")
		sums := g.sumTaps(taps, func() (a64.Mem, reg) {
			offset := g.Reg()
			g.LoadInt(a64.Int64, offset, offsets.Next(8))
			return g.sum(column, offset.Times(b64)).At(0), weight
		}, 8)
		alpha := g.Vec(b64)
		for pixel := range slices.Chunk(sums, 2) {
			g.DUPLane(alpha, pixel[1].Lane(1))
			for _, v := range pixel {
				g.limitToAlpha(v, alpha)
				g.FMUL(v, v, scale)
				g.FMUL(v, v, full)
				g.FADD(v, v, half)
			}
		}
		g.Store(dst.Next(2*vecBytes), g.clippedWords(sums)...)
		g.ADD(column, column, imm(stripBytes))
	})
}

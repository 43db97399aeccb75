package neon

import (
	"slices"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// In the passes of a scale a pixel is four float64, in two vectors.
const sumBytes = 2 * vecBytes

// ToStrip is the twin of generic.toStrip.
func (g gen) ToStrip() {
	dst, src, stride := g.Param("dst"), g.Param("src"), g.bytesParam("stride", b64)
	var pickers [4]vec // of each half of two colours
	for k := range pickers {
		pickers[k] = g.wordPicker(func(lane int) int { return 2*k + lane })
	}
	g.CountDown("pair", g.Len("dst"), 2*4*row.ExactRows, func() {
		from, colors, halves := g.copyOf(src), g.Vec(b64), g.Vecs(len(pickers), b64)
		for r := range row.ExactRows {
			g.Load(from.At(0), colors)
			g.ADD(from, from, stride)
			for k, v := range halves {
				g.TBL(v, colors, pickers[k])
				g.UCVTF(v, v)
			}
			g.Store(dst.At(r*sumBytes), halves[:2]...)
			g.Store(dst.At(r*sumBytes+row.StripBytes), halves[2:]...)
		}
		g.ADD(src, src, imm(vecBytes))
		g.ADD(dst, dst, imm(2*row.StripBytes))
	})
}

// addTap adds the floats at an address to sums, times the weight at another, which then moves on by so many floats.
func (g gen) addTap(sums []vec, lane size, samples a64.Mem, weights reg, step int) {
	g.Scope(func() {
		weight := g.Vec(lane)
		g.LoadSplat(weights.At(0), weight)
		g.ADD(weights, weights, imm(step*lane.Bytes()))
		for k, v := range g.load(len(sums), lane, samples) {
			g.FMUL(v, v, weight)
			g.FADD(sums[k], sums[k], v)
		}
	})
}

// accumulators hide the latency of additions. They hold a column of a strip.
const accumulators = row.StripBytes / vecBytes

// sumStrip sums the windows of a strip of floats. finish gets the vectors of each pixel, before they are stored.
func (g gen) sumStrip(lane size, finish func(sums []vec)) {
	dst, stride, strip, starts, weights := g.Param("dst"), g.bytesParam("stride", lane), g.Param("strip"), g.Param("starts"), g.Param("weights")
	taps, origin, last, pixelBytes := g.Param("taps"), g.Param("origin"), g.Param("last"), g.copyOf(imm(row.StripBytes))
	g.eachPixels(g.Len("starts"), 1, func(i reg) {
		sums, window, weight := g.Vecs(accumulators, lane), g.Reg(), g.firstWeight(weights, i, taps, lane)
		g.LoadInt(a64.Int32, window, starts.Next(4))
		g.SUB(window, window, origin)
		g.limitTo(window, last)
		g.MADD(window, window, pixelBytes, strip)
		g.Zero(sums...)
		g.Repeat("tap", taps, 1, func() { g.addTap(sums, lane, window.Next(row.StripBytes), weight, row.Octet) })
		finish(sums)
		to := g.copyOf(dst)
		for pixel := range slices.Chunk(sums, 4/lane.Lanes()) {
			g.Store(to.At(0), pixel...)
			g.ADD(to, to, stride)
		}
		g.ADD(dst, dst, imm(4*lane.Bytes()))
	})
}

// ScaleAcross is the twin of generic.scaleAcross.
func (g gen) ScaleAcross() {
	scales := g.Param("scales")
	g.sumStrip(b64, func(sums []vec) {
		scale := g.Vec(b64)
		g.LoadSplat(scales.Next(8), scale)
		for _, v := range sums {
			g.FMUL(v, v, scale)
		}
	})
}

// sumRing sums rows of floats down for n pixels. store gets the vectors of the pixels from i on.
func (g gen) sumRing(lane size, n reg, store func(i reg, sums []vec)) {
	src, taps := g.Param("src"), g.Len("offsets")
	g.overlapping(n, accumulators*lane.Lanes()/4, func(i reg) {
		offsets, weights, sums, column := g.Param("offsets"), g.Param("weights"), g.Vecs(accumulators, lane), g.sum(src, i.Times(lane+2))
		g.Zero(sums...)
		g.Repeat("tap", taps, 1, func() {
			offset := g.Reg()
			g.LoadInt(a64.Int64, offset, offsets.Next(8))
			g.addTap(sums, lane, g.sum(column, offset.Times(lane)).At(0), weights, 1)
		})
		store(i, sums)
	})
}

// ScaleDown is the twin of generic.scaleDown.
func (g gen) ScaleDown() {
	dst, scale, full, half := g.Param("dst"), g.splatParam(b64, "scale"), g.splatParam(b64, "full"), g.float64(0.5)
	g.sumRing(b64, g.Len("dst"), func(i reg, sums []vec) {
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
		g.storeAt(dst, i, b64, g.clippedWords(sums))
	})
}

package generic

import (
	"math"

	"github.com/resample/resample/internal/row"
)

// chunk is how many sums a loop keeps on its stack.
const chunk = 256

func saturateByte(v int32) uint8 { return uint8(min(max(v, 0), math.MaxUint8)) }

func saturateWide(v int32) int16 { return int16(min(max(v, math.MinInt16), math.MaxInt16)) }

func clampToAlpha(pix []uint8) {
	for ; len(pix) >= 4; pix = pix[4:] {
		a := pix[3]
		pix[0], pix[1], pix[2] = min(pix[0], a), min(pix[1], a), min(pix[2], a)
	}
}

func widen(dst []int16, src []uint8) {
	for i, v := range src[:len(dst)] {
		dst[i] = int16(v) << row.WideBits
	}
}

// sumRows sets sums to the weighted sum of the rows, plus half of 1<<shift.
func sumRows[T uint8 | int16, W int8 | int16](sums []int32, src []T, offsets []int, weights []W, shift int) {
	half := int32(1) << shift >> 1
	for i := range sums {
		sums[i] = half
	}
	for ; len(offsets) >= 4; offsets, weights = offsets[4:], weights[4:] {
		a, b := src[offsets[0]:][:len(sums)], src[offsets[1]:][:len(sums)]
		c, d := src[offsets[2]:][:len(sums)], src[offsets[3]:][:len(sums)]
		wa, wb, wc, wd := int32(weights[0]), int32(weights[1]), int32(weights[2]), int32(weights[3])
		for i := range sums {
			sums[i] += int32(a[i])*wa + int32(b[i])*wb + int32(c[i])*wc + int32(d[i])*wd
		}
	}
	if len(offsets) >= 2 {
		a, b := src[offsets[0]:][:len(sums)], src[offsets[1]:][:len(sums)]
		wa, wb := int32(weights[0]), int32(weights[1])
		for i := range sums {
			sums[i] += int32(a[i])*wa + int32(b[i])*wb
		}
	}
}

func narrowToWide(dst []int16, sums []int32, shift int) {
	for i, v := range sums[:len(dst)] {
		dst[i] = saturateWide(v >> (shift & 31))
	}
}

func narrowToBytes(dst []uint8, sums []int32, shift int, clampAlpha bool) {
	for i, v := range sums[:len(dst)] {
		dst[i] = saturateByte(v >> (shift & 31))
	}
	if clampAlpha {
		clampToAlpha(dst)
	}
}

func sumToWide[T uint8 | int16, W int8 | int16](dst []int16, src []T, offsets []int, weights []W, shift int) {
	var sums [chunk]int32
	for at := 0; at < len(dst); at += chunk {
		n := min(chunk, len(dst)-at)
		sumRows(sums[:n], src[at:], offsets, weights, shift)
		narrowToWide(dst[at:at+n], sums[:], shift)
	}
}

func sumBytes(dst []int16, src []uint8, t *row.Taps) {
	sumToWide(dst, src, t.Offsets, t.Weights, t.Shift-row.WideBits)
}

func sumCoarse(dst []int16, src []uint8, t *row.Taps) { sumToWide(dst, src, t.Offsets, t.Coarse, 0) }

func sumWide(dst, src []int16, t *row.Taps) { sumToWide(dst, src, t.Offsets, t.Weights, t.Shift) }

func sumWideToBytes(dst []uint8, src []int16, t *row.Taps, clampAlpha bool) {
	var sums [chunk]int32
	shift := t.Shift + row.WideBits
	for at := 0; at < len(dst); at += chunk {
		n := min(chunk, len(dst)-at)
		sumRows(sums[:n], src[at:], t.Offsets, t.Weights, shift)
		narrowToBytes(dst[at:at+n], sums[:], shift, clampAlpha)
	}
}

// sumColumns fills sums with the output pixels from x on, plus half of 1<<shift.
func sumColumns(sums []int32, src []int16, p *row.Pass, x, shift int) {
	half, ch := int32(1)<<shift>>1, p.Channels
	for ; len(sums) > 0; x, sums = x+1, sums[ch:] {
		weights := p.Weights[x*p.Taps:][:p.Count[x]]
		taps := src[int(p.Start[x])*ch-p.Origin:]
		if ch == 4 {
			r, g, b, a := half, half, half, half
			for k, w := range weights {
				tap := (*[4]int16)(taps[4*k:])
				r += int32(tap[0]) * int32(w)
				g += int32(tap[1]) * int32(w)
				b += int32(tap[2]) * int32(w)
				a += int32(tap[3]) * int32(w)
			}
			*(*[4]int32)(sums) = [4]int32{r, g, b, a}
			continue
		}
		for c := range ch {
			sum := half
			for k, w := range weights {
				sum += int32(taps[k*ch+c]) * int32(w)
			}
			sums[c] = sum
		}
	}
}

func filterToWide(dst []int16, dstStride int, src []int16, p *row.Pass) {
	var sums [chunk]int32
	for r := range p.Rows {
		for x := p.From; x < p.To; x += chunk / 4 {
			n := min(chunk/4, p.To-x) * p.Channels
			sumColumns(sums[:n], src[r*p.SrcStride:], p, x, p.Shift)
			narrowToWide(dst[r*dstStride+(x-p.From)*p.Channels:][:n], sums[:], p.Shift)
		}
	}
}

func filterToBytes(dst []uint8, dstStride int, src []int16, p *row.Pass) {
	var sums [chunk]int32
	shift := p.Shift + row.WideBits
	for r := range p.Rows {
		for x := p.From; x < p.To; x += chunk / 4 {
			n := min(chunk/4, p.To-x) * p.Channels
			sumColumns(sums[:n], src[r*p.SrcStride:], p, x, shift)
			narrowToBytes(dst[r*dstStride+(x-p.From)*p.Channels:][:n], sums[:], shift, p.ClampAlpha)
		}
	}
}

func pick(dst, src []uint8, r *row.PickRun) {
	index, size, origin := r.Index[r.From:r.To], r.Size, r.Origin
	switch size {
	case 1:
		for i, x := range index {
			dst[i] = src[int(x)-origin]
		}
	case 4:
		for i, x := range index {
			*(*[4]uint8)(dst[4*i:]) = [4]uint8(src[4*(int(x)-origin):])
		}
	default:
		for i, x := range index {
			copy(dst[i*size:][:size], src[(int(x)-origin)*size:][:size])
		}
	}
}

func sumFloats(dst, src []float32, offsets []int, weights []float32, _ int) {
	ref := src[offsets[0]:][:len(dst)]
	clear(dst)
	for k := 1; k < len(offsets); k++ {
		w := weights[k]
		for i, v := range src[offsets[k]:][:len(dst)] {
			dst[i] += float32((v - ref[i]) * w)
		}
	}
	for i, r := range ref {
		dst[i] += r
	}
}

func transpose(dst []float32, dstStride int, src []float32, srcStride, rows, cols int) {
	for r := range rows {
		for c, v := range src[r*srcStride:][:cols] {
			dst[c*dstStride+r] = v
		}
	}
}

func filterFloats(dst, src []float32, counts, index []int32, weights []float32, origin, channels int) {
	size := channels * row.Batch
	for _, n := range counts {
		out, ref := dst[:size], src[(int(index[0])-origin)*size:][:size]
		clear(out)
		for k := 1; k < int(n); k++ {
			w := weights[k]
			for i, v := range src[(int(index[k])-origin)*size:][:size] {
				out[i] += float32((v - ref[i]) * w)
			}
		}
		for i, r := range ref {
			out[i] += r
		}
		dst, index, weights = dst[size:], index[n:], weights[n:]
	}
}

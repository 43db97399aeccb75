package generic

import (
	"encoding/binary"
	"math"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// chunk is how many sums a loop keeps on its stack.
const chunk = 256

func saturateByte(v int32) uint8 { return uint8(min(max(v, 0), math.MaxUint8)) }

func saturateWide(v int32) int16 { return int16(min(max(v, math.MinInt16), math.MaxInt16)) }

// putPixel saturates and stores an RGBA pixel.
func putPixel(dst []uint8, r, g, b, a int32, clampAlpha bool) {
	a = min(max(a, 0), math.MaxUint8)
	most := int32(math.MaxUint8)
	if clampAlpha {
		most = a
	}
	binary.LittleEndian.PutUint32(dst, uint32(min(max(r, 0), most)|min(max(g, 0), most)<<8|min(max(b, 0), most)<<16|a<<24))
}

// divideByAlpha is row.AlphaRule.Divide for one pixel's sums, each of which holds half too.
func divideByAlpha(pixel *[4]int32, full, half int32) {
	if pixel[3] <= full+half {
		return
	}
	alpha := pixel[3] - half
	share := float32(alpha-full) / float32(alpha)
	for c, v := range pixel {
		pixel[c] -= int32(math.RoundToEven(float64(float32(float32(v-half) * share))))
	}
}

// putSums stores a pixel's sums, which have shift fraction bits and hold their half.
func putSums(dst []uint8, v *[4]int32, shift int, rule row.AlphaRule) {
	shift &= 31
	if half := int32(1) << shift >> 1; rule.Divide && v[3] > (2*math.MaxUint8+1)*half {
		divideByAlpha(v, math.MaxUint8<<shift, half)
	}
	putPixel(dst, v[0]>>shift, v[1]>>shift, v[2]>>shift, v[3]>>shift, rule.Clamp)
}

func widen(dst []int16, src []uint8) {
	for i, v := range src[:len(dst)] {
		dst[i] = int16(v) << row.WideBits
	}
}

// The sums of fixed-point samples go two to an int64, 32 bits apart, so that
// they share one multiplication.

// halves undoes the pairing of two signed sums.
func halves(v int64) (lo, hi int32) { return int32(v), int32((v + 1<<31) >> 32) }

// both returns the pair of v and v.
func both(v int64) int64 { return v<<32 + v }

// addBytePair adds two weighted rows to sums, whose entry i holds columns
// 8i…8i+7. It stays a function of its own so that its loop has the registers.
//
//go:noinline
func addBytePair(sums [][4]int64, a, b []uint8, wa, wb, mask int64) {
	for i := range sums {
		s, x, y := &sums[i], int64(binary.LittleEndian.Uint64(a[8*i:8*i+8:8*i+8])), int64(binary.LittleEndian.Uint64(b[8*i:8*i+8:8*i+8]))
		s[0] += x&mask*wa + y&mask*wb
		x, y = x>>8, y>>8
		s[1] += x&mask*wa + y&mask*wb
		x, y = x>>8, y>>8
		s[2] += x&mask*wa + y&mask*wb
		s[3] += x>>8&mask*wa + y>>8&mask*wb
	}
}

// sumByteRows sets sums to start plus the first or the second sum of b by the given weights, from column x on.
func sumByteRows(sums []int32, src []uint8, b *row.Block, weights []int16, x, which int, start int32) {
	var buffer [chunk / 8][4]int64
	paired := buffer[:len(sums)/8]
	rest := sums[8*len(paired):]
	clear(rest)
	for k := 0; k < len(b.Offsets); k += 2 {
		wa, wb := weights[row.BlockPlace(k, which)], weights[row.BlockPlace(k+1, which)]
		if wa|wb == 0 {
			continue
		}
		first, second := src[b.Offsets[k]+x:][:len(sums)], src[b.Offsets[k+1]+x:][:len(sums)]
		addBytePair(paired, first, second, int64(wa), int64(wb), both(0xff))
		for i := 8 * len(paired); i < len(sums); i++ {
			sums[i] += int32(first[i])*int32(wa) + int32(second[i])*int32(wb)
		}
	}
	for i := range paired {
		out := (*[8]int32)(sums[8*i:])
		for c, v := range &paired[i] {
			out[c], out[c+4] = halves(v + both(int64(start)))
		}
	}
	for i := range rest {
		rest[i] += start
	}
}

// sumStraightRows is sumByteRows for straight pixels, with one more fraction bit than centre gives them.
func sumStraightRows(sums []int32, src []uint8, b *row.Block, x, which int, start int32) {
	for i := range sums {
		sums[i] = start
	}
	for k, at := range b.Offsets {
		weight := int32(b.Weights[row.BlockPlace(k, which)])
		for s, p := sums, src[at+x:]; len(s) >= 4 && len(p) >= 4 && weight != 0; s, p = s[4:], p[4:] {
			w := weight * int32(p[3])
			s[0], s[1], s[2], s[3] = s[0]+w*(int32(p[0])-128), s[1]+w*(int32(p[1])-128), s[2]+w*(int32(p[2])-128), s[3]+w*128
		}
	}
}

func narrowToWide(dst []int16, sums []int32, shift int) {
	for i, v := range sums[:len(dst)] {
		dst[i] = saturateWide(v >> (shift & 31))
	}
}

func sumBytes(first, second []int16, src []uint8, b *row.Block, shift int, straight bool) {
	var sums [chunk]int32
	for x := 0; x < b.Width; x += chunk {
		n := min(chunk, b.Width-x)
		for which, dst := range [...][]int16{first, second} {
			drop := shift - row.WideBits
			if straight {
				drop = shift + 1
				sumStraightRows(sums[:n], src, b, x, which, 1<<drop>>1)
			} else {
				sumByteRows(sums[:n], src, b, b.Weights, x, which, 1<<drop>>1)
			}
			narrowToWide(dst[x:][:n], sums[:], drop)
		}
	}
}

// joinFine returns a sum in 0…1 from those of the high and the low parts of its weights.
func joinFine(high, low int32, lowBits int, source row.Source) float32 {
	sum := float32(high + low>>(lowBits&31))
	if source.Bias() == 0 {
		return sum * source.FineScale()
	}
	return exact.Fused(sum, source.FineScale(), source.Bias())
}

// sumWordRows is sumByteRows for words, which become signed.
func sumWordRows(sums []int32, src []uint8, b *row.Block, weights []int16, x, which int) {
	clear(sums)
	for k, at := range b.Offsets {
		weight, words := int32(weights[row.BlockPlace(k, which)]), src[at+2*x:][:2*len(sums)]
		switch {
		case weight == 0:
		case b.Source == row.BigWords:
			for i := range sums {
				sums[i] += weight * (int32(binary.BigEndian.Uint16(words[2*i:])) - 1<<15)
			}
		default:
			for i := range sums {
				sums[i] += weight * (int32(binary.LittleEndian.Uint16(words[2*i:])) - 1<<15)
			}
		}
	}
}

func sumFine(first, second []float32, src []uint8, b *row.Block) {
	var high, low [chunk]int32
	for x, width := 0, b.Samples(); x < width; x += chunk {
		n := min(chunk, width-x)
		for which, dst := range [...][]float32{first, second} {
			if b.Source == row.Bytes {
				sumByteRows(high[:n], src, b, b.Weights, x, which, 0)
				sumByteRows(low[:n], src, b, b.Low, x, which, 0)
			} else {
				sumWordRows(high[:n], src, b, b.Weights, x, which)
				sumWordRows(low[:n], src, b, b.Low, x, which)
			}
			for i := range n {
				dst[x+i] = joinFine(high[i], low[i], row.LowBits, b.Source)
			}
		}
	}
}

func sumWide(dst, src, weights []int16, s *row.Sums, shift int) {
	var buffer [chunk]int32
	for r := range s.Rows {
		for x := 0; x < s.Width; x += chunk {
			sums := buffer[:min(chunk, s.Width-x)]
			for i := range sums {
				sums[i] = 1 << shift >> 1
			}
			for k := r * s.Taps; k < (r+1)*s.Taps; k += 2 {
				a, b, wa, wb := src[s.Offset(k)+x:][:len(sums)], src[s.Offset(k+1)+x:][:len(sums)], int32(weights[k]), int32(weights[k+1])
				for i := range sums {
					sums[i] += int32(a[i])*wa + int32(b[i])*wb
				}
			}
			narrowToWide(dst[r*s.DstStride+x:][:len(sums)], sums, shift)
		}
	}
}

// addProducts stays a function of its own so that its loop has the registers.
//
//go:noinline
func addProducts(sums, a, b []int16, wa, wb int32) {
	const half = 1 << 14
	a, b = a[:len(sums)], b[:len(sums)]
	for i := range sums {
		sums[i] += int16((int32(a[i])*wa+half)>>15 + (int32(b[i])*wb+half)>>15)
	}
}

func sumWideToBytes(dst []uint8, src, weights []int16, s *row.Sums, rule row.AlphaRule) {
	var buffer [chunk]int16
	for r := range s.Rows {
		for x := 0; x < s.Width; x += chunk {
			sums := buffer[:min(chunk, s.Width-x)]
			clear(sums)
			for k, end := r*s.Taps, (r+1)*s.Taps; k < end; k += 2 {
				next, weight := k, int32(0)
				if k+1 < end {
					next, weight = k+1, int32(weights[k+1])
				}
				addProducts(sums, src[s.Offset(k)+x:], src[s.Offset(next)+x:], int32(weights[k]), weight)
			}
			narrow(dst[r*s.DstStride+x:][:len(sums)], sums, rule)
		}
	}
}

package generic

import (
	"encoding/binary"
	"math"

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

// sumByteRows is sumRows for bytes.
func sumByteRows[W int8 | int16](sums []int32, src []uint8, offsets []int, weights []W, shift int) {
	var buffer [chunk / 8][4]int64
	paired, half := buffer[:len(sums)/8], int32(1)<<shift>>1
	for k := 0; k+1 < len(offsets); k += 2 {
		addBytePair(paired, src[offsets[k]:], src[offsets[k+1]:], int64(weights[k]), int64(weights[k+1]), both(0xff))
	}
	for i := range paired {
		out := (*[8]int32)(sums[8*i:])
		for c, v := range &paired[i] {
			out[c], out[c+4] = halves(v + both(int64(half)))
		}
	}
	if done := 8 * len(paired); done < len(sums) {
		sumRows(sums[done:], src[done:], offsets, weights, shift)
	}
}

// sumRows sets sums to the weighted sum of the rows, plus half of 1<<shift.
func sumRows[T uint8 | int16, W int8 | int16](sums []int32, src []T, offsets []int, weights []W, shift int) {
	half := int32(1) << shift >> 1
	a, b, wa, wb := src[offsets[0]:][:len(sums)], src[offsets[1]:][:len(sums)], int32(weights[0]), int32(weights[1])
	for i := range sums {
		sums[i] = half + int32(a[i])*wa + int32(b[i])*wb
	}
	for k := 2; k+1 < len(offsets); k += 2 {
		a, b, wa, wb := src[offsets[k]:][:len(sums)], src[offsets[k+1]:][:len(sums)], int32(weights[k]), int32(weights[k+1])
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

func narrowToBytes(dst []uint8, sums []int32, shift int, rule row.AlphaRule) {
	shift &= 31
	if !rule.Clamp {
		for i, v := range sums[:len(dst)] {
			dst[i] = saturateByte(v >> shift)
		}
		return
	}
	for i := 0; i+4 <= len(dst); i += 4 {
		putSums(dst[i:], (*[4]int32)(sums[i:]), shift, rule)
	}
}

func sumBytesToWide[W int8 | int16](dst []int16, src []uint8, offsets []int, weights []W, shift int) {
	var sums [chunk]int32
	for at := 0; at < len(dst); at += chunk {
		n := min(chunk, len(dst)-at)
		sumByteRows(sums[:n], src[at:], offsets, weights, shift)
		narrowToWide(dst[at:at+n], sums[:], shift)
	}
}

func sumBytes(dst []int16, src []uint8, t *row.Taps) {
	sumBytesToWide(dst, src, t.Offsets, t.Weights, t.Shift-row.WideBits)
}

func sumCoarse(dst []int16, src []uint8, t *row.Taps) {
	sumBytesToWide(dst, src, t.Offsets, t.Coarse, 0)
}

func sumWide(dst, src []int16, t *row.Taps) {
	var sums [chunk]int32
	for at := 0; at < len(dst); at += chunk {
		n := min(chunk, len(dst)-at)
		sumRows(sums[:n], src[at:], t.Offsets, t.Weights, t.Shift)
		narrowToWide(dst[at:at+n], sums[:], t.Shift)
	}
}

func sumWideToBytes(dst []uint8, src []int16, t *row.Taps, rule row.AlphaRule) {
	var sums [chunk]int32
	shift := t.Shift + row.WideBits
	for at := 0; at < len(dst); at += chunk {
		n := min(chunk, len(dst)-at)
		sumRows(sums[:n], src[at:], t.Offsets, t.Weights, shift)
		narrowToBytes(dst[at:at+n], sums[:], shift, rule)
	}
}

package dct

import (
	"math"

	"github.com/resample/resample/internal/jpeg/t81"
)

// inverse does the columns and then the rows, and rounds each half up. Only a damaged file passes 16 bits:
// then a coefficient times its step wraps, and a value between the passes saturates. No sum passes 32 bits.
func inverse(dst []byte, stride int, coefs []int16, table *[128]uint16, across, down int, _ *Work) {
	const (
		firstShift  = t81.CosineBits - t81.PassBits
		secondShift = t81.CosineBits + t81.PassBits + t81.GainBits
		level       = 128
	)
	for lane := range Lanes {
		var rows [8][8]int32
		for u := range across {
			var column [8]int32
			entries := (*[16]uint16)(table[16*u:])
			for v := range column[:down] {
				column[v] = int32(coefs[int(entries[2*v]/2)+lane] * int16(entries[2*v+1]))
			}
			synthesise(&column, down, 1<<(firstShift-1))
			for y, sum := range column[:down] {
				rows[y][u&7] = min(max(sum>>firstShift, math.MinInt16), math.MaxInt16)
			}
		}
		for y := range rows[:down] {
			synthesise(&rows[y], across, level<<secondShift+1<<(secondShift-1))
			samples := dst[y*stride+lane*across:][:across]
			for x, sum := range rows[y][:across] {
				samples[x] = byte(min(max(sum>>secondShift, 0), math.MaxUint8))
			}
		}
	}
}

// synthesise replaces n frequencies by n samples, each plus bias. It multiplies by t81.Cosines[n], in factors.
func synthesise(c *[8]int32, n int, bias int32) {
	mean := c[0]<<t81.CosineBits + bias
	if c[1]|c[2]|c[3]|c[4]|c[5]|c[6]|c[7] == 0 {
		*c = [8]int32{mean, mean, mean, mean, mean, mean, mean, mean}
		return
	}
	middle := c[n/2&7] << t81.CosineBits
	outer, inner := mean+middle, mean-middle
	switch n {
	case 2:
		c[0], c[1] = outer, inner
	case 4:
		a, b := 10703*c[1]+4433*c[3], 4433*c[1]-10703*c[3]
		c[0], c[3] = outer+a, outer-a
		c[1], c[2] = inner+b, inner-b
	default:
		a, b := turnEven(c[2], c[6])
		o0, o1, o2, o3 := turnOdd(c[1], c[3], c[5], c[7])
		c[0], c[7] = outer+a+o0, outer+a-o0
		c[1], c[6] = inner+b+o1, inner+b-o1
		c[2], c[5] = inner-b+o2, inner-b-o2
		c[3], c[4] = outer-a+o3, outer-a-o3
	}
}

// turnEven multiplies by columns 2 and 6 of t81.Cosines[8]. They are symmetric, so it serves both directions.
func turnEven(a, b int32) (int32, int32) { return 10703*a + 4433*b, 4433*a - 10704*b }

// turnOdd does the same for the odd columns.
func turnOdd(a, b, c, d int32) (int32, int32, int32, int32) {
	return 11363*a + 9633*b + 6437*c + 2260*d,
		9633*a - 2259*b - 11362*c - 6436*d,
		6437*a - 11362*b + 2261*c + 9633*d,
		2260*a - 6436*b + 9633*c - 11363*d
}

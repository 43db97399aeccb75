package dct

import "github.com/resample/resample/internal/jpeg/t81"

// forward does the rows and then the columns, and rounds each half up. A coefficient is then within ±2¹³.
func forward(dst *Quantised, src []byte, stride int, table *[256]uint32, _ *Work) {
	const level = 128
	for lane := range Lanes {
		var rows, columns [8][8]int32
		for y := range rows {
			for x, sample := range src[y*stride+8*lane:][:8] {
				rows[y][x] = int32(sample) - level
			}
			analyse(&columns, y, &rows[y], t81.CosineBits-t81.PassBits)
		}
		for u := range columns {
			analyse(&rows, u, &columns[u], t81.CosineBits+t81.PassBits)
		}
		var nonZero uint64
		for k := range 64 {
			entry := (*[4]uint32)(table[4*k:])
			at := entry[0] / (2 * Lanes)
			c := rows[at/8&7][at&7]
			sign := c >> 31
			size := uint32((c^sign)-sign) + entry[1]>>16
			size = size * (entry[2] >> 16) >> 15 * (entry[3] >> 16) >> 15
			dst[k*Lanes+lane] = int16((int32(size) ^ sign) - sign)
			nonZero = nonZero>>1 | -uint64(size)&(1<<63)
		}
		for word := range 4 {
			dst[(64+word)*Lanes+lane] = int16(nonZero >> (16 * word))
		}
	}
}

// analyse puts the frequencies of eight samples in column i of dst, with shift bits rounded off.
func analyse(dst *[8][8]int32, i int, s *[8]int32, shift uint) {
	i, shift = i&7, shift&31
	half := int32(1) << shift >> 1
	s0, s1, s2, s3 := s[0]+s[7], s[1]+s[6], s[2]+s[5], s[3]+s[4]
	c2, c6 := turnEven(s0-s3, s1-s2)
	c1, c3, c5, c7 := turnOdd(s[0]-s[7], s[1]-s[6], s[2]-s[5], s[3]-s[4])
	dst[0][i] = ((s0+s3+s1+s2)<<t81.CosineBits + half) >> shift
	dst[1][i] = (c1 + half) >> shift
	dst[2][i] = (c2 + half) >> shift
	dst[3][i] = (c3 + half) >> shift
	dst[4][i] = ((s0+s3-s1-s2)<<t81.CosineBits + half) >> shift
	dst[5][i] = (c5 + half) >> shift
	dst[6][i] = (c6 + half) >> shift
	dst[7][i] = (c7 + half) >> shift
}

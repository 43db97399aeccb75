package generic

import (
	"encoding/binary"

	"github.com/resample/resample/internal/row"
)

// topLeft returns the source from the first tap of position i on.
func topLeft(f *row.Fetch, i int) []uint8 {
	return f.Src[f.Base+f.Ys[i]>>row.PositionBits*int32(f.SrcStride)+f.Xs[i]>>row.PositionBits*int32(f.Channels):]
}

// eachRow calls sample with each row of the block and the index of its first position.
func eachRow(f *row.Fetch, sample func(f *row.Fetch, out []uint8, first int)) {
	for j := range len(f.Xs) / f.Width {
		out := f.Dst[j*f.DstStride:][:f.Width*f.Channels]
		sample(f, out, j*f.Width)
	}
}

// nearest also serves the vector tiers for pixels of more than four bytes. Those wait on memory, not on this loop.
func nearest(f *row.Fetch) {
	eachRow(f, func(f *row.Fetch, out []uint8, first int) {
		size, src, base, stride := f.Channels, f.Src, f.Base, int32(f.SrcStride)
		ys := f.Ys[first:][:f.Width]
		for i, x := range f.Xs[first:][:f.Width] {
			to, from := out[i*size:], src[base+ys[i]>>row.PositionBits*stride+x>>row.PositionBits*int32(size):]
			switch size {
			case 1:
				to[0] = from[0]
			case 4:
				*(*[4]uint8)(to) = [4]uint8(from)
			case 8:
				*(*[8]uint8)(to) = [8]uint8(from)
			case 12:
				*(*[8]uint8)(to), *(*[4]uint8)(to[8:]) = [8]uint8(from), [4]uint8(from[8:])
			case 16:
				*(*[16]uint8)(to) = [16]uint8(from)
			default:
				copy(to[:size], from[:size])
			}
		}
	})
}

// pairs spreads an RGBA pixel over two numbers, R and B in one and G and A in
// the other, 32 bits apart, so that one multiplication serves two channels.
func pairs(pixel []uint8) (rb, ga int64) {
	const mask = 0xff<<32 | 0xff
	v := int64(binary.LittleEndian.Uint32(pixel))
	v |= v << 16 &^ 0xffffffff
	return v & mask, v >> 8 & mask
}

// bilinear rounds each row of taps to a wide sample, then sums the two.
func bilinear(f *row.Fetch) {
	eachRow(f, func(f *row.Fetch, out []uint8, first int) {
		const across, down = row.WeightBits - row.WideBits, row.WeightBits + row.WideBits
		const one, halfAcross, halfDown = 1 << row.WeightBits, 1 << across / 2, 1 << down / 2
		for i := range f.Width {
			fx, fy := int64(f.Snap.Apply(uint16(f.Xs[first+i]))), int64(f.Snap.Apply(uint16(f.Ys[first+i])))
			// blend serves one channel or two, 32 bits apart. No sum is negative, so neither borrows from the other.
			blend := func(topLeft, topRight, bottomLeft, bottomRight int64) int64 {
				const wides = 0xffff<<32 | 0xffff
				upper := (topLeft*(one-fx) + topRight*fx + both(halfAcross)) >> across & wides
				lower := (bottomLeft*(one-fx) + bottomRight*fx + both(halfAcross)) >> across & wides
				return (upper*(one-fy) + lower*fy + both(halfDown)) >> down
			}
			top := topLeft(f, first+i)
			bottom := top[f.SrcStride:]
			if ch := f.Channels; ch < 4 {
				for c := range ch {
					out[i*ch+c] = uint8(blend(int64(top[c]), int64(top[ch+c]), int64(bottom[c]), int64(bottom[ch+c])))
				}
				continue
			}
			rb00, ga00 := pairs(top)
			rb01, ga01 := pairs(top[4:])
			rb10, ga10 := pairs(bottom)
			rb11, ga11 := pairs(bottom[4:])
			rb, ga := blend(rb00, rb01, rb10, rb11), blend(ga00, ga01, ga10, ga11)
			putPixel(out[4*i:], int32(rb&0xff), int32(ga&0xff), int32(rb>>32), int32(ga>>32), f.Alpha.Clamp)
		}
	})
}

// cubicWeights returns the table's entry for the fraction of pos.
func cubicWeights(table *row.CubicTable, pos int32) *[4]int16 {
	return (*[4]int16)(table[4*phaseOf(pos):])
}

// bicubic rounds each row of taps to a wide sample, then sums the rows.
func bicubic(f *row.Fetch) {
	eachRow(f, func(f *row.Fetch, out []uint8, first int) {
		const across, down = 14 - row.WideBits, 14 + row.WideBits
		const wide = -1 << row.WeightBits // the bits that SumWindows keeps
		const halfAcross, halfDown = 1 << across / 2, 1 << down / 2
		for i := range f.Width {
			wx, wy := cubicWeights(f.Cubic, f.Xs[first+i]), cubicWeights(f.Cubic, f.Ys[first+i])
			w0, w1, w2, w3 := int64(wx[0]), int64(wx[1]), int64(wx[2]), int64(wx[3])
			src := topLeft(f, first+i)
			if f.Channels == 1 {
				sum := int32(halfDown)
				for k, w := range wy {
					taps := (*[4]uint8)(src[k*f.SrcStride:])
					sum += int32(int64(taps[0])*w0+int64(taps[1])*w1+int64(taps[2])*w2+int64(taps[3])*w3+halfAcross) >> across * int32(w)
				}
				out[i] = saturateByte(sum >> down)
				continue
			}
			if ch := f.Channels; ch < 4 {
				for c := range ch {
					sum := int32(halfDown)
					for k, w := range wy {
						taps := src[k*f.SrcStride+c:]
						sum += int32(int64(taps[0])*w0+int64(taps[ch])*w1+int64(taps[2*ch])*w2+int64(taps[3*ch])*w3+halfAcross) >> across * int32(w)
					}
					out[i*ch+c] = saturateByte(sum >> down)
				}
				continue
			}
			r, g, b, a := int32(halfDown), int32(halfDown), int32(halfDown), int32(halfDown)
			for k, w := range wy {
				taps := (*[16]uint8)(src[k*f.SrcStride:])
				rb0, ga0 := pairs(taps[0:])
				rb1, ga1 := pairs(taps[4:])
				rb2, ga2 := pairs(taps[8:])
				rb3, ga3 := pairs(taps[12:])
				rowR, rowB := halves(rb0*w0 + rb1*w1 + rb2*w2 + rb3*w3 + both(halfAcross))
				rowG, rowA := halves(ga0*w0 + ga1*w1 + ga2*w2 + ga3*w3 + both(halfAcross))
				r += rowR >> across * int32(w)
				g += rowG >> across * int32(w)
				b += rowB >> across * int32(w)
				a += rowA >> across * int32(w)
			}
			putSums(out[4*i:], &[4]int32{r & wide, g & wide, b & wide, a & wide}, down, f.Alpha)
		}
	})
}

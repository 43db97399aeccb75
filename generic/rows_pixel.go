package generic

import (
	"math"

	"github.com/resample/resample/internal/row"
)

func overBytes(dst []uint8, src []int16, divideAlpha bool) {
	const opaque = math.MaxUint8 << row.WideBits
	for i := 0; i+4 <= len(dst); i += 4 {
		s, d := [4]int32{}, dst[i:i+4]
		for c, v := range src[i : i+4] {
			s[c] = max(int32(v), 0)
		}
		if divideAlpha {
			divideByAlpha(&s, opaque, 0)
		}
		alpha := min(s[3], opaque)
		for c := range d {
			// ×257 >> 16 divides by 255.
			under := int32(d[c]) * 257 * (opaque - alpha) >> 16
			d[c] = uint8((min(s[c], alpha) + under + 1<<row.WideBits/2) >> row.WideBits)
		}
	}
}

func shuffle(dst, src []uint8, s *row.Shuffle) {
	for c := range s.Out {
		from, set := int(s.Pattern[c]), s.Pattern[64+c]
		for i := c; i < len(dst); i, from = i+s.Out, from+s.In {
			dst[i] = src[from] | set
		}
	}
}

func convertPixel(dst []uint8, y, cb, cr int32, alpha uint8, m *row.ColorMatrix) {
	luma, shift := y*m[row.Luma], m[row.MatrixShift]&31
	*(*[4]uint8)(dst) = [4]uint8{
		saturateByte((luma + cr*m[row.RedCr] + m[row.RedBias]) >> shift),
		saturateByte((luma + cb*m[row.GreenCb] + cr*m[row.GreenCr] + m[row.GreenBias]) >> shift),
		saturateByte((luma + cb*m[row.BlueCb] + m[row.BlueBias]) >> shift),
		alpha,
	}
}

func yCbCr(dst []uint8, y, cb, cr []int16, m *row.ColorMatrix) {
	for i, v := range y[:len(dst)/4] {
		convertPixel(dst[4*i:], int32(v), int32(cb[i]), int32(cr[i]), math.MaxUint8, m)
	}
}

func floatYCbCr(dst, y, cb, cr []float32) {
	for i, luma := range y[:len(dst)/4] {
		blue, red := cb[i]-row.FloatNoChroma, cr[i]-row.FloatNoChroma
		*(*[4]float32)(dst[4*i:]) = [4]float32{
			luma + float32(row.FloatRedCr*red),
			luma - (float32(row.FloatGreenCb*blue) + float32(row.FloatGreenCr*red)),
			luma + float32(row.FloatBlueCb*blue),
			1,
		}
	}
}

func fromPlanes(dst, y, cb, cr, alpha []uint8, m *row.ColorMatrix, s row.Subsampling) {
	for i, v := range y[:len(dst)/4] {
		cell := (i + s.Phase) >> (s.Shift & 3)
		convertPixel(dst[4*i:], int32(v), int32(cb[cell]), int32(cr[cell]), alpha[i], m)
	}
}

func toLuma(dst, src []uint8) {
	for i := range dst {
		p := src[4*i : 4*i+4]
		sum := row.LumaOfRed*uint32(p[0]) + row.LumaOfGreen*uint32(p[1]) + row.LumaOfBlue*uint32(p[2])
		dst[i] = uint8((sum + 1<<(row.LumaBits-1)) >> row.LumaBits)
	}
}

func floatLuma(dst, src []float32) {
	for i := range dst {
		r, g, b := src[4*i], src[4*i+1], src[4*i+2]
		dst[i] = g
		if r != g || b != g {
			dst[i] += float32((r-g)*row.FloatOfRed) + float32((b-g)*row.FloatOfBlue)
		}
	}
}

// toChroma shifts where row.MeanChroma divides, which is quicker and gives the same.
func toChroma(cb, cr, top, bottom []uint8, shift int) {
	width, bits := 4<<shift, row.ChromaBits+shift+1
	bias := int32(row.ChromaBias) << (shift + 1)
	for i := range cb {
		var red, blue int32
		for at := i * width; at < (i+1)*width; at += 4 {
			above, below := top[at:at+4], bottom[at:at+4]
			green := int32(above[1]) + int32(below[1])
			red += int32(above[0]) + int32(below[0]) - green
			blue += int32(above[2]) + int32(below[2]) - green
		}
		cb[i] = saturateByte((red*row.CbOfRed + blue*row.CbOfBlue + bias) >> bits)
		cr[i] = saturateByte((red*row.CrOfRed + blue*row.CrOfBlue + bias) >> bits)
	}
}

func multiplyAlpha(dst, src []uint8, _ int) {
	for ; len(dst) >= 4; dst, src = dst[4:], src[4:] {
		alpha := uint32(src[3])
		for c, v := range src[:3] {
			dst[c] = uint8((uint32(v)*alpha + 128) * 257 >> 16) // divides by 255
		}
		dst[3] = src[3]
	}
}

func divideAlpha(dst, src []uint8, _ int) {
	for ; len(dst) >= 4; dst, src = dst[4:], src[4:] {
		alpha := src[3]
		scale := math.MaxUint8 / float32(max(alpha, 1))
		for c, v := range src[:3] {
			dst[c] = uint8(roundToEven(float32(float32(min(v, alpha)) * scale)))
		}
		dst[3] = alpha
	}
}

func fromBytes(dst []float32, src []uint8, _ int) {
	for i, v := range src[:len(dst)] {
		dst[i] = float32(v) * (1.0 / math.MaxUint8)
	}
}

// highByte returns the place of the high byte in a word.
func highByte(bigEndian bool) int {
	if bigEndian {
		return 0
	}
	return 1
}

func fromWords(dst []float32, src []uint8, bigEndian bool, _ int) {
	high := highByte(bigEndian)
	for i := range dst {
		dst[i] = float32(uint16(src[2*i+high])<<8|uint16(src[2*i+1-high])) * (1.0 / math.MaxUint16)
	}
}

// limit returns v within 0…most; NaN and −0 give 0.
func limit(v, most float32) float32 {
	switch {
	case !(v > 0):
		return 0
	case v < most:
		return v
	}
	return most
}

func quantize(v, most float32) int32 { return int32(float32(limit(v, 1)*most) + 0.5) }

func toBytes(dst []uint8, src []float32) {
	for i, v := range src[:len(dst)] {
		dst[i] = uint8(quantize(v, math.MaxUint8))
	}
}

func toWords(dst []uint8, src []float32, bigEndian bool) {
	high := highByte(bigEndian)
	for i, v := range src[:len(dst)/2] {
		word := quantize(v, math.MaxUint16)
		dst[2*i+high], dst[2*i+1-high] = uint8(word>>8), uint8(word)
	}
}

func centre(dst []int16, src []uint8, _ int) {
	for ; len(dst) >= 4; dst, src = dst[4:], src[4:] {
		a := int16(src[3])
		for c, v := range src[:3] {
			dst[c] = (int16(v) - 128) * a >> 1
		}
		dst[3] = a << row.WideBits
	}
}

func narrow(dst []uint8, src []int16, rule row.AlphaRule) {
	const shift, half = row.WeightBits + row.WideBits, 1 << row.WideBits / 2
	if src = src[:len(dst)]; !rule.Clamp {
		for i, v := range src {
			dst[i] = saturateByte((int32(v) + half) >> row.WideBits)
		}
		return
	}
	for ; len(dst) >= 4 && len(src) >= 4; dst, src = dst[4:], src[4:] {
		r, g, b, a := int32(src[0])+half, int32(src[1])+half, int32(src[2])+half, int32(src[3])+half
		if rule.Divide && src[3] > row.WideScale {
			putSums(dst, &[4]int32{r << row.WeightBits, g << row.WeightBits, b << row.WeightBits, a << row.WeightBits}, shift, rule)
			continue
		}
		a = min(max(a>>row.WideBits, 0), math.MaxUint8)
		under := func(v int32) uint8 { return uint8(min(max(v>>row.WideBits, 0), a)) }
		dst[0], dst[1], dst[2], dst[3] = under(r), under(g), under(b), uint8(a)
	}
}

func uncentre(dst, src []int16) {
	scaled := func(v int16) int16 { return int16((int32(v)*row.Uncentring + 1<<14) >> 15) }
	for ; len(dst) >= 4; dst, src = dst[4:], src[4:] {
		a := scaled(src[3])
		dst[0], dst[1], dst[2], dst[3] = scaled(src[0])+a, scaled(src[1])+a, scaled(src[2])+a, src[3]
	}
}

func straighten(dst []uint8, src []int16) {
	const half = 1 << row.WideBits / 2
	for ; len(dst) >= 4; dst, src = dst[4:], src[4:] {
		if src[3] < half {
			clear(dst[:4])
			continue
		}
		scale := 128 / float32(src[3])
		colour := func(v int16) int32 { return roundToEven(float32(float32(v)*scale)) + 128 }
		putPixel(dst, colour(src[0]), colour(src[1]), colour(src[2]), (int32(src[3])+half)>>row.WideBits, false)
	}
}

func lookup(dst []int16, src []uint8, table *row.WideTable, _ int) uint8 {
	for i, v := range src[:len(dst)] {
		dst[i] = table.At(v)
	}
	alphas := uint8(math.MaxUint8)
	for i := 3; i < len(dst); i += 4 {
		alphas &= src[i]
	}
	return alphas
}

// roundToEven is for magnitudes below 1<<22.
func roundToEven(v float32) int32 {
	const magic = 3 << 22 // near it a float32 is a whole number
	return int32(math.Float32bits(v+magic) - math.Float32bits(magic))
}

func toWide(dst []int16, src []float32) {
	for i := range dst {
		dst[i] = saturateWide(roundToEven(float32(src[i] * row.WideScale)))
	}
}

func fromWide(dst []float32, src []int16, centred bool) {
	for i := range dst {
		if centred && i%4 != 3 {
			dst[i] = (float32(src[i]) + float32(src[i|3])) * (1 / row.CentredScale)
		} else {
			dst[i] = float32(src[i]) * (1.0 / row.WideScale)
		}
	}
}

func opaque(v []float32) bool {
	for i := 3; i < len(v); i += 4 {
		if v[i] != 1 {
			return false
		}
	}
	return true
}

func premultiply(v []float32) {
	for ; len(v) >= 4; v = v[4:] {
		v[0], v[1], v[2] = v[0]*v[3], v[1]*v[3], v[2]*v[3]
	}
}

func unpremultiply(v []float32, floor float32) {
	for ; len(v) >= 4; v = v[4:] {
		if a := v[3]; a > floor {
			v[0], v[1], v[2] = v[0]/a, v[1]/a, v[2]/a
		} else {
			v[0], v[1], v[2] = 0, 0, 0
		}
	}
}

func clip(v []float32, divideAlpha bool) {
	for ; len(v) >= 4; v = v[4:] {
		if divideAlpha && v[3] > 1 {
			by := min(v[3], math.MaxFloat32)
			v[0], v[1], v[2] = v[0]/by, v[1]/by, v[2]/by
		}
		a := limit(v[3], 1)
		v[0], v[1], v[2], v[3] = limit(v[0], a), limit(v[1], a), limit(v[2], a), a
	}
}

func over(v, under []float32) {
	for ; len(v) >= 4; v, under = v[4:], under[4:] {
		rest := 1 - v[3]
		for c, u := range under[:4] {
			v[c] += float32(u * rest)
		}
	}
}

package generic

import (
	"math"

	"github.com/resample/resample/internal/row"
)

// polynomial takes its coefficients highest first.
func polynomial(coefs []float32, x float32) float32 {
	sum := coefs[0]
	for _, k := range coefs[1:] {
		sum = float32(sum*x) + k
	}
	return sum
}

func transfer(v []float32, c *row.Curve, keepAlpha bool) {
	for i, x := range v {
		switch {
		case keepAlpha && i%4 == 3:
			continue
		case x < c.Knee:
			v[i] = x * c.Slope
			continue
		case !(x < 1):
			x = 1
		}
		for range c.Roots {
			x = float32(math.Sqrt(float64(x)))
		}
		v[i] = polynomial(c.Coefs, x-c.Centre)
	}
}

func decodeLight(l *row.Light, x float32) float32 {
	if x < l[row.DecodeKnee] {
		return float32(x * l[row.DecodeSlope])
	}
	return polynomial(l[row.DecodeCoefs:row.EncodeKnee], x)
}

func encodeLight(l *row.Light, x float32) float32 {
	if x < l[row.EncodeKnee] {
		return float32(x * l[row.EncodeSlope])
	}
	bits := math.Float32bits(min(x, 1))
	mantissa, factor := math.Float32frombits(bits&row.FractionMask|math.Float32bits(1)), l[row.EncodeOctaves+bits>>row.FractionBits&15]
	return float32(polynomial(l[row.EncodeCoefs:row.EncodeOffset], mantissa)*factor) + l[row.EncodeOffset]
}

func toLinear(dst []int16, src []uint8, l *row.Light, straight bool, _ int) uint8 {
	alphas, floor := uint8(math.MaxUint8), row.AlphaFloor(straight)
	for ; len(dst) >= 4; dst, src = dst[4:], src[4:] {
		alphas &= src[3]
		dst[3] = int16(src[3]) << row.WideBits
		inverse, scale := 1/max(float32(src[3]), floor), float32(dst[3])
		for i, v := range src[:3] {
			if !straight {
				v = min(v, src[3])
			}
			dst[i] = int16(roundToEven(float32(decodeLight(l, float32(float32(v)*inverse)) * scale)))
		}
	}
	return alphas
}

func fromLinear(dst []uint8, src []int16, l *row.Light, alpha bool) {
	encode := func(v int16, inverse, level float32) uint8 {
		return saturateByte(roundToEven(float32(encodeLight(l, float32(float32(v)*inverse)) * level)))
	}
	if !alpha {
		for i, v := range src[:len(dst)] {
			dst[i] = encode(v, 1.0/row.WideScale, math.MaxUint8)
		}
		return
	}
	for ; len(dst) >= 4; dst, src = dst[4:], src[4:] {
		a := float32(max(src[3], 1))
		inverse, level := 1/a, float32(min(a, row.WideScale)*(1.0/(1<<row.WideBits)))
		dst[3] = uint8(roundToEven(level))
		for i, v := range src[:3] {
			dst[i] = min(encode(v, inverse, level), dst[3])
		}
	}
}

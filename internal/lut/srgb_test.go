package lut

import (
	"math"
	"testing"

	"github.com/resample/resample/internal/row"
)

func horner(x float64, coefs []float32) float64 {
	sum := 0.0
	for _, k := range coefs {
		sum = sum*x + float64(k)
	}
	return sum
}

func curveOf(c *row.Curve) func(float64) float64 {
	return func(x float64) float64 {
		if x < float64(c.Knee) {
			return x * float64(c.Slope)
		}
		return horner(math.Pow(x, 1/float64(int(1)<<c.Roots))-float64(c.Centre), c.Coefs)
	}
}

func decodeLight(x float64) float64 {
	l := Light()
	return curveOf(&row.Curve{Knee: l[row.DecodeKnee], Slope: l[row.DecodeSlope], Coefs: l[row.DecodeCoefs:row.EncodeKnee]})(x)
}

func encodeLight(x float64) float64 {
	l := Light()
	if x < float64(l[row.EncodeKnee]) {
		return x * float64(l[row.EncodeSlope])
	}
	half, exponent := math.Frexp(x)
	return horner(2*half, l[row.EncodeCoefs:row.EncodeOffset])*float64(l[row.EncodeOctaves+14+exponent]) + float64(l[row.EncodeOffset])
}

// An error in linear light counts as the toe would magnify it.
func TestCurvesAreWithinAFractionOfALevel(t *testing.T) {
	for name, c := range map[string]struct {
		levels         float64
		decode, encode func(float64) float64
	}{
		"SRGB8":  {math.MaxUint8, curveOf(&SRGB8().Decode), curveOf(&SRGB8().Encode)},
		"SRGB16": {math.MaxUint16, curveOf(&SRGB16().Decode), curveOf(&SRGB16().Encode)},
		"Light":  {math.MaxUint8, decodeLight, encodeLight},
	} {
		var decoding, encoding float64
		for i := range math.MaxUint16 + 1 {
			encoded := float64(i) / math.MaxUint16
			linear := encoded / 12.92
			if encoded > 0.04045 {
				linear = math.Pow((encoded+0.055)/1.055, 2.4)
			}
			decoding = max(decoding, math.Abs(c.decode(encoded)-linear)*12.92*c.levels)
			encoding = max(encoding, math.Abs(c.encode(linear)-encoded)*c.levels)
		}
		t.Logf("%s: decoding is off by %.3f, encoding by %.3f", name, decoding, encoding)
		if decoding > 0.1 || encoding > 0.1 {
			t.Errorf("%s: want both within 0.1", name)
		}
	}
}

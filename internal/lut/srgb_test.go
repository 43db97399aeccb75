package lut

import (
	"math"
	"testing"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

func evaluate(c *row.Curve, x float64) float64 {
	if x < float64(c.Knee) {
		return x * float64(c.Slope)
	}
	u := math.Pow(x, 1/float64(int(1)<<c.Roots)) - float64(c.Centre)
	coefs := make([]float64, len(c.Coefs))
	for i, k := range c.Coefs {
		coefs[i] = float64(k)
	}
	return exact.Horner(u, coefs...)
}

// An error in linear light counts as the toe would magnify it.
func TestCurvesAreWithinAFractionOfALevel(t *testing.T) {
	for levels, curves := range map[float64]*SRGB{math.MaxUint8: SRGB8(), math.MaxUint16: SRGB16()} {
		var decoding, encoding float64
		for i := range math.MaxUint16 + 1 {
			encoded := float64(i) / math.MaxUint16
			linear := encoded / 12.92
			if encoded > 0.04045 {
				linear = math.Pow((encoded+0.055)/1.055, 2.4)
			}
			decoding = max(decoding, math.Abs(evaluate(&curves.Decode, encoded)-linear)*12.92*levels)
			encoding = max(encoding, math.Abs(evaluate(&curves.Encode, linear)-encoded)*levels)
		}
		t.Logf("%g levels: decoding is off by %.3f, encoding by %.3f", levels, decoding, encoding)
		if decoding > 0.1 || encoding > 0.1 {
			t.Errorf("%g levels: want both within 0.1", levels)
		}
	}
}

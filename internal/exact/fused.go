package exact

import "math"

// Fused returns a*b + c, rounded once, as a fused multiply-add of float32 does.
func Fused(a, b, c float32) float32 {
	product := float64(a) * float64(b) // exact
	sum := product + float64(c)
	if mayTie(sum) {
		return untie(sum, product, float64(c))
	}
	return float32(sum)
}

// AddFused sets each of sums to Fused(a[i] − less[i], b, sums[i]), with no call for most.
func AddFused(sums, a, less []float32, b float32) {
	a, less, factor := a[:len(sums)], less[:len(sums)], float64(b)
	for i := 0; i < len(sums); i++ {
		for ; i < len(sums); i++ {
			product := float64(a[i]-less[i]) * factor
			sum := product + float64(sums[i])
			if mayTie(sum) {
				break
			}
			sums[i] = float32(sum)
		}
		if i < len(sums) {
			sums[i] = Fused(a[i]-less[i], b, sums[i])
		}
	}
}

// FuseEach sets each of v to Fused(v[i], b[i], c[i]), likewise.
func FuseEach(v, b, c []float32) {
	b, c = b[:len(v)], c[:len(v)]
	for i := 0; i < len(v); i++ {
		for ; i < len(v); i++ {
			sum := float64(v[i])*float64(b[i]) + float64(c[i]) // the product is exact
			if mayTie(sum) {
				break
			}
			v[i] = float32(sum)
		}
		if i < len(v) {
			v[i] = Fused(v[i], b[i], c[i])
		}
	}
}

// mayTie holds for all that lie half way between two float32.
// Below the least normal one, that is at any bit.
func mayTie(v float64) bool {
	const leastNormal = (1023 - 126) << 52
	bits := math.Float64bits(v)
	return bits<<35 == 1<<63 || bits<<1-1 < leastNormal<<1
}

// untie rounds sum, which is a + b rounded, as the true sum would be.
func untie(sum, a, b float64) float32 {
	part := sum - a
	switch lost := (a - (sum - part)) + (b - part); {
	case lost > 0:
		sum = math.Nextafter(sum, math.Inf(1))
	case lost < 0:
		sum = math.Nextafter(sum, math.Inf(-1))
	}
	return float32(sum)
}

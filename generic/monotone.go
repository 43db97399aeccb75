package generic

// fritschCarlson interpolates between b, at t = 0, and c, at t = 1, given the
// samples a before and d after them. It is the Catmull-Rom cubic with each
// slope limited so that the curve runs from b to c without turning back.
//
// Each product is converted explicitly, so no architecture fuses it with a sum
// and the result has the same bits everywhere.
func fritschCarlson(a, b, c, d, t float64) float64 {
	if t == 0 { // the others may be NaN
		return b
	}
	rise := c - b
	start, end := monotoneSlope(b-a, rise), monotoneSlope(rise, d-c)
	cube := start + end - float64(2*rise)
	square := rise - start - cube
	v := float64(cube*t) + square
	v = float64(v*t) + start
	v = float64(v*t) + b
	// Rounding alone could carry v past either end.
	return min(max(v, min(b, c)), max(b, c))
}

// monotoneSlope returns the slope at a sample from the differences on its two sides:
// their mean, but at most three times the smaller, and zero at a peak or a
// trough. Both cells beside the sample get the same one, so the curve is smooth.
func monotoneSlope(before, after float64) float64 {
	mean := float64((before + after) * 0.5)
	switch {
	case before > 0 && after > 0:
		return min(mean, float64(3*min(before, after)))
	case before < 0 && after < 0:
		return max(mean, float64(3*max(before, after)))
	}
	return 0
}

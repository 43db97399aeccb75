package row

// JFIF's matrix from RGB, as color.RGBToYCbCr has it. The weights of luma add up to
// 1<<LumaBits. Those of Cb and of Cr add up to zero, so they are given for red and
// blue less green, and green needs none.
const (
	LumaBits                                   = 16
	LumaOfRed, LumaOfGreen, LumaOfBlue         = 19595, 38470, 7471
	FloatOfRed, FloatOfBlue            float32 = LumaOfRed / 65536.0, LumaOfBlue / 65536.0

	ChromaBits        = 12
	CbOfRed, CbOfBlue = -691, 2048
	CrOfRed, CrOfBlue = 2048, -333

	// ChromaBias is the chroma of gray, and the half that rounds.
	ChromaBias = 257 << (ChromaBits - 1)
)

// MeanChroma returns the mean Cb and Cr of some pixels, rounded once. red and blue are
// the sums of those channels less green. For one pixel it equals color.RGBToYCbCr.
func MeanChroma(red, blue, pixels int32) (cb, cr uint8) {
	mean := func(sum int32) uint8 { return uint8(min((sum+pixels*ChromaBias)/pixels>>ChromaBits, 255)) }
	return mean(red*CbOfRed + blue*CbOfBlue), mean(red*CrOfRed + blue*CrOfBlue)
}

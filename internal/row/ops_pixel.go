package row

// PixelOps move pixels and change their form.
type PixelOps struct {
	// Widen sets dst[i] = src[i] << WideBits.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	Widen func(dst []int16, src []uint8)

	// Centre is Widen for straight RGBA pixels, but colour becomes (c − 128)×a >> 1.
	// That is linear in premultiplied colour and alpha, so it can be filtered; and
	// it has twice the precision, which keeps colour within 1 at an alpha of 1.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	Centre func(dst []int16, src []uint8, ahead int)

	// Lookup sets dst[i] = table.At(src[i]), and returns the AND of every fourth byte,
	// from src[3] on, if len(dst) is a multiple of 4: 255 for opaque RGBA pixels.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	//row:result uint32 = uint8(result >> 24)
	Lookup func(dst []int16, src []uint8, table *WideTable, ahead int) uint8

	// ToLinear gives the premultiplied light of RGBA pixels as wide samples. Unless
	// they are straight, it limits colour to alpha and divides by it. It then
	// decodes, multiplies by alpha, and returns the AND of the alphas.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	//row:arg floor float32 = AlphaFloor(straight)
	//row:arg clampAlpha bool = !straight
	//row:result uint32 = uint8(result >> 24)
	ToLinear func(dst []int16, src []uint8, light *Light, straight bool, ahead int) uint8

	// FromLinear is the way back, to premultiplied pixels: colour is divided by
	// an alpha of at least 1, and none is left above the alpha stored. Without alpha, each sample is
	// an opaque colour. Both round half to even.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	FromLinear func(dst []uint8, src []int16, light *Light, alpha bool)

	// Narrow rounds wide samples to bytes, half up, and saturates.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	//row:arg clampAlpha, divideAlpha bool = rule.Clamp, rule.Divide
	Narrow func(dst []uint8, src []int16, rule AlphaRule)

	// Uncentre gives the premultiplied wide pixels that Centre's stand for.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	Uncentre func(dst, src []int16)

	// Straighten gives their straight bytes, rounded half to even. A pixel whose alpha comes out as 0 is all zero.
	//row:if len(dst) >= tier.Width
	//row:check has(src, len(dst))
	Straighten func(dst []uint8, src []int16)

	// OverBytes clips the premultiplied RGBA pixels of src (alpha to 0…255,
	// colour to 0…alpha) and composites them onto dst. divideAlpha is as in AlphaRule.
	//row:routine OverBytes func(dst []uint8, src []int16, divideAlpha bool)
	OverBytes func(dst []uint8, src []int16, divideAlpha bool)

	// Shuffle turns each s.In bytes of src into s.Out bytes of dst.
	//row:routine Shuffle func(dst, src []uint8, pattern *[128]uint8, in, out, steps int)
	Shuffle func(dst, src []uint8, s *Shuffle)

	// Reverse copies the pixels of src, of 1 to 16 bytes, last first. It is as long as dst.
	//row:borrows
	Reverse func(dst, src []uint8, size int)

	// Turn transposes pixels.
	//row:narrow
	//row:routine Turn TurnRoutine
	Turn func(t *Turn)

	// YCbCr turns three wide planes into the opaque RGBA pixels of dst.
	//row:if len(dst) >= 4*tier.Width
	//row:check y, cb, cr = first(y, len(dst)/4), first(cb, len(dst)/4), first(cr, len(dst)/4)
	YCbCr func(dst []uint8, y, cb, cr []int16, m *ColorMatrix)

	// FloatYCbCr is YCbCr for floats in 0…1, by JFIF's matrix. It does not clip.
	//row:if len(dst) >= 4*Batch
	//row:check y, cb, cr = first(y, len(dst)/4), first(cb, len(dst)/4), first(cr, len(dst)/4)
	FloatYCbCr func(dst, y, cb, cr []float32)

	// FromPlanes is YCbCr for bytes, with alpha, and with chroma that is repeated over its cells.
	//row:routine FromPlanes func(dst, y, cb, cr, alpha []uint8, m *ColorMatrix, shift, lumaAhead, chromaAhead int)
	FromPlanes func(dst, y, cb, cr, alpha []uint8, m *ColorMatrix, s Subsampling)

	// ToLuma gives the Y that color.RGBToYCbCr does for each RGBA pixel. It ignores alpha.
	//row:if len(dst) >= tier.Width
	//row:check has(src, 4*len(dst))
	ToLuma func(dst, src []uint8)

	// FloatLuma is ToLuma for floats. Where red and blue equal green it gives green, even an
	// infinite one. Otherwise it gives green + ((red − green)×FloatOfRed + (blue − green)×FloatOfBlue).
	//row:if len(dst) >= Batch
	//row:check has(src, 4*len(dst))
	FloatLuma func(dst, src []float32)

	// ToChroma gives the MeanChroma of cells of RGBA pixels that are 1<<shift ≤ 4 wide
	// and two rows high. For cells of one row, top and bottom are the same.
	//row:if len(cb) >= tier.Width
	//row:check holds(uint(shift) <= 2); has(cr, len(cb)); has(top, 4*len(cb)<<shift); has(bottom, 4*len(cb)<<shift)
	ToChroma func(cb, cr, top, bottom []uint8, shift int)

	// MultiplyAlpha premultiplies straight RGBA pixels, and rounds to nearest.
	//row:if len(dst) >= 4*Batch
	//row:check has(src, len(dst))
	MultiplyAlpha func(dst, src []uint8, ahead int)

	// DivideAlpha is the way back. It limits colour to alpha, multiplies it by the float32 255/alpha, and rounds half to even.
	//row:if len(dst) >= 4*Batch
	//row:check has(src, len(dst))
	DivideAlpha func(dst, src []uint8, ahead int)

	// FromBytes and FromWords scale integer samples to 0…1. ToBytes and ToWords
	// scale back, clip (NaN to 0) and round half up. A word is two bytes.
	//row:if len(dst) >= Batch
	//row:check has(src, len(dst))
	FromBytes func(dst []float32, src []uint8, ahead int)
	//row:if len(dst) >= Batch
	//row:check has(src, 2*len(dst))
	FromWords func(dst []float32, src []uint8, bigEndian bool, ahead int)
	//row:if len(dst) >= Batch
	//row:check src = first(src, len(dst))
	ToBytes func(dst []uint8, src []float32)
	//row:if len(dst) >= 2*Batch
	//row:check src = first(src, len(dst)/2)
	ToWords func(dst []uint8, src []float32, bigEndian bool)

	// ToWide scales floats in −1…2 to wide samples, rounded half to even and
	// saturated; FromWide scales back, or with centred, gives the premultiplied
	// pixels that Centre's stand for. The length is a multiple of Batch.
	//row:check hasBatches(first(src, len(dst)))
	ToWide func(dst []int16, src []float32)
	//row:check hasBatches(dst); has(src, len(dst))
	FromWide func(dst []float32, src []int16, centred bool)

	// Opaque reports whether each alpha is exactly 1, in a positive multiple of Batch floats.
	//row:check hasBatches(v)
	//row:result uint32 = result == 0
	Opaque func(v []float32) bool

	// The next five change v in place. Its length is a multiple of Batch, and
	// it holds RGBA pixels (for Transfer, if keepAlpha is set).

	// Premultiply multiplies colour by alpha.
	//row:check hasBatches(v)
	Premultiply func(v []float32)
	// Unpremultiply divides colour by alpha, or zeroes it unless alpha > floor.
	//row:check hasBatches(v)
	Unpremultiply func(v []float32, floor float32)
	// Clip limits alpha to 0…1 and colour to 0…alpha. NaN becomes 0. With
	// divideAlpha, it first divides a pixel by its alpha where that passes 1.
	//row:check hasBatches(v)
	Clip func(v []float32, divideAlpha bool)
	// Over sets v = v + under×(1 − v's alpha).
	//row:check hasBatches(v); has(under, len(v))
	Over func(v, under []float32)
	// Transfer applies c to each sample, or to each but the alphas.
	//row:check hasBatches(v); has(c.Coefs, 2)
	//row:arg coefs []float32 = c.Coefs
	//row:arg knee, slope, centre float32 = c.Knee, c.Slope, c.Centre
	//row:arg roots int = c.Roots
	Transfer func(v []float32, c *Curve, keepAlpha bool)
}

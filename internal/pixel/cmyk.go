package pixel

// Inks returns what color.RGBToCMYK does, with cyan in the lowest byte. It takes
// one division, not three.
func Inks(r, g, b uint8) uint32 {
	white := max(uint32(r), uint32(g), uint32(b))
	scale := 0xff<<16/max(white, 1) + 1
	return (white-uint32(r))*scale>>16 | (white-uint32(g))*scale>>16<<8 | (white-uint32(b))*scale>>16<<16 | (0xff-white)<<24
}

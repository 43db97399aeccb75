package container

import (
	"math"
	"slices"
)

// ColourChunks holds the bodies of the PNG chunks that describe colours, by name.
type ColourChunks map[string][]byte

// colourChunkSizes lists those chunks. None says anything that resampling changes.
var colourChunkSizes = map[string]int{"cICP": 4, "sRGB": 1, "gAMA": 4, "cHRM": 32, "mDCV": 24, "cLLI": 8}

// PNG gives gamma and chromaticities in these parts.
const pngFraction = 100000

// The values of sRGB: the inverse of its gamma, and x and y of its white, red, green and blue.
var (
	sRGBGamma          = []float64{1 / 2.2}
	sRGBChromaticities = []float64{0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06}
)

// add keeps the first sound chunk of each name.
func (c *ColourChunks) add(name string, body []byte) {
	if size, ok := colourChunkSizes[name]; !ok || len(body) != size || (*c)[name] != nil {
		return
	}
	if *c == nil {
		*c = ColourChunks{}
	}
	(*c)[name] = slices.Clone(body)
}

// BeyondProfile names what t says of the colours that neither its profile nor
// a viewer's assumption of sRGB would say, or returns "". As in PNG, code
// points outrank a profile, which outranks the rest.
func (t Tags) BeyondProfile() string {
	const sRGBCodePoints = "\x01\x0d\x00\x01"
	switch c := t.Colour; {
	case c["cICP"] != nil && string(c["cICP"]) != sRGBCodePoints:
		return "the colour space tag (cICP)"
	case c["cICP"] != nil || t.Profile != nil || c["sRGB"] != nil:
	case differ(c["gAMA"], sRGBGamma):
		return "the gamma (gAMA)"
	case differ(c["cHRM"], sRGBChromaticities):
		return "the choice of primaries (cHRM)"
	}
	return ""
}

// differ reports whether a chunk is there, and holds other fractions than the usual.
func differ(body []byte, usual []float64) bool {
	for i := range len(body) / 4 {
		if math.Abs(float64(be.Uint32(body[4*i:]))/pngFraction-usual[i]) > 0.006 {
			return true
		}
	}
	return false
}

package container

import (
	"math"
	"slices"
)

// Offsets in a BMP.
const (
	bmpInfo       = 14           // the header that has versions, which starts with its size
	bmpOldBits    = bmpInfo + 10 // in the shortest version, which ends with them
	bmpBits       = bmpInfo + 14
	bmpResolution = bmpInfo + 24
	bmpSpace      = bmpInfo + 56
	bmpPrimaries  = bmpInfo + 60
	bmpGammas     = bmpInfo + 96
	bmpProfile    = bmpInfo + 112

	// BMPHeaderSize is the length of a BMP up to the end of its resolution.
	BMPHeaderSize = bmpResolution + 8
)

// readBMP leaves it to the decoder to find a file truncated.
func (m *Metadata) readBMP(file []byte) {
	size, ok := Span(file, bmpInfo, 4)
	if !ok {
		return
	}
	header, _ := Span(file, 0, bmpInfo+uint64(le.Uint32(size)))
	if len(header) == bmpOldBits+2 {
		m.OneBit = le.Uint16(header[bmpOldBits:]) == 1
	} else if len(header) >= bmpBits+2 {
		m.OneBit = le.Uint16(header[bmpBits:]) == 1
	}
	if len(header) >= BMPHeaderSize {
		x, y := int32(le.Uint32(header[bmpResolution:])), int32(le.Uint32(header[bmpResolution+4:]))
		m.Resolution = newResolution(float64(x), float64(y), metres)
	}
	if len(header) < bmpGammas+12 {
		return
	}
	switch space := string(header[bmpSpace:bmpPrimaries]); {
	case space == "DEBM" && len(header) >= bmpProfile+8: // the names are stored backwards
		p, _ := Span(file, bmpInfo+uint64(le.Uint32(header[bmpProfile:])), uint64(le.Uint32(header[bmpProfile+4:])))
		m.setProfile(slices.Clone(p))
	case space == "KNIL":
		m.UnreadColour = "the link to an ICC profile"
	case space == "\x00\x00\x00\x00" && slices.Max(header[bmpPrimaries:bmpGammas+12]) != 0:
		m.UnreadColour = "the colour calibration"
	}
}

// BMPHeader returns header, the first [BMPHeaderSize] bytes of a BMP, with the resolution r.
func BMPHeader(header []byte, r Resolution) []byte {
	x, y, known := r.wholeNumbers(metres, math.MaxInt32)
	if !known {
		return header
	}
	return le.AppendUint32(le.AppendUint32(slices.Clone(header[:bmpResolution]), x), y)
}

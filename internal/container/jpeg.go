package container

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/resample/resample/internal/ifd"
	"github.com/resample/resample/internal/jpeg/t81"
)

const (
	jfifPrefix         = "JFIF\x00"
	exifPrefix         = "Exif\x00\x00"
	multiPicturePrefix = "MPF\x00"
)

// readJPEG reads up to the first scan, and leaves it to the decoder to find a file truncated.
func (m *Metadata) readJPEG(file []byte) {
	var parts [][]byte
	seenExif := false
	for s, rest, ok := t81.NextSegment(file); ok && s.Marker != t81.SOS && s.Marker != t81.EOI; s, rest, ok = t81.NextSegment(rest) {
		switch marker, body := s.Marker, s.Body; {
		case marker == t81.APP0 && matches(body, jfifPrefix+"???????"):
			units := map[byte]float64{1: inches, 2: centimetres}
			m.Resolution = cmp.Or(newResolution(float64(be.Uint16(body[8:])), float64(be.Uint16(body[10:])), units[body[7]]), m.Resolution)
		case marker == t81.APP1 && matches(body, exifPrefix) && !seenExif:
			seenExif = true
			m.readExif(body)
		case marker == t81.APP2 && matches(body, t81.ProfilePrefix+"??"):
			parts = append(parts, body[len(t81.ProfilePrefix):])
		case marker == t81.APP2 && matches(body, multiPicturePrefix):
			m.MoreFrames = m.MoreFrames || hasSecondView(body[len(multiPicturePrefix):])
		}
	}
	if parts != nil {
		m.setProfile(joinProfile(parts))
	}
}

// joinProfile joins parts that each start with their number, from 1, and the
// count of parts. It returns nil if one is missing.
func joinProfile(parts [][]byte) Profile {
	slices.SortStableFunc(parts, func(a, b []byte) int { return int(a[0]) - int(b[0]) })
	var p Profile
	for i, part := range parts {
		if int(part[0]) != i+1 || int(part[1]) != len(parts) {
			return nil
		}
		p = append(p, part[2:]...)
	}
	return p
}

// hasSecondView reports whether a multi-picture index lists further frames, as
// a stereo pair does. Previews and gain maps have other classes.
func hasSecondView(index []byte) bool {
	const entrySize, classMultiFrame = 16, 2
	dir := ifd.First(bytes.NewReader(index))
	list := dir.Bytes(ifd.MPEntries)
	for at := entrySize; at+entrySize <= len(list); at += entrySize {
		if dir.Order.Uint32(list[at:])>>16&0xff == classMultiFrame {
			return true
		}
	}
	return false
}

// JFIF returns the segment that belongs right after the first two bytes of a JPEG
// from package jpeg. It fixes the meaning of the components, and holds the resolution.
func JFIF(r Resolution) []byte {
	x, y, known := r.wholeNumbers(inches, math.MaxUint16)
	jfif := []byte(jfifPrefix + "\x01\x01\x00") // version 1.01, and no unit
	if known {
		jfif[len(jfif)-1] = 1
	}
	jfif = be.AppendUint16(be.AppendUint16(jfif, uint16(x)), uint16(y))
	return t81.AppendSegment(nil, t81.APP0, append(jfif, 0, 0)) // no thumbnail
}

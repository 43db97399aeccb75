package container

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/resample/resample/internal/ifd"
)

const (
	markerSOF0, markerDHT   = 0xc0, 0xc4
	markerDAC               = 0xcc
	markerRST0, markerRST7  = 0xd0, 0xd7
	markerSOI, markerEOI    = 0xd8, 0xd9
	markerSOS, markerDRI    = 0xda, 0xdd
	markerAPP0, markerAPP14 = 0xe0, 0xee
	markerAPP1, markerAPP2  = 0xe1, 0xe2

	jfifPrefix         = "JFIF\x00"
	exifPrefix         = "Exif\x00\x00"
	profilePrefix      = "ICC_PROFILE\x00"
	multiPicturePrefix = "MPF\x00"

	// A segment holds 65535 bytes: its length, the prefix, two counts and this.
	profilePartSize = 65535 - 2 - len(profilePrefix) - 2
)

func (m *Metadata) readJPEG(file []byte) error {
	var parts [][]byte
	seenExif := false
	err := walkJPEG(file, func(s segment) {
		switch marker, body := s.marker, s.body; {
		case marker == markerAPP0 && matches(body, jfifPrefix+"???????"):
			units := map[byte]float64{1: inches, 2: centimetres}
			m.Resolution = cmp.Or(newResolution(float64(be.Uint16(body[8:])), float64(be.Uint16(body[10:])), units[body[7]]), m.Resolution)
		case marker == markerAPP1 && matches(body, exifPrefix) && !seenExif:
			seenExif = true
			m.readExif(body)
		case marker == markerAPP2 && matches(body, profilePrefix+"??"):
			parts = append(parts, body[len(profilePrefix):])
		case marker == markerAPP2 && matches(body, multiPicturePrefix):
			m.MoreFrames = m.MoreFrames || hasSecondView(body[len(multiPicturePrefix):])
		}
	})
	if parts != nil {
		m.setProfile(joinProfile(parts))
	}
	return err
}

type segment struct {
	marker      byte
	body, after []byte // after is the rest of the file
}

// walkJPEG visits each segment up to the end of the first image. Phones append
// videos and gain maps after that.
func walkJPEG(file []byte, visit func(segment)) error {
	for rest := file; ; {
		// This also steps over compressed data, in which 0xff is followed by 0.
		i := bytes.IndexByte(rest, 0xff)
		if i < 0 || i+1 == len(rest) {
			return ErrTruncated
		}
		rest = rest[i+1:]
		switch marker := rest[0]; {
		case marker == markerEOI:
			return nil
		case marker == 0, marker == 0xff, marker == markerSOI, markerRST0 <= marker && marker <= markerRST7:
			// These have no length.
		case len(rest) < 3 || len(rest) <= int(be.Uint16(rest[1:])):
			return ErrTruncated
		default:
			end := 1 + max(2, int(be.Uint16(rest[1:])))
			visit(segment{marker, rest[3:end], rest[end:]})
			rest = rest[end:]
		}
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

// JPEGHeader returns the segments that belong right after the first two bytes
// of a JPEG from image/jpeg: the JFIF segment, which fixes the meaning of the
// components and holds the resolution, and the profile, if there is one.
func JPEGHeader(t Tags) []byte {
	x, y, known := t.Resolution.wholeNumbers(inches, math.MaxUint16)
	jfif := []byte(jfifPrefix + "\x01\x01\x00") // version 1.01, and no unit
	if known {
		jfif[len(jfif)-1] = 1
	}
	jfif = be.AppendUint16(be.AppendUint16(jfif, uint16(x)), uint16(y))
	out := appendSegment(nil, markerAPP0, append(jfif, 0, 0)) // no thumbnail
	parts := slices.Collect(slices.Chunk(t.Profile, profilePartSize))
	for i, part := range parts {
		body := append([]byte(profilePrefix), byte(i+1), byte(len(parts)))
		out = appendSegment(out, markerAPP2, append(body, part...))
	}
	return out
}

func appendSegment(out []byte, marker byte, body []byte) []byte {
	out = be.AppendUint16(append(out, 0xff, marker), uint16(2+len(body)))
	return append(out, body...)
}

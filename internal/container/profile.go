package container

import (
	"math"
	"slices"

	"github.com/resample/resample/internal/jpeg/t81"
)

// A Profile is an ICC colour profile.
type Profile []byte

// A Space is the kind of pixel that a profile describes.
type Space string

// The spaces that an output can have, as a profile's header spells them.
const (
	RGB  Space = "RGB "
	Gray Space = "GRAY"
)

const (
	profileHeaderSize = 128

	// maxProfileSize is the most that a JPEG can hold. It also bounds what a
	// compressed profile in a PNG may inflate to.
	maxProfileSize = t81.MaxProfileSize
)

// Space returns the kind of pixel that p describes, or "" for a nil p.
func (p Profile) Space() Space {
	if len(p) < profileHeaderSize {
		return ""
	}
	return Space(p[16:20])
}

// checked returns p without any padding after it, or nil if it is not a whole profile.
func (p Profile) checked() Profile {
	if len(p) < profileHeaderSize || string(p[36:40]) != "acsp" {
		return nil
	}
	size := be.Uint32(p)
	if size < profileHeaderSize || size > uint32(maxProfileSize) || int(size) > len(p) {
		return nil
	}
	return p[:size]
}

// adobeRGBProfile returns a version 2 profile with the primaries and the gamma
// of Adobe RGB (1998). Cameras only name that space in EXIF, which few viewers read.
func adobeRGBProfile() Profile {
	xyz := func(values ...float64) []byte {
		out := []byte("XYZ \x00\x00\x00\x00")
		for _, v := range values {
			out = be.AppendUint32(out, uint32(math.Round(v*(1<<16))))
		}
		return out
	}
	const name = "Compatible with Adobe RGB (1998)\x00"
	const translations = 4 + 4 + 2 + 1 + 67 // the room for Unicode and Macintosh names
	description := slices.Concat(be.AppendUint32([]byte("desc\x00\x00\x00\x00"), uint32(len(name))), []byte(name), make([]byte, translations))
	gamma := []byte("curv\x00\x00\x00\x00\x00\x00\x00\x01\x02\x33") // one number, 563/256
	tags := []struct {
		name string
		body []byte
	}{
		{"desc", description},
		{"cprt", []byte("text\x00\x00\x00\x00No copyright\x00")},
		{"wtpt", xyz(0.95045, 1, 1.08905)},
		// The primaries are adapted to D50, as in every profile.
		{"rXYZ", xyz(0.60974, 0.31111, 0.01947)},
		{"gXYZ", xyz(0.20528, 0.62567, 0.06087)},
		{"bXYZ", xyz(0.14919, 0.06322, 0.74457)},
		{"rTRC", gamma}, {"gTRC", gamma}, {"bTRC", gamma},
	}
	p := make(Profile, profileHeaderSize)
	copy(p[8:], "\x02\x10\x00\x00mntrRGB XYZ \x07\xd0\x00\x01\x00\x01") // version, class, spaces, and a date
	copy(p[36:], "acsp")
	copy(p[68:], xyz(0.9642, 1, 0.8249)[8:]) // D50
	p = be.AppendUint32(p, uint32(len(tags)))
	start := len(p) + 12*len(tags)
	var bodies []byte
	for _, t := range tags {
		p = be.AppendUint32(be.AppendUint32(append(p, t.name...), uint32(start+len(bodies))), uint32(len(t.body)))
		bodies = slices.Concat(bodies, t.body, make([]byte, -len(t.body)&3))
	}
	p = append(p, bodies...)
	be.PutUint32(p, uint32(len(p)))
	return p
}

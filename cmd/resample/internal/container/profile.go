package container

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
	maxProfileSize = 255 * profilePartSize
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

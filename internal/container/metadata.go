package container

import "fmt"

// Tags say how pixels are to be shown. They are all that an output inherits.
type Tags struct {
	Profile    Profile      // nil if there is none
	Colour     ColourChunks // what is said of the colours in other ways
	Resolution Resolution
}

// Metadata is what a file says about its pixels and the decoders leave out.
type Metadata struct {
	Tags
	Orientation  int    // as in EXIF, from 1 (upright) to 8
	BadProfile   bool   // there is a profile, but it is damaged
	UnreadColour string // the name of a description of the colours that Tags cannot hold
	GrayAlpha    bool   // the pixels are gray, though they decode to a colour type
	OneBit       bool   // a pixel is stored as one bit
	MoreFrames   bool   // frames or pages follow the first
	Preview      bool   // the first is a reduced copy, and the full picture is out of reach

	adobeRGB bool // EXIF says so
}

// Unsupported is a feature of a sound file that cannot be read, in words that
// follow "this file has".
type Unsupported string

func (u Unsupported) Error() string { return "unsupported: " + string(u) }

// Unsupportedf formats an [Unsupported] that holds numbers.
func Unsupportedf(format string, args ...any) error { return Unsupported(fmt.Sprintf(format, args...)) }

// Read returns the metadata of a whole file of the given format. Damaged
// metadata is passed over, since the pixels may be sound; a file that ends
// early is [ErrTruncated], unless only its decoder can tell.
func Read(format Format, file []byte) (Metadata, error) {
	m := Metadata{Orientation: 1}
	var err error
	switch format {
	case JPEG:
		m.readJPEG(file)
	case PNG:
		err = m.readPNG(file)
	case GIF:
		err = m.readGIF(file)
	case BMP:
		m.readBMP(file)
	case TIFF:
		m.readTIFF(file)
	case WebP:
		err = m.readWebP(file)
	}
	if m.adobeRGB && m.Profile == nil && m.Colour == nil {
		m.Profile = adobeRGBProfile()
	}
	return m, err
}

// setProfile keeps p if it is sound. A nil p is one that could not be extracted.
func (m *Metadata) setProfile(p Profile) {
	m.Profile = p.checked()
	m.BadProfile = m.Profile == nil
}

// Span returns n bytes from offset at, if data has them.
func Span(data []byte, at, n uint64) ([]byte, bool) {
	if size := uint64(len(data)); at > size || n > size-at {
		return nil, false
	}
	return data[at : at+n : at+n], true
}

// MostBlank returns how many pixels a file of that many bytes may leave out, where
// its format takes them for blank. It is enough for a map of empty 256×256 tiles.
func MostBlank(fileSize int) int64 { return 1<<24 + int64(fileSize)<<14 }

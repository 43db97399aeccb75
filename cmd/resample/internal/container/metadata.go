package container

// Metadata is what a file says about its pixels and the decoders leave out.
type Metadata struct {
	Orientation int     // as in EXIF, from 1 (upright) to 8
	Profile     Profile // nil if there is none
	BadProfile  bool    // there is a profile, but it is damaged
	GrayAlpha   bool    // the pixels are gray, though they decode to a colour type
	MoreFrames  bool    // frames or pages follow the first
}

// Read returns the metadata of a whole file of the given format. Damaged
// metadata is passed over, since the pixels may be sound; a file that ends
// early is [ErrTruncated].
func Read(format Format, file []byte) (Metadata, error) {
	m := Metadata{Orientation: 1}
	var err error
	switch format {
	case JPEG:
		err = m.readJPEG(file)
	case PNG:
		err = m.readPNG(file)
	case GIF:
		err = m.readGIF(file)
	case TIFF:
		err = m.readTIFF(file)
	case WebP:
		err = m.readWebP(file)
	}
	return m, err
}

// setProfile keeps p if it is sound. A nil p is one that could not be extracted.
func (m *Metadata) setProfile(p Profile) {
	m.Profile = p.checked()
	m.BadProfile = m.Profile == nil
}

// span returns n bytes from offset at, if data has them. Its arguments come
// from 32-bit fields, so their sum cannot overflow.
func span(data []byte, at, n uint64) ([]byte, bool) {
	if at+n > uint64(len(data)) {
		return nil, false
	}
	return data[at : at+n : at+n], true
}

package container

func (m *Metadata) readGIF(file []byte) error {
	const (
		headerSize, headerFlags, headerAspect = 13, 10, 12
		descriptorSize, descriptorFlags       = 10, 9
		extension, frame                      = 0x21, 0x2c
	)
	if len(file) < headerSize {
		return ErrTruncated
	}
	if aspect := file[headerAspect]; aspect != 0 { // a pixel is (aspect+15)/64 times as wide as tall
		m.Resolution = newResolution(64, float64(aspect)+15, noUnit)
	}
	seenFrame := false
	for at := headerSize + gifPaletteSize(file[headerFlags]); at < len(file); {
		switch file[at] {
		case extension:
			at += 2
		case frame:
			if at+descriptorSize > len(file) {
				return ErrTruncated
			}
			m.MoreFrames, seenFrame = seenFrame, true
			at += descriptorSize + gifPaletteSize(file[at+descriptorFlags]) + 1 // and the code size
		default: // the trailer, or damage that the decoder reports if it matters
			return nil
		}
		// Blocks follow, each led by its length, up to an empty one.
		for at < len(file) && file[at] != 0 {
			at += 1 + int(file[at])
		}
		at++
	}
	return ErrTruncated
}

func gifPaletteSize(flags byte) int {
	if flags&0x80 == 0 {
		return 0
	}
	return 3 * (2 << (flags & 7))
}

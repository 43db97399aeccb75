package container

import "image"

const (
	riffHeaderSize  = 12
	frameHeaderSize = 16 // of an ANMF chunk: x/2, y/2, width-1, height-1, duration, flags
)

func (m *Metadata) readWebP(file []byte) error {
	frames := 0
	return walkWebP(file, func(name string, body []byte) {
		switch name {
		case "ICCP":
			m.setProfile(body)
		case "EXIF":
			m.readExif(body)
		case "ANMF":
			frames++
			m.MoreFrames = frames > 1
		}
	})
}

func walkWebP(file []byte, visit func(name string, body []byte)) error {
	if len(file) < riffHeaderSize {
		return ErrTruncated
	}
	form, ok := Span(file, 8, uint64(le.Uint32(file[4:])))
	if !ok {
		return ErrTruncated
	}
	for at := uint64(len("WEBP")); ; {
		header, ok := Span(form, at, 8)
		if !ok {
			return nil
		}
		size := uint64(le.Uint32(header[4:]))
		body, ok := Span(form, at+8, size)
		if !ok {
			return ErrTruncated
		}
		visit(string(header[:4]), body)
		at += 8 + size + size%2
	}
}

// FirstWebPFrame returns the first frame of an animated WebP as a still file,
// which the decoder can read, and its place on the canvas. For any other file
// it returns nil.
func FirstWebPFrame(file []byte) (still []byte, place image.Rectangle) {
	var frame []byte
	_ = walkWebP(file, func(name string, body []byte) { // Read reports the error
		if name == "ANMF" && frame == nil && len(body) >= frameHeaderSize {
			frame = body
		}
	})
	if frame == nil {
		return nil, place
	}
	number := func(at int) int { return int(le.Uint32(frame[at:]) & 0xffffff) }
	place = image.Rect(0, 0, number(6)+1, number(9)+1).Add(image.Pt(2*number(0), 2*number(3)))

	chunks := frame[frameHeaderSize:]
	var flags byte
	if matches(chunks, "ALPH") {
		flags = 0x10
	}
	const extendedHeader = "WEBPVP8X\x0a\x00\x00\x00"
	still = le.AppendUint32([]byte("RIFF"), uint32(len(extendedHeader)+10+len(chunks)))
	still = append(append(still, extendedHeader...), flags, 0, 0, 0)
	still = append(still, frame[6:12]...)
	return append(still, chunks...), place
}

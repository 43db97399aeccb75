package container

import (
	"bytes"
	"compress/zlib"
	"hash/crc32"
	"image"
	"io"
	"maps"
	"math"
	"slices"
)

const (
	pngSignature = "\x89PNG\r\n\x1a\n"

	ihdrSize              = 13
	ihdrDepth, ihdrColour = 8, 9 // offsets in IHDR
	colourGray            = 0
	colourRGB             = 2
	colourGrayAlpha       = 4
	colourRGBA            = 6

	// PNGHeaderSize is the length of a PNG's signature and IHDR chunk.
	PNGHeaderSize = len(pngSignature) + 8 + ihdrSize + 4
)

func (m *Metadata) readPNG(file []byte) error {
	gray, frames := false, 0
	for at := uint64(len(pngSignature)); ; {
		header, ok := Span(file, at, 8)
		if !ok {
			return ErrTruncated
		}
		size := uint64(be.Uint32(header))
		body, ok := Span(file, at+8, size+4)
		if !ok {
			return ErrTruncated
		}
		body, at = body[:size], at+8+size+4

		switch name := string(header[4:]); name {
		case "IHDR":
			if len(body) == ihdrSize {
				gray, m.GrayAlpha = body[ihdrColour] == colourGray, body[ihdrColour] == colourGrayAlpha
				m.OneBit = body[ihdrDepth] == 1
			}
		case "tRNS":
			m.GrayAlpha = m.GrayAlpha || gray
		case "iCCP":
			if m.Profile == nil && !m.BadProfile { // inflating is costly, so only once
				m.setProfile(inflateProfile(body))
			}
		case "eXIf":
			m.readExif(body)
		case "pHYs":
			if len(body) == 9 {
				units := map[byte]float64{1: metres}
				m.Resolution = newResolution(float64(be.Uint32(body)), float64(be.Uint32(body[4:])), units[body[8]])
			}
		case "IDAT":
			frames = max(frames, 1)
		case "fcTL": // starts a frame of an animation, which may be the one in IDAT
			frames++
			m.MoreFrames = frames > 1
		case "IEND":
			return nil
		default:
			m.Colour.add(name, body)
		}
	}
}

// PNGCanFill reports whether a file whose header is sound could hold its pixels, at the best that Deflate can do.
func PNGCanFill(file []byte) bool {
	const bestRatio = 1032 // two bits for 258 bytes
	ihdr := file[len(pngSignature)+8:]
	samples := map[byte]float64{colourGrayAlpha: 2, colourRGB: 3, colourRGBA: 4}[ihdr[ihdrColour]]
	bits := float64(be.Uint32(ihdr)) * float64(be.Uint32(ihdr[4:])) * float64(ihdr[ihdrDepth]) * max(samples, 1)
	return bits <= 8*bestRatio*float64(len(file))
}

// inflateProfile returns the profile in an iCCP chunk, or nil.
func inflateProfile(chunk []byte) Profile {
	_, packed, ok := bytes.Cut(chunk, []byte{0, 0}) // the end of the name, and the method
	if !ok {
		return nil
	}
	z, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil
	}
	p, err := io.ReadAll(io.LimitReader(z, int64(maxProfileSize)+1))
	if err != nil {
		return nil
	}
	return p
}

// PNGHeader returns what replaces header, the first [PNGHeaderSize] bytes of a
// PNG from image/png, to add the tags. A grayAlphaDepth of
// 8 or 16 also declares the pixels to be gray and alpha of that many bits each.
func PNGHeader(header []byte, t Tags, grayAlphaDepth int) []byte {
	ihdr := bytes.Clone(header[len(pngSignature)+8:][:ihdrSize])
	if grayAlphaDepth != 0 {
		ihdr[ihdrDepth], ihdr[ihdrColour] = byte(grayAlphaDepth), colourGrayAlpha
	}
	out := appendPNGChunk([]byte(pngSignature), "IHDR", ihdr)
	for _, name := range slices.Sorted(maps.Keys(t.Colour)) {
		out = appendPNGChunk(out, name, t.Colour[name])
	}
	if x, y, known := t.Resolution.wholeNumbers(metres, math.MaxInt32); known {
		out = appendPNGChunk(out, "pHYs", append(be.AppendUint32(be.AppendUint32(nil, x), y), 1))
	} else if x != y {
		out = appendPNGChunk(out, "pHYs", append(be.AppendUint32(be.AppendUint32(nil, x), y), 0))
	}
	if t.Profile == nil {
		return out
	}
	body := bytes.NewBufferString("ICC profile\x00\x00")
	z := zlib.NewWriter(body)
	_, _ = z.Write(t.Profile) // a bytes.Buffer takes everything
	_ = z.Close()
	return appendPNGChunk(out, "iCCP", body.Bytes())
}

// OneBitPNG returns a black and white picture as a file of 1-bit gray, which image/png
// does not write. In packed, black is 1 and each row starts on a byte.
func OneBitPNG(packed []byte, size image.Point, t Tags) []byte {
	stride := (size.X + 7) / 8
	var compressed bytes.Buffer
	z := zlib.NewWriter(&compressed)
	filtered := make([]byte, 1+stride) // the first byte says that there is no filter
	for row := range slices.Chunk(packed, stride) {
		for i, b := range row {
			filtered[1+i] = ^b
		}
		_, _ = z.Write(filtered) // a bytes.Buffer takes everything
	}
	_ = z.Close()

	ihdr := be.AppendUint32(be.AppendUint32(nil, uint32(size.X)), uint32(size.Y))
	ihdr = append(ihdr, 1, colourGray, 0, 0, 0)
	out := PNGHeader(appendPNGChunk([]byte(pngSignature), "IHDR", ihdr), t, 0)
	for part := range slices.Chunk(compressed.Bytes(), 1<<20) {
		out = appendPNGChunk(out, "IDAT", part)
	}
	return appendPNGChunk(out, "IEND", nil)
}

func appendPNGChunk(out []byte, name string, body []byte) []byte {
	out = be.AppendUint32(out, uint32(len(body)))
	start := len(out)
	out = append(append(out, name...), body...)
	return be.AppendUint32(out, crc32.ChecksumIEEE(out[start:]))
}

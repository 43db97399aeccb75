package testfile

import (
	"image"
	"image/color"
)

// The flags of an extended WebP.
const (
	WebPAnimated = 0x02
	WebPAlpha    = 0x10
)

// WebP returns a file of the given chunks.
func WebP(chunks ...[]byte) []byte { return RIFFChunk("RIFF", []byte("WEBP"), join(chunks...)) }

// RIFFChunk returns a chunk of a WebP.
func RIFFChunk(name string, parts ...[]byte) []byte {
	body := join(parts...)
	return join([]byte(name), le.AppendUint32(nil, uint32(len(body))), body, make([]byte, len(body)%2))
}

// Extended returns the chunk that starts a WebP with alpha, metadata or frames.
func Extended(flags byte, w, h int) []byte {
	return RIFFChunk("VP8X", []byte{flags, 0, 0, 0}, triples(w-1, h-1))
}

// Frame returns a frame of an animation. Its origin must be even.
func Frame(place image.Rectangle, chunks ...[]byte) []byte {
	header := triples(place.Min.X/2, place.Min.Y/2, place.Dx()-1, place.Dy()-1, 100)
	return RIFFChunk("ANMF", header, []byte{0}, join(chunks...))
}

func triples(values ...int) (out []byte) {
	for _, v := range values {
		out = append(out, byte(v), byte(v>>8), byte(v>>16))
	}
	return out
}

// Lossless returns the chunk for a w×h picture of one colour.
func Lossless(w, h int, c color.NRGBA) []byte {
	var b bitWriter
	b.lowFirst(0x2f, 8)
	b.lowFirst(w-1, 14)
	b.lowFirst(h-1, 14)
	b.lowFirst(1, 7) // alpha is used; version 0; no transform, colour cache or code map
	for _, symbol := range []byte{c.G, c.R, c.B, c.A, 0} {
		b.lowFirst(0b101, 3) // a code with one 8-bit symbol, so pixels take no bits
		b.lowFirst(int(symbol), 8)
	}
	return RIFFChunk("VP8L", b.bytes)
}

// LossyBands are the colours of the four 16×16 squares in Lossy, from the left.
var LossyBands = []color.NRGBA{{0, 0, 0, 255}, {255, 255, 255, 255}, {200, 40, 40, 255}, {40, 80, 220, 255}}

// Lossy returns the chunk for a 64×16 picture of [LossyBands], as
// "cwebp -q 95" compresses it.
func Lossy() []byte {
	return RIFFChunk("VP8 ", []byte(""+
		"\x90\x04\x00\x9d\x01\x2a\x40\x00\x10\x00\x3e\x19\x0a\x83\x41\x21\x05\x01\xaa\x04\x00\x61"+
		"\x28\x02\x00\x30\x42\x78\x07\xe0\x07\xea\x07\xf4\x0e\x40\x2e\xc0\x7e\x95\x81\x10\xed\x77"+
		"\xe0\x00\xfe\xff\xbb\x02\x3f\xff\xdc\xde\x77\xfe\x46\xaf\xff\xff\x62\x27\x45\x75\x85\x3f"+
		"\xff\xfe\x1f\x0b\x53\x9f\x3c\x7c\xdd\xae\xde\x0b\x6f\xf0\x03\x68\xf5\xc4\xfd\xa8\x00\x00"))
}

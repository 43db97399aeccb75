package testfile

import (
	"bytes"
	"math/bits"
	"slices"
)

// Segment returns a JPEG segment.
func Segment(marker byte, parts ...[]byte) []byte {
	body := join(parts...)
	return join([]byte{0xff, marker}, be.AppendUint16(nil, uint16(len(body)+2)), body)
}

// ExifSegment wraps an EXIF block for a JPEG.
func ExifSegment(exif []byte) []byte { return Segment(0xe1, []byte("Exif\x00\x00"), exif) }

// ProfileSegments splits a profile into JPEG segments of up to size bytes.
func ProfileSegments(profile []byte, size int) (segments [][]byte) {
	count := (len(profile) + size - 1) / size
	for part := range slices.Chunk(profile, size) {
		segments = append(segments, Segment(0xe2, []byte("ICC_PROFILE\x00"), []byte{byte(len(segments) + 1), byte(count)}, part))
	}
	return segments
}

// WithSegments returns the JPEG file with segments added at its start.
func WithSegments(file []byte, segments ...[]byte) []byte {
	return join(file[:2], join(segments...), file[2:])
}

// JPEG returns a row of flat 8×8 blocks, each given by its stored components:
// one for gray, three for YCbCr, four for CMYK with 255 as no ink.
func JPEG(progressive bool, blocks ...[]byte) []byte {
	n := len(blocks[0])
	frame := []byte{8, 0, 8, byte(len(blocks) >> 5), byte(len(blocks) << 3), byte(n)}
	scan := []byte{byte(n)}
	for c := range byte(n) {
		frame, scan = append(frame, c+1, 0x11, 0), append(scan, c+1, 0)
	}
	// A step of 8 makes a block's first coefficient equal its level. A size of
	// difference is its own 4-bit code, and the one other code, 0, ends a block.
	out := join([]byte{0xff, 0xd8},
		Segment(0xdb, []byte{0}, bytes.Repeat([]byte{8}, 64)),
		Segment(0xc4, []byte{0x00, 4: 9, 16: 0}, []byte{0, 1, 2, 3, 4, 5, 6, 7, 8}),
		Segment(0xc4, []byte{0x10, 1, 16: 0}, []byte{0}))
	if n == 4 {
		out = append(out, Segment(0xee, []byte("Adobe\x00\x64\x00\x00\x00\x00\x00"))...)
	}

	var levels bitWriter
	previous := bytes.Repeat([]byte{128}, n)
	for _, block := range blocks {
		for c, level := range block {
			diff := int(level) - int(previous[c])
			size := bits.Len(uint(max(diff, -diff)))
			if diff < 0 {
				diff--
			}
			levels.highFirst(size, 4)
			levels.highFirst(diff, size)
			if !progressive {
				levels.highFirst(0, 1)
			}
		}
		previous = block
	}
	data := bytes.ReplaceAll(levels.bytes, []byte{0xff}, []byte{0xff, 0})
	if !progressive {
		return join(out, Segment(0xc0, frame), Segment(0xda, scan, []byte{0, 63, 0}), data, []byte{0xff, 0xd9})
	}
	out = join(out, Segment(0xc2, frame), Segment(0xda, scan, []byte{0, 0, 0}), data)
	for c := range byte(n) {
		out = join(out, Segment(0xda, []byte{1, c + 1, 0, 1, 63, 0}), make([]byte, (len(blocks)+7)/8))
	}
	return append(out, 0xff, 0xd9)
}

// ProgressiveWithRestarts returns a mid-gray 16×8 picture in 4:2:2, with a
// restart marker between the two blocks of its scan of luma.
func ProgressiveWithRestarts() []byte {
	return join([]byte{0xff, 0xd8},
		Segment(0xdb, []byte{0}, bytes.Repeat([]byte{8}, 64)),
		Segment(0xc4, []byte{0x00, 1, 16: 0}, []byte{0}),
		Segment(0xc4, []byte{0x10, 1, 16: 0}, []byte{0}),
		Segment(0xc2, []byte{8, 0, 8, 0, 16, 3, 1, 0x21, 0, 2, 0x11, 0, 3, 0x11, 0}),
		Segment(0xdd, []byte{0, 1}),
		Segment(0xda, []byte{3, 1, 0, 2, 0, 3, 0, 0, 0, 0}), Bits("0000 1111"),
		Segment(0xda, []byte{1, 1, 0, 1, 63, 0}), Bits("0 1111111"), []byte{0xff, 0xd0}, Bits("0 1111111"),
		[]byte{0xff, 0xd9})
}

// A bitWriter packs bits into bytes. One writer uses only one of its orders.
type bitWriter struct {
	bytes []byte
	count int
}

func (w *bitWriter) put(bit, position int) {
	if w.count%8 == 0 {
		w.bytes = append(w.bytes, 0)
	}
	w.bytes[w.count/8] |= byte(bit&1) << position
	w.count++
}

func (w *bitWriter) highFirst(v, n int) {
	for i := range n {
		w.put(v>>(n-1-i), 7-w.count%8)
	}
}

func (w *bitWriter) lowFirst(v, n int) {
	for i := range n {
		w.put(v>>i, w.count%8)
	}
}

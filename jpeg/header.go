package jpeg

import (
	"encoding/binary"
	"slices"

	"github.com/resample/resample/internal/jpeg/t81"
)

// appendHeader appends all that comes before the coded data (B.2). Like image/jpeg it
// writes no JFIF segment, so that a program can put its own, or EXIF, after the first two bytes.
func (f *frame) appendHeader(out []byte, huffman *[2][2]t81.Huffman, profile []byte) []byte {
	out = append(out, 0xff, byte(t81.SOI))
	parts := slices.Collect(slices.Chunk(profile, t81.ProfilePartSize))
	for i, part := range parts {
		out = t81.AppendSegment(out, t81.APP2, slices.Concat([]byte(t81.ProfilePrefix), []byte{byte(i + 1), byte(len(parts))}, part))
	}

	var steps, codes []byte
	for table := range f.tables() {
		steps = append(steps, byte(table))
		for _, step := range f.steps[table] {
			steps = append(steps, byte(step))
		}
		for class := range huffman {
			codes = append(codes, byte(class<<4|table))
			codes = append(codes, huffman[class][table]...)
		}
	}

	const precision = 8
	frame := binary.BigEndian.AppendUint16([]byte{precision}, uint16(f.size.Y))
	frame = binary.BigEndian.AppendUint16(frame, uint16(f.size.X))
	frame = append(frame, byte(len(f.planes)))
	scan := []byte{byte(len(f.planes))}
	for i, p := range f.planes {
		id, sampling, table := byte(i+1), byte(f.cell/p.cell), byte(min(i, 1))
		frame = append(frame, id, sampling<<4|sampling, table)
		scan = append(scan, id, table<<4|table)
	}
	scan = append(scan, 0, 63, 0) // every coefficient, with all its bits

	out = t81.AppendSegment(out, t81.DQT, steps)
	out = t81.AppendSegment(out, t81.SOF0, frame)
	out = t81.AppendSegment(out, t81.DHT, codes)
	return t81.AppendSegment(out, t81.SOS, scan)
}

package bmp

import "github.com/resample/resample/internal/container"

// A run is a stretch of a stored row.
type run struct {
	x, y, count int
	packed      []byte // its indices
	repeats     bool   // they are one byte, over and over
}

// walkRuns visits the runs in data. Pixels that they skip keep the first colour,
// and those past the end of a row are padding, as ImageMagick writes them.
func (h *header) walkRuns(data []byte, visit func(run)) error {
	const endOfRow, endOfPicture, skip = 0, 1, 2
	for x, y := 0, 0; y < h.size.Y; {
		if len(data) < 2 {
			return container.ErrTruncated
		}
		r := run{x: x, y: y, count: int(data[0]), packed: data[1:2], repeats: true}
		value := data[1]
		data = data[2:]
		switch {
		case r.count > 0:
		case value == endOfRow:
			x, y = 0, y+1
		case value == endOfPicture:
			return nil
		case value == skip && len(data) >= 2:
			x += min(int(data[0]), h.size.X-x)
			y += min(int(data[1]), h.size.Y-y)
			data = data[2:]
		default: // that many pixels follow, padded to a multiple of two bytes
			length := (int(value)*h.bits + 15) / 16 * 2
			if len(data) < length {
				return container.ErrTruncated
			}
			r.count, r.packed, r.repeats = int(value), data[:length], false
			data = data[length:]
		}
		r.count = min(r.count, h.size.X-x)
		if r.count > 0 {
			visit(r)
			x += r.count
		}
	}
	return nil
}

// expand writes a run into an image's memory.
func (h *header) expand(pix []byte, r run) {
	indices := h.row(pix, r.y)[r.x:][:r.count]
	if !r.repeats {
		h.unpack(indices, r.packed)
		return
	}
	perByte := 8 / h.bits
	h.unpack(indices[:min(r.count, perByte)], r.packed)
	for i := perByte; i < r.count; i++ {
		indices[i] = indices[i-perByte]
	}
}

// Package testfile builds, for tests, the kinds of image file that Go's
// encoders cannot write. It shares no code with the command's parsers.
package testfile

import (
	"bytes"
	"encoding/binary"
	"slices"
)

var be, le = binary.BigEndian, binary.LittleEndian

// Secret is the private text in every block that Exif returns.
const Secret = "taken at 48.858N 2.294E"

// Profile returns an ICC profile of the given size for a four-letter colour
// space. Only its header means anything.
func Profile(space string, size int) []byte {
	p := make([]byte, size)
	for i := 128; i < size; i++ {
		p[i] = byte(i % 251)
	}
	be.PutUint32(p, uint32(size))
	copy(p[16:], space)
	copy(p[36:], "acsp")
	return p
}

// A Field is an entry in a TIFF directory: Data if that is set, else one short.
type Field struct {
	Tag, Short uint16
	Data       []byte
}

// Directories returns a TIFF header, then payload at offset 8, then a chain of directories.
func Directories(order binary.AppendByteOrder, payload []byte, dirs ...[]Field) []byte {
	out := []byte("MM")
	if order == le {
		out = []byte("II")
	}
	out = order.AppendUint32(order.AppendUint16(out, 42), uint32(8+len(payload)))
	out = append(out, payload...)
	for i, fields := range dirs {
		fields = slices.SortedFunc(slices.Values(fields), func(a, b Field) int { return int(a.Tag) - int(b.Tag) })
		end := len(out) + 2 + 12*len(fields) + 4
		var data []byte
		out = order.AppendUint16(out, uint16(len(fields)))
		for _, f := range fields {
			out = order.AppendUint16(out, f.Tag)
			if f.Data == nil {
				out = order.AppendUint32(order.AppendUint16(out, 3), 1)
				out = append(order.AppendUint16(out, f.Short), 0, 0)
				continue
			}
			out = order.AppendUint32(order.AppendUint16(out, 7), uint32(len(f.Data)))
			out = order.AppendUint32(out, uint32(end+len(data)))
			data = append(data, f.Data...)
		}
		next := end + len(data)
		if i == len(dirs)-1 {
			next = 0
		}
		out = append(order.AppendUint32(out, uint32(next)), data...)
	}
	return out
}

// Exif returns an EXIF block that holds an orientation and [Secret].
func Exif(order binary.AppendByteOrder, orientation int) []byte {
	return Directories(order, nil, []Field{{Tag: 270, Data: []byte(Secret)}, {Tag: 274, Short: uint16(orientation)}})
}

// TIFF returns a file of 8-bit gray pages, all with the pixels pix. Each
// element of pages holds the further fields of one.
func TIFF(order binary.AppendByteOrder, w, h int, pix []byte, pages ...[]Field) []byte {
	var dirs [][]Field
	for _, more := range pages {
		dirs = append(dirs, append([]Field{
			{Tag: 256, Short: uint16(w)}, {Tag: 257, Short: uint16(h)}, {Tag: 258, Short: 8},
			{Tag: 262, Short: 1}, {Tag: 273, Short: 8}, {Tag: 279, Short: uint16(len(pix))},
		}, more...))
	}
	return Directories(order, pix, dirs...)
}

func join(parts ...[]byte) []byte { return bytes.Join(parts, nil) }

// Package testfile builds, for tests, the kinds of image file that Go's
// encoders cannot write. It shares no code with the command's parsers.
package testfile

import (
	"bytes"
	"encoding/binary"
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

// Exif returns an EXIF block that holds an orientation and [Secret].
func Exif(order binary.AppendByteOrder, orientation int) []byte {
	return Directories(order, nil, []Field{{Tag: 270, Data: []byte(Secret)}, {Tag: 274, Short: uint16(orientation)}})
}

// ColourExif returns an EXIF block with a ColorSpace and an interoperability index.
func ColourExif(space uint16, index string) []byte {
	interop := Field{Tag: 40965, Sub: []Field{{Tag: 1, Data: []byte(index + "\x00")}}}
	return Directories(le, nil, []Field{{Tag: 34665, Sub: []Field{{Tag: 40961, Short: space}, interop}}})
}

func join(parts ...[]byte) []byte { return bytes.Join(parts, nil) }

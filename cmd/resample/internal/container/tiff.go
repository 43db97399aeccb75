package container

import (
	"bytes"
	"encoding/binary"
	"errors"
)

const (
	tagSubfileType = 254
	tagMake        = 271
	tagOrientation = 274
	tagSamples     = 277
	tagPlanar      = 284
	tagSubfiles    = 330
	tagProfile     = 34675
	tagDNGVersion  = 50706

	typeByte, typeShort, typeLong = 1, 3, 4
)

// typeSizes gives the bytes in one value of each TIFF field type.
var typeSizes = [...]uint64{1: 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4}

// A directory is a table of tagged fields. TIFF files, EXIF and the index of a
// multi-picture JPEG are all made of them.
type directory struct {
	order  binary.ByteOrder
	fields map[uint16]field
	next   uint32 // the offset of the next directory, or 0
}

type field struct {
	kind  uint16
	value []byte // nil if it lies past the end of the data
}

// firstDirectory is readDirectory for the one that data's header points to.
func firstDirectory(data []byte) (dir directory, whole bool) {
	switch {
	case matches(data, "II*\x00????"):
		return readDirectory(data, le, le.Uint32(data[4:]))
	case matches(data, "MM\x00*????"):
		return readDirectory(data, be, be.Uint32(data[4:]))
	}
	return directory{}, false
}

// readDirectory returns as much as data holds of the directory at offset, and
// whether that is all of it.
func readDirectory(data []byte, order binary.ByteOrder, offset uint32) (dir directory, whole bool) {
	const entrySize = 12
	dir = directory{order: order, fields: map[uint16]field{}}
	count, whole := span(data, uint64(offset), 2)
	if !whole {
		return dir, false
	}
	rest := data[uint64(offset)+2:]
	for range order.Uint16(count) {
		if len(rest) < entrySize {
			return dir, false
		}
		entry := rest[:entrySize]
		rest = rest[entrySize:]
		kind := order.Uint16(entry[2:])
		if int(kind) >= len(typeSizes) {
			continue
		}
		size := typeSizes[kind] * uint64(order.Uint32(entry[4:]))
		value, ok := span(entry, 8, size)
		if !ok { // too long for the entry, which holds its offset instead
			value, ok = span(data, uint64(order.Uint32(entry[8:])), size)
		}
		dir.fields[order.Uint16(entry)] = field{kind, value}
		whole = whole && ok
	}
	if len(rest) < 4 {
		return dir, false
	}
	dir.next = order.Uint32(rest)
	return dir, whole
}

// number returns the first value of a field of whole numbers, or 0.
func (d directory) number(tag uint16) uint32 {
	switch f := d.fields[tag]; {
	case len(f.value) == 0:
		return 0
	case f.kind == typeByte:
		return uint32(f.value[0])
	case f.kind == typeShort:
		return uint32(d.order.Uint16(f.value))
	case f.kind == typeLong:
		return d.order.Uint32(f.value)
	}
	return 0
}

func (d directory) has(tag uint16) bool {
	_, ok := d.fields[tag]
	return ok
}

func (d directory) isThumbnail() bool { return d.number(tagSubfileType)&1 != 0 }

// readExif takes the orientation from an EXIF block, with or without JPEG's prefix.
func (m *Metadata) readExif(block []byte) {
	dir, _ := firstDirectory(bytes.TrimPrefix(block, []byte(exifPrefix)))
	m.readOrientation(dir)
}

func (m *Metadata) readOrientation(dir directory) {
	if o := dir.number(tagOrientation); 1 <= o && o <= 8 {
		m.Orientation = int(o)
	}
}

func (m *Metadata) readTIFF(file []byte) error {
	dir, whole := firstDirectory(file)
	m.readOrientation(dir)
	if dir.has(tagProfile) {
		m.setProfile(dir.fields[tagProfile].value)
	}
	if dir.number(tagPlanar) == 2 && dir.number(tagSamples) > 1 {
		// The decoder does not look at this field, and would mix up the samples.
		return errors.New("TIFF files with a separate plane for each colour cannot be read")
	}
	// Directories may form a loop, and no real file has this many thumbnails.
	const maxThumbnails = 32
	for n := 0; whole && dir.next != 0 && !m.MoreFrames && n < maxThumbnails; n++ {
		dir, whole = readDirectory(file, dir.order, dir.next)
		m.MoreFrames = !dir.isThumbnail()
	}
	if !whole {
		return ErrTruncated
	}
	return nil
}

// rawName names a camera's raw file that is built as a TIFF. Decoding one
// would give its thumbnail in place of the photograph.
func rawName(head []byte) string {
	switch dir, _ := firstDirectory(head); {
	case dir.has(tagDNGVersion):
		return "DNG raw"
	case dir.isThumbnail() && dir.has(tagSubfiles) && dir.has(tagMake):
		return "camera raw"
	}
	return ""
}

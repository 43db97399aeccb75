// Package ifd reads and writes image file directories: the tables of tagged
// fields that make up TIFF files, EXIF and the index of a multi-picture JPEG.
package ifd

import (
	"encoding/binary"
	"io"
	"math"
)

// A File holds directories. Values are read from it only when asked for, so a
// TIFF's size is known without loading its pixels.
type File interface {
	io.ReaderAt
	Size() int64
}

// A Directory holds as many of its fields as lie within its file. The zero
// Directory has none.
type Directory struct {
	Order binary.ByteOrder
	Whole bool // none of it lies past the end of the file

	file   File
	word   uint64 // the bytes in an offset: 4, or 8 in a BigTIFF
	fields map[Tag]field
	next   uint64 // the offset of the next directory, or 0
}

type field struct {
	kind      uint16
	at, count uint64 // count is 0 if the values lie past the end
}

// First returns the directory that f's header points to.
func First(f File) Directory {
	d := Directory{file: f}
	switch string(d.read(0, 4)) {
	case "II*\x00":
		d.Order, d.word = binary.LittleEndian, 4
	case "MM\x00*":
		d.Order, d.word = binary.BigEndian, 4
	case "II+\x00":
		d.Order, d.word = binary.LittleEndian, 8
	case "MM\x00+":
		d.Order, d.word = binary.BigEndian, 8
	default:
		return Directory{}
	}
	offset := d.read(d.word, d.word)
	if offset == nil {
		return Directory{}
	}
	return d.at(d.number(offset))
}

// FirstPage returns the first directory of a TIFF that is no reduced copy of
// another, or else the very first, and whether more such follow. It is not
// Whole if one that was passed on the way is not.
func FirstPage(f File) (page Directory, more bool) {
	const maxReduced = 32 // directories may form a loop, and no real file has this many
	page = First(f)
	dir := page
	for n := 0; dir.Whole && dir.next != 0 && !more && n < maxReduced; n++ {
		switch dir = dir.at(dir.next); {
		case dir.IsReduced():
		case page.IsReduced():
			page = dir
		default:
			more = true
		}
	}
	page.Whole = dir.Whole
	return page, more
}

// IsReduced reports whether d is a thumbnail, or a level of a pyramid.
func (d Directory) IsReduced() bool {
	return d.Number(NewSubfileType, 0)&1 != 0 || d.Number(SubfileType, 0) == 2
}

// Sub returns the directory that a field points to.
func (d Directory) Sub(tag Tag) Directory {
	if offset := d.Number(tag, 0); offset != 0 {
		return d.at(offset)
	}
	return Directory{}
}

// at returns the directory at an offset in d's file.
func (d Directory) at(offset uint64) Directory {
	d.fields, d.next, d.Whole = map[Tag]field{}, 0, false
	countSize, entrySize := uint64(2), 4+2*d.word
	if d.word == 8 {
		countSize = 8
	}
	count := d.read(offset, countSize)
	if count == nil {
		return d
	}
	offset += countSize
	whole := true
	for range min(d.number(count), math.MaxUint16) {
		entry := d.read(offset, entrySize)
		if entry == nil {
			return d
		}
		offset += entrySize
		f := field{kind: d.Order.Uint16(entry[2:]), at: offset - d.word, count: d.number(entry[4 : 4+d.word])}
		if int(f.kind) >= len(types) {
			continue
		}
		size := types[f.kind].size * min(f.count, math.MaxUint64/8)
		if size > d.word { // too long for the entry, which holds its offset instead
			f.at = d.number(entry[4+d.word:])
		}
		if !d.holds(f.at, size) {
			f.count, whole = 0, false
		}
		d.fields[Tag(d.Order.Uint16(entry))] = f
	}
	if next := d.read(offset, d.word); next != nil {
		d.next, d.Whole = d.number(next), whole
	}
	return d
}

func (d Directory) holds(at, n uint64) bool {
	size := uint64(d.file.Size())
	return at <= size && n <= size-at && n <= math.MaxInt
}

// read returns n bytes of the file, or nil.
func (d Directory) read(at, n uint64) []byte {
	if n == 0 || !d.holds(at, n) {
		return nil
	}
	data := make([]byte, n)
	if got, _ := d.file.ReadAt(data, int64(at)); got < len(data) {
		return nil
	}
	return data
}

// number decodes 1, 2, 4 or 8 bytes.
func (d Directory) number(data []byte) uint64 {
	switch len(data) {
	case 1:
		return uint64(data[0])
	case 2:
		return uint64(d.Order.Uint16(data))
	case 4:
		return uint64(d.Order.Uint32(data))
	}
	return d.Order.Uint64(data)
}

// Has reports whether d has a field.
func (d Directory) Has(tag Tag) bool {
	_, ok := d.fields[tag]
	return ok
}

// Bytes returns a field's values as they are stored.
func (d Directory) Bytes(tag Tag) []byte {
	f := d.fields[tag]
	return d.read(f.at, f.count*types[f.kind].size)
}

// Numbers returns the first values, up to so many, of a field of whole numbers.
func (d Directory) Numbers(tag Tag, most int) []uint64 {
	f := d.fields[tag]
	if !types[f.kind].whole {
		return nil
	}
	return d.split(f.at, min(f.count, uint64(most)), types[f.kind].size)
}

// Number returns the first of Numbers, or else absent.
func (d Directory) Number(tag Tag, absent uint64) uint64 {
	return append(d.Numbers(tag, 1), absent)[0]
}

// Fractions is Numbers for a field of fractions, or of whole numbers in their
// place. A fraction over zero is 0.
func (d Directory) Fractions(tag Tag, most int) (values []float64) {
	for _, v := range d.Numbers(tag, most) {
		values = append(values, float64(v))
	}
	if f := d.fields[tag]; f.kind == typeRational {
		for terms := d.split(f.at, 2*min(f.count, uint64(most)), 4); len(terms) > 0; terms = terms[2:] {
			v := 0.0
			if terms[1] != 0 {
				v = float64(terms[0]) / float64(terms[1])
			}
			values = append(values, v)
		}
	}
	return values
}

// split reads count numbers of size bytes each.
func (d Directory) split(at, count, size uint64) (values []uint64) {
	for data := d.read(at, count*size); len(data) > 0; data = data[size:] {
		values = append(values, d.number(data[:size]))
	}
	return values
}

// Package ifd reads and writes image file directories: the tables of tagged
// fields that make up TIFF files, EXIF and the index of a multi-picture JPEG.
package ifd

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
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

	file      File
	word      uint64 // the bytes in an offset: 4, or 8 in a BigTIFF
	fields    map[Tag]field
	unlisted  int    // the lowest tag whose entry may lie past the end
	start     uint64 // its own offset
	length    uint64 // the bytes of its entries
	next      uint64 // the offset of the next directory, or 0
	knowsNext bool   // that offset lies within the file
}

type field struct {
	kind      uint16
	at, count uint64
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

// A Sequel is what a TIFF has beside its first page, other than reduced copies.
type Sequel int

const (
	NoMore    Sequel = iota
	MorePages        // at least one
	Unknown          // the chain of directories is broken
)

// FirstPage returns the first directory of a TIFF that is no reduced copy of
// another, or else the very first.
func FirstPage(f File) (page Directory, sequel Sequel) {
	page = First(f)
	seen := map[uint64]bool{page.start: true}
	var length uint64
	dir := page
	for dir.next != 0 && !seen[dir.next] {
		seen[dir.next] = true
		// Only directories that overlap can add up to more than the file.
		length += dir.length
		if length > uint64(f.Size()) {
			return page, Unknown
		}
		switch dir = dir.at(dir.next); {
		case dir.Number(ImageWidth, 0) == 0:
			return page, Unknown
		case dir.IsReduced():
		case page.IsReduced():
			page = dir
		default:
			return page, MorePages
		}
	}
	if !dir.knowsNext {
		return page, Unknown
	}
	return page, NoMore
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
	d = Directory{Order: d.Order, file: d.file, word: d.word, fields: map[Tag]field{}, start: offset}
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
		d.length += entrySize
		tag := Tag(d.Order.Uint16(entry))
		d.unlisted = max(d.unlisted, int(tag)+1) // tags come in rising order
		f := field{kind: d.Order.Uint16(entry[2:]), at: offset - d.word, count: d.number(entry[4 : 4+d.word])}
		// If the count of entries is too high, other bytes are taken for more of them.
		if int(f.kind) >= len(types) || d.Has(tag) {
			continue
		}
		f.count = min(f.count, math.MaxUint64/8)
		if f.size(f.count) > d.word { // too long for the entry, which holds its offset instead
			f.at = d.number(entry[4+d.word:])
		}
		whole = whole && d.holds(f.at, f.size(f.count))
		d.fields[tag] = f
	}
	d.unlisted = math.MaxInt
	if next := d.read(offset, d.word); next != nil {
		d.next, d.knowsNext = d.number(next), true
		d.Whole = whole
	}
	return d
}

// size returns the bytes in the first n of f's values.
func (f field) size(n uint64) uint64 { return min(n, f.count) * types[f.kind].size }

// Lacks reports whether any of the first n values of a field, or perhaps its
// entry, lies past the end of the file.
func (d Directory) Lacks(tag Tag, n int) bool {
	f, ok := d.fields[tag]
	switch {
	case !ok:
		return int(tag) >= d.unlisted
	case d.holds(f.at, f.size(f.count)):
		return false
	}
	// The count may be what is wrong. Then so few values would be in the entry, in place of an offset.
	return f.size(uint64(n)) <= d.word || !d.holds(f.at, f.size(uint64(n)))
}

// Starts returns the offsets of d, of its values, and of the next directory.
func (d Directory) Starts() []uint64 {
	starts := []uint64{d.start, d.next}
	for _, f := range d.fields {
		starts = append(starts, f.at)
	}
	return starts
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
	return d.read(f.at, f.size(f.count))
}

// Numbers returns the first values, up to so many, of a field of whole numbers.
// It returns none if d lacks any of them.
func (d Directory) Numbers(tag Tag, most int) []uint64 {
	f := d.fields[tag]
	if !types[f.kind].whole || d.Lacks(tag, most) {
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
	data := d.read(at, count*size)
	values = slices.Grow(values, len(data)/int(size))
	for ; len(data) > 0; data = data[size:] {
		values = append(values, d.number(data[:size]))
	}
	return values
}

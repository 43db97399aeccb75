package decoder

import (
	"bytes"
	"image/jpeg"
	"slices"

	"github.com/resample/resample/internal/jpeg/t81"
)

// An entry says what a code and the extra bits after it mean. From its low end, it has a byte
// for how many bits they take, a byte for how many coefficients they move on by, and an offset.
type entry uint32

func newEntry(length, advance, offset int) entry {
	return entry(length) | entry(advance)<<8 | entry(offset)<<16
}

func (e entry) length() uint  { return uint(uint8(e)) }
func (e entry) advance() uint { return uint(uint8(e >> 8)) }

// value takes the bits from the code on. The offset removes the code, and extends the sign (F.2.2.1).
func (e entry) value(bits uint64) int16 { return int16(bits>>(-e&63)) + int16(e>>16) }

const (
	// ended is added to the place of a coefficient at the end of a block.
	ended = 128

	// invalid stands for bits that start with no code. It ends the block.
	invalid = entry(ended+1) << 8

	// largestSize is more than 8-bit samples can need, and lets two symbols fit in one peek.
	largestSize = 12

	// An entry is found by its code and the next bit, which is the sign of a value.
	shortBits, longBits = 10, t81.LongestCode + 1

	skipBits = 12
)

// A coding is what the symbols of a table mean.
type coding int

const (
	differences coding = iota // of DC
	sequentialAC
	progressiveAC
)

// A skip is the bits that some symbols take, and the coefficients that they move on by.
type skip struct{ length, advance uint8 }

// A lookup is a Huffman table made ready for decoding.
type lookup struct {
	short     [1 << shortBits]entry // 0 where the code is long
	long      []entry               // the longest codes are the greatest, so they form one range
	firstLong uint

	// skips has as many whole codes as its index holds, with their extra bits.
	skips    [1 << skipBits]skip
	hasSkips bool

	// The next scan or file often has the same table.
	source t81.Huffman
	coding coding
}

// find returns the entry for the code that bits start with.
func (l *lookup) find(bits uint64) entry {
	if e := l.short[bits>>(64-shortBits)]; e != 0 {
		return e
	}
	if i := uint(bits>>(64-longBits)) - l.firstLong; i < uint(len(l.long)) {
		return l.long[i]
	}
	return invalid
}

// set makes l the lookup of h.
func (l *lookup) set(h t81.Huffman, c coding) error {
	if h == nil {
		return jpeg.FormatError("missing Huffman table")
	}
	if c == l.coding && bytes.Equal(h, l.source) {
		return nil
	}
	l.source, l.long, l.hasSkips = l.source[:0], l.long[:0], false
	clear(l.short[:])
	for symbol, code := range h.Codes() {
		if code.Bits >= 1<<code.Length {
			return errBadHuffman
		}
		for nextBit := range 2 {
			l.put(2*code.Bits+nextBit, code.Length+1, c.entry(symbol, code, nextBit))
		}
	}
	l.source, l.coding = append(l.source, h...), c
	return nil
}

// put takes prefixes in rising order.
func (l *lookup) put(prefix, length int, e entry) {
	if length <= shortBits {
		fill(l.short[prefix<<(shortBits-length):][:1<<(shortBits-length)], e)
		return
	}
	start, count := len(l.long), 1<<(longBits-length)
	if start == 0 {
		l.firstLong = uint(prefix * count)
	}
	l.long = slices.Grow(l.long, count)[:start+count]
	fill(l.long[start:], e)
}

func fill[T entry | skip | byte](s []T, v T) {
	for i := range s {
		s[i] = v
	}
}

// entry returns the meaning of a symbol whose code is followed by nextBit.
func (c coding) entry(symbol byte, code t81.Code, nextBit int) entry {
	run, size := int(symbol>>4), int(symbol&15)
	switch {
	case size > largestSize, c == differences && run > 0:
		return invalid
	case size > 0:
		offset := -code.Bits << size
		if nextBit == 0 { // the value is negative
			offset -= 1<<size - 1
		}
		return newEntry(code.Length+size, run+1, offset)
	case c == differences, symbol == t81.ZRL:
		return newEntry(code.Length, run+1, -code.Bits)
	case c == progressiveAC: // the value is how many blocks end (G.1.2.2)
		return newEntry(code.Length+run, ended+1, (1-code.Bits)<<run)
	}
	return newEntry(code.Length, ended+1, -code.Bits)
}

// needSkips fills l.skips, for a table of sequentialAC.
func (l *lookup) needSkips() {
	if l.hasSkips {
		return
	}
	l.hasSkips = true
	// Where not even one code fits, an advance that passes the end of the block makes the reader look closer.
	fill(l.skips[:], skip{0, 63})
	l.extendSkips(0, 0, 0)
}

// extendSkips adds one more symbol to the entries whose first bits are prefix.
func (l *lookup) extendSkips(prefix, length, advance int) {
	for symbol, code := range l.source.Codes() {
		free := skipBits - length - code.Length
		if free < 0 {
			return
		}
		e := sequentialAC.entry(symbol, code, 0)
		longer, further := length+int(e.length()), advance+int(e.advance())
		if e == invalid || further%ended >= 63 {
			continue
		}
		start := prefix<<code.Length | code.Bits
		fill(l.skips[start<<free:][:1<<free], skip{uint8(longer), uint8(further)})
		if extra := int(e.length()) - code.Length; longer < skipBits && further < ended {
			for bits := range 1 << extra {
				l.extendSkips(start<<extra|bits, longer, further)
			}
		}
	}
}

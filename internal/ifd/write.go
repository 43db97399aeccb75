package ifd

import (
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"math"
	"slices"
)

// HeaderSize is the offset at which Write puts its payload.
const HeaderSize = 8

var le = binary.LittleEndian

// A Value is the content of a field that is to be written.
type Value struct {
	kind uint16
	data []byte
}

// Shorts returns a Value of 16-bit numbers.
func Shorts(numbers ...uint16) Value {
	v := Value{kind: typeShort}
	for _, n := range numbers {
		v.data = le.AppendUint16(v.data, n)
	}
	return v
}

// Longs returns a Value of 32-bit numbers.
func Longs(numbers ...uint32) Value {
	v := Value{kind: typeLong}
	for _, n := range numbers {
		v.data = le.AppendUint32(v.data, n)
	}
	return v
}

// Fraction returns a Value of one fraction.
func Fraction(numerator, denominator uint32) Value {
	return Value{typeRational, Longs(numerator, denominator).data}
}

// Opaque returns a Value of bytes that the tag gives meaning to.
func Opaque(data []byte) Value { return Value{typeUndefined, data} }

// Write writes a little-endian file: the header, the payload, and one
// directory. That and each value start at an even offset, as TIFF 6 requires.
func Write(w io.Writer, payload []byte, fields map[Tag]Value) error {
	const entrySize, word = 12, 4
	padding := make([]byte, len(payload)%2)
	start := int64(HeaderSize + len(payload) + len(padding))
	end := start + int64(2+entrySize*len(fields)+word)

	dir := le.AppendUint16(nil, uint16(len(fields)))
	var values []byte
	for _, tag := range slices.Sorted(maps.Keys(fields)) {
		v := fields[tag]
		dir = le.AppendUint16(le.AppendUint16(dir, uint16(tag)), v.kind)
		dir = le.AppendUint32(dir, uint32(len(v.data))/uint32(types[v.kind].size))
		if len(v.data) <= word {
			dir = append(append(dir, v.data...), make([]byte, word-len(v.data))...)
			continue
		}
		dir = le.AppendUint32(dir, uint32(end)+uint32(len(values)))
		values = append(append(values, v.data...), make([]byte, len(v.data)%2)...)
	}
	dir = le.AppendUint32(dir, 0) // no directory follows
	if end+int64(len(values)) > math.MaxUint32 {
		return errors.New("a TIFF cannot hold more than 4 GiB")
	}
	for _, part := range [][]byte{le.AppendUint32([]byte("II*\x00"), uint32(start)), payload, padding, dir, values} {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// Package t81 holds what the JPEG decoder and encoder share, in the words of
// ITU-T T.81: markers and segments, the order of coefficients, and standard tables.
package t81

import (
	"bytes"
	"encoding/binary"
)

// A Marker is the byte that follows 0xff (table B.1).
type Marker byte

const (
	TEM   Marker = 0x01 // temporary, for arithmetic coding
	SOF0  Marker = 0xc0 // start of a baseline frame
	SOF2  Marker = 0xc2 // start of a progressive frame
	DHT   Marker = 0xc4 // Huffman tables
	JPG   Marker = 0xc8 // reserved
	DAC   Marker = 0xcc // arithmetic conditioning
	RST0  Marker = 0xd0 // the first of eight restart markers
	SOI   Marker = 0xd8 // start of image
	EOI   Marker = 0xd9 // end of image
	SOS   Marker = 0xda // start of scan
	DQT   Marker = 0xdb // quantisation tables
	DRI   Marker = 0xdd // restart interval
	DHP   Marker = 0xde // hierarchical progression
	APP0  Marker = 0xe0 // JFIF
	APP1  Marker = 0xe1 // EXIF
	APP2  Marker = 0xe2 // ICC profiles, and the index of further pictures
	APP14 Marker = 0xee // Adobe's colour transform
	SOF55 Marker = 0xf7 // start of a JPEG-LS frame
)

// IsRestart reports whether m is one of RST0 to RST7.
func (m Marker) IsRestart() bool { return m&^7 == RST0 }

// StartsFrame reports whether m is one of SOF0 to SOF15.
func (m Marker) StartsFrame() bool { return m&^15 == SOF0 && m != DHT && m != JPG && m != DAC }

// NextMarker returns the offset of the first marker in data, or -1.
// It steps over coded data, in which 0xff is followed by 0, and over garbage.
func NextMarker(data []byte) int {
	for at := 0; ; at++ {
		i := bytes.IndexByte(data[at:], 0xff)
		if i < 0 || at+i+1 == len(data) {
			return -1
		}
		at += i
		if next := data[at+1]; next != 0 && next != 0xff {
			return at
		}
	}
}

// A Segment is a marker and its parameters, without their length.
type Segment struct {
	Marker Marker
	Body   []byte
}

// NextSegment returns the first segment or EOI in data, and what follows it.
// If data ends first, ok is false, and rest is the part that more bytes could complete.
func NextSegment(data []byte) (s Segment, rest []byte, ok bool) {
	for {
		at := NextMarker(data)
		if at < 0 {
			return s, data[max(0, len(data)-1):], false
		}
		data = data[at:]
		switch marker := Marker(data[1]); {
		case marker == EOI:
			return Segment{Marker: EOI}, data[2:], true
		case marker == SOI, marker == TEM, marker.IsRestart():
			data = data[2:]
		case len(data) < 4:
			return s, data, false
		default:
			end := 2 + max(2, int(binary.BigEndian.Uint16(data[2:])))
			if end > len(data) {
				return s, data, false
			}
			return Segment{marker, data[4:end:end]}, data[end:], true
		}
	}
}

// AppendSegment appends a segment whose body has at most 65,533 bytes.
func AppendSegment(out []byte, marker Marker, body []byte) []byte {
	out = append(out, 0xff, byte(marker))
	out = binary.BigEndian.AppendUint16(out, uint16(2+len(body)))
	return append(out, body...)
}

// An ICC profile is cut into APP2 segments. Each has this prefix, its number from 1, and the count.
const (
	ProfilePrefix   = "ICC_PROFILE\x00"
	ProfilePartSize = 65533 - len(ProfilePrefix) - 2
	MaxProfileSize  = 255 * ProfilePartSize
)

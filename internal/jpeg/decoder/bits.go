package decoder

import (
	"bytes"
	"encoding/binary"
)

const (
	// windowBytes is a power of two, and small enough to stay in the cache beside the lookups.
	windowBytes = 1 << 12

	// blockBytes is more than the decoding of one block can read, whatever its bits.
	blockBytes = 64*4 + 16
)

// A reader gives the bits of one entropy-coded segment, and then zeros. It removes
// stuffed bytes a window at a time, so that decoding a block needs no checks.
type reader struct {
	window [windowBytes + 8]byte

	// These count bits from the start of the window.
	at   uint // the next to read
	end  int  // past the last of the segment that has been taken; negative when far past it
	safe uint // the last at which a block may start

	rest     []byte // the file, from the first byte not taken
	atMarker bool   // or at the end of the file
}

func (r *reader) start(data []byte) {
	r.at, r.end, r.rest, r.atMarker = 0, 0, data, false
	r.refill()
}

// peek returns at least 57 bits from position at, at the top of the result.
func (r *reader) peek(at uint) uint64 {
	i := at >> 3 & (windowBytes - 1)
	return binary.BigEndian.Uint64(r.window[i:i+8]) << (at & 7)
}

// take reads up to 57 bits.
func (r *reader) take(n uint) uint64 {
	bits := r.peek(r.at) >> 1 >> ((63 - n) & 63)
	r.at += n
	return bits
}

// overran reports whether more has been read than the segment has.
func (r *reader) overran() bool { return int(r.at) > r.end }

// prepare must come before each block.
func (r *reader) prepare() {
	if r.at > r.safe {
		r.refill()
	}
}

func (r *reader) refill() {
	const room = windowBytes - blockBytes
	used := int(r.at / 8)
	n := copy(r.window[:], r.window[used:max(used, r.end/8)])
	r.at %= 8
	r.end -= 8 * used
	for n < room && !r.atMarker {
		taken := r.unstuff(r.window[n:room])
		n += taken
		r.end += 8 * taken
	}
	if r.atMarker {
		clear(r.window[n : n+blockBytes])
		r.safe = uint(8*n + 7)
	} else {
		r.safe = uint(8 * (n - blockBytes))
	}
}

// unstuff copies bytes up to the next 0xff, or as many as fit, and returns their number.
func (r *reader) unstuff(dst []byte) int {
	data := r.rest[:min(len(dst), len(r.rest))]
	i := bytes.IndexByte(data, 0xff)
	if i < 0 {
		r.rest = r.rest[len(data):]
		r.atMarker = len(r.rest) == 0
		return copy(dst, data)
	}
	copy(dst, data[:i+1])
	r.rest = r.rest[i:]
	switch {
	case len(r.rest) > 1 && r.rest[1] == 0:
		r.rest = r.rest[2:]
		return i + 1
	case len(r.rest) > 1 && r.rest[1] == 0xff: // padding
		r.rest = r.rest[1:]
	default:
		r.atMarker = true
	}
	return i
}

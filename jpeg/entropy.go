package jpeg

import (
	"bytes"
	"encoding/binary"
	"io"
	"math/bits"

	"github.com/resample/resample/internal/jpeg/dct"
	"github.com/resample/resample/internal/jpeg/t81"
)

// An entry is a code followed by the extra bits of a value, and in its low six bits the length of both.
type entry uint32

// A codebook has the entry for each value, by its low 11 bits, and each run of zeros before it.
// It is large, but the common values each take one line of the cache.
type codebook struct {
	entries [1 << 11][16]entry
	source  t81.Huffman // the next picture usually has the same
}

// A value of zero has the two symbols that have none.
const eobRun, zrlRun = t81.EOB >> 4, t81.ZRL >> 4

func (c *codebook) set(h t81.Huffman) {
	if bytes.Equal(h, c.source) {
		return
	}
	c.source = h
	for symbol, code := range h.Codes() {
		run, size := symbol>>4, int(symbol&15)
		for value := 1 << size >> 1; value < 1<<size; value++ {
			c.entries[value][run] = newEntry(code, size, value)
			c.entries[-value&(len(c.entries)-1)][run] = newEntry(code, size, -value)
		}
	}
}

// newEntry writes a negative value as one less, in its size of bits (F.1.2.1).
func newEntry(code t81.Code, size, value int) entry {
	extra := (value + value>>31) & (1<<size - 1)
	return entry(code.Bits<<size|extra)<<6 | entry(code.Length+size)
}

// sizeOfValue returns the bits that it takes.
func sizeOfValue(value int16) int { return bits.Len16(uint16(max(value, -value))) }

const (
	// codedBytes is a power of two that holds a run of MCUs: no coefficient takes four bytes.
	codedBytes = 1 << 15

	// writeSize is about how much is written at a time.
	writeSize = 1 << 15
)

// A writer codes blocks (F.1.2).
type writer struct {
	w  io.Writer
	dc [2][16]t81.Code // by size
	ac [2]codebook

	coded   [codedBytes + 8]byte // before stuffing
	bits    bitPlace
	pending []byte
}

// A bitPlace is the end of what has been coded.
type bitPlace struct {
	recent uint64 // the last bits, of which at least those of an unfinished byte count
	at     uint64
}

func (w *writer) start(to io.Writer, huffman *[2][2]t81.Huffman, tables int) {
	w.w, w.bits, w.pending = to, bitPlace{}, w.pending[:0]
	for i := range tables {
		for size, code := range huffman[t81.DC][i].Codes() {
			w.dc[i][size] = code
		}
		w.ac[i].set(huffman[t81.AC][i])
	}
}

// put appends an entry. It stores every time, since a branch would be hard to predict.
func (w *writer) put(p bitPlace, e entry) bitPlace {
	length, i := uint64(e&63), p.at>>3%codedBytes
	recent := p.recent<<length | uint64(e>>6)
	binary.BigEndian.PutUint64(w.coded[i:i+8], bits.RotateLeft64(recent, -int(p.at&7+length)))
	return bitPlace{recent, p.at + length}
}

func (w *writer) code(blocks []block) {
	p := w.bits
	for i := range blocks {
		b := &blocks[i]
		size := sizeOfValue(b.difference)
		p = w.put(p, newEntry(w.dc[b.table&1][size&15], size, int(b.difference)))
		p = w.codeAC(p, &w.ac[b.table&1], b)
	}
	w.bits = p
}

func (w *writer) codeAC(p bitPlace, ac *codebook, b *block) bitPlace {
	coefs, next := b.coefs, uint64(1)
	if b.nonZero == 0 {
		return w.put(p, ac.entries[0][eobRun])
	}
	_, _, _ = coefs[0], ac.entries[0], w.bits // so that the loop checks no pointer for nil
	for left := b.nonZero; left != 0; {
		k := uint64(bits.TrailingZeros64(left))
		if run := k - next; run < 16 {
			p = w.put(p, ac.entries[uint16(coefs[k&63*dct.Lanes])%uint16(len(ac.entries))][run])
			next = k + 1
			left &= left - 1
		} else {
			p = w.put(p, ac.entries[0][zrlRun])
			next += 16
		}
	}
	if next < 64 {
		p = w.put(p, ac.entries[0][eobRun])
	}
	return p
}

// write takes a run of MCUs.
func (w *writer) write(blocks []block) error {
	w.code(blocks)
	w.stuff()
	if len(w.pending) < writeSize {
		return nil
	}
	return w.flush()
}

// stuff moves the whole bytes that have been coded to pending, with a zero after each 0xff.
func (w *writer) stuff() {
	coded := w.coded[:w.bits.at/8]
	w.bits.at %= 8
	for {
		i := bytes.IndexByte(coded, 0xff)
		if i < 0 {
			w.pending = append(w.pending, coded...)
			return
		}
		w.pending = append(w.pending, coded[:i+1]...)
		w.pending = append(w.pending, 0)
		coded = coded[i+1:]
	}
}

func (w *writer) flush() error {
	_, err := w.w.Write(w.pending)
	w.pending = w.pending[:0]
	return err
}

// finish fills the last byte with ones, and ends the file.
func (w *writer) finish() error {
	const sevenOnes = 0x7f<<6 | 7
	w.bits = w.put(w.bits, sevenOnes)
	w.stuff()
	w.pending = append(w.pending, 0xff, byte(t81.EOI))
	return w.flush()
}

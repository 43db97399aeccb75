package jpeg

import (
	"bytes"
	"encoding/binary"
	"io"
	"math/bits"

	"github.com/resample/resample/internal/jpeg/dct"
	"github.com/resample/resample/internal/jpeg/t81"
)

// magnitudes has, for the low 12 bits of a value, its size in bits and, above those four, its extra bits (F.1.2.1).
var magnitudes = func() (table [1 << 12]uint16) {
	for value := 1; value < len(table)/2; value++ {
		size := bits.Len(uint(value))
		table[value] = uint16(value<<4 | size)
		table[len(table)-value] = uint16((1<<size-1-value)<<4 | size)
	}
	return table
}()

func magnitude(value int16) uint64 { return uint64(magnitudes[uint16(value)%uint16(len(magnitudes))]) }

// A codebook has for each symbol its code, with room after it for the extra bits, and below that a byte for the length of both.
type codebook [256]uint64

func (c *codebook) set(h t81.Huffman) {
	for symbol, code := range h.Codes() {
		size := int(symbol & 15)
		c[symbol] = uint64(code.Bits)<<size<<8 | uint64(code.Length+size)
	}
}

const (
	// codedBytes is a power of two that holds a run of MCUs: no coefficient takes four bytes.
	codedBytes = 1 << 15

	// writeSize is about how much is written at a time.
	writeSize = 1 << 15
)

// A writer codes blocks (F.1.2).
type writer struct {
	w      io.Writer
	dc, ac [2]codebook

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
		w.dc[i].set(huffman[t81.DC][i])
		w.ac[i].set(huffman[t81.AC][i])
	}
}

// put appends an entry of a codebook, with its extra bits. It stores every time, since a branch would be hard to predict.
func (w *writer) put(p bitPlace, entry, extra uint64) bitPlace {
	recent, i := p.recent<<(entry&63)|entry>>8|extra, p.at>>3%codedBytes
	binary.BigEndian.PutUint64(w.coded[i:i+8], recent<<(-(p.at&7+entry)&63))
	return bitPlace{recent, p.at + entry&0xff}
}

func (w *writer) code(blocks []block) {
	p := w.bits
	for i := range blocks {
		b := &blocks[i]
		m := magnitude(b.difference)
		p = w.put(p, w.dc[b.table&1][m&15], m>>4)
		p = w.codeAC(p, b)
	}
	w.bits = p
}

func (w *writer) codeAC(p bitPlace, b *block) bitPlace {
	ac, coefs, next := &w.ac[b.table&1], b.coefs, uint64(1)
	for left := b.nonZero; left != 0; left &= left - 1 {
		k := uint64(bits.TrailingZeros64(left)) & 63
		run := k - next
		next = k + 1
		for ; run > 15; run -= 16 {
			p = w.put(p, ac[t81.ZRL], 0)
		}
		m := magnitude(coefs[k*dct.Lanes])
		p = w.put(p, ac[uint8(run<<4|m&15)], m>>4)
	}
	if next < 64 {
		p = w.put(p, ac[t81.EOB], 0)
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
	const sevenOnes = 0x7f<<8 | 7
	w.bits = w.put(w.bits, sevenOnes, 0)
	w.stuff()
	w.pending = append(w.pending, 0xff, byte(t81.EOI))
	return w.flush()
}

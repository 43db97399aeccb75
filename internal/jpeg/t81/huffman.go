package t81

import (
	"iter"
	"slices"
)

// The classes of Huffman table. A DC symbol is the size in bits of a difference.
// An AC symbol is a run of zeros in its high four bits, and the size of the next value in its low four.
const DC, AC = 0, 1

// The AC symbols with no value: the end of a block, and a run of sixteen zeros.
const EOB, ZRL = 0x00, 0xf0

// LongestCode is in bits.
const LongestCode = 16

// A Huffman table is as in a DHT segment: how many codes there are of each length, and then their symbols.
type Huffman []byte

// A Code is the low Length bits of Bits.
type Code struct{ Bits, Length int }

// Codes yields each symbol with its code, shortest first (annex C).
// In a table that lists too many, Bits comes to pass its length.
func (h Huffman) Codes() iter.Seq2[byte, Code] {
	return func(yield func(byte, Code) bool) {
		symbols, bits := h[LongestCode:], 0
		for i, count := range h[:LongestCode] {
			for _, symbol := range symbols[:count] {
				if !yield(symbol, Code{bits, i + 1}) {
					return
				}
				bits++
			}
			symbols, bits = symbols[count:], 2*bits
		}
	}
}

// StandardHuffman has tables K.3 to K.6, by class and then for luma and chroma.
var StandardHuffman = [2][2]Huffman{
	DC: {
		{0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
		{0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
	},
	AC: {
		withRareSymbols(Huffman{
			0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125,
			0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13, 0x51, 0x61, 0x07, 0x22, 0x71, 0x14,
			0x32, 0x81, 0x91, 0xa1, 0x08, 0x23, 0x42, 0xb1, 0xc1, 0x15, 0x52, 0xd1, 0xf0, 0x24, 0x33, 0x62, 0x72, 0x82,
		}),
		withRareSymbols(Huffman{
			0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119,
			0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51, 0x07, 0x61, 0x71, 0x13, 0x22, 0x32,
			0x81, 0x08, 0x14, 0x42, 0x91, 0xa1, 0xb1, 0xc1, 0x09, 0x23, 0x33, 0x52, 0xf0, 0x15, 0x62, 0x72, 0xd1, 0x0a, 0x16,
			0x24, 0x34, 0xe1, 0x25, 0xf1,
		}),
	},
}

// withRareSymbols appends those that have codes of 16 bits: all the other runs and sizes, in order.
func withRareSymbols(h Huffman) Huffman {
	const largestSize = 10
	for run := range byte(16) {
		for size := byte(1); size <= largestSize; size++ {
			if symbol := run<<4 | size; !slices.Contains(h[LongestCode:], symbol) {
				h = append(h, symbol)
			}
		}
	}
	return h
}

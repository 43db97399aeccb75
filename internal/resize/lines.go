package resize

import (
	"unsafe"

	"github.com/resample/resample/internal/row"
)

// A sample is what rows hold between stages: bytes, fixed point or floats.
type sample interface{ uint8 | int16 | float32 }

func sizeOf[T sample]() int { return int(unsafe.Sizeof(T(0))) }

// lines is memory in which a stage makes rows. Whoever asks for them knows their kind of sample.
//
// A stage whose granule is 1 may be given rows that lie end to end. For the others, unless the memory
// is the destination's own, each row has row.Margin bytes to spare on both sides, and the rows go on to the end of a granule.
type lines struct {
	memory        []uint8
	first, stride int // in bytes
	inImage       bool
}

// below returns the lines from the nth on.
func (l lines) below(n int) lines {
	l.first += n * l.stride
	return l
}

// samplesOf returns l from its first sample on, and its stride in samples.
func samplesOf[T sample](l lines) (samples []T, stride int) {
	return view[T](l.memory[l.first:]), l.stride / sizeOf[T]()
}

// line returns the memory from the start of the nth row on.
func (l *lines) line(n int) []uint8 { return l.memory[l.first+n*l.stride:] }

// fromMargin returns it from the margin before that row on, as a horizontal pass takes it.
func (l *lines) fromMargin(n int) []uint8 { return l.memory[l.first+n*l.stride-row.Margin:] }

func view[T sample](memory []uint8) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(memory))), len(memory)/sizeOf[T]())
}

// A buffer is lines of scratch.
type buffer struct{ lines }

// reserve makes room for rows of so many bytes, each with its margins.
func (b *buffer) reserve(rowBytes, rows int) lines {
	return b.reserveAt(row.Margin, paddedBytes(rowBytes), rows)
}

// reserveAt makes room for rows that start at first and lie stride apart, and for a margin after them.
func (b *buffer) reserveAt(first, stride, rows int) lines {
	b.first = first
	b.stride = stride
	row.Grow(&b.memory, first+rows*stride+row.Margin)
	return b.lines
}

// paddedBytes returns a stride for rows of n bytes and a margin. It is an odd number of
// cache lines, so that rows are aligned and do not compete for the same ones.
func paddedBytes(n int) int {
	const line = row.Margin
	return ((n+2*line-1)/line | 1) * line
}

package testfile

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// A Field is an entry in a TIFF directory. It holds whichever of the lists is set, or else one Short.
type Field struct {
	Tag, Short uint16
	Data       []byte
	Shorts     []int
	Longs      []int
	Fractions  []float64
	Sub        []Field // a directory that it points to
}

// A tiffWriter lays out a file. Word is the size of an offset: 4, or 8 for a BigTIFF.
type tiffWriter struct {
	order binary.AppendByteOrder
	word  int
	out   []byte
}

func (w *tiffWriter) number(v, size int) []byte {
	all := w.order.AppendUint64(nil, uint64(v))
	if w.order == le {
		return all[:size]
	}
	return all[8-size:]
}

// add appends data to the file, and returns its offset.
func (w *tiffWriter) add(data []byte) int {
	w.out = append(w.out, data...)
	return len(w.out) - len(data)
}

// directory appends one after its values, and returns its offset.
func (w *tiffWriter) directory(fields []Field, next int) int {
	dir := w.number(len(fields), map[int]int{4: 2, 8: 8}[w.word])
	for _, f := range slices.SortedFunc(slices.Values(fields), func(a, b Field) int { return int(a.Tag) - int(b.Tag) }) {
		kind, count, value := 3, 1, w.number(int(f.Short), 2)
		switch {
		case f.Data != nil:
			kind, count, value = 7, len(f.Data), f.Data
		case f.Sub != nil:
			kind, value = 4, w.number(w.directory(f.Sub, 0), 4)
		case f.Shorts != nil:
			count, value = len(f.Shorts), nil
			for _, v := range f.Shorts {
				value = append(value, w.number(v, 2)...)
			}
		case f.Longs != nil:
			kind, count, value = 4, len(f.Longs), nil
			for _, v := range f.Longs {
				value = append(value, w.number(v, 4)...)
			}
		case f.Fractions != nil:
			kind, count, value = 5, len(f.Fractions), nil
			for _, v := range f.Fractions {
				value = join(value, w.number(int(v*10000+0.5), 4), w.number(10000, 4))
			}
		}
		if len(value) > w.word {
			value = w.number(w.add(value), w.word)
		}
		dir = join(dir, w.number(int(f.Tag), 2), w.number(kind, 2), w.number(count, w.word), value, make([]byte, w.word-len(value)))
	}
	return w.add(append(dir, w.number(next, w.word)...))
}

func (w *tiffWriter) file(payload []byte, dirs ...[]Field) []byte {
	w.out = join(make([]byte, 2*w.word), payload)
	next := 0
	for _, fields := range slices.Backward(dirs) {
		next = w.directory(fields, next)
	}
	header := join(map[bool][]byte{true: []byte("II"), false: []byte("MM")}[w.order == le], w.number(42+w.word/8, 2))
	if w.word == 8 {
		header = join(header, w.number(8, 2), w.number(0, 2))
	}
	copy(w.out, join(header, w.number(next, w.word)))
	return w.out
}

// Directories returns a TIFF header, then payload at offset 8, then a chain of
// directories, of which the first comes last.
func Directories(order binary.AppendByteOrder, payload []byte, dirs ...[]Field) []byte {
	return (&tiffWriter{order: order, word: 4}).file(payload, dirs...)
}

// TIFF returns a file of 8-bit gray pages, all with the pixels pix. Each
// element of pages holds the further fields of one.
func TIFF(order binary.AppendByteOrder, w, h int, pix []byte, pages ...[]Field) []byte {
	var dirs [][]Field
	for _, more := range pages {
		dirs = append(dirs, Page{Width: w, Height: h, Bits: 8, Samples: 1, Photometric: 1, More: more}.fields([]int{8}, []int{len(pix)}))
	}
	return Directories(order, pix, dirs...)
}

// A Page describes a TIFF of one picture.
type Page struct {
	Width, Height, Bits, Samples int
	Photometric, Compression     int
	Rows, TileWidth              int // of a block; 0 for all rows, and for strips

	BigEndian, BigTIFF, Planar, Predictor, LowBitFirst bool

	Sample  func(x, y, channel int) int
	Blocks  [][]byte // compressed already, in place of Sample; a nil one is left out
	Repeats int      // how many times over the blocks are listed, if more than once
	More    []Field  // in addition to those that the rest implies, or in their place
}

// Bytes returns the file.
func (p Page) Bytes() []byte {
	w := tiffWriter{order: le, word: 4}
	if p.BigEndian {
		w.order = be
	}
	if p.BigTIFF {
		w.word = 8
	}
	if p.Rows == 0 {
		p.Rows = p.Height
	}
	if p.Blocks == nil {
		p.Blocks = p.Compressed()
	}
	var payload []byte
	var offsets, lengths []int
	for _, block := range p.Blocks {
		offsets, lengths = append(offsets, 2*w.word+len(payload)), append(lengths, len(block))
		if block == nil {
			offsets[len(offsets)-1] = 0
		}
		for _, b := range block {
			if p.LowBitFirst {
				b = bits.Reverse8(b)
			}
			payload = append(payload, b)
		}
	}
	return w.file(payload, p.fields(slices.Repeat(offsets, max(1, p.Repeats)), slices.Repeat(lengths, max(1, p.Repeats))))
}

func (p Page) fields(offsets, lengths []int) []Field {
	second := map[bool]int{false: 1, true: 2}
	lists := map[uint16][]int{
		256: {p.Width}, 257: {p.Height}, 258: slices.Repeat([]int{p.Bits}, p.Samples), 259: {max(1, p.Compression)},
		262: {p.Photometric}, 266: {second[p.LowBitFirst]}, 277: {p.Samples}, 284: {second[p.Planar]}, 317: {second[p.Predictor]},
	}
	if p.TileWidth == 0 {
		lists[273], lists[278], lists[279] = offsets, []int{p.Rows}, lengths
	} else {
		lists[322], lists[323], lists[324], lists[325] = []int{p.TileWidth}, []int{p.Rows}, offsets, lengths
	}
	fields := slices.Clone(p.More)
	for _, f := range p.More {
		delete(lists, f.Tag)
	}
	for tag, list := range lists {
		if slices.Max(list) > math.MaxUint16 {
			fields = append(fields, Field{Tag: tag, Longs: list})
		} else {
			fields = append(fields, Field{Tag: tag, Shorts: list})
		}
	}
	return fields
}

// Compressed returns the blocks that Sample gives.
func (p Page) Compressed() (blocks [][]byte) {
	width, together := p.TileWidth, p.Samples
	if width == 0 {
		width = p.Width
	}
	if p.Planar {
		together = 1
	}
	for first := 0; first < p.Samples; first += together {
		for top := 0; top < p.Height; top += p.Rows {
			for left := 0; left < p.Width; left += width {
				var rows []byte
				for y := top; y < top+p.Rows && (y < p.Height || p.TileWidth != 0); y++ {
					rows = append(rows, p.row(left, y, width, first, together)...)
				}
				blocks = append(blocks, compress(p.Compression, rows))
			}
		}
	}
	return blocks
}

// row packs some of the samples of the pixels from (left, y).
func (p Page) row(left, y, pixels, first, samples int) []byte {
	var row bitWriter
	for i := range pixels * samples {
		x, channel := left+i/samples, first+i%samples
		v := p.Sample(x, y, channel)
		if p.Predictor && x > left {
			v -= p.Sample(x-1, y, channel)
		}
		if p.Bits == 16 && !p.BigEndian {
			v = int(bits.ReverseBytes16(uint16(v)))
		}
		row.highFirst(v, p.Bits)
	}
	return row.bytes
}

func compress(kind int, data []byte) []byte {
	switch kind {
	case 5: // LZW, with its table cleared before the codes would grow
		var w bitWriter
		for part := range slices.Chunk(data, 200) {
			w.highFirst(256, 9)
			for _, b := range part {
				w.highFirst(int(b), 9)
			}
		}
		w.highFirst(257, 9)
		return w.bytes
	case 8, 32946:
		return deflate(data)
	case 32773: // PackBits, with a code that does nothing before each run
		var out []byte
		for part := range slices.Chunk(data, 3) {
			if slices.Min(part) == slices.Max(part) {
				out = append(out, 0x80, byte(1-len(part)), part[0])
			} else {
				out = join(out, []byte{0x80, byte(len(part) - 1)}, part)
			}
		}
		return out
	}
	return data
}

// Bits packs the ones and zeros in text, the highest first. A | pads to a whole byte.
func Bits(text string) []byte {
	var w bitWriter
	for _, c := range text {
		switch c {
		case '0', '1':
			w.highFirst(int(c-'0'), 1)
		case '|':
			w.highFirst(0, -w.count&7)
		}
	}
	return w.bytes
}

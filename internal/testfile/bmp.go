package testfile

// A BMP describes a file with any version of the header.
type BMP struct {
	HeaderSize, Width, Height, Bits, Compression int // a negative Height stores the top row first

	Masks    []uint32 // in the header, or after one that is too short
	PerMetre [2]int
	Space    string // the four letters of the colour space, as they are stored
	Profile  []byte
	Palette  [][3]byte // red, green, blue
	Pixel    func(x, y int) int
	Data     []byte // compressed already, in place of Pixel
}

// Bytes returns the file, with a gap before the pixels.
func (b BMP) Bytes() []byte {
	const fileHeaderSize = 14
	words := func(values ...int) (out []byte) {
		for _, v := range values {
			out = le.AppendUint32(out, uint32(v))
		}
		return out
	}
	info := words(b.HeaderSize, b.Width, b.Height, 1|b.Bits<<16, b.Compression, 0, b.PerMetre[0], b.PerMetre[1], len(b.Palette), 0)
	for _, mask := range b.Masks {
		info = le.AppendUint32(info, mask)
	}
	size, entrySize := b.HeaderSize, 4
	if b.Masks != nil {
		size = max(size, len(info))
	}
	if b.HeaderSize == 12 {
		info, entrySize = words(12, b.Width|b.Height<<16, 1|b.Bits<<16), 3
	}
	info = append(info, make([]byte, 124)...)
	copy(info[56:], b.Space)
	var palette []byte
	for _, c := range b.Palette {
		palette = append(palette, []byte{c[2], c[1], c[0], 0}[:entrySize]...)
	}
	palette = append(palette, 0xee, 0xee)
	data := b.Data
	for i := 0; b.Data == nil && i < max(b.Height, -b.Height); i++ {
		y := b.Height - 1 - i
		if b.Height < 0 {
			y = i
		}
		var row bitWriter
		for x := range b.Width {
			if b.Bits > 8 {
				row.lowFirst(b.Pixel(x, y), b.Bits)
			} else {
				row.highFirst(b.Pixel(x, y), b.Bits)
			}
		}
		data = join(data, row.bytes, make([]byte, -len(row.bytes)&3))
	}
	copy(info[112:], words(size+len(palette)+len(data), len(b.Profile)))
	return join([]byte("BM"), words(0, 0, fileHeaderSize+size+len(palette)), info[:size], palette, data, b.Profile)
}

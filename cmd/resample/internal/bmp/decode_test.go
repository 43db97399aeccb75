package bmp

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"strings"
	"testing"

	"github.com/resample/resample/internal/container"
	tf "github.com/resample/resample/internal/testfile"
)

type sample struct {
	tf.BMP
	want func(x, y int) color.Color
}

func palette(n int) (entries [][3]byte) {
	for i := range n {
		entries = append(entries, [3]byte{byte(i), byte(255 - i), 9})
	}
	return entries
}

func entry(i int) color.Color { return color.RGBA{byte(i), byte(255 - i), 9, 255} }

func samples() map[string]sample {
	all := map[string]sample{}
	for _, header := range []int{12, 16, 40, 52, 56, 64, 108, 124} {
		for _, bits := range []int{1, 2, 4, 8} {
			index := func(x, y int) int { return (x*x + 37*y) % (1 << bits) }
			all[fmt.Sprint("palette ", header, bits)] = sample{
				tf.BMP{HeaderSize: header, Width: 11, Height: 3, Bits: bits, Palette: palette(1 << bits), Pixel: index},
				func(x, y int) color.Color { return entry(index(x, y)) },
			}
		}
	}
	for _, height := range []int{2, -2} {
		// Of two rows, the upper has the given pixel.
		add := func(name string, header, bits, compression int, masks []uint32, pixel uint32, upper, lower color.Color) {
			all[fmt.Sprint(name, height)] = sample{
				tf.BMP{
					HeaderSize: header, Width: 3, Height: height, Bits: bits, Compression: compression, Masks: masks,
					Pixel: func(_, y int) int { return int(pixel) * (1 - y) },
				},
				func(_, y int) color.Color { return []color.Color{upper, lower}[y] },
			}
		}
		usual, solid, black, none := []uint32{0xff0000, 0xff00, 0xff, 0xff000000}, color.NRGBA{1, 2, 3, 255}, color.Black, color.Transparent
		add("24 bits", 40, 24, plain, nil, 0x010203, solid, black)
		add("24 bits and an alpha mask", 124, 24, plain, usual, 0x010203, solid, black)
		add("a spare byte", 40, 32, plain, nil, 0x40010203, solid, black)
		add("a spare byte in a late header", 124, 32, plain, nil, 0x40010203, solid, black)
		add("an alpha mask alone", 108, 32, plain, usual, 0x40010203, color.NRGBA{1, 2, 3, 0x40}, none)
		add("masks in reverse", 124, 32, masked, []uint32{0xff00, 0xff0000, 0xff000000, 0xff}, 0x03020140, color.NRGBA{1, 2, 3, 0x40}, none)
		add("555", 40, 16, plain, nil, 0b1_11111_00000_10000, color.NRGBA{255, 0, 132, 255}, black)
		add("565 after the header", 40, 16, masked, []uint32{0xf800, 0x7e0, 0x1f}, 0b00000_111111_10000, color.NRGBA{0, 255, 132, 255}, black)
		add("4444 after the header", 40, 16, maskedWithAlpha, []uint32{0xf00, 0xf0, 0xf, 0xf000}, 0x8f12, color.NRGBA{0xff, 0x11, 0x22, 0x88}, none)
		add("10 bits", 56, 32, masked, []uint32{0x3ff00000, 0xffc00, 0x3ff}, 0x3ff00001, color.NRGBA64{0xffff, 0, 64, 0xffff}, black)
	}
	runs := func(bits, compression int, data string, rows ...string) sample {
		return sample{
			tf.BMP{HeaderSize: 40, Width: 5, Height: 3, Bits: bits, Compression: compression, Palette: palette(10), Data: []byte(data)},
			func(x, y int) color.Color { return entry(int(rows[y][x] - '0')) },
		}
	}
	all["runs of 8"] = runs(8, runs8, "\x02\x07\x00\x03\x01\x02\x03\x00\x00\x00"+"\x08\x04\x00\x00"+"\x01\x05\x00\x01", "50000", "44444", "77123")
	all["runs of 4"] = runs(4, runs4, "\x00\x05\x12\x34\x50\x00\x00\x00"+"\x00\x02\x02\x01"+"\x03\x89\x00\x00", "00898", "00000", "12345")
	return all
}

func TestEachKind(t *testing.T) {
	for name, s := range samples() {
		file := s.Bytes()
		m, err := Decode(file)
		if err == nil {
			err = tf.Compare(m, s.Width, max(s.Height, -s.Height), s.want, 0)
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for n := range len(file) {
			if _, err := Decode(file[:n:n]); err == nil || n > 150 && !errors.Is(err, container.ErrTruncated) {
				t.Fatalf("%s: the first %d of %d bytes give %v", name, n, len(file), err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, change := range map[string]func(*tf.BMP){
		"a JPEG or a PNG":  func(b *tf.BMP) { b.Compression = holdsPNG },
		"OS/2's Huffman":   func(b *tf.BMP) { b.HeaderSize, b.Compression = 64, 3 },
		"64 bits a pixel":  func(b *tf.BMP) { b.Bits = 64 },
		"unknown kind":     func(b *tf.BMP) { b.Compression = 11 },
		"mask with gaps":   func(b *tf.BMP) { b.Bits, b.Compression, b.Masks = 16, masked, []uint32{5, 2, 8} },
		"masks are empty":  func(b *tf.BMP) { b.Bits, b.Compression, b.Masks = 16, masked, []uint32{0, 0, 0} },
		"no size":          func(b *tf.BMP) { b.Width = -1 },
		"a header of 130":  func(b *tf.BMP) { b.HeaderSize = 130 },
		"no colour in the": func(b *tf.BMP) { b.Palette = palette(2) },
	} {
		b := tf.BMP{HeaderSize: 40, Width: 1, Height: 1, Bits: 8, Data: bytes.Repeat([]byte{2}, 8)}
		change(&b)
		if _, err := Decode(b.Bytes()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// FuzzDecode checks that a file gives an error or the picture that its header promises.
func FuzzDecode(f *testing.F) {
	for _, s := range samples() {
		f.Add(s.Bytes())
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if c, err := DecodeConfig(bytes.NewReader(file)); err == nil && int64(c.Width)*int64(c.Height) < 1<<16 {
			if m, err := Decode(file); err == nil && tf.Compare(m, c.Width, c.Height, m.At, 0) != nil {
				t.Errorf("the bounds are %v, want %dx%d", m.Bounds(), c.Width, c.Height)
			}
		}
	})
}

func claiming(side, compression int, data string) []byte {
	return tf.BMP{HeaderSize: 40, Width: side, Height: side, Bits: 8, Compression: compression, Palette: palette(2), Data: []byte(data)}.Bytes()
}

func TestRefusesBeforeAllocating(t *testing.T) {
	for name, file := range map[string][]byte{
		"plain":               claiming(22000, plain, "1234"),
		"runs that stop":      claiming(22000, runs8, "\xff\x01\x00\x00"),
		"runs that end early": claiming(22000, runs8, "\xff\x01\x00\x01"),
		"runs that skip":      claiming(22000, runs8, strings.Repeat("\x00\x02\x00\xff", 87)),
	} {
		var err error
		if taken := tf.Allocated(func() { _, err = Decode(file) }); err == nil || taken > 1<<16 {
			t.Errorf("%s: got %v after allocating %d bytes", name, err, taken)
		}
	}
	if _, err := Decode(claiming(2000, runs8, "\x00\x01")); err != nil {
		t.Errorf("a blank picture of a usual size: %v", err)
	}
}

// FuzzCost counts the bytes that a file makes Decode allocate, and the runs and
// the pixels that it visits. Every other loop is over memory that it allocated.
func FuzzCost(f *testing.F) {
	for _, s := range samples() {
		f.Add(s.Bytes())
	}
	f.Add(claiming(4000, runs8, "\xff\x01\x00\x00"))
	f.Fuzz(func(t *testing.T, file []byte) {
		h, err := readHeader(file)
		pixels, size := int64(h.size.X)*int64(h.size.Y), int64(len(file))
		if err != nil || pixels > 1<<26 { // as --max-pixels would
			return
		}
		most := int64(2 << 20) // for the levels of 16-bit channels
		taken := tf.Allocated(func() { _, err = Decode(file) })
		if err == nil || strings.Contains(err.Error(), "palette") { // which only the pixels can show
			most += min(12*pixels, 1<<24+size<<15)
		}
		if taken > most {
			t.Errorf("%d bytes were allocated for %d pixels (%v)", taken, pixels, err)
		}
		if h.hasRuns() && int64(h.pixelsAt) <= size {
			var runs, written int64
			_ = h.walkRuns(file[h.pixelsAt:], func(r run) {
				runs++
				written += int64(r.count)
			})
			if runs > size/2 || written > pixels {
				t.Errorf("%d bytes make %d runs, which write %d pixels of %d", size, runs, written, pixels)
			}
		}
	})
}

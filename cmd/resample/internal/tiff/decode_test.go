package tiff

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/resample/resample/internal/container"
	tf "github.com/resample/resample/internal/testfile"
)

func wantPicture(t *testing.T, what string, p tf.Page, want func(x, y int) color.Color, levels float64) {
	t.Helper()
	m, err := Decode(p.Bytes(), func(message string) { t.Errorf("%s: %s", what, message) })
	if err == nil {
		err = tf.Compare(m, p.Width, p.Height, want, levels)
	}
	if err != nil {
		t.Errorf("%s: %v", what, err)
	}
}

// varied returns a page in which neighbouring samples differ, but for a flat row.
func varied(photometric, samples, bits int, more ...tf.Field) tf.Page {
	return tf.Page{
		Width: 19, Height: 5, Bits: bits, Samples: samples, Photometric: photometric, More: more,
		Sample: func(x, y, c int) int {
			return min(y, 1) * ((x*x*4099 + y*9001 + c*x*20011 + c*777) >> 3) & (1<<bits - 1)
		},
	}
}

// layouts returns p stored in each way that must not change the picture.
func layouts(p tf.Page) map[string]tf.Page {
	pages := map[string]tf.Page{}
	for name, change := range map[string]func(*tf.Page){
		"plain":     func(*tf.Page) {},
		"strips":    func(p *tf.Page) { p.Rows, p.Compression, p.BigEndian = 2, packBits, true },
		"tiles":     func(p *tf.Page) { p.Rows, p.TileWidth, p.Compression, p.Predictor = 4, 16, deflated, p.Bits%8 == 0 },
		"planes":    func(p *tf.Page) { p.Rows, p.Planar, p.Compression, p.Predictor = 3, true, lzwCoded, p.Bits%8 == 0 },
		"low first": func(p *tf.Page) { p.LowBitFirst, p.BigTIFF = true, true },
		"all": func(p *tf.Page) {
			p.Rows, p.TileWidth, p.Compression, p.Planar, p.LowBitFirst, p.BigTIFF, p.BigEndian = 16, 16, oldDeflated, true, true, true, true
		},
	} {
		changed := p
		change(&changed)
		pages[name] = changed
	}
	return pages
}

func TestEachKindOfPixel(t *testing.T) {
	for _, kind := range []struct {
		photometric, colours int
		rgb                  func(s []float64) [3]float64
	}{
		{0, 1, func(s []float64) [3]float64 { return [3]float64{1 - s[0], 1 - s[0], 1 - s[0]} }},
		{1, 1, func(s []float64) [3]float64 { return [3]float64{s[0], s[0], s[0]} }},
		{2, 3, func(s []float64) [3]float64 { return [3]float64(s) }},
		{5, 4, func(s []float64) [3]float64 {
			return [3]float64{(1 - s[0]) * (1 - s[3]), (1 - s[1]) * (1 - s[3]), (1 - s[2]) * (1 - s[3])}
		}},
	} {
		for _, bits := range []int{1, 2, 4, 5, 8, 12, 16} {
			for alpha := range straightAlpha + 1 {
				p := varied(kind.photometric, kind.colours+min(1, alpha), bits, tf.Field{Tag: 338, Short: uint16(alpha)})
				sample, top := p.Sample, float64(int(1)<<bits-1)
				if alpha == premultipliedAlpha { // then no colour may pass it
					p.Sample = func(x, y, c int) int { return min(sample(x, y, c), sample(x, y, kind.colours)) }
				}
				want := func(x, y int) color.Color {
					s, a := make([]float64, kind.colours), 1.0
					if alpha != 0 {
						a = float64(p.Sample(x, y, kind.colours)) / top
					}
					for c := range s {
						if s[c] = float64(p.Sample(x, y, c)) / top; alpha == premultipliedAlpha && a > 0 {
							s[c] /= a
						}
					}
					rgb, level := kind.rgb(s), func(v float64) uint16 { return uint16(math.Round(v * a * 0xffff)) }
					return color.RGBA64{level(rgb[0]), level(rgb[1]), level(rgb[2]), level(1)}
				}
				levels := map[int]float64{5: 1.5, 12: 0.01, 16: 0.01}[bits]
				for name, p := range layouts(p) {
					wantPicture(t, fmt.Sprint(name, ", photometric, bits, alpha: ", kind.photometric, bits, alpha), p, want, cmp.Or(levels, 0.51))
				}
			}
		}
	}
}

func TestPalettes(t *testing.T) {
	entry := func(i int) [3]int { return [3]int{255 - i, i * 7 & 255, 200} }
	for _, bits := range []int{1, 2, 4, 8} {
		for _, scale := range []int{257, 256, 1} { // as different writers have it
			var values [3][]int
			for i := range 3 << bits {
				values[i%3] = append(values[i%3], scale*entry(i / 3)[i%3])
			}
			for _, samples := range []int{1, 2} {
				p := varied(3, samples, bits, tf.Field{Tag: 320, Shorts: slices.Concat(values[:]...)}, tf.Field{Tag: 338, Short: straightAlpha})
				wantPicture(t, fmt.Sprint(bits, scale, samples), p, func(x, y int) color.Color {
					c, alpha := entry(p.Sample(x, y, 0)), 255
					if samples == 2 {
						alpha = p.Sample(x, y, 1) * 255 / (1<<bits - 1)
					}
					return color.NRGBA{uint8(c[0]), uint8(c[1]), uint8(c[2]), uint8(alpha)}
				}, 0)
			}
		}
	}
}

func TestYCbCr(t *testing.T) {
	p := varied(6, 3, 8, tf.Field{Tag: 530, Shorts: []int{1, 1}}, tf.Field{Tag: 532, Fractions: []float64{0, 255, 128, 255, 128, 255}})
	wantPicture(t, "YCbCr", p, func(x, y int) color.Color {
		return color.YCbCr{uint8(p.Sample(x, y, 0)), uint8(p.Sample(x, y, 1)), uint8(p.Sample(x, y, 2))}
	}, 1)
}

// faxes returns the rows 00111000 and 00011110 in each coding.
func faxes() map[string]tf.Page {
	const eol, first, second, differences = " 000000000001 ", "0111 10 1000", "1000 011 000111", "011 000011 1"
	page := func(compression int, options uint16, code string) tf.Page {
		return tf.Page{Width: 8, Height: 2, Bits: 1, Samples: 1, Compression: compression, Blocks: [][]byte{tf.Bits(code)}, More: []tf.Field{{Tag: 292, Short: options}}}
	}
	return map[string]tf.Page{
		"Huffman":              page(faxHuffman, 0, first+"|"+second),
		"Group 3":              page(faxGroup3, 0, eol+first+eol+second),
		"Group 3 with fill":    page(faxGroup3, 4, "0000"+eol+first+"00"+eol+second),
		"Group 3 with no lead": page(faxGroup3, 0, first+eol+second),
		"Group 3, mixed":       page(faxGroup3, 1, eol+"1"+first+eol+"0"+differences),
		"Group 4":              page(faxGroup4, 0, "001 0111 10 1"+differences+eol+eol),
	}
}

func TestFaxes(t *testing.T) {
	for name, p := range faxes() {
		for p.Photometric = range 2 {
			for _, p.LowBitFirst = range []bool{false, true} {
				wantPicture(t, fmt.Sprint(name, p.Photometric, p.LowBitFirst), p, func(x, y int) color.Color {
					return color.Gray{map[bool]uint8{true: 255}[int([]string{"00111000", "00011110"}[y][x]-'0') == p.Photometric]}
				}, 0)
			}
		}
	}
}

// jpegPage returns two flat strips, the second cut short, that share their tables.
func jpegPage(photometric int, upper, lower []byte, more ...tf.Field) tf.Page {
	p := tf.Page{Width: 8, Height: 11, Rows: 8, Bits: 8, Samples: len(upper), Photometric: photometric, Compression: jpegCoded}
	var tables []byte
	for _, block := range [][]byte{upper, lower} {
		file := tf.JPEG(false, block)
		frame := bytes.Index(file, []byte{0xff, 0xc0})
		tables, p.Blocks = slices.Concat(file[:frame], []byte{0xff, 0xd9}), append(p.Blocks, slices.Concat(file[:2], file[frame:]))
	}
	p.More = append(more, tf.Field{Tag: 347, Data: tables})
	return p
}

func TestJPEGInside(t *testing.T) {
	for name, c := range map[string]struct {
		page         tf.Page
		upper, lower color.Color
	}{
		"gray":  {jpegPage(1, []byte{30}, []byte{220}), color.Gray{30}, color.Gray{220}},
		"RGB":   {jpegPage(2, []byte{200, 40, 9}, []byte{1, 2, 250}), color.RGBA{200, 40, 9, 255}, color.RGBA{1, 2, 250, 255}},
		"YCbCr": {jpegPage(6, []byte{90, 100, 200}, []byte{160, 170, 90}), color.YCbCr{90, 100, 200}, color.YCbCr{160, 170, 90}},
		"CMYK":  {jpegPage(5, []byte{255, 0, 0, 0}, []byte{0, 0, 255, 128}), color.CMYK{255, 0, 0, 0}, color.CMYK{0, 0, 255, 128}},
		"RGBA":  {jpegPage(2, []byte{9, 8, 200, 99}, []byte{1, 2, 3, 255}, tf.Field{Tag: 338, Short: 2}), color.NRGBA{9, 8, 200, 99}, color.NRGBA{1, 2, 3, 255}},
	} {
		wantPicture(t, name, c.page, func(_, y int) color.Color { return []color.Color{c.upper, c.lower}[y/8] }, 1)
	}

	ramp := func(x, _ int) color.Color { return color.YCbCr{128, 128, uint8(64 + 4*min(max(x, 2), 29))} }
	m := image.NewRGBA(image.Rect(0, 0, 32, 16))
	for i := range 32 * 16 {
		m.Set(i%32, i/32, ramp(i%32, 0))
	}
	var tile bytes.Buffer
	if err := jpeg.Encode(&tile, m, &jpeg.Options{Quality: 100}); err != nil {
		t.Fatal(err)
	}
	p := tf.Page{Width: 27, Height: 9, TileWidth: 32, Rows: 16, Bits: 8, Samples: 3, Photometric: 6, Compression: jpegCoded, Blocks: [][]byte{tile.Bytes()}}
	wantPicture(t, "a tile with subsampled chroma", p, ramp, 2.5) // in blocks, red would be off by 2.8 and more
}

func TestTheFourthSampleOfRGBIsAlpha(t *testing.T) {
	for _, bits := range []int{8, 16} {
		for name, p := range layouts(varied(2, 4, bits)) {
			wantPicture(t, fmt.Sprint(name, bits), p, func(x, y int) color.Color {
				level := func(c int) uint16 { return uint16(p.Sample(x, y, c) * (0xffff / (1<<bits - 1))) }
				return color.NRGBA64{level(0), level(1), level(2), level(3)}
			}, 0.01)
		}
	}
	m, err := Decode(varied(2, 4, 8, tf.Field{Tag: 338, Short: 0}).Bytes(), func(string) {})
	if opaque, ok := m.(*image.RGBA); !ok || !opaque.Opaque() {
		t.Errorf("a fourth sample that is said to be no alpha gives a %T (%v)", m, err)
	}
}

func TestWarnsOfChannelsThatItDrops(t *testing.T) {
	p, said := varied(2, 5, 8, tf.Field{Tag: 338, Shorts: []int{0, straightAlpha}}), ""
	m, err := Decode(p.Bytes(), func(message string) { said = message })
	if err == nil {
		err = tf.Compare(m, p.Width, p.Height, func(x, y int) color.Color {
			return color.NRGBA{uint8(p.Sample(x, y, 0)), uint8(p.Sample(x, y, 1)), uint8(p.Sample(x, y, 2)), uint8(p.Sample(x, y, 4))}
		}, 0)
	}
	if err != nil || !strings.Contains(said, "channels other than") {
		t.Errorf("got %v, and the warning %q", err, said)
	}
}

func TestRefusesByName(t *testing.T) {
	with := func(tag, value uint16) tf.Field { return tf.Field{Tag: tag, Short: value} }
	for want, p := range map[string]tf.Page{
		"floating-point samples": varied(1, 1, 16, with(339, 3)),
		"signed samples":         varied(1, 1, 16, with(339, 2)),
		"32-bit samples":         varied(1, 1, 8, with(258, 32)),
		"different depths":       varied(2, 3, 8, tf.Field{Tag: 258, Shorts: []int{5, 6, 5}}),
		"CIELAB":                 varied(8, 3, 8),
		"unknown kind (77)":      varied(77, 3, 8),
		"more than 256 colours":  varied(3, 1, 16),
		"palette that is not":    varied(5, 1, 8, with(346, 1)),
		"other than CMYK":        varied(5, 4, 8, with(332, 2)),
		"dot range":              varied(5, 4, 8, tf.Field{Tag: 336, Shorts: []int{10, 240}}),
		"subsampled YCbCr":       varied(6, 3, 8),
		"other levels":           varied(6, 3, 8, tf.Field{Tag: 532, Fractions: []float64{16, 235, 128, 240, 128, 240}}),
		"or weights":             varied(6, 3, 8, tf.Field{Tag: 529, Fractions: []float64{0.2126, 0.7152, 0.0722}}),
		"Zstandard":              varied(1, 1, 8, with(259, 50000)),
		"old-style JPEG":         varied(1, 1, 8, with(259, 6)),
		"old-style LZW":          {Width: 1, Height: 1, Bits: 8, Samples: 1, Compression: lzwCoded, Blocks: [][]byte{{0, 0x13, 4, 4}}},
		"more than one bit":      varied(1, 1, 8, with(259, faxGroup4)),
		"predictor on 4-bit":     varied(1, 1, 4, with(259, lzwCoded), with(317, 2)),
		"third dimension":        varied(1, 1, 8, with(32997, 2)),
		"of 2 samples":           jpegPage(1, []byte{1, 2}, []byte{1, 2}),
	} {
		_, err := Decode(p.Bytes(), func(string) {})
		if feature, _ := errors.AsType[container.Unsupported](err); !strings.Contains(string(feature), want) {
			t.Errorf("got %v, want a refusal of %q", err, want)
		}
	}
}

func TestReportsDamage(t *testing.T) {
	summed := layouts(varied(1, 1, 8))["tiles"]
	badSum := summed.Bytes()
	badSum[bytes.LastIndex(badSum, []byte{0x78, 0x9c})-1]++ // the end of the tile before the last
	for want, file := range map[string][]byte{
		"too few pixels":   varied(1, 1, 8, tf.Field{Tag: 257, Short: 6}, tf.Field{Tag: 278, Short: 6}).Bytes(),
		"truncated":        varied(1, 1, 8, tf.Field{Tag: 273, Short: 9999}).Bytes(),
		"is missing":       varied(1, 1, 8, tf.Field{Tag: 278, Short: 2}).Bytes(),
		"no size":          varied(1, 1, 8, tf.Field{Tag: 256}).Bytes(),
		"colours need 3":   varied(2, 2, 8).Bytes(),
		"in the palette":   varied(3, 1, 8, tf.Field{Tag: 320, Shorts: make([]int, 6)}).Bytes(),
		"tiles have":       varied(1, 1, 8, tf.Field{Tag: 322, Short: 60000}, tf.Field{Tag: 323, Short: 16}).Bytes(),
		"wrong size":       jpegPage(1, []byte{1}, []byte{2}, tf.Field{Tag: 256, Short: 9}).Bytes(),
		"wrong number":     jpegPage(2, []byte{1}, []byte{2}, tf.Field{Tag: 277, Short: 3}).Bytes(),
		"invalid checksum": badSum,
	} {
		if _, err := Decode(file, func(string) {}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func addSeeds(f *testing.F) {
	for _, pages := range []map[string]tf.Page{
		faxes(), layouts(varied(5, 5, 16, tf.Field{Tag: 338, Short: 1})), layouts(varied(3, 1, 2, tf.Field{Tag: 320, Shorts: make([]int, 12)})),
		{"JPEG": jpegPage(6, []byte{1, 2, 3}, []byte{4, 5, 6}), "sparse": sparse(varied(2, 3, 8))},
	} {
		for _, p := range pages {
			f.Add(p.Bytes())
		}
	}
}

// FuzzDecode checks that a file is left as it was, and gives an error or the picture that its header promises.
func FuzzDecode(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, file []byte) {
		config, err := DecodeConfig(bytes.NewReader(file))
		if err != nil || int64(config.Width)*int64(config.Height) > 1<<16 {
			return
		}
		before := bytes.Clone(file)
		if m, err := Decode(file, func(string) {}); err == nil {
			if err := tf.Compare(m, config.Width, config.Height, m.At, 0); err != nil {
				t.Error(err)
			}
		}
		if !bytes.Equal(file, before) {
			t.Error("the file was changed")
		}
	})
}

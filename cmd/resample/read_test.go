package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"io"
	"slices"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	tf "github.com/resample/resample/internal/testfile"
)

// An input is a file, and the picture in it to within so many levels.
type input struct {
	file   []byte
	want   image.Image
	levels float64
}

func blocks(left, right color.Color) image.Image {
	return pattern(16, 8, func(x, _ int) color.Color { return []color.Color{left, right}[x/8] })
}

func asGIF(g gif.GIF) []byte {
	g.Delay = make([]int, len(g.Image))
	return encoded(func(w io.Writer) error { return gif.EncodeAll(w, &g) })
}

func gifFrame(r image.Rectangle, c color.Color) *image.Paletted {
	return image.NewPaletted(r, color.Palette{c, color.Black})
}

// oneOfEachFormat is keyed by the name that image.Decode gives the format.
func oneOfEachFormat() map[string]input {
	m := noise(9, 7)
	return map[string]input{
		"jpeg": {asJPEG(flat(9, 7, red)), flat(9, 7, red), 2},
		"png":  {asPNG(m), m, 0},
		"gif":  {asGIF(gif.GIF{Image: []*image.Paletted{gifFrame(m.Rect, red)}}), flat(9, 7, red), 0},
		"bmp":  {encoded(func(w io.Writer) error { return bmp.Encode(w, m) }), m, 0},
		"tiff": {encoded(func(w io.Writer) error { return tiff.Encode(w, m, nil) }), m, 0},
		"webp": {tf.WebP(tf.Lossless(9, 7, blue)), flat(9, 7, blue), 0},
	}
}

// wantRead checks that each input comes out of the command as its picture.
func (f folder) wantRead(inputs map[string]input, messages ...string) {
	f.Helper()
	for name, in := range inputs {
		f.write("in/"+name, in.file)
	}
	f.run("resize --size 100% --format png --out-dir out in", 0, messages...)
	for name, in := range inputs {
		stem, extension := outputName(name, "PNG")
		f.wantImage(name, f.image("out/"+stem+extension), in.want, in.levels)
	}
}

func TestReadsEachFormatWhateverItsName(t *testing.T) {
	inputs := map[string]input{}
	for format, in := range oneOfEachFormat() {
		inputs[format+"-1.JPG"], inputs[format+"-2.Png"], inputs[format+"-3"] = in, in, in
	}
	newFolder(t).wantRead(inputs)
}

func TestReadsEachKindOfJPEG(t *testing.T) {
	inputs := map[string]input{}
	for _, progressive := range []bool{false, true} {
		add := func(kind string, left, right []byte, want image.Image) {
			inputs[fmt.Sprint(kind, "-", progressive)] = input{tf.JPEG(progressive, left, right), want, 1}
		}
		add("gray", []byte{30}, []byte{220}, blocks(color.Gray{30}, color.Gray{220}))
		add("colour", []byte{90, 100, 200}, []byte{160, 170, 90}, blocks(color.YCbCr{90, 100, 200}, color.YCbCr{160, 170, 90}))
		add("cmyk", []byte{0, 255, 255, 255}, []byte{255, 255, 0, 128}, blocks(color.NRGBA{0, 255, 255, 255}, color.NRGBA{128, 128, 0, 255}))
	}
	gray, grays := tf.JPEG(false, []byte{30}, []byte{220}), blocks(color.Gray{30}, color.Gray{220})
	inputs["no end marker"] = input{append(bytes.Clone(gray[:len(gray)-2]), "a trailer"...), grays, 1}
	inputs["sampling by three"] = input{bytes.Replace(gray, []byte{1, 0x11, 0}, []byte{1, 0x31, 0}, 1), grays, 1}
	inputs["progressive with restarts"] = input{tf.ProgressiveWithRestarts(), flat(16, 8, color.Gray{128}), 0}
	newFolder(t).wantRead(inputs)
}

func TestReadsEachKindOfPNG(t *testing.T) {
	inputs := map[string]input{}
	var palette, paletteAlpha []byte
	for i := range 256 {
		palette, paletteAlpha = append(palette, byte(i), byte(255-i), byte(i*40)), append(paletteAlpha, byte(255-i*60))
	}
	for _, kind := range []struct {
		colourType int
		depths     []int
		rgba       [4]int // which sample each channel is; -1 for opaque
	}{
		{0, []int{1, 2, 4, 8, 16}, [4]int{0, 0, 0, -1}},
		{2, []int{8, 16}, [4]int{0, 1, 2, -1}},
		{3, []int{1, 2, 4, 8}, [4]int{}},
		{4, []int{8, 16}, [4]int{0, 0, 0, 1}},
		{6, []int{8, 16}, [4]int{0, 1, 2, 3}},
	} {
		for _, depth := range kind.depths {
			top := 1<<depth - 1
			p := tf.PNG{Width: 11, Height: 9, Depth: depth, ColourType: kind.colourType}
			p.Samples = func(x, y int) (samples []int) {
				for c := range 1 + max(kind.rgba[2], kind.rgba[3]) {
					samples = append(samples, (x*4099+y*9001+c*20011)&top)
				}
				return samples
			}
			if kind.colourType == 3 {
				p.Before = [][]byte{tf.Chunk("PLTE", palette[:3*(top+1)]), tf.Chunk("tRNS", paletteAlpha[:top+1])}
			}
			want := paint(image.NewNRGBA64(image.Rect(0, 0, 11, 9)), func(x, y int) color.Color {
				s := p.Samples(x, y)
				channel := func(c int) uint16 {
					switch {
					case kind.colourType == 3 && c == 3:
						return 257 * uint16(paletteAlpha[s[0]])
					case kind.colourType == 3:
						return 257 * uint16(palette[3*s[0]+c])
					case kind.rgba[c] < 0:
						return 0xffff
					}
					return uint16(s[kind.rgba[c]] * (0xffff / top))
				}
				return color.NRGBA64{channel(0), channel(1), channel(2), channel(3)}
			})
			for _, p.Interlaced = range []bool{false, true} {
				inputs[fmt.Sprint("type", kind.colourType, "-", depth, "-", p.Interlaced)] = input{p.Bytes(), want, 0}
			}
		}
	}
	newFolder(t).wantRead(inputs)
}

// The tests of packages tiff and bmp have every kind.
func TestReadsScans(t *testing.T) {
	ink := pattern(8, 1, func(x, _ int) color.Color { return []color.Color{color.White, color.Black}[min(1, x/2)] })
	gray := tf.Page{Width: 1, Height: 1, Bits: 8, Samples: 2, Photometric: 1, Blocks: [][]byte{{9, 99}}, More: []tf.Field{{Tag: 338, Short: 2}}, BigTIFF: true}
	f := newFolder(t)
	f.wantRead(map[string]input{
		"fax":     {tf.Page{Width: 8, Height: 1, Bits: 1, Samples: 1, Photometric: 1, Compression: 4, Blocks: [][]byte{tf.Bits("001 00110101 11 1")}}.Bytes(), ink, 0},
		"gray":    {gray.Bytes(), flat(1, 1, color.NRGBA{9, 9, 9, 99}), 0},
		"preview": {tf.TIFF(binary.BigEndian, 2, 1, []byte{9, 9}, []tf.Field{{Tag: 254, Short: 1}, {Tag: 256, Short: 1}}, nil), flat(2, 1, color.Gray{9}), 0},
	})
	if got := f.read("out/gray.png")[25]; got != 4 {
		t.Errorf("gray with alpha came out with colour type %d, want 4", got)
	}
}

func TestLossyWebPHasFullRange(t *testing.T) {
	f := newFolder(t)
	alpha := tf.RIFFChunk("ALPH", []byte{0}, bytes.Repeat([]byte{200}, 64*16))
	frame := func(chunks ...[]byte) []byte { return tf.Frame(image.Rect(0, 0, 64, 16), chunks...) }
	for name, c := range map[string]struct {
		file  []byte
		alpha uint8
	}{
		"plain":       {tf.WebP(tf.Lossy()), 255},
		"alpha":       {tf.WebP(tf.Extended(tf.WebPAlpha, 64, 16), alpha, tf.Lossy()), 200},
		"frame":       {tf.WebP(tf.Extended(tf.WebPAnimated|tf.WebPAlpha, 64, 16), frame(tf.Lossy())), 255},
		"alpha-frame": {tf.WebP(tf.Extended(tf.WebPAnimated|tf.WebPAlpha, 64, 16), frame(alpha, tf.Lossy())), 200},
	} {
		f.write(name, c.file)
		got := f.result("resize --size 100%% %s out.png", name)
		for i, want := range tf.LossyBands {
			want.A = c.alpha
			f.wantPixel(name, got, 16*i+8, 8, want, []float64{0, 0, 2, 2}[i])
		}
	}
}

func TestSubsampledChromaIsInterpolated(t *testing.T) {
	f := newFolder(t)
	ramp := pattern(32, 16, func(x, _ int) color.Color { return color.YCbCr{128, 128, uint8(64 + 4*x)} })
	f.write("in.jpg", asJPEG(ramp))
	f.write("turned.jpg", tf.WithSegments(asJPEG(ramp), tf.ExifSegment(tf.Exif(binary.BigEndian, 4))))
	for _, line := range []string{"resize --size 100% in.jpg", "rotate --angle 0 in.jpg", "resize --size 100% turned.jpg"} {
		got := f.result("%s out.png", line)
		for x := 2; x < 30; x++ { // in blocks, red would stand still at every other step
			left, _, _, _ := got.At(x, 8).RGBA()
			if right, _, _, _ := got.At(x+1, 8).RGBA(); right < left+3*257 {
				t.Fatalf("%s: red goes from %d to %d at x = %d, want a step near 5.6", line, left/257, right/257, x)
			}
		}
	}
}

func TestAppliesEveryOrientation(t *testing.T) {
	// How the stored picture abc/def is to be shown.
	shown := [][]string{
		1: {"abc", "def"}, {"cba", "fed"}, {"fed", "cba"}, {"def", "abc"},
		5: {"ad", "be", "cf"}, {"da", "eb", "fc"}, {"fc", "eb", "da"}, {"cf", "be", "ad"},
	}
	level := func(letter byte) uint8 { return 20 + 40*(letter-'a') }
	picture := func(rows []string, scale int, alpha uint8) *image.NRGBA {
		return pattern(scale*len(rows[0]), scale*len(rows), func(x, y int) color.Color {
			v := level(rows[y/scale][x/scale])
			return color.NRGBA{v, v, v, alpha}
		})
	}
	stored := shown[1]
	pix := []byte{20, 60, 100, 140, 180, 220}
	inputs := map[string]input{}
	for o := 1; o <= 8; o++ {
		for _, order := range []binary.AppendByteOrder{binary.BigEndian, binary.LittleEndian} {
			exif := tf.Exif(order, o)
			name := func(format string) string { return fmt.Sprintf("%s-%d%v", format, o, order) }
			inputs[name("jpeg")] = input{tf.WithSegments(asJPEG(picture(stored, 8, 255)), tf.ExifSegment(exif)), picture(shown[o], 8, 255), 1}
			inputs[name("tiff")] = input{tf.TIFF(order, 3, 2, pix, []tf.Field{{Tag: 274, Short: uint16(o)}}), picture(shown[o], 1, 255), 0}
			inputs[name("png")] = input{tf.PNG{
				Width: 3, Height: 2, Depth: 8, ColourType: 4, Before: [][]byte{tf.Chunk("eXIf", exif)},
				Samples: func(x, y int) []int { return []int{int(pix[3*y+x]), 77} },
			}.Bytes(), picture(shown[o], 1, 77), 0}
			inputs[name("webp")] = input{
				tf.WebP(tf.Extended(0x08, 3, 2), tf.Lossless(3, 2, red), tf.RIFFChunk("EXIF", exif)),
				flat(len(shown[o][0]), len(shown[o]), red), 0,
			}
		}
	}
	f := newFolder(t)
	f.wantRead(inputs)
	f.wantSize("a size is of the upright picture", f.result("resize --size 8px in/jpeg-6BigEndian out.jpg"), 8, 12)
}

func TestWarnsOfFurtherFrames(t *testing.T) {
	canvas, part := image.Rect(0, 0, 8, 6), image.Rect(2, 2, 7, 5)
	placed := pattern(8, 6, func(x, y int) color.Color {
		return map[bool]color.NRGBA{true: red}[image.Pt(x, y).In(part)]
	})
	control := [][]byte{tf.Chunk("fcTL", make([]byte, 26))}
	newFolder(t).wantRead(map[string]input{
		"gif": {asGIF(gif.GIF{
			Image:  []*image.Paletted{gifFrame(part, red), gifFrame(canvas, blue)},
			Config: image.Config{Width: 8, Height: 6},
		}), placed, 0},
		"webp": {tf.WebP(tf.Extended(tf.WebPAnimated, 8, 6),
			tf.Frame(part, tf.Lossless(5, 3, red)), tf.Frame(canvas, tf.Lossless(8, 6, blue))), placed, 0},
		"png": {tf.PNG{
			Width: 2, Height: 2, Depth: 8, Before: control, After: control, Samples: func(int, int) []int { return []int{9} },
		}.Bytes(), flat(2, 2, color.Gray{9}), 0},
		"tiff": {tf.TIFF(binary.BigEndian, 1, 1, []byte{9}, nil, nil), flat(1, 1, color.Gray{9}), 0},
	}, "gif: warning: only the first frame", "webp: warning: only the first frame",
		"png: warning: only the first frame", "tiff: warning: only the first page")
}

func TestRefusesWhatItCannotRead(t *testing.T) {
	f := newLongFolder(t)
	gray := tf.JPEG(false, []byte{9})
	for message, file := range map[string][]byte{
		"HEIC":                                 []byte("\x00\x00\x00\x18ftypheic\x00\x00\x00\x00mif1heic"),
		"AVIF":                                 []byte("\x00\x00\x00\x18ftypavif\x00\x00\x00\x00mif1miaf"),
		"JPEG XL":                              []byte("\xff\x0a\xfa\x7f"),
		"PDF":                                  []byte("%PDF-1.7\n"),
		"not a JPEG":                           []byte("a shopping list"),
		"file is empty":                        nil,
		"this TIFF has floating-point samples": tf.TIFF(binary.BigEndian, 1, 1, []byte{1}, []tf.Field{{Tag: 339, Short: 3}}),
		"this BMP has a JPEG":                  tf.BMP{HeaderSize: 40, Width: 1, Height: 1, Compression: 4, Data: gray}.Bytes(),
		"this JPEG has arithmetic coding":      bytes.Replace(gray, []byte{0xff, 0xc0}, []byte{0xff, 0xc9}, 1),
		"this JPEG has lossless coding":        bytes.Replace(gray, []byte{0xff, 0xc0}, []byte{0xff, 0xc3}, 1),
		"this JPEG has 12-bit samples":         bytes.Replace(gray, []byte{0xc0, 0, 11, 8}, []byte{0xc1, 0, 11, 12}, 1),
		"a scan is damaged":                    slices.Concat(gray[:len(gray)-4], []byte{0xff, 0, 0xff, 0xd9}),
		"outside the canvas": tf.WebP(tf.Extended(tf.WebPAnimated, 2, 2),
			tf.Frame(image.Rect(0, 0, 16384, 16384), tf.Lossless(16384, 16384, red))),
	} {
		f.write("in.jpg", file)
		f.run("resize --size 50% in.jpg out.png", 1, "in.jpg: ", message)
	}
	f.run("resize --size 50% missing.jpg out.png", 1, "missing.jpg: ")
	f.wantFiles(".", "in.jpg")
}

func TestTruncatedFilesGiveNoOutput(t *testing.T) {
	f := newFolder(t)
	var messages []string
	for format, in := range oneOfEachFormat() {
		if format == "tiff" { // its last fields and their values are of no use to the pixels
			in.file = in.file[:len(in.file)-60]
		}
		if format == "jpeg" { // nor is its end marker
			in.file = in.file[:len(in.file)-2]
		}
		for n := range len(in.file) {
			if n < 40 || n%16 == 0 || n > len(in.file)-10 {
				f.write(fmt.Sprintf("in/%d.%s", n, format), in.file[:n])
			}
		}
		messages = append(messages, fmt.Sprintf("%d.%s: the file is truncated", len(in.file)-2, format))
	}
	f.run("resize --size 50% --out-dir out in", 1, messages...)
	f.wantFiles("out")
}

func TestMaxPixels(t *testing.T) {
	f := newFolder(t)
	// Only a check of the header could give this message: there is nothing else.
	f.write("huge.gif", []byte("GIF89a\xff\xff\xff\xff\x00\x00\x00"))
	f.run("resize --size 10px huge.gif out.png", 1, "65535x65535", "500000000", "--max-pixels")
	f.write("in.png", asPNG(noise(50, 20)))
	f.run("resize --size 10px --max-pixels 999 in.png out.png", 1, "the picture has 1000 pixels")
	f.run("resize --size 51x20 --max-pixels 1k in.png out.png", 1, "the result has 1020 pixels")
	f.run("resize --size 4000000x4000000 in.png out.png", 1, "--max-pixels")
	f.run("resize --size 1e30% in.png out.png", 1, "a side can be at most")
	f.wantFiles(".", "huge.gif", "in.png")
	f.run("resize --size 100% --max-pixels 1k in.png out.png", 0)
}

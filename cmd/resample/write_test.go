package main

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"os"
	"testing"

	"github.com/resample/resample/internal/container"
	tf "github.com/resample/resample/internal/testfile"
)

func TestWritesEachFormat(t *testing.T) {
	f := newLongFolder(t)
	m := blocks(color.NRGBA{120, 100, 90, 255}, color.NRGBA{220, 200, 190, 255})
	f.write("in.png", asPNG(m))
	for _, c := range []struct{ flags, out, format string }{
		{"", "a.png", "png"}, {"", "a.JPG", "jpeg"}, {"", "a.jpeg", "jpeg"}, {"", "a.tif", "tiff"},
		{"", "a.TIFF", "tiff"}, {"", "a.bmp", "bmp"}, {"", "a.gif", "gif"},
		{"--format JPG", "bare", "jpeg"}, {"--format tiff", "b.png", "tiff"},
	} {
		f.run("resize --size 100% in.png "+c.out+" "+c.flags, 0)
		got, format := f.decode(c.out)
		if format != c.format {
			t.Errorf("%s %s is a %s, want a %s", c.flags, c.out, format, c.format)
		}
		f.wantImage(c.out, got, m, map[string]float64{"jpeg": 2}[c.format])
	}
	f.run("resize --size 70000x1 in.png wide.jpg", 1, "too large for a JPEG")
	f.run("resize --size 50% in.png missing/out.png", 1, "cannot write missing/out.png")
}

func TestQuality(t *testing.T) {
	f := newFolder(t)
	f.write("in.png", asPNG(noise(32, 32)))
	size := func(flags string) int { return len(f.run("resize --size 100% --format jpeg in.png - "+flags, 0)) }
	if low, plain, same, high := size("--quality 20"), size(""), size("--quality 90"), size("--quality 100"); low >= plain || plain != same || plain >= high {
		t.Errorf("quality 20, the default, 90 and 100 give %d, %d, %d and %d bytes", low, plain, same, high)
	}
}

func TestStandardStreams(t *testing.T) {
	f := newLongFolder(t)
	inputs := oneOfEachFormat()
	// Its header is at the end, past what is read to tell the format.
	inputs["tiff"] = input{tf.TIFF(binary.BigEndian, 90, 70, bytes.Repeat([]byte{9}, 6300), nil), flat(90, 70, color.Gray{9}), 0}
	for format, in := range inputs {
		cmd := f.command("resize --size 100% - -")
		cmd.Stdin = bytes.NewReader(in.file)
		f.write("out", f.finish(cmd, 0))
		got, gotFormat := f.decode("out")
		if format == "webp" {
			format = "png"
		}
		if gotFormat != format {
			t.Errorf("got a %s, want a %s", gotFormat, format)
		}
		f.wantImage(format, got, in.want, in.levels)
	}
	cmd := f.command("resize --size 100% - -")
	cmd.Stdin = bytes.NewReader(inputs["png"].file[:100])
	if out := f.finish(cmd, 1, "standard input: the file is truncated"); len(out) != 0 {
		t.Errorf("a failure wrote %d bytes", len(out))
	}
}

func flatPNG(colourType, depth int, samples []int, chunks ...[]byte) []byte {
	return tf.PNG{
		Width: 8, Height: 8, Depth: depth, ColourType: colourType, Before: chunks,
		Samples: func(int, int) []int { return samples },
	}.Bytes()
}

func TestKeepsDepthGrayAndAlpha(t *testing.T) {
	f := newLongFolder(t)
	const sixteenBit = 2.0 / 257 // the library's one step, and one from premultiplying
	for _, c := range []struct {
		colourType, depth int
		samples           []int
		want              color.Color
		tiff, jpeg        color.Model
	}{
		{0, 8, []int{77}, color.Gray{77}, color.GrayModel, color.GrayModel},
		{0, 16, []int{0x1234}, color.Gray16{0x1234}, color.Gray16Model, color.GrayModel},
		{4, 8, []int{77, 130}, color.NRGBA{77, 77, 77, 130}, color.NRGBAModel, color.GrayModel},
		{4, 16, []int{0x1234, 0x80ff}, color.NRGBA64{0x1234, 0x1234, 0x1234, 0x80ff}, color.NRGBA64Model, color.GrayModel},
		{2, 8, []int{5, 5, 5}, color.Gray{5}, color.RGBAModel, color.YCbCrModel},
		{2, 16, []int{0x1234, 0x5678, 0x9abc}, color.RGBA64{0x1234, 0x5678, 0x9abc, 0xffff}, color.RGBA64Model, color.YCbCrModel},
		{6, 8, []int{200, 100, 50, 3}, color.NRGBA{200, 100, 50, 3}, color.NRGBAModel, color.YCbCrModel},
		{6, 16, []int{0x1234, 0x5678, 0x9abc, 0x8001}, color.NRGBA64{0x1234, 0x5678, 0x9abc, 0x8001}, color.NRGBA64Model, color.YCbCrModel},
	} {
		in := flatPNG(c.colourType, c.depth, c.samples)
		f.write("in.png", in)
		for out, model := range map[string]color.Model{"out.png": nil, "out.tif": c.tiff, "out.jpg": c.jpeg} {
			got := f.result("resize --size 5x3 in.png %s", out)
			if model != nil && got.ColorModel() != model {
				t.Errorf("type %d, %d bits: %s holds a %T", c.colourType, c.depth, out, got)
			}
			if out != "out.jpg" {
				f.wantImage(out, got, paint(image.NewRGBA64(image.Rect(0, 0, 5, 3)), func(int, int) color.Color { return c.want }), sixteenBit)
			}
		}
		if got, want := f.read("out.png")[24:26], in[24:26]; !bytes.Equal(got, want) {
			t.Errorf("depth and colour type %v came out as %v", want, got)
		}
	}
}

func TestGrayStaysGrayUntilItGainsColour(t *testing.T) {
	f := newLongFolder(t)
	f.write("in.png", flatPNG(0, 8, []int{77}))
	f.run("resize --size 100% in.png palette.bmp", 0)
	for line, colourType := range map[string]byte{
		"resize --size 50% palette.bmp":               0,
		"rotate --angle 90 in.png":                    0,
		"rotate --angle 30 --background white in.png": 0,
		"rotate --angle 30 in.png":                    4,
		"rotate --angle 30 --background red in.png":   2,
		"rotate --angle 30 --background f008 in.png":  6,
	} {
		f.run(line+" out.png", 0)
		if got := f.read("out.png")[25]; got != colourType {
			t.Errorf("%s: colour type %d, want %d", line, got, colourType)
		}
	}
}

func TestFlattensAlphaWhereItMust(t *testing.T) {
	f := newLongFolder(t)
	f.write("in.png", asPNG(blocks(color.NRGBA{0, 255, 0, 0}, color.NRGBA{0, 0, 0, 153})))
	for _, c := range []struct {
		args          string
		clear, shaded color.Color
	}{
		{"out.jpg", color.White, color.Gray{102}},
		{"out.bmp", color.White, color.Gray{102}},
		{"--background #f00 out.bmp", color.NRGBA{255, 0, 0, 255}, color.NRGBA{102, 0, 0, 255}},
		{"--background 00000033 out.bmp", color.Gray{204}, color.Gray{82}},
		{"--background red out.gif", color.Transparent, color.NRGBA{102, 0, 0, 255}},
		{"--background red out.png", color.Transparent, color.NRGBA{0, 0, 0, 153}},
	} {
		f.wantImage(c.args, f.result("resize --size 100%% in.png %s", c.args), blocks(c.clear, c.shaded), 1)
	}
}

func TestGIFGetsAPaletteOfItsOwn(t *testing.T) {
	f := newFolder(t)
	few := noise(16, 16)
	f.write("few.png", asPNG(few))
	f.wantImage("256 colours", f.result("resize --size 100%% few.png out.gif"), few, 0)
	// A general palette has steps of 17 levels or more, and dithering doubles that.
	many := pattern(64, 64, func(x, y int) color.Color { return color.NRGBA{uint8(100 + x), uint8(50 + y), 70, 255} })
	f.write("many.png", asPNG(many))
	f.wantImage("4096 colours", f.result("resize --size 100%% many.png out.gif"), many, 8)
}

func TestCarriesAProfileThatStillHolds(t *testing.T) {
	f := newLongFolder(t)
	rgb, gray := tf.Profile("RGB ", 70_000), tf.Profile("GRAY", 300)
	withProfile := func(p []byte, block ...byte) []byte {
		return tf.WithSegments(tf.JPEG(false, block), tf.ProfileSegments(p, 60_000)...)
	}
	f.write("rgb.jpg", withProfile(rgb, 1, 2, 3))
	f.write("gray.jpg", withProfile(gray, 1))
	f.write("cmyk.jpg", withProfile(tf.Profile("CMYK", 300), 1, 2, 3, 4))
	f.write("damaged.jpg", withProfile(rgb[:500], 1, 2, 3))
	f.write("rgb.png", flatPNG(2, 8, []int{9, 9, 9}, tf.ProfileChunk(rgb)))
	f.write("grays.png", flatPNG(3, 8, []int{0}, tf.ProfileChunk(rgb), tf.Chunk("PLTE", []byte{9, 9, 9})))
	f.write("gray.png", flatPNG(4, 8, []int{9, 99}, tf.ProfileChunk(gray)))
	f.write("rgb.webp", tf.WebP(tf.Extended(0x20, 3, 2), tf.RIFFChunk("ICCP", rgb), tf.Lossless(3, 2, red)))
	for _, c := range []struct {
		args     string
		want     []byte
		warnings []string
	}{
		{"rgb.jpg", rgb, nil}, {"rgb.png", rgb, nil}, {"rgb.webp", rgb, nil}, {"grays.png", rgb, nil},
		{"gray.jpg", gray, nil}, {"gray.png", gray, nil},
		{"gray.jpg --background red", nil, []string{`profile is for "GRAY"`}},
		{"cmyk.jpg", nil, []string{`profile is for "CMYK"`}},
		{"damaged.jpg", nil, []string{"profile is damaged"}},
	} {
		for out, format := range map[string]container.Format{"out.jpg": container.JPEG, "out.png": container.PNG} {
			f.run("rotate --angle 30 "+c.args+" "+out, 0, c.warnings...)
			f.image(out)
			if got, err := container.Read(format, f.read(out)); !bytes.Equal(got.Profile, c.want) || got.BadProfile || err != nil {
				t.Errorf("%s to %s: a profile of %d bytes (%v), want %d", c.args, out, len(got.Profile), err, len(c.want))
			}
		}
	}
	f.run("rotate --angle 30 rgb.jpg out.tif", 0)
	if got := f.tags("out.tif").Profile; !bytes.Equal(got, rgb) {
		t.Errorf("the TIFF has a profile of %d bytes, want %d", len(got), len(rgb))
	}
	f.run("rotate --angle 30 gray.jpg out.tif", 0, `profile is for "GRAY"`) // gray with alpha is stored as colour
	f.run("resize --size 50% rgb.jpg out.bmp", 0, "not carried into a BMP")
}

func TestDropsOtherMetadata(t *testing.T) {
	f := newFolder(t)
	exif := tf.Exif(binary.BigEndian, 6)
	f.write("in.jpg", tf.WithSegments(asJPEG(noise(8, 8)), tf.ExifSegment(exif), tf.Segment(0xfe, []byte(tf.Secret))))
	f.write("in.png", flatPNG(0, 8, []int{1}, tf.Chunk("eXIf", exif), tf.Chunk("tEXt", []byte("Comment\x00"+tf.Secret))))
	for _, in := range []string{"in.jpg", "in.png"} {
		if bytes.Contains(f.run("resize --size 100% "+in+" -", 0), []byte(tf.Secret)) {
			t.Errorf("the metadata of %s was kept", in)
		}
	}
}

func TestReplacesAnInputOnlyByForce(t *testing.T) {
	f := newFolder(t)
	original := asPNG(noise(8, 8))
	f.write("in.png", original)
	f.run("resize --size 50% in.png ./in.png", 1, "--force")
	f.run("resize --size 50% --out-dir . in.png", 1, "--force")
	if os.Symlink("in.png", f.path("link.png")) == nil {
		f.run("resize --size 50% in.png link.png", 1, "--force")
	}
	stdin, err := os.Open(f.path("in.png"))
	f.must(err)
	cmd := f.command("resize --size 50% - in.png")
	cmd.Stdin = stdin
	f.finish(cmd, 1, "--force")
	f.must(stdin.Close())
	if !bytes.Equal(f.read("in.png"), original) {
		t.Error("the input was changed")
	}
	f.wantSize("forced", f.result("resize --size 50%% --force in.png in.png"), 4, 4)
	f.wantSize("forced into its folder", f.result("resize --size 50%% --force --out-dir . in.png"), 2, 2)
}

func TestForceDoesNotLoseOtherPages(t *testing.T) {
	f := newFolder(t)
	frame := gifFrame(image.Rect(0, 0, 2, 2), red)
	files := map[string][]byte{
		"pages.tif":   tf.TIFF(binary.BigEndian, 1, 1, []byte{9}, nil, nil),
		"preview.tif": tf.TIFF(binary.BigEndian, 1, 1, []byte{9}, []tf.Field{{Tag: 254, Short: 1}, {Tag: 330}}),
		"frames.gif":  asGIF(gif.GIF{Image: []*image.Paletted{frame, frame}}),
	}
	for name, file := range files {
		f.write(name, file)
	}
	f.run("rotate --angle 90 --force pages.tif pages.tif", 1, "pages.tif: it holds more than one picture")
	f.run("rotate --angle 90 --force --out-dir . .", 1, "3 of 3 files failed")
	for name, file := range files {
		if !bytes.Equal(f.read(name), file) {
			t.Errorf("%s was changed", name)
		}
	}
	f.run("rotate --angle 90 --force --out-dir other .", 0, "only the first page", "only a preview", "only the first frame")
}

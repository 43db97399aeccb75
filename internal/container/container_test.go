package container

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/gif"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/resample/resample/internal/jpeg/t81"
	tf "github.com/resample/resample/internal/testfile"
	"github.com/resample/resample/jpeg"
)

type sample struct {
	name   string
	format Format
	file   []byte
	want   Metadata // an Orientation of 0 stands for 1
}

var testProfile = Profile(tf.Profile("RGB ", 200))

func plainJPEG() []byte { return tf.JPEG(true, []byte{10, 20, 30}, []byte{255, 0, 255}) }

func pngWith(colourType int, before, after [][]byte) []byte {
	return tf.PNG{Width: 1, Height: 1, Depth: 8, ColourType: colourType, Before: before, After: after}.Bytes()
}

func gifWith(frames int) []byte {
	var g gif.GIF
	for range frames {
		g.Image = append(g.Image, image.NewPaletted(image.Rect(0, 0, 3, 2), color.Palette{color.Black, color.White}))
		g.Delay = append(g.Delay, 5)
	}
	var out bytes.Buffer
	if err := gif.EncodeAll(&out, &g); err != nil {
		panic(err)
	}
	return out.Bytes()
}

func multiPicture(secondType uint32) []byte {
	list := make([]byte, 32)
	be.PutUint32(list[16:], secondType)
	return tf.Segment(0xe2, []byte("MPF\x00"), tf.Directories(be, nil, []tf.Field{{Tag: 0xb002, Data: list}}))
}

func samples() []sample {
	jpegWith := func(segments ...[]byte) []byte { return tf.WithSegments(plainJPEG(), segments...) }
	tiffWith := func(pages ...[]tf.Field) []byte { return tf.TIFF(be, 2, 1, []byte{1, 2}, pages...) }
	parts := tf.ProfileSegments(testProfile, 80)
	frameControl := [][]byte{tf.Chunk("fcTL", make([]byte, 26))}
	still := tf.Lossless(3, 2, color.NRGBA{A: 255})
	frame := tf.Frame(image.Rect(2, 4, 5, 6), still)
	dpi := func(x, y float64) Metadata { return Metadata{Tags: Tags{Resolution: Resolution{X: x, Y: y}}} }
	ratio := func(x, y float64) Metadata { return Metadata{Tags: Tags{Resolution: Resolution{x, y, true}}} }
	resolution := func(x, y float64, unit uint16) []tf.Field {
		return []tf.Field{{Tag: 282, Fractions: []float64{x}}, {Tag: 283, Fractions: []float64{y}}, {Tag: 296, Short: unit}}
	}
	exifWith := func(dpi float64) []byte { return tf.ExifSegment(tf.Directories(le, nil, resolution(dpi, dpi, 2))) }
	jfif := func(density string) []byte { return tf.Segment(0xe0, []byte("JFIF\x00\x01\x01"+density+"\x00\x00")) }
	physical := func(body string) []byte { return pngWith(2, [][]byte{tf.Chunk("pHYs", []byte(body))}, nil) }
	widePixels := gifWith(1)
	widePixels[12] = 113
	primaries := func(redX float64) []tf.Field {
		return []tf.Field{{Tag: 318, Fractions: []float64{0.3127, 0.329}}, {Tag: 319, Fractions: []float64{redX, 0.33, 0.3, 0.6, 0.15, 0.06}}}
	}
	wideRed, _ := binary.Append(nil, be, []uint32{31270, 32900, 70000, 33000, 30000, 60000, 15000, 6000})
	return []sample{
		{"JFIF before EXIF", JPEG, jpegWith(exifWith(350), jfif("\x01\x00\xcc\x00\x62")), dpi(204, 98)},
		{"EXIF where JFIF is silent", JPEG, jpegWith(exifWith(350), jfif("\x00\x00\x01\x00\x01")), dpi(350, 350)},
		{"EXIF's unknown resolution", JPEG, jpegWith(exifWith(72)), Metadata{}},
		{"by the metre", PNG, physical("\x00\x00\x2e\x23\x00\x00\x0b\x13\x01"), dpi(300, 72)},
		{"a ratio", PNG, physical("\x00\x00\x00\x02\x00\x00\x00\x01\x00"), ratio(2, 1)},
		{"wide pixels", GIF, widePixels, ratio(64, 128)},
		{"by the centimetre", TIFF, tiffWith(resolution(100, 50, 3)), dpi(254, 127)},
		{"no unit", TIFF, tiffWith(resolution(72, 72, 1)), Metadata{}},

		{"Adobe RGB", JPEG, jpegWith(tf.ExifSegment(tf.ColourExif(0xffff, "R03"))), Metadata{Tags: Tags{Profile: adobeRGBProfile()}, adobeRGB: true}},
		{"Adobe RGB and a profile", JPEG, jpegWith(append(parts, tf.ExifSegment(tf.ColourExif(0xffff, "R03")))...), Metadata{Tags: Tags{Profile: testProfile}, adobeRGB: true}},
		{"Adobe RGB no longer", JPEG, jpegWith(tf.ExifSegment(tf.ColourExif(1, "R03"))), Metadata{}},
		{"sRGB's primaries", TIFF, tiffWith(primaries(0.64)), Metadata{}},
		{"other primaries", TIFF, tiffWith(primaries(0.7)), Metadata{Tags: Tags{Colour: ColourChunks{"cHRM": wideRed}}}},
		{"a short gamma", PNG, pngWith(2, [][]byte{tf.Chunk("gAMA", []byte{1})}, nil), Metadata{}},

		{"plain", JPEG, plainJPEG(), Metadata{}},
		{"big-endian EXIF", JPEG, jpegWith(tf.ExifSegment(tf.Exif(be, 6))), Metadata{Orientation: 6}},
		{"XMP before EXIF", JPEG, jpegWith(tf.Segment(0xe1, []byte("http://ns")), tf.ExifSegment(tf.Exif(le, 8))), Metadata{Orientation: 8}},
		{"orientation 9", JPEG, jpegWith(tf.ExifSegment(tf.Exif(le, 9))), Metadata{}},
		{"EXIF cut after the orientation", JPEG, jpegWith(tf.ExifSegment(bytes.TrimSuffix(tf.Exif(le, 3), make([]byte, 4)))), Metadata{Orientation: 3}},
		{"thumbnail with its own EXIF", JPEG, jpegWith(tf.Segment(0xed, jpegWith(tf.ExifSegment(tf.Exif(le, 3))))), Metadata{}},
		{"profile out of order", JPEG, jpegWith(parts[2], parts[0], parts[1]), Metadata{Tags: Tags{Profile: testProfile}}},
		{"profile with a part missing", JPEG, jpegWith(parts[0], parts[2]), Metadata{BadProfile: true}},
		{"stereo pair", JPEG, jpegWith(multiPicture(0x020002)), Metadata{MoreFrames: true}},
		{"preview", JPEG, jpegWith(multiPicture(0x010001)), Metadata{}},

		{"profile and EXIF", PNG, pngWith(2, [][]byte{tf.ProfileChunk(testProfile)}, [][]byte{tf.Chunk("eXIf", tf.Exif(be, 5))}), Metadata{Orientation: 5, Tags: Tags{Profile: testProfile}}},
		{"padded profile", PNG, pngWith(2, [][]byte{tf.ProfileChunk(append(bytes.Clone(testProfile), 0, 0))}, nil), Metadata{Tags: Tags{Profile: testProfile}}},
		{"short profile", PNG, pngWith(2, [][]byte{tf.ProfileChunk(testProfile[:199])}, nil), Metadata{BadProfile: true}},
		{"gray and alpha", PNG, pngWith(4, nil, nil), Metadata{GrayAlpha: true}},
		{"gray with a clear level", PNG, pngWith(0, [][]byte{tf.Chunk("tRNS", []byte{0, 0})}, nil), Metadata{GrayAlpha: true}},
		{"animation of one frame", PNG, pngWith(2, frameControl, nil), Metadata{}},
		{"animation of two", PNG, pngWith(2, frameControl, frameControl), Metadata{MoreFrames: true}},
		{"animation after a still", PNG, pngWith(2, nil, frameControl), Metadata{MoreFrames: true}},

		{"one frame", GIF, gifWith(1), Metadata{}},
		{"three frames", GIF, gifWith(3), Metadata{MoreFrames: true}},

		{"profile and orientation", TIFF, tiffWith([]tf.Field{{Tag: 274, Short: 7}, {Tag: 34675, Data: testProfile}}), Metadata{Orientation: 7, Tags: Tags{Profile: testProfile}}},
		{"thumbnail", TIFF, tiffWith(nil, []tf.Field{{Tag: 254, Short: 1}}), Metadata{}},
		{"preview", TIFF, tiffWith([]tf.Field{{Tag: 254, Short: 1}, {Tag: 330}}), Metadata{Preview: true}},
		{"page after many thumbnails", TIFF, tiffWith(slices.Concat([][]tf.Field{nil}, slices.Repeat([][]tf.Field{{{Tag: 254, Short: 1}}}, 33), [][]tf.Field{nil})...), Metadata{MoreFrames: true}},
		{"page after a thumbnail", TIFF, tiffWith(nil, []tf.Field{{Tag: 254, Short: 1}}, nil), Metadata{MoreFrames: true}},

		{"plain", WebP, tf.WebP(tf.Lossy()), Metadata{}},
		{"profile and EXIF", WebP, tf.WebP(tf.Extended(0x28, 3, 2), tf.RIFFChunk("ICCP", testProfile), still, tf.RIFFChunk("EXIF", tf.Exif(le, 2))), Metadata{Orientation: 2, Tags: Tags{Profile: testProfile}}},
		{"two frames", WebP, tf.WebP(tf.Extended(tf.WebPAnimated, 8, 8), frame, frame), Metadata{MoreFrames: true}},
	}
}

func TestRead(t *testing.T) {
	for _, s := range samples() {
		t.Run(string(s.format)+" "+s.name, func(t *testing.T) {
			if format, err := Sniff(s.file); format != s.format || err != nil {
				t.Errorf("Sniff = %q, %v", format, err)
			}
			s.want.Orientation = max(1, s.want.Orientation)
			// Phones append videos and more pictures to a file.
			for _, file := range [][]byte{s.file, append(bytes.Clone(s.file), "\xff\xd8\xff\xe1\xff\xffmore"...)} {
				if got, err := Read(s.format, file); !reflect.DeepEqual(got, s.want) || err != nil {
					t.Errorf("Read = %+v, %v; want %+v", got, err, s.want)
				}
			}
			for n := range len(s.file) {
				if _, err := Read(s.format, s.file[:n:n]); s.format != TIFF && s.format != JPEG && !errors.Is(err, ErrTruncated) {
					t.Fatalf("the first %d of %d bytes: got %v, want ErrTruncated", n, len(s.file), err)
				}
			}
		})
	}
}

func TestTIFFDirectoriesThatLoop(t *testing.T) {
	for reduced := range uint16(2) {
		file := tf.Directories(le, nil, []tf.Field{{Tag: 254, Short: reduced}, {Tag: 256, Short: 1}})
		le.PutUint32(file[len(file)-4:], 8)
		if m, err := Read(TIFF, file); m.MoreFrames || err != nil {
			t.Errorf("Read = %+v, %v; want one page", m, err)
		}
	}
}

func TestSniffNamesWhatItCannotRead(t *testing.T) {
	raw := func(fields ...tf.Field) string { return string(tf.Directories(le, nil, fields)) }
	for _, c := range []struct{ head, want string }{
		{"\x00\x00\x00\x18ftypmif1\x00\x00\x00\x00mif1heic", "HEIC"},
		{"\x00\x00\x00\x18ftypavif\x00\x00\x00\x00mif1miaf", "AVIF"},
		{"\x00\x00\x00\x10ftypmif1\x00\x00\x00\x00avif", "HEIF"},
		{"\x00\x00\x00\x14ftypqt  \x00\x00\x00\x00qt  ", "video"},
		{"\xff\x0a\xfa", "JPEG XL"},
		{"II*\x00\x10\x00\x00\x00CR\x02\x00", "CR2"},
		{raw(tf.Field{Tag: 50706}), "DNG"},
		{raw(tf.Field{Tag: 254, Short: 1}, tf.Field{Tag: 271}, tf.Field{Tag: 330}), "camera raw"},
		{"P6\n1 1\n255\n", "Netpbm"},
		{"<?xml version=\"1.0\"?>\n<svg>", "SVG"},
		{"<?xml version=\"1.0\"?>\n<plist>", "not a JPEG"},
		{"BMW service record, 2019", "not a JPEG"},
		{"", "empty"},
	} {
		if _, err := Sniff([]byte(c.head)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("Sniff(%q) = %v, want a message with %q", c.head, err, c.want)
		}
	}
}

func TestReadBMP(t *testing.T) {
	for space, want := range map[string]Metadata{
		"BGRs": {}, "": {}, "DEBM": {Tags: Tags{Profile: testProfile}}, "KNIL": {UnreadColour: "the link to an ICC profile"},
	} {
		want.Orientation, want.Resolution = 1, Resolution{X: 300, Y: 96}
		file := tf.BMP{HeaderSize: 124, PerMetre: [2]int{11811, 3780}, Space: space, Profile: testProfile}.Bytes()
		if got, err := Read(BMP, file); !reflect.DeepEqual(got, want) || err != nil {
			t.Errorf("%q: Read = %+v, %v; want %+v", space, got, err, want)
		}
	}
}

func TestAResolutionThatDoesNotFitKeepsItsRatio(t *testing.T) {
	for r, want := range map[Resolution]Resolution{
		{X: 0.2, Y: 0.1}: {10000, 5000, true}, {X: 1e5, Y: 4e5}: {2500, 10000, true}, {2, 1, true}: {10000, 5000, true}, {X: 0.2, Y: 0.2}: {},
	} {
		if m, err := Read(JPEG, tf.WithSegments(plainJPEG(), JFIF(r))); m.Resolution != want || err != nil {
			t.Errorf("%v came back as %v (%v), want %v", r, m.Resolution, err, want)
		}
	}
}

func TestWrittenProfilesReadBack(t *testing.T) {
	for _, size := range []int{profileHeaderSize, t81.ProfilePartSize, t81.ProfilePartSize + 1, 2*t81.ProfilePartSize + 9} {
		checkRoundTrip(t, tf.Profile("GRAY", size))
	}
}

func checkRoundTrip(t *testing.T, p Profile) {
	t.Helper()
	var encoded bytes.Buffer
	if err := (&jpeg.Encoder{Profile: p}).Encode(&encoded, image.NewGray(image.Rect(0, 0, 1, 1))); err != nil {
		t.Fatal(err)
	}
	png := pngWith(0, nil, nil)
	for format, file := range map[Format][]byte{
		JPEG: encoded.Bytes(),
		PNG:  append(PNGHeader(png[:PNGHeaderSize], Tags{Profile: p}, 0), png[PNGHeaderSize:]...),
	} {
		if m, err := Read(format, file); !bytes.Equal(m.Profile, p) || err != nil {
			t.Errorf("%s: a profile of %d bytes came back as %d, with error %v", format, len(p), len(m.Profile), err)
		}
	}
}

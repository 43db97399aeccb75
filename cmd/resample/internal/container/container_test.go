package container

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/gif"
	"reflect"
	"strings"
	"testing"

	tf "github.com/resample/resample/cmd/resample/internal/testfile"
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
	return []sample{
		{"plain", JPEG, plainJPEG(), Metadata{}},
		{"big-endian EXIF", JPEG, jpegWith(tf.ExifSegment(tf.Exif(be, 6))), Metadata{Orientation: 6}},
		{"XMP before EXIF", JPEG, jpegWith(tf.Segment(0xe1, []byte("http://ns")), tf.ExifSegment(tf.Exif(le, 8))), Metadata{Orientation: 8}},
		{"orientation 9", JPEG, jpegWith(tf.ExifSegment(tf.Exif(le, 9))), Metadata{}},
		{"EXIF cut after the orientation", JPEG, jpegWith(tf.ExifSegment(tf.Exif(le, 3)[:34])), Metadata{Orientation: 3}},
		{"thumbnail with its own EXIF", JPEG, jpegWith(tf.Segment(0xed, jpegWith(tf.ExifSegment(tf.Exif(le, 3))))), Metadata{}},
		{"profile out of order", JPEG, jpegWith(parts[2], parts[0], parts[1]), Metadata{Profile: testProfile}},
		{"profile with a part missing", JPEG, jpegWith(parts[0], parts[2]), Metadata{BadProfile: true}},
		{"stereo pair", JPEG, jpegWith(multiPicture(0x020002)), Metadata{MoreFrames: true}},
		{"preview", JPEG, jpegWith(multiPicture(0x010001)), Metadata{}},

		{"profile and EXIF", PNG, pngWith(2, [][]byte{tf.ProfileChunk(testProfile)}, [][]byte{tf.Chunk("eXIf", tf.Exif(be, 5))}), Metadata{Orientation: 5, Profile: testProfile}},
		{"padded profile", PNG, pngWith(2, [][]byte{tf.ProfileChunk(append(bytes.Clone(testProfile), 0, 0))}, nil), Metadata{Profile: testProfile}},
		{"short profile", PNG, pngWith(2, [][]byte{tf.ProfileChunk(testProfile[:199])}, nil), Metadata{BadProfile: true}},
		{"gray and alpha", PNG, pngWith(4, nil, nil), Metadata{GrayAlpha: true}},
		{"gray with a clear level", PNG, pngWith(0, [][]byte{tf.Chunk("tRNS", []byte{0, 0})}, nil), Metadata{GrayAlpha: true}},
		{"animation of one frame", PNG, pngWith(2, frameControl, nil), Metadata{}},
		{"animation of two", PNG, pngWith(2, frameControl, frameControl), Metadata{MoreFrames: true}},
		{"animation after a still", PNG, pngWith(2, nil, frameControl), Metadata{MoreFrames: true}},

		{"one frame", GIF, gifWith(1), Metadata{}},
		{"three frames", GIF, gifWith(3), Metadata{MoreFrames: true}},

		{"profile and orientation", TIFF, tiffWith([]tf.Field{{Tag: 274, Short: 7}, {Tag: 34675, Data: testProfile}}), Metadata{Orientation: 7, Profile: testProfile}},
		{"thumbnail", TIFF, tiffWith(nil, []tf.Field{{Tag: 254, Short: 1}}), Metadata{}},
		{"page after a thumbnail", TIFF, tiffWith(nil, []tf.Field{{Tag: 254, Short: 1}}, nil), Metadata{MoreFrames: true}},

		{"plain", WebP, tf.WebP(tf.Lossy()), Metadata{}},
		{"profile and EXIF", WebP, tf.WebP(tf.Extended(0x28, 3, 2), tf.RIFFChunk("ICCP", testProfile), still, tf.RIFFChunk("EXIF", tf.Exif(le, 2))), Metadata{Orientation: 2, Profile: testProfile}},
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
				if _, err := Read(s.format, s.file[:n:n]); !errors.Is(err, ErrTruncated) {
					t.Fatalf("the first %d of %d bytes: got %v, want ErrTruncated", n, len(s.file), err)
				}
			}
		})
	}
}

func TestTIFFDirectoriesThatLoop(t *testing.T) {
	file := tf.Directories(le, nil, []tf.Field{{Tag: 254, Short: 1}})
	le.PutUint32(file[len(file)-4:], 8)
	if m, err := Read(TIFF, file); m.MoreFrames || err != nil {
		t.Errorf("Read = %+v, %v; want one page", m, err)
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

func TestWrittenProfilesReadBack(t *testing.T) {
	for _, size := range []int{profileHeaderSize, profilePartSize, profilePartSize + 1, 2*profilePartSize + 9} {
		checkRoundTrip(t, tf.Profile("GRAY", size))
	}
}

func checkRoundTrip(t *testing.T, p Profile) {
	t.Helper()
	png := pngWith(0, nil, nil)
	for format, file := range map[Format][]byte{
		JPEG: tf.WithSegments(plainJPEG(), JPEGHeader(p)),
		PNG:  append(PNGHeader(png[:PNGHeaderSize], p, 0), png[PNGHeaderSize:]...),
	} {
		if m, err := Read(format, file); !bytes.Equal(m.Profile, p) || err != nil {
			t.Errorf("%s: a profile of %d bytes came back as %d, with error %v", format, len(p), len(m.Profile), err)
		}
	}
}

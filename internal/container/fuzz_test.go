package container

import (
	"bytes"
	"testing"

	tf "github.com/resample/resample/internal/testfile"
)

func FuzzJPEG(f *testing.F) { fuzzRead(f, JPEG) }
func FuzzPNG(f *testing.F)  { fuzzRead(f, PNG) }
func FuzzGIF(f *testing.F)  { fuzzRead(f, GIF) }
func FuzzTIFF(f *testing.F) { fuzzRead(f, TIFF) }
func FuzzWebP(f *testing.F) { fuzzRead(f, WebP) }

func FuzzBMP(f *testing.F) {
	f.Add(tf.BMP{HeaderSize: 124, Space: "DEBM", Profile: testProfile}.Bytes())
	fuzzRead(f, BMP)
}

// fuzzRead checks that whatever a file holds, it is left as it was and the
// metadata that comes out can be acted on.
func fuzzRead(f *testing.F, format Format) {
	for _, s := range samples() {
		if s.format == format {
			f.Add(s.file)
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		before := bytes.Clone(file)
		m, _ := Read(format, file)
		if m.Orientation < 1 || m.Orientation > 8 {
			t.Errorf("orientation %d", m.Orientation)
		}
		if m.Profile != nil {
			checkRoundTrip(t, m.Profile)
		}
		if still, place := FirstWebPFrame(file); still != nil {
			if got, _ := Sniff(still); got != WebP || place.Empty() {
				t.Errorf("the first frame has format %q and lies at %v", got, place)
			}
		}
		if !bytes.Equal(file, before) {
			t.Error("the file was changed")
		}
	})
}

func FuzzSniff(f *testing.F) {
	for _, s := range samples() {
		f.Add(s.file)
	}
	f.Add([]byte("\x00\x00\x00\x18ftypmif1\x00\x00\x00\x00mif1heic"))
	f.Add(tf.Directories(le, nil, []tf.Field{{Tag: 50706}}))
	f.Fuzz(func(t *testing.T, head []byte) {
		if format, err := Sniff(head); (format == "") == (err == nil) {
			t.Errorf("Sniff = %q, %v; want exactly one of them", format, err)
		}
	})
}

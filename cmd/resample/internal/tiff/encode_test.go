package tiff

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"testing"

	xtiff "golang.org/x/image/tiff"

	"github.com/resample/resample/internal/container"
	tf "github.com/resample/resample/internal/testfile"
)

func encoded(t *testing.T, m image.Image, tags container.Tags) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Encode(&file, m, tags); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestAnotherReaderReadsWhatIsWritten(t *testing.T) {
	small, twoStrips := image.Rect(0, 0, 7, 5), image.Rect(0, 0, 190, 240)
	for _, alpha := range []uint16{0xffff, 0x8123} {
		for _, m := range []draw.Image{
			image.NewGray(small), image.NewGray16(small), image.NewPaletted(small, palette.WebSafe),
			image.NewRGBA(small), image.NewNRGBA(small), image.NewRGBA64(small), image.NewNRGBA64(twoStrips),
		} {
			w, h := m.Bounds().Dx(), m.Bounds().Dy()
			for i := range w * h {
				m.Set(i%w, i/w, color.NRGBA64{uint16(i / w * 9001), uint16(i % w * 4099), 0x1234, alpha})
			}
			got, err := xtiff.Decode(bytes.NewReader(encoded(t, m, container.Tags{})))
			if err == nil {
				err = tf.Compare(got, w, h, m.At, 0)
			}
			if err != nil {
				t.Errorf("%T with alpha %#x: %v", m, alpha, err)
			}
		}
	}
}

func TestOffsetsAreEven(t *testing.T) {
	le := binary.LittleEndian
	for n := 1; n < 9; n++ { // the pixels compress to lengths of both kinds
		m := &image.Gray{Pix: []byte("abcdefgh")[:n], Stride: n, Rect: image.Rect(0, 0, n, 1)}
		file := encoded(t, m, container.Tags{Profile: tf.Profile("GRAY", 200+n)})
		start := le.Uint32(file[4:])
		offsets := []uint32{start}
		for i := range uint32(le.Uint16(file[start:])) {
			if entry := file[start+2+12*i:]; le.Uint16(entry[2:]) == 5 || le.Uint32(entry[4:]) > 4 {
				offsets = append(offsets, le.Uint32(entry[8:]))
			}
		}
		if len(offsets) != 4 || (offsets[0]|offsets[1]|offsets[2]|offsets[3])%2 != 0 {
			t.Errorf("the directory, the resolutions and the profile lie at %v", offsets)
		}
	}
}

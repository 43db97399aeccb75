package jpeg

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	stdjpeg "image/jpeg"
	"io"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/t81"
)

func encode(t *testing.T, e Encoder, m image.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := e.Encode(&file, m); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// byStandard decodes with image/jpeg, so that no fault can cancel out.
func byStandard(t *testing.T, file []byte) image.Image {
	t.Helper()
	m, err := stdjpeg.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// ramps changes slowly enough for subsampled chroma to follow it.
type ramps image.Rectangle

func (r ramps) ColorModel() color.Model { return color.NRGBAModel }
func (r ramps) Bounds() image.Rectangle { return image.Rectangle(r) }
func (r ramps) At(x, y int) color.Color {
	x, y = x-r.Min.X, y-r.Min.Y
	return color.NRGBA{uint8(40 + x/2), uint8(200 - y), uint8(90 + (x+y)/3), uint8(255 - y)}
}

// everyKind returns one picture in many types, with bounds r.
func everyKind(t *testing.T, r image.Rectangle) []image.Image {
	t.Helper()
	all := []image.Image{ramps(r)}
	for _, m := range []draw.Image{image.NewRGBA(r), image.NewNRGBA(r), image.NewRGBA64(r), image.NewGray(r), image.NewGray16(r), image.NewCMYK(r)} {
		draw.Draw(m, r, ramps(r), r.Min, draw.Src)
		all = append(all, m)
	}
	for ratio := range image.YCbCrSubsampleRatio410 + 1 {
		m := image.NewYCbCr(r, ratio)
		for i := range r.Dx() * r.Dy() {
			x, y := r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx()
			c := color.YCbCrModel.Convert(ramps(r).At(x, y)).(color.YCbCr)
			m.Y[m.YOffset(x, y)], m.Cb[m.COffset(x, y)], m.Cr[m.COffset(x, y)] = c.Y, c.Cb, c.Cr
		}
		all = append(all, m)
	}
	return all
}

func TestEveryKindOfImageComesBack(t *testing.T) {
	for _, r := range []image.Rectangle{image.Rect(0, 0, 1, 1), image.Rect(4, 6, 277, 23), image.Rect(3, 1, 20, 42), image.Rect(-7, -5, 9, 11)} {
		for i, m := range everyKind(t, r) {
			for _, fullChroma := range []bool{false, true} {
				got := byStandard(t, encode(t, Encoder{Quality: 100, FullChroma: fullChroma}, m))
				_, wasGray := m.(*image.Gray)
				if planes, ok := got.(*image.YCbCr); ok == wasGray || ok && fullChroma != (planes.SubsampleRatio == image.YCbCrSubsampleRatio444) {
					t.Fatalf("%T comes back as %T, or with the wrong chroma", m, got)
				}
				if got.Bounds().Size() != r.Size() {
					t.Fatalf("%v comes back as %v", r, got.Bounds())
				}
				for at := range r.Dx() * r.Dy() {
					x, y := at%r.Dx(), at/r.Dx()
					a, b := color.YCbCrModel.Convert(got.At(x, y)).(color.YCbCr), color.YCbCrModel.Convert(m.At(r.Min.X+x, r.Min.Y+y)).(color.YCbCr)
					if far(a.Y, b.Y, 2) || far(a.Cb, b.Cb, 3) || far(a.Cr, b.Cr, 3) {
						t.Fatalf("kind %d (%T) of %v, full chroma %t: (%d, %d) is %v, want %v", i, m, r, fullChroma, x, y, a, b)
					}
				}
			}
		}
	}
}

func far(a, b, most uint8) bool { return max(a, b)-min(a, b) > most }

// harsh has noise, flat parts and lone dots, which give the largest values and the longest runs.
func harsh(w, h int) *image.RGBA {
	m, r := image.NewRGBA(image.Rect(0, 0, w, h)), rand.New(rand.NewPCG(1, 2))
	for i := range m.Pix {
		switch x, y := i/4%w, i/4/w; (x/16 + y/16) % 4 {
		case 0:
			m.Pix[i] = byte(r.IntN(2) * 255)
		case 1:
			m.Pix[i] = byte(r.IntN(256))
		case 2:
			m.Pix[i] = byte(120 + (x+y)%2*16)
		}
		m.Pix[i|3] = 255
	}
	return m
}

// The hash is the same on every architecture.
func TestEveryBackendWritesThePinnedBytes(t *testing.T) {
	const pinned uint32 = 0x95ea5795
	for _, backend := range resample.Backends() {
		t.Setenv("RESAMPLE_BACKEND", backend)
		hash := crc32.NewIEEE()
		for i, m := range append(everyKind(t, image.Rect(1, 2, 40, 21)), harsh(301, 35), harsh(8, 8), harsh(256, 32), harsh(530, 17)) {
			hash.Write(encode(t, Encoder{Quality: 100 - i%5*24, FullChroma: i%2 == 0, Optimize: i%3 == 0}, m))
		}
		if got := hash.Sum32(); got != pinned {
			t.Errorf("%s has the hash %#x, want %#x", backend, got, pinned)
		}
	}
}

func TestFittedTablesGiveTheSamePixelsInFewerBytes(t *testing.T) {
	for _, m := range []image.Image{harsh(530, 70), image.NewGray(image.Rect(0, 0, 1, 1)), ramps(image.Rect(0, 0, 90, 50))} {
		for _, quality := range []int{1, 60, 100} {
			plain, fitted := encode(t, Encoder{Quality: quality}, m), encode(t, Encoder{Quality: quality, Optimize: true}, m)
			if len(fitted) >= len(plain) || !reflect.DeepEqual(byStandard(t, fitted), byStandard(t, plain)) {
				t.Errorf("%T at quality %d: %d bytes against %d, or other pixels", m, quality, len(fitted), len(plain))
			}
		}
	}
}

func TestFittedCodesStayWithinSixteenBits(t *testing.T) {
	var counts [256]int64
	for symbol := range 200 {
		counts[symbol] = 1 << min(symbol/2, 50) // so that Huffman's longest code has about fifty
	}
	codes := 0
	for symbol, code := range fitTable(&counts).Codes() {
		codes++
		if code.Bits >= 1<<code.Length-1 || counts[symbol] == 0 {
			t.Fatalf("symbol %d has the code %0*b", symbol, code.Length, code.Bits)
		}
	}
	if codes != 200 {
		t.Errorf("%d codes for 200 symbols", codes)
	}
}

func segmentsOf(file []byte, marker t81.Marker) (bodies [][]byte) {
	for s, rest, ok := t81.NextSegment(file); ok; s, rest, ok = t81.NextSegment(rest) {
		if s.Marker == marker {
			bodies = append(bodies, s.Body)
		}
	}
	return bodies
}

func TestOptionsMeanWhatTheyDoInImageJPEG(t *testing.T) {
	for _, o := range []*Options{nil, {}, {Quality: -3}, {Quality: 20}, {Quality: 90}, {Quality: 400}} {
		var ours, theirs bytes.Buffer
		if err := errors.Join(Encode(&ours, harsh(8, 8), o), stdjpeg.Encode(&theirs, harsh(8, 8), o)); err != nil {
			t.Fatal(err)
		}
		for _, marker := range []t81.Marker{t81.DQT, t81.SOF0, t81.DHT, t81.SOS} {
			if got, want := segmentsOf(ours.Bytes(), marker), segmentsOf(theirs.Bytes(), marker); !reflect.DeepEqual(got, want) {
				t.Errorf("%v: segment %#x is %v, want %v", o, marker, got, want)
			}
		}
	}
}

func TestAProfileIsCutIntoNumberedParts(t *testing.T) {
	profile := harsh(200, 200).Pix
	file := encode(t, Encoder{Profile: profile}, harsh(8, 8))
	byStandard(t, file)
	var joined []byte
	for i, body := range segmentsOf(file, t81.APP2) {
		part, ok := bytes.CutPrefix(body, fmt.Appendf(nil, "ICC_PROFILE\x00%c\x03", i+1))
		if !ok {
			t.Fatalf("part %d starts with %q", i, body[:14])
		}
		joined = append(joined, part...)
	}
	if !bytes.Equal(joined, profile) {
		t.Error("the parts do not make the profile")
	}
}

func TestBadArgumentsWriteNothing(t *testing.T) {
	for _, c := range []struct {
		e    Encoder
		m    image.Image
		want error
	}{
		{m: nil, want: resample.ErrNilImage},
		{m: (*image.Gray)(nil), want: resample.ErrNilImage},
		{m: &image.RGBA{}, want: resample.ErrEmpty},
		{m: &image.Gray{Pix: make([]byte, 99), Stride: 10, Rect: image.Rect(0, 0, 10, 10)}, want: resample.ErrLayout},
		{m: image.NewGray(image.Rect(0, 0, 1<<16, 1)), want: resample.ErrTooLarge},
		{m: image.Black, want: resample.ErrTooLarge},
		{Encoder{Profile: make([]byte, t81.MaxProfileSize+1)}, harsh(8, 8), resample.ErrTooLarge},
	} {
		var file bytes.Buffer
		if err := c.e.Encode(&file, c.m); !errors.Is(err, c.want) || file.Len() > 0 {
			t.Errorf("%T: %v and %d bytes, want %v", c.m, err, file.Len(), c.want)
		}
	}
}

type closed struct{ writes int }

func (c *closed) Write([]byte) (int, error) {
	c.writes++
	return 0, io.ErrClosedPipe
}

func TestAWritersErrorEndsTheEncoding(t *testing.T) {
	var w closed
	if err := Encode(&w, harsh(600, 300), &Options{Quality: 100}); err != io.ErrClosedPipe || w.writes != 1 {
		t.Errorf("%v after %d writes", err, w.writes)
	}
}

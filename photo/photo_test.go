package photo

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/testjpeg"
	tf "github.com/resample/resample/internal/testfile"
)

func init() {
	image.RegisterFormat("dot", "DOT",
		func(io.Reader) (image.Image, error) { return image.NewAlpha(image.Rect(0, 0, 4, 2)), nil },
		func(io.Reader) (image.Config, error) { return image.Config{Width: 4, Height: 2}, nil })
}

func TestOpenTellsFormatSizeAndProfile(t *testing.T) {
	profile, m := tf.Profile("RGB ", 500), scene(4, 2)
	for _, c := range []struct {
		format  string
		file    []byte
		size    image.Point
		profile []byte
	}{
		{"jpeg", asJPEG(m, 1), image.Pt(4, 2), nil},
		{"jpeg", tf.WithSegments(asJPEG(m, 6), tf.ProfileSegments(profile, 200)...), image.Pt(2, 4), profile},
		{"png", slices.Insert(asPNG(m, 8), 33, tf.ProfileChunk(profile)...), image.Pt(2, 4), profile},
		{"webp", tf.WebP(tf.Extended(0x28, 4, 2), tf.RIFFChunk("ICCP", profile), tf.Lossless(4, 2, color.NRGBA{A: 255}), tf.RIFFChunk("EXIF", exif(5))), image.Pt(2, 4), profile},
		{"dot", []byte("DOT"), image.Pt(4, 2), nil},
	} {
		f := open(t, c.file)
		if f.Format() != c.format || f.Size() != c.size || !bytes.Equal(f.Profile(), c.profile) {
			t.Errorf("a %s is a %s of %v, with %d bytes of profile", c.format, f.Format(), f.Size(), len(f.Profile()))
		}
		if got := must(t)(f.Thumbnail(t.Context(), 2, 2, nil)).Bounds(); got != (image.Rectangle{Max: c.size.Div(2)}) {
			t.Errorf("a %s has a thumbnail of %v", c.format, got)
		}
	}
}

func TestErrorsHaveAKindAndNameTheirCause(t *testing.T) {
	jpg, png, gif, webp := asJPEG(scene(40, 30), 1), asPNG(scene(40, 30), 1), partGIF(), tf.WebP(tf.Lossy())
	hugePNG := slices.Concat(png[:8], tf.Chunk("IHDR", []byte("\x00\x00\x3e\x80\x00\x00\x3e\x80\x08\x02\x00\x00\x00")), png[33:])
	for _, c := range []struct {
		file  []byte
		limit int
		kind  error
		words string
	}{
		{jpg, 1199, resample.ErrTooLarge, "40×30 is more than 1199 pixels"},
		{bytes.Replace(jpg, []byte{8, 0, 30, 0, 40}, []byte{8, 0x40, 1, 0x40, 0}, 1), 0, resample.ErrTooLarge, "16384×16385"},
		{jpg, -1, resample.ErrOption, "-1"},
		{nil, 0, image.ErrFormat, "empty"},
		{[]byte("a shopping list"), 0, image.ErrFormat, "not a JPEG"},
		{[]byte("\x00\x00\x00\x18ftypheic\x00\x00\x00\x00mif1heic"), 0, image.ErrFormat, "HEIC"},
		{bytes.Replace(jpg, []byte{0xff, 0xc0}, []byte{0xff, 0xc9}, 1), 0, errors.ErrUnsupported, "this JPEG has arithmetic coding"},
		{slices.Concat(jpg[:len(jpg)-40], []byte{0xff, 0xd9}), 0, image.ErrFormat, "damaged"},
		{slices.Concat(png[:200], []byte("flaw"), png[204:]), 0, image.ErrFormat, "checksum"},
		{[]byte("GIF89a\x00\x00\x00\x00\x00\x00\x00;"), 0, image.ErrFormat, "0×0"},
		{tf.WebP(tf.Extended(tf.WebPAnimated, 2, 2), tf.Frame(image.Rect(0, 0, 9999, 9999), tf.Lossless(9999, 9999, color.NRGBA{}))), 0, image.ErrFormat, "outside"},
		{jpg[:30], 0, io.ErrUnexpectedEOF, "this JPEG is truncated"},
		{jpg[:len(jpg)-40], 0, io.ErrUnexpectedEOF, "this JPEG is truncated"},
		{png[:200], 0, io.ErrUnexpectedEOF, "this PNG is truncated"},
		{gif[:8], 0, io.ErrUnexpectedEOF, "this GIF is truncated"},
		{gif[:len(gif)-3], 0, io.ErrUnexpectedEOF, "this GIF is truncated"},
		{webp[:len(webp)-9], 0, io.ErrUnexpectedEOF, "this WebP is truncated"},
		{hugePNG, 0, io.ErrUnexpectedEOF, "this PNG is truncated"},
		{slices.Concat(gif[:6], []byte{0, 0x3e, 0, 0x3e}, gif[10:]), 0, io.ErrUnexpectedEOF, "this GIF is truncated"},
	} {
		f, err := Open(c.file, c.limit)
		if err == nil {
			_, err = f.Thumbnail(t.Context(), 4, 4, nil)
		}
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.words) {
			t.Errorf("got %v, want %v and %q", err, c.kind, c.words)
		}
	}
	if _, err := Open(jpg, 1200); err != nil {
		t.Errorf("at the limit: %v", err)
	}
}

func TestADamagedJPEGStillGivesWhatItHas(t *testing.T) {
	file := asJPEG(scene(64, 96), 6)
	f := open(t, file[:len(file)*3/4])
	whole, wholeErr := f.Decode(t.Context())
	small, smallErr := f.Thumbnail(t.Context(), 12, 12, nil)
	if whole == nil || small == nil || !errors.Is(wholeErr, io.ErrUnexpectedEOF) || !errors.Is(smallErr, io.ErrUnexpectedEOF) {
		t.Fatalf("%T with %v, and %T with %v", whole, wholeErr, small, smallErr)
	}
	// The end of the file is the left of the upright picture.
	if gray := (color.YCbCr{128, 128, 128}); small.At(0, 0) != gray || small.At(11, 0) == gray {
		t.Errorf("the sides are %v and %v", small.At(0, 0), small.At(11, 0))
	}
}

func TestBadArgumentsAndEndedContexts(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	second := func(m image.Image, err error) error {
		if m != nil {
			t.Errorf("an image came with %v", err)
		}
		return err
	}
	for _, file := range [][]byte{asJPEG(scene(40, 30), 6), asPNG(scene(40, 30), 1)} {
		f, ctx := open(t, file), t.Context()
		_, _, emptyErr := f.DecodeFor(ctx, 0, 0)
		_, _, endedErr := f.DecodeFor(ended, 4, 4)
		for i, c := range []struct{ got, want error }{
			{second(f.Thumbnail(ctx, 0, 0, nil)), resample.ErrEmpty},
			{second(f.Thumbnail(ctx, -1, 5, nil)), resample.ErrEmpty},
			{second(f.FillAt(ctx, 0, 5, 0, 0, nil)), resample.ErrEmpty},
			{second(f.FillAt(ctx, 5, 5, math.NaN(), 0, nil)), resample.ErrOption},
			{second(f.FillAt(ctx, 1<<30, 5, 0, 0, nil)), resample.ErrTooLarge},
			{second(f.Thumbnail(ctx, 5, 5, &resample.Options{Edge: 99})), resample.ErrOption},
			{second(f.Thumbnail(ctx, 5, 5, &resample.Options{Backend: "abacus"})), resample.ErrBackend},
			{emptyErr, resample.ErrEmpty},
			{second(f.Decode(ended)), context.Canceled},
			{second(f.Thumbnail(ended, 5, 5, nil)), context.Canceled},
			{endedErr, context.Canceled},
		} {
			if !errors.Is(c.got, c.want) || errors.Is(c.got, image.ErrFormat) {
				t.Errorf("%s, call %d: got %v, want %v", f.Format(), i, c.got, c.want)
			}
		}
	}
}

func FuzzThumbnail(f *testing.F) {
	size := image.Pt(43, 21)
	for i, file := range [][]byte{
		asJPEG(scene(43, 21), 6), asPNG(scene(7, 5), 3), partGIF(), partWebP(), tf.WebP(tf.Extended(0x08, 64, 16), tf.Lossy(), tf.RIFFChunk("EXIF", exif(7))),
		oriented(testjpeg.File{Size: size, Sampling: sampled(4, 1), Progressive: true}.Bytes(), 8),
		oriented(testjpeg.File{Size: size, Sampling: sampled(2, 1), RestartInterval: 2}.Bytes(), 2),
		testjpeg.File{Size: size, Sampling: append(sampled(2, 2), image.Pt(1, 2))}.Bytes(),
	} {
		f.Add(file, uint8(1+2*i), uint8(5))
	}
	kinds := []error{resample.ErrTooLarge, image.ErrFormat, io.ErrUnexpectedEOF, errors.ErrUnsupported}
	f.Fuzz(func(t *testing.T, data []byte, w, h uint8) {
		var m image.Image
		file, err := Open(data, 1<<18)
		if err == nil {
			m, err = file.Thumbnail(t.Context(), int(w)+1, int(h), nil)
		}
		if err != nil && !slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) }) {
			t.Fatalf("an error of no known kind: %v", err)
		}
		if m == nil {
			if err == nil {
				t.Fatal("neither a picture nor an error")
			}
			return
		}
		want := must(t)(resample.Thumbnail(image.NewGray(image.Rectangle{Max: file.Size()}), int(w)+1, int(h), nil))
		if m.Bounds() != want.Bounds() {
			t.Fatalf("a picture of %v has a thumbnail of %v, want %v", file.Size(), m.Bounds(), want.Bounds())
		}
	})
}

package jpeg

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	stdjpeg "image/jpeg"
	"io"
	"reflect"
	"testing"
	"testing/iotest"

	"github.com/resample/resample/internal/jpeg/t81"
	"github.com/resample/resample/internal/jpeg/testjpeg"
)

func sampled(x, y int) []image.Point { return []image.Point{{x, y}, {1, 1}, {1, 1}} }

func adobe(transform byte) t81.Segment {
	return t81.Segment{Marker: t81.APP14, Body: append([]byte("Adobe\x00\x64\x00\x00\x00\x00"), transform)}
}

var jfif = t81.Segment{Marker: t81.APP0, Body: []byte("JFIF\x00\x01\x01\x00\x00\x01\x00\x01\x00\x00")}

// samplesOf returns the memory of an image, and all else about it.
func samplesOf(m image.Image) (samples [][]byte, layout string) {
	v := reflect.ValueOf(m).Elem()
	layout = v.Type().String()
	for _, field := range v.Fields() {
		if pix, ok := field.Interface().([]byte); ok {
			samples = append(samples, pix)
			layout += fmt.Sprint(" ", len(pix))
		} else {
			layout += fmt.Sprint(" ", field)
		}
	}
	return samples, layout
}

func TestImagesAreImageJPEGsWithinALevelOrTwo(t *testing.T) {
	four := append(sampled(1, 1), image.Pt(1, 1))
	for i, f := range []testjpeg.File{
		{Sampling: sampled(2, 2)[:1]},
		{Sampling: sampled(1, 1)}, {Sampling: sampled(2, 1)}, {Sampling: sampled(2, 2)},
		{Sampling: sampled(1, 2)}, {Sampling: sampled(4, 1)}, {Sampling: sampled(4, 2)},
		{Sampling: sampled(2, 2), Progressive: true},
		{Sampling: sampled(2, 1), RestartInterval: 3},
		{Sampling: sampled(1, 1), Segments: []t81.Segment{adobe(0)}},
		{Sampling: sampled(1, 1), Segments: []t81.Segment{jfif, adobe(0)}},
		{Sampling: four, Segments: []t81.Segment{adobe(0)}},
		{Sampling: four, Segments: []t81.Segment{adobe(2)}},
	} {
		f.Size = image.Pt(157, 45)
		file := f.Bytes()
		got, err := Decode(bytes.NewReader(file))
		want, theirErr := stdjpeg.Decode(bytes.NewReader(file))
		config, configErr := DecodeConfig(bytes.NewReader(file))
		if err := errors.Join(err, theirErr, configErr); err != nil {
			t.Fatalf("file %d: %v", i, err)
		}
		if config != (image.Config{ColorModel: want.ColorModel(), Width: 157, Height: 45}) {
			t.Errorf("file %d has the configuration %+v", i, config)
		}
		ours, ourLayout := samplesOf(got)
		theirs, theirLayout := samplesOf(want)
		if ourLayout != theirLayout {
			t.Fatalf("file %d is %s, want %s", i, ourLayout, theirLayout)
		}
		most := 2
		if len(f.Segments) > 0 && f.Segments[0].Body[11] == 2 {
			most = 3 // YCCK's conversion magnifies a difference in chroma
		}
		for plane := range ours {
			for at, v := range ours[plane][:len(ours[plane])/2] { // what lies below the picture may differ
				if d := int(v) - int(theirs[plane][at]); max(d, -d) > most {
					t.Fatalf("file %d has %d at %d of plane %d, and image/jpeg %d", i, v, at, plane, theirs[plane][at])
				}
			}
		}
	}
}

func TestImageDecodeStillReadsJPEG(t *testing.T) {
	file := testjpeg.File{Size: image.Pt(8, 8), Sampling: sampled(1, 1)}.Bytes()
	if _, format, err := image.Decode(bytes.NewReader(file)); err != nil || format != "jpeg" {
		t.Fatal(format, err)
	}
}

// endless fails the test if it is read, as a camera's stream would block.
type endless struct{ t *testing.T }

func (e endless) Read([]byte) (int, error) {
	e.t.Error("more was read than is needed")
	return 0, io.EOF
}

func TestAStreamIsReadNoFurtherThanItMustBe(t *testing.T) {
	// The thumbnail's EOI is not the picture's.
	thumbnail := t81.Segment{Marker: t81.APP1, Body: testjpeg.File{Size: image.Pt(8, 8), Sampling: sampled(1, 1)}.Bytes()}
	file := testjpeg.File{Size: image.Pt(200, 100), Sampling: sampled(2, 2), Segments: []t81.Segment{jfif, thumbnail}}.Bytes()
	for _, pace := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader} {
		if m, err := Decode(pace(io.MultiReader(bytes.NewReader(file), endless{t}))); err != nil || m.Bounds().Dx() != 200 {
			t.Error(err)
		}
		header := file[:bytes.LastIndex(file, []byte{0xff, byte(t81.SOS)})]
		if config, err := DecodeConfig(pace(io.MultiReader(bytes.NewReader(header), endless{t}))); err != nil || config.Width != 200 {
			t.Error(config, err)
		}
		if _, err := Decode(pace(io.MultiReader(bytes.NewReader([]byte("GIF89a")), endless{t}))); err != FormatError("missing SOI marker") {
			t.Error(err)
		}
	}
}

func TestAShortFileGivesItsCauseAndItsPixels(t *testing.T) {
	file := testjpeg.File{Size: image.Pt(64, 64), Sampling: sampled(2, 2)}.Bytes()
	broken := errors.New("the connection broke")
	for _, c := range []struct{ ends, want error }{{io.EOF, io.ErrUnexpectedEOF}, {broken, broken}} {
		cut := func(n int) io.Reader { return io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(c.ends)) }
		if m, err := Decode(cut(len(file) / 2)); m == nil || err != c.want {
			t.Errorf("half the file gives %T and %v", m, err)
		}
		if m, err := Decode(cut(20)); m != nil || err != c.want {
			t.Errorf("part of the header gives %T and %v", m, err)
		}
		if _, err := DecodeConfig(cut(20)); err != c.want {
			t.Errorf("part of the header gives the configuration %v", err)
		}
	}
}

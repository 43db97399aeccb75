package decoder

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/jpeg"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/t81"
	"github.com/resample/resample/internal/jpeg/testjpeg"
)

var gray = samplings[0]

func TestEveryCutIsReported(t *testing.T) {
	for _, f := range codings(testjpeg.File{Size: image.Pt(24, 17), Sampling: yCbCr420}, 1) {
		file := f.Bytes()
		for _, side := range []int{1, 2, 8} {
			for n := range len(file) - 2 {
				if _, err := Decode(context.Background(), file[:n], Options{Side: side}); err != io.ErrUnexpectedEOF {
					t.Fatalf("%+v at %d/8, with %d of %d bytes: %v", f, side, n, len(file), err)
				}
			}
		}
	}
}

// rowsOf says for each row of blocks whether it is right (=), mid-gray (-) or something else (x).
func rowsOf(got, want *Picture) (rows string) {
	size := 8 * want.Planes[0].Stride
	for at := 0; at < len(want.Planes[0].Pix); at += size {
		switch row := got.Planes[0].Pix[at:][:size]; {
		case bytes.Equal(row, want.Planes[0].Pix[at:][:size]):
			rows += "="
		case bytes.Count(row, []byte{128}) == size:
			rows += "-"
		default:
			rows += "x"
		}
	}
	return rows
}

func TestDamageLosesOnlyItsInterval(t *testing.T) {
	file := testjpeg.File{Size: image.Pt(80, 48), Sampling: gray, RestartInterval: 10}.Bytes()
	want := mustDecode(t, file, Options{})
	restart := func(n byte) []byte { return []byte{0xff, byte(t81.RST0) + n} }
	first, second := bytes.Index(file, restart(1)), bytes.Index(file, restart(2))
	for _, c := range []struct {
		name, rows, words string
		file              []byte
	}{
		{"a wrong number", "======", "wrong restart marker", bytes.Replace(file, restart(1), restart(5), 1)},
		{"a marker twice", "======", "wrong restart marker", bytes.Replace(file, restart(1), append(restart(0), restart(1)...), 1)},
		{"a lost interval", "==-===", "wrong restart marker", slices.Concat(file[:first], file[second:])},
		{"a short interval", "==x===", "ends before its last block", slices.Concat(file[:first+20], file[second:])},
		{"a bad code", "==-===", "bad Huffman code", slices.Concat(file[:first+2], []byte{0xff, 0, 0xff, 0}, file[first+2:])},
		{"an early EOI", "==x---", "ends before its last block", slices.Concat(file[:first+20], []byte{0xff, byte(t81.EOI)})},
		{"a cut", "==x---", "unexpected EOF", file[:first+20]},
	} {
		got, err := Decode(context.Background(), c.file, Options{})
		if err == nil || !strings.Contains(err.Error(), c.words) || got == nil {
			t.Errorf("%s: %v, want a picture and %q", c.name, err, c.words)
		} else if rows := rowsOf(got, want); rows != c.rows {
			t.Errorf("%s: the rows are %s, want %s", c.name, rows, c.rows)
		}
	}
}

func TestARunMayPassTheEndOnlyWithZeros(t *testing.T) {
	file := testjpeg.File{Size: image.Pt(8, 8), Sampling: gray}.Bytes()
	// Code 0 is a difference of nothing or sixteen zeros, and code 10 is fifteen zeros and a value of one bit.
	file = with(file, t81.DHT, func([]byte) []byte {
		return slices.Concat([]byte{0x00, 1, 16: 0}, []byte{0}, []byte{0x10, 1, 1, 16: 0}, []byte{t81.ZRL, 0xf1})
	})
	header := file[:bytes.Index(file, []byte{0xff, byte(t81.SOS)})+10]
	for _, side := range []int{1, 8} {
		mustDecode(t, slices.Concat(header, []byte{0b0_0000_111, 0xff, byte(t81.EOI)}), Options{Side: side})
		_, err := Decode(context.Background(), slices.Concat(header, []byte{0b0_000_101_1, 0xff, byte(t81.EOI)}), Options{Side: side})
		if _, ok := errors.AsType[jpeg.FormatError](err); !ok {
			t.Errorf("at %d/8, a value past the end gives %v", side, err)
		}
	}
}

func TestBadHeadersAreNamed(t *testing.T) {
	f := testjpeg.File{Size: image.Pt(16, 16), Sampling: yCbCr420}
	file := f.Bytes()
	f.Progressive = true
	progressive := f.Bytes()
	f.Scans = slices.Repeat([]testjpeg.Scan{{Components: []int{0}}}, MaxScans+1)
	endless := f.Bytes()
	f.Scans = f.Scans[:MaxScans]
	lumaAlone := f.Bytes()
	frame := func(marker byte) []byte { return bytes.Replace(file, []byte{0xff, 0xc0}, []byte{0xff, marker}, 1) }
	set := func(file []byte, marker t81.Marker, at int, to byte) []byte {
		return with(file, marker, func(body []byte) []byte { body[at] = to; return body })
	}
	for want, bad := range map[error][]byte{
		jpeg.UnsupportedError("arithmetic coding"):                           frame(0xc9),
		jpeg.UnsupportedError("lossless coding"):                             frame(0xc3),
		jpeg.UnsupportedError("lossless coding (JPEG-LS)"):                   frame(0xf7),
		jpeg.UnsupportedError("hierarchical coding"):                         frame(0xc5),
		jpeg.UnsupportedError("12-bit samples"):                              set(file, t81.SOF0, 0, 12),
		jpeg.UnsupportedError("a height that comes after the picture (DNL)"): set(file, t81.SOF0, 2, 0),
		jpeg.UnsupportedError("2 components"):                                testjpeg.File{Size: f.Size, Sampling: yCbCr420[:2]}.Bytes(),
		jpeg.UnsupportedError("more than 100 scans"):                         endless,
		jpeg.FormatError("the file is damaged: a component has no scan"):     lumaAlone,
		jpeg.FormatError("missing SOI marker"):                               file[1:],
		jpeg.FormatError("missing SOF marker"):                               without(file, t81.SOF0),
		jpeg.FormatError("missing SOS marker"):                               without(file, t81.SOS),
		jpeg.FormatError("missing quantisation table"):                       without(file, t81.DQT),
		jpeg.FormatError("missing Huffman table"):                            set(file, t81.SOS, 2, 0x33),
		jpeg.FormatError("the width is zero"):                                set(file, t81.SOF0, 4, 0),
		jpeg.FormatError("bad sampling factors"):                             set(file, t81.SOF0, 7, 0x50),
		jpeg.FormatError("bad Huffman table"):                                with(file, t81.DHT, func([]byte) []byte { return []byte{0, 3, 19: 0} }),
		jpeg.FormatError("a scan has an unknown component"):                  set(file, t81.SOS, 3, 1),
		jpeg.FormatError("bad spectral selection"):                           set(progressive, t81.SOS, 8, 5),
		jpeg.FormatError("bad successive approximation"):                     set(progressive, t81.SOS, 9, 0x31),
	} {
		if _, err := Decode(context.Background(), bad, Options{}); err != want {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func allocatedBy(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestASizeThatTheDataCannotFillIsNotAllocated(t *testing.T) {
	for marker, progressive := range map[t81.Marker]bool{t81.SOF0: false, t81.SOF2: true} {
		file := testjpeg.File{Size: image.Pt(64, 64), Sampling: yCbCr420, Progressive: progressive}.Bytes()
		file = with(file, marker, func(body []byte) []byte { copy(body[1:], "\xff\xff\xff\xff"); return body })
		allocated := allocatedBy(func() {
			if p, err := Decode(context.Background(), file, Options{}); p != nil || err != io.ErrUnexpectedEOF {
				t.Errorf("got %v", err)
			}
		})
		if allocated > 1<<20 {
			t.Errorf("%d bytes took %d", len(file), allocated)
		}
	}
}

// FuzzDecode demands the same of every back end at every scale, whatever the file.
func FuzzDecode(f *testing.F) {
	for i, sampling := range samplings {
		f.Add(codings(testjpeg.File{Size: image.Pt(19, 9), Sampling: sampling}, 1)[i%6].Bytes(), byte(i))
	}
	f.Add(testjpeg.File{Size: image.Pt(140, 3), Sampling: gray, Progressive: true}.Bytes(), byte(3))
	f.Fuzz(func(t *testing.T, file []byte, scale byte) {
		h, headerErr := ReadHeader(file)
		if headerErr == nil && int64(h.Size.X)*int64(h.Size.Y) > 1<<19 {
			t.Skip()
		}
		var want []byte
		var wantErr error
		for i, backend := range resample.Backends() {
			p, err := Decode(context.Background(), file, Options{Side: 1 << (scale & 3), FullChroma: scale&4 != 0, Backend: backend})
			var got []byte
			if p != nil {
				got = visible(p)
				if m, err := p.Image(); err != nil || m.Bounds().Size() != p.Size || headerErr != nil || m.ColorModel() != h.Space().Model() {
					t.Fatalf("%s: the image is not as the header says: %v, %v", backend, err, headerErr)
				}
			} else if err == nil {
				t.Fatal("neither a picture nor an error")
			}
			if i == 0 {
				want, wantErr = got, err
			}
			if err != wantErr || !bytes.Equal(got, want) {
				t.Fatalf("%s differs from the best back end: %v, %v", backend, err, wantErr)
			}
		}
	})
}

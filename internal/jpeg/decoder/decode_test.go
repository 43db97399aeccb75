package decoder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/t81"
	"github.com/resample/resample/internal/jpeg/testjpeg"
)

var samplings = [][]image.Point{
	{{1, 1}},
	{{2, 2}},
	{{1, 1}, {1, 1}, {1, 1}},
	{{2, 1}, {1, 1}, {1, 1}},
	{{2, 2}, {1, 1}, {1, 1}},
	{{1, 2}, {1, 1}, {1, 1}},
	{{4, 1}, {1, 1}, {1, 1}},
	{{4, 2}, {1, 1}, {1, 1}},
	{{2, 2}, {1, 1}, {1, 2}},
	{{1, 1}, {2, 2}, {2, 2}},
	{{3, 2}, {2, 1}, {1, 3}},
	{{4, 4}, {4, 4}, {2, 2}},
	{{2, 2}, {1, 1}, {1, 1}, {2, 2}},
}

var yCbCr420 = samplings[4]

func mustDecode(t *testing.T, file []byte, o Options) *Picture {
	t.Helper()
	p, err := Decode(context.Background(), file, o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// visible returns the samples of each plane, without those that only fill an MCU.
func visible(p *Picture) (samples []byte) {
	for _, plane := range p.Planes {
		for y := range plane.Rect.Dy() {
			samples = append(samples, plane.Pix[y*plane.Stride:][:plane.Rect.Dx()]...)
		}
	}
	return samples
}

// sampleOf follows A.3.3, for a block of the given size.
func sampleOf(coefs *[64]int, side, at image.Point) float64 {
	weight := func(n, x, u int) float64 {
		if u == 0 {
			return math.Sqrt(0.125)
		}
		return math.Cos(float64((2*x+1)*u)*math.Pi/float64(2*n)) / 2
	}
	sum := 128.0
	for v := range side.Y {
		for u, k := range t81.ZigZag[v][:side.X] {
			sum += float64(coefs[k]*testjpeg.Step(k)) * weight(side.X, at.X, u) * weight(side.Y, at.Y, v)
		}
	}
	return min(max(sum, 0), 255)
}

func TestSamplesFollowTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, sampling := range samplings {
		f := testjpeg.File{Size: image.Pt(1+r.IntN(300), 1+r.IntN(50)), Sampling: sampling, Seed: r.Uint64()}
		file := f.Bytes()
		for i := range 8 {
			o := Options{Side: 1 << (i / 2), FullChroma: i%2 == 1}
			p := mustDecode(t, file, o)
			if want := f.Size.Mul(o.Side).Add(image.Pt(7, 7)).Div(8); p.Size != want {
				t.Fatalf("%v, %+v: the size is %v, want %v", sampling, o, p.Size, want)
			}
			for c, plane := range p.Planes {
				side := plane.mcu
				if len(sampling) > 1 {
					side = image.Pt(side.X/sampling[c].X, side.Y/sampling[c].Y)
				}
				for range 40 {
					x, y := r.IntN(plane.Rect.Dx()), r.IntN(plane.Rect.Dy())
					coefs := f.Block(c, image.Pt(x/side.X, y/side.Y))
					got, want := plane.GrayAt(x, y).Y, sampleOf(&coefs, side, image.Pt(x%side.X, y%side.Y))
					if math.Abs(float64(got)-want) > 0.75 {
						t.Fatalf("%v, %+v: component %d has %d at (%d, %d), want %.2f", sampling, o, c, got, x, y, want)
					}
				}
			}
		}
	}
}

// codings returns ways to write the same coefficients.
func codings(f testjpeg.File, restartInterval int) []testjpeg.File {
	separate, progressive := f, f
	for c := range f.Sampling {
		separate.Scans = append(separate.Scans, testjpeg.Scan{Components: []int{len(f.Sampling) - 1 - c}, Last: 63})
	}
	progressive.Progressive = true
	all := []testjpeg.File{f, separate, progressive}
	for _, coding := range all {
		coding.RestartInterval = restartInterval
		all = append(all, coding)
	}
	return all
}

// The hash is the same on every architecture.
func TestEveryCodingAndBackendGivesThePinnedPlanes(t *testing.T) {
	const pinned uint32 = 0xa1ff701a
	r, hash := rand.New(rand.NewPCG(3, 4)), crc32.NewIEEE()
	for _, sampling := range samplings {
		f := testjpeg.File{Size: image.Pt(1+r.IntN(600), 1+r.IntN(40)), Sampling: sampling, Seed: r.Uint64()}
		want := map[int][]byte{}
		for _, coding := range codings(f, 1+r.IntN(20)) {
			file := coding.Bytes()
			for _, backend := range resample.Backends() {
				for _, side := range []int{1, 2, 4, 8} {
					got := visible(mustDecode(t, file, Options{Side: side, FullChroma: true, Backend: backend}))
					if want[side] == nil {
						want[side] = got
						hash.Write(got)
					}
					if !bytes.Equal(got, want[side]) {
						t.Fatalf("%+v differs on %s at %d/8", coding, backend, side)
					}
				}
			}
		}
	}
	if got := hash.Sum32(); got != pinned {
		t.Errorf("the hash is %#x, want %#x", got, pinned)
	}
}

// with returns the file with the body of its first such segment changed. An empty body leaves the segment out.
func with(file []byte, marker t81.Marker, change func(body []byte) []byte) []byte {
	for rest := file; ; {
		s, after, _ := t81.NextSegment(rest)
		if s.Marker == marker {
			out := slices.Clone(file[:len(file)-len(after)-len(s.Body)-4])
			if body := change(slices.Clone(s.Body)); len(body) > 0 {
				out = t81.AppendSegment(out, marker, body)
			}
			return append(out, after...)
		}
		rest = after
	}
}

func without(file []byte, marker t81.Marker) []byte {
	return with(file, marker, func([]byte) []byte { return nil })
}

func TestOdditiesOfRealFilesAreRead(t *testing.T) {
	var standard bytes.Buffer
	m := image.NewYCbCr(image.Rect(0, 0, 40, 24), image.YCbCrSubsampleRatio420)
	for _, plane := range [][]byte{m.Y, m.Cb, m.Cr} {
		_, _ = rand.NewChaCha8([32]byte{}).Read(plane) // it never fails
	}
	if err := jpeg.Encode(&standard, m, nil); err != nil {
		t.Fatal(err)
	}
	file := standard.Bytes()
	noEOI, sos := file[:len(file)-2:len(file)-2], []byte{0xff, byte(t81.SOS)}
	oneName := with(with(file,
		t81.SOF0, func(b []byte) []byte { b[6], b[9], b[12] = 0, 0, 0; return b }),
		t81.SOS, func(b []byte) []byte { b[1], b[3], b[5] = 0, 0, 0; return b })
	for name, odd := range map[string][]byte{
		"no EOI":                    noEOI,
		"a trailer in place of EOI": append(noEOI, "\x00\x00SEF\xff\xe3\x7f\x00"...),
		"a second picture":          slices.Concat(file, testjpeg.File{Size: image.Pt(8, 8), Sampling: yCbCr420}.Bytes()),
		"no Huffman tables":         without(file, t81.DHT),
		"garbage between segments":  bytes.Replace(file, sos, append([]byte("junk\xff\x00\xff\xff"), sos...), 1),
		"padding in the data":       bytes.ReplaceAll(file, []byte{0xff, 0}, []byte{0xff, 0xff, 0}),
		"one name for components":   oneName,
		"a scan with no selection":  with(file, t81.SOS, func(b []byte) []byte { b[8] = 0; return b }),
		"an extended frame":         bytes.Replace(file, []byte{0xff, 0xc0}, []byte{0xff, 0xc1}, 1),
	} {
		t.Run(name, func(t *testing.T) {
			if !bytes.Equal(visible(mustDecode(t, odd, Options{})), visible(mustDecode(t, file, Options{}))) {
				t.Error("the planes differ")
			}
		})
	}
}

func TestProgressiveFilesNeedNoEOIAndNoLastScan(t *testing.T) {
	f := testjpeg.File{Size: image.Pt(40, 24), Sampling: yCbCr420, Progressive: true}
	file := f.Bytes()
	if !bytes.Equal(visible(mustDecode(t, file[:len(file)-2], Options{})), visible(mustDecode(t, file, Options{}))) {
		t.Error("the planes differ without EOI")
	}
	f.Scans = testjpeg.Progression(3)[:4]
	mustDecode(t, f.Bytes(), Options{})
}

func TestTablesMayComeApart(t *testing.T) {
	file := testjpeg.File{Size: image.Pt(40, 24), Sampling: yCbCr420, Progressive: true}.Bytes()
	tables := file[:bytes.Index(file, []byte{0xff, byte(t81.SOF2)})]
	got := mustDecode(t, without(without(file, t81.DQT), t81.DHT), Options{Tables: tables})
	if !bytes.Equal(visible(got), visible(mustDecode(t, file, Options{}))) {
		t.Error("the planes differ")
	}
}

// A countingContext ends when it has been asked so many times.
type countingContext struct {
	context.Context
	left, askedAfter int
}

func (c *countingContext) Err() error {
	if c.left > 0 {
		c.left--
		return nil
	}
	c.askedAfter++
	return context.Canceled
}

func TestAContextEndsDecodingWithinARunOfMCUs(t *testing.T) {
	for _, progressive := range []bool{false, true} {
		t.Run(fmt.Sprint("progressive ", progressive), func(t *testing.T) {
			file := testjpeg.File{Size: image.Pt(600, 64), Sampling: yCbCr420, Progressive: progressive}.Bytes()
			patient := countingContext{Context: context.Background(), left: math.MaxInt}
			if _, err := Decode(&patient, file, Options{}); err != nil {
				t.Fatal(err)
			}
			asked := math.MaxInt - patient.left
			if runs := 3 * 4; asked < runs {
				t.Fatalf("the context was asked %d times in %d runs", asked, runs)
			}
			for left := range asked {
				ctx := countingContext{Context: context.Background(), left: left}
				if p, err := Decode(&ctx, file, Options{}); p != nil || !errors.Is(err, context.Canceled) || ctx.askedAfter > 5 {
					t.Fatalf("after %d of %d: %v, and it was asked %d more times", left, asked, err, ctx.askedAfter)
				}
			}
		})
	}
}

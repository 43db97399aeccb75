package resize_test

// These tests reach one stage through the public API, so that it runs on every back end.

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

func resize(t *testing.T, dst, src image.Image, o resample.Options) {
	t.Helper()
	p, err := resample.PlanResize(dst.Bounds(), src.Bounds(), &o)
	if err == nil {
		err = p.Run(t.Context(), dst, src)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func buffer[T uint8 | float32](width, height, channels, stride int) *resample.Buffer[T] {
	return &resample.Buffer[T]{Pix: make([]T, height*stride), Stride: stride, Channels: channels, Rect: image.Rect(0, 0, width, height)}
}

func noise(pix []uint8) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range pix {
		pix[i] = uint8(rng.Uint32())
	}
}

func TestHalvingGivesRoundedMeans(t *testing.T) {
	const width, height = 83, 5
	for _, backend := range resample.Backends() {
		for ch := 1; ch <= 4; ch++ {
			for _, o := range []resample.Options{{Kernel: kernels.Area}, {Kernel: kernels.Box}, {Kernel: kernels.Bilinear, PointSample: true}} {
				o.Backend = backend
				dst, src := buffer[uint8](width, height, ch, width*ch), buffer[uint8](2*width, 2*height, ch, 2*width*ch+3)
				noise(src.Pix)
				resize(t, dst, src, o)
				for i, got := range dst.Pix {
					four := src.Pix[i/dst.Stride*2*src.Stride+i%dst.Stride*2-i%ch:]
					if want := (int(four[0]) + int(four[ch]) + int(four[src.Stride]) + int(four[src.Stride+ch]) + 2) / 4; int(got) != want {
						t.Fatalf("%d channels, %+v: sample %d is %d, want %d", ch, o, i, got, want)
					}
				}
			}
		}
	}
}

func TestRowsThatCompeteForTheCacheGiveTheSameBytes(t *testing.T) {
	const width, height = 1000, 90
	sr := image.Rect(0, 0, width, height)
	tight, spaced := make([]uint8, 4*width*height), make([]uint8, 4096*height)
	noise(tight)
	for y := range height {
		copy(spaced[y*4096:], tight[y*4*width:][:4*width])
	}
	for _, backend := range resample.Backends() {
		results := func(pix []uint8, stride int) []uint8 {
			o, dr := resample.Options{Backend: backend}, image.Rect(0, 0, 60, 9)
			plain, straight, fine := image.NewRGBA(dr), image.NewNRGBA(dr), image.NewRGBA64(dr)
			resize(t, plain, &image.RGBA{Pix: pix, Stride: stride, Rect: sr}, o)
			resize(t, fine, &image.RGBA{Pix: pix, Stride: stride, Rect: sr}, o)
			resize(t, straight, &image.NRGBA{Pix: pix, Stride: stride, Rect: sr}, o)
			words := image.NewGray16(dr)
			resize(t, words, &image.Gray16{Pix: pix, Stride: stride, Rect: sr}, o)
			return bytes.Join([][]uint8{plain.Pix, straight.Pix, fine.Pix, words.Pix}, nil)
		}
		if !bytes.Equal(results(tight, 4*width), results(spaced, 4096)) {
			t.Errorf("%s: the stride changes the result", backend)
		}
	}
}

func TestLongSumsKeepNaNOutOfAWeightOfZero(t *testing.T) {
	const length = 610 // so that the hole starts within a run of rows
	// The one output has no weight on the middle fifth of its window.
	holed := kernels.New(0.5, func(d float64) float64 {
		if d < 0.1 {
			return 0
		}
		return 1
	})
	for _, src := range []*resample.Buffer[float32]{buffer[float32](length, 1, 1, length), buffer[float32](1, length, 1, 1)} {
		for nan := range length {
			if nan%7 != 0 && math.Abs(math.Abs(float64(nan)-length/2)-length/10) > 2 { // all those beside the hole's ends, and a few others
				continue
			}
			for i := range src.Pix {
				src.Pix[i] = 3
			}
			src.Pix[nan] = float32(math.NaN())
			dst := buffer[float32](1, 1, 1, 1)
			resize(t, dst, src, resample.Options{Kernel: holed})
			inHole := math.Abs(float64(nan)+0.5-length/2) < length/10
			if got := dst.Pix[0]; inHole && got != 3 || !inHole && !math.IsNaN(float64(got)) {
				t.Fatalf("%v with NaN at %d gives %v", src.Rect, nan, got)
			}
		}
	}
}

func TestScratchOfLongWindowsIsBounded(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads many megapixels")
	}
	const most = 16 << 20 // as in docs/services.md
	pix := make([]uint8, 4*1300*14000)
	rgba := func(w, h int) *image.RGBA { return &image.RGBA{Pix: pix, Stride: 4 * w, Rect: image.Rect(0, 0, w, h)} }
	for _, c := range []struct {
		width, height int
		src           image.Image
		resample.Options
	}{
		{300, 7, rgba(1300, 14000), resample.Options{}},
		{300, 7, rgba(1300, 7000), resample.Options{}},
		{1300, 7, rgba(1300, 3000), resample.Options{Edge: resample.EdgeWrap}},
		{1300, 7, (*image.NRGBA)(rgba(1300, 3000)), resample.Options{}},
		{50, 9, (*image.CMYK)(rgba(3100, 600)), resample.Options{}},
	} {
		dst := image.NewRGBA(image.Rect(0, 0, c.width, c.height))
		runtime.GC() // twice, to empty the pools
		runtime.GC()
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		resize(t, dst, c.src, c.Options)
		runtime.ReadMemStats(&after)
		if took := after.TotalAlloc - before.TotalAlloc; took > most {
			t.Errorf("%T of %v to %v takes %d bytes", c.src, c.src.Bounds(), dst.Rect, took)
		}
	}
}

package photo

import (
	"image"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/testjpeg"
	"github.com/resample/resample/kernels"
)

// A progressive file of the same coefficients is resized in one piece.
func TestBandsGiveTheBytesOfTheWhole(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	methods := []kernels.Kernel{kernels.Bicubic, kernels.Bilinear, kernels.Lanczos3, kernels.Box, kernels.Area, kernels.BicubicWide, kernels.Nearest}
	for _, sampling := range [][]image.Point{{{1, 1}}, sampled(2, 2), sampled(2, 1), sampled(1, 2), sampled(4, 2)} {
		coding := testjpeg.File{Size: image.Pt(17+r.IntN(20), 1500+r.IntN(100)), Sampling: sampling}
		sequential := coding.Bytes()
		coding.Progressive = true
		progressive := coding.Bytes()
		for range 30 {
			orientation, h := 1+r.IntN(4), 1+r.IntN([]int{20, 200, 1700, 4000}[r.IntN(4)])
			w, focus := max(1, h/(1+r.IntN(90))), r.Float64()
			o := resample.Options{Kernel: methods[r.IntN(len(methods))], Edge: resample.Edge(r.IntN(4))}
			var results [2][2]image.Image
			for i, file := range [][]byte{sequential, progressive} {
				f := open(t, oriented(file, orientation))
				results[i][0] = must(t)(f.Thumbnail(t.Context(), 0, h, &o))
				results[i][1] = must(t)(f.FillAt(t.Context(), min(w, 100), h, 0.5, focus, &o))
			}
			if !reflect.DeepEqual(results[0], results[1]) {
				t.Fatalf("%v of %v, orientation %d, to %d×%d with %+v: the bands differ", sampling, coding.Size, orientation, w, h, o)
			}
		}
	}
}

func TestABaselineJPEGIsNeverInMemoryAtOnce(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector, which runs with -short, empties the pools")
	}
	const w, h = 128, 60_000
	f := open(t, asJPEG(image.NewGray(image.Rect(0, 0, w, h)), 1))
	thumbnail := func() { must(t)(f.FillAt(t.Context(), w, 500, 0.5, 0.5, nil)) } // which needs every pixel
	thumbnail()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	thumbnail()
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > w*h/4 {
		t.Errorf("%d pixels took %d bytes", w*h, allocated)
	}
}

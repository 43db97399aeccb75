package warp

import (
	"image"
	"math/rand/v2"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/kernels"
)

func TestBothSortsAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	// Quarters put many positions exactly on a bound.
	entry := func(limit int) float64 { return float64(r.IntN(8*limit+1)-4*limit) / 4 }
	mixed := 0
	for i := range 600 {
		dr := image.Rect(0, 0, 1+r.IntN(blockWidth), 1+r.IntN(blockHeight))
		sr := image.Rect(0, 0, 1+r.IntN(40), 1+r.IntN(40)).Add(image.Pt(r.IntN(9)-4, r.IntN(9)-4))
		m := f64.Aff3{entry(1), entry(1), 10 + entry(10), entry(1), entry(1), 10 + entry(10)}
		method := lut.Method{
			Kernel:    []kernels.Kernel{kernels.Nearest, kernels.Bilinear, kernels.Bicubic}[i%3],
			Edge:      []edge.Mode{edge.Keep, edge.Background}[i%2],
			Antialias: r.IntN(2) == 0,
		}
		p, err := New(generic.Rows(), dr, sr, Backward(m), method)
		if err != nil {
			t.Fatal(err)
		}
		var s Scratch
		s.open(p, nil)
		s.enter(dr)
		s.loadPositions()
		var got, want [2]mask
		s.sortByRuns(&got[0], &got[1])
		s.sortOneByOne(image.Rect(0, 0, s.padded, s.block.Dy()), &want[0], &want[1])
		if got != want {
			t.Fatalf("%v from %v through %v with %+v:\n got %x\nwant %x", dr, sr, m, method, got, want)
		}
		if want[0].any(dr) && want[1].any(dr) {
			mixed++
		}
	}
	if mixed < 10 {
		t.Errorf("only %d blocks had pixels of both sorts", mixed)
	}
}

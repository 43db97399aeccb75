package warp

import (
	"math"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/row"
)

// A strip of one row must fit the block of probes, and missesSource counts on the last bound.
func TestProbesFitABlockAndTheirBox(t *testing.T) {
	p, box := &Plan{least: 1}, [2]float32{30, 20}
	for narrowing := float32(row.LeastNarrowing); narrowing < 1; narrowing *= 1.01 {
		f := p.footprint(box, -narrowing)
		if n := f.probes(); n < 2 || n > blockHeight {
			t.Fatalf("a narrowing of %v takes %d probes", narrowing, n)
		}
		total := 0.0
		for k := range f.probes() {
			at, share := p.probe(&f, f64.Vec2{}, k)
			total += share
			if !(share > 0) || at[0]*at[1] >= 0 || math.Abs(at[0]) > float64(box[0]) || math.Abs(at[1]) > float64(box[1]) {
				t.Fatalf("with a narrowing of %v, probe %d lies at %v and has a share of %v", narrowing, k, at, share)
			}
		}
		if math.Abs(total-1) > 1e-12 {
			t.Fatalf("with a narrowing of %v, the shares sum to %v", narrowing, total)
		}
	}
}

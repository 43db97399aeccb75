package resample_test

import (
	"math"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
)

func TestMatrixHelpers(t *testing.T) {
	for name, c := range map[string][2]f64.Aff3{
		"no steps":               {resample.Compose(), {1, 0, 0, 0, 1, 0}},
		"the first step first":   {resample.Compose(resample.Translation(1, 2), resample.Scaling(3, 5)), {3, 0, 3, 0, 5, 10}},
		"a quarter turn":         {resample.Rotation(90, 0, 0), {0, 1, 0, -1, 0, 0}},
		"a quarter turn back":    {resample.Rotation(-90, 2, 3), {0, -1, 5, 1, 0, 1}},
		"many turns and a half":  {resample.Rotation(360e6+180, 2, 3), {-1, 0, 4, 0, -1, 6}},
		"a turn and a half turn": {resample.Compose(resample.Rotation(90, 2, 3), resample.Rotation(180, 2, 3)), resample.Rotation(270, 2, 3)},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
	for degrees := -400.0; degrees < 400; degrees += 7.3 {
		m := resample.Rotation(degrees, 2, 3)
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		// The point right of the centre moves up the screen, to smaller y.
		if x, y := m[0]*3+m[1]*3+m[2], m[3]*3+m[4]*3+m[5]; !(math.Hypot(x-(2+cos), y-(3-sin)) <= 1e-13) {
			t.Errorf("a turn by %v° gives (%v, %v), want (%v, %v)", degrees, x, y, 2+cos, 3-sin)
		}
	}
}

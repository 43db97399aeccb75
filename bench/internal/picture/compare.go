package picture

import (
	"errors"
	"fmt"
	"image"
	"math"
	"math/rand/v2"

	"github.com/resample/resample/kernels"
)

// The pixels compared are drawn at random until either budget is spent.
const (
	mostPixels = 1 << 14
	mostTaps   = 1 << 21
)

// A Difference is how far an output lies from its model, in 8-bit levels.
type Difference struct {
	Largest, RMS float64
	// Contrast is the standard deviation of the model's picture.
	Contrast float64
}

// judge reports a difference that coarse arithmetic cannot explain. On noise, the
// next kernel up or down, or a shift of ¼ pixel, costs a fifth of the contrast or more.
func (m Model) judge(d Difference) error {
	const rounding, share = 0.6, 0.15
	if limit := rounding + share*d.Contrast; !(d.RMS <= limit) {
		return fmt.Errorf("another picture: RMS error of %.2f levels, limit %.2f", d.RMS, limit)
	}
	if m.Promise != 0 && d.Largest > m.Promise {
		return fmt.Errorf("a sample is off by %.2f levels, more than the %v promised", d.Largest, m.Promise)
	}
	return nil
}

// Compare measures how far got, which should have the given bounds, is from the
// model applied to src.
func (m Model) Compare(got, src image.Image, bounds image.Rectangle) (Difference, error) {
	if got.Bounds() != bounds {
		return Difference{}, fmt.Errorf("the output covers %v, not %v", got.Bounds(), bounds)
	}
	in, out := read(src), read(got)
	random := rand.New(rand.NewPCG(1, 2))
	var d Difference
	var n, squaredError, sum, squares float64
	for spent, left := 0, min(mostPixels, 4*bounds.Dx()*bounds.Dy()); left > 0 && spent < mostTaps; left-- {
		p := bounds.Min.Add(image.Pt(random.IntN(bounds.Dx()), random.IntN(bounds.Dy())))
		f := m.footprint(p)
		want, taps, ok := m.sample(in, f)
		if !ok || f.probes != nil && !p.In(bounds.Inset(1)) { // on the outline, a slant is measured from one side only
			continue
		}
		have := out.at(p.X, p.Y)
		if m.Kernel.Steps() > 0 || m.Kernel == kernels.Box {
			want = m.closestAcrossJump(in, f, have, want)
		}
		largest, squared := distance(have, want)
		d.Largest = max(d.Largest, largest)
		spent, n, squaredError = spent+taps, n+1, squaredError+squared
		sum, squares = sum+want[0], squares+want[0]*want[0]
	}
	if n == 0 {
		return d, errors.New("no pixel lies clear of the border")
	}
	d.RMS, d.Contrast = math.Sqrt(squaredError/n), math.Sqrt(max(0, squares/n-sum*sum/(n*n)))
	return d, m.judge(d)
}

// closestAcrossJump returns whichever result within the model's slack is most like have.
func (m Model) closestAcrossJump(src source, f footprint, have, best pixel) pixel {
	least, _ := distance(have, best)
	for _, dy := range []float64{-m.Slack, m.Slack} {
		for _, dx := range []float64{-m.Slack, m.Slack} {
			want, _, ok := m.sample(src, footprint{x: f.x + dx, y: f.y + dy, stretchX: 1, stretchY: 1})
			if !ok {
				return have // the other side of the jump is the border's business
			}
			if d, _ := distance(have, want); d < least {
				best, least = want, d
			}
		}
	}
	return best
}

// distance returns the largest difference in any channel, and the mean square
// over three channels, since alpha is mostly opaque and adds nothing.
func distance(a, b pixel) (largest, squared float64) {
	for c := range a {
		d := math.Abs(a[c] - b[c])
		largest, squared = max(largest, d), squared+d*d/3
	}
	return largest, squared
}

package resize

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// excesses returns how much each rounded weight of output i exceeds the true one.
func excesses(a *lut.Axis, t *row.FixedTaps, i int) (all []float64) {
	for k, w := range a.Of(i) {
		all = append(all, math.Ldexp(float64(t.Weights[i*t.Taps+k]), -t.Shift)-w)
	}
	return all
}

// worstOutput returns the one whose weights are furthest off.
func worstOutput(a *lut.Axis, t *row.FixedTaps) (worst int) {
	most := -1.0
	for i := range a.Start {
		sum := 0.0
		for _, e := range excesses(a, t, i) {
			sum += math.Abs(e)
		}
		if sum > most {
			worst, most = i, sum
		}
	}
	return worst
}

// The picture is white just where a weight is too large, so the weights' errors all add up.
func TestFixedErrorHoldsForTheWorstPicture(t *testing.T) {
	for _, c := range []struct{ dst, src image.Point }{
		{image.Pt(7, 1), image.Pt(431, 1)},
		{image.Pt(1, 7), image.Pt(1, 431)},
		{image.Pt(101, 1), image.Pt(191, 1)}, // with the weights that suit bytes
	} {
		p := planFor(t, c.dst, c.src, kernels.Bicubic)
		x, y := worstOutput(p.x, p.byteTaps), worstOutput(p.y, &p.y.FixedTaps)
		src := image.NewGray(image.Rectangle{Max: c.src})
		for j, down := range excesses(p.y, &p.y.FixedTaps, y) {
			for i, across := range excesses(p.x, p.byteTaps, x) {
				if down+across > 0 {
					src.Pix[src.PixOffset(int(p.x.Start[x])+i, int(p.y.Start[y])+j)] = 255
				}
			}
		}
		line, pipe := open(t, p, grayWide, image.NewGray(image.Rectangle{Max: c.dst}), src)
		s, one := new(Scratch).start(t.Context(), 0, line, pipe), image.Rect(x, y, x+1, y+1)
		line.last().open(s, one)
		out := s.out.reserve(2, heldRows)
		line.last().run(s, out, one)
		wide, _ := samplesOf[int16](out)
		got, bound := float64(wide[0])/(1<<row.WideBits)-exactAt(p, src, x, y), p.FixedError(false)
		if got > bound+row.WideRounding || got < bound/2 {
			t.Errorf("%v to %v is off by %.3f levels, and the bound is %.3f", c.src, c.dst, got, bound)
		}
	}
}

// At four times the size a cubic's weights are exact, so only the roundings are left.
func TestFixedErrorHoldsForRoundedProducts(t *testing.T) {
	src, dst := image.NewGray(image.Rect(0, 0, 64, 64)), image.NewGray(image.Rect(0, 0, 256, 256))
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range src.Pix {
		src.Pix[i] = uint8(64 + rng.IntN(128))
	}
	p := planFor(t, dst.Rect.Max, src.Rect.Max, kernels.Bicubic)
	line, pipe := open(t, p, grayBytes, dst, src)
	must(t, line.Run(t.Context(), new(Scratch), pipe, dst.Rect))
	worst := 0.0
	for i, v := range dst.Pix {
		worst = max(worst, math.Abs(float64(v)-exactAt(p, src, i%256, i/256))-0.5)
	}
	if bound := p.FixedError(true); worst > bound || worst < bound/4 {
		t.Errorf("a result is off by %.4f levels before it is rounded, and the bound is %.4f", worst, bound)
	}
}

// No picture reaches every term of a bound at once, so these are worked out. A Box of n taps has a
// gain of 1, and exact weights if n is a power of two. Rounding to a wide sample costs 1/128 of a level.
func TestBoundsHaveEveryTerm(t *testing.T) {
	const rounding = 1.0 / 128
	box := func(across, down int) *Plan {
		return planFor(t, image.Pt(2, 2), image.Pt(2*across, 2*down), kernels.Box)
	}
	uneven := planFor(t, image.Pt(7, 7), image.Pt(100, 150), kernels.Lanczos3)
	gain := max(uneven.x.Gain, uneven.y.Gain)
	for _, c := range []struct {
		name      string
		got, want float64
	}{
		{"between the passes", box(8, 8).FixedError(true), rounding},
		{"each pass's weights, times the other's gain", uneven.FixedError(true), 255*(uneven.x.Error*uneven.y.Gain+uneven.y.Error*uneven.x.Gain) + gain*rounding},
		{"and three products with their weights, and one made up for", box(8, 2).FixedError(true), 5*rounding + 3*255.0/65536},
		{"but not before a store", box(8, 2).FixedError(false), rounding},
		{"and both ends", box(8, 8).WideError(false), 3 * rounding},
		{"and 8 weights of 15 bits", box(8, 8).WideError(true), 3*rounding + 255*8.0/65536},
		{"256 weights of 23 bits and 64 floats", box(256, 64).FineError(pixel.Linear), 2*rounding + 255*(256+66.0)/(1<<24)},
		{"1,024 weights of 21 bits", box(1024, 64).FineError(pixel.Centred), 2*rounding + 255*(4*1024+66.0)/(1<<24)},
		{"either pass first", box(64, 256).FineError(pixel.Plain), 2*rounding + 255*(256+258.0)/(1<<24)},
	} {
		if math.Abs(c.got-c.want) > 1e-9 {
			t.Errorf("%s: got %.6f, want %.6f", c.name, c.got, c.want)
		}
	}
}

func TestLowPartsNeverOverflow(t *testing.T) {
	for _, form := range []pixel.Form{pixel.Plain, pixel.Linear, pixel.Centred} {
		for _, length := range []int{301, 1153, 2311, 9001} {
			x := planFor(t, image.Pt(9, 1), image.Pt(length, 1), kernels.Bicubic).x
			taps := x.Fine(t.Context(), lowBitsFor(formRange(form), x.Longest))
			for i := range x.Start {
				var positive, all int64
				for _, low := range taps.Low[i*taps.Taps:][:taps.Taps] {
					positive += int64(max(low, 0))
					all += int64(low)
				}
				if all != 0 || positive*int64(formRange(form)) > math.MaxInt32 {
					t.Errorf("%d taps of form %d: the low parts sum to %d, and the positive ones to %d", x.Longest, form, all, positive)
				}
			}
		}
	}
}

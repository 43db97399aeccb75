package engine_test

import (
	"image"
	"math"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/guard"
	"github.com/resample/resample/internal/reference"
)

// scattered returns n positions in and a little around r.
func scattered(choose chooser, r image.Rectangle, n int) (xs, ys []float64) {
	r = r.Inset(-3)
	for range n {
		xs = append(xs, choose.fraction(float64(r.Min.X), float64(r.Max.X)))
		ys = append(ys, choose.fraction(float64(r.Min.Y), float64(r.Max.Y)))
	}
	return xs, ys
}

// sampled returns the samples as one row of an image, which held noise before.
func sampled[T sample](t tester, src *resample.Buffer[T], o *resample.Options, xs, ys []float64) *resample.Buffer[T] {
	t.Helper()
	s, err := resample.NewSampler(src, o)
	must(t, err)
	dst := resample.NewBuffer[T](size(len(xs), 1), src.Channels)
	paint(dst, noise, 1)
	must(t, s.Sample(dst.Pix, xs, ys))
	return dst
}

// checkSampler holds a Sampler to the promises of the warp that reads the same positions.
func checkSampler[T sample](t *rapid.T, choose chooser, formats [5]*format) {
	j := job{Options: choose.options(), sr: choose.rectangle(), src: formats[choose.between(1, 4)], pad: choose(3)}
	xs, ys := scattered(seeded(uint64(choose(1000))), j.sr, choose.between(1, oneOf(choose, 20, 100, 1200)))
	for range choose(3) {
		oneOf(choose, xs, ys)[choose(len(xs))] = oneOf(choose, math.NaN(), math.Inf(1), -1e300, 1<<30, 123456.75, -1e9)
	}
	j.dst, j.dr = j.src, size(len(xs), 1)
	j.warp = &mapping{name: "sampling", reference: reference.Table(j.dr, xs, ys)}
	src := j.source().(*resample.Buffer[T])
	want := sampled(t, src, &j.Options, xs, ys)
	for _, j.Backend = range resample.Backends() {
		samePixels(t, j, sampled(t, src, &j.Options, xs, ys), want)
	}
	j.PointSample = true
	j.must(t, j.judge(want, src))

	// A sample does not depend on the others in its batch.
	if !j.Over && j.Edge != resample.EdgeKeep {
		from := choose(len(xs))
		same(t, j, sampled(t, src, &j.Options, xs[from:], ys[from:]).Pix, want.Pix[from*src.Channels:])
	}
}

func TestAnySampleIsRight(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		switch choose(3) {
		case 0:
			checkSampler[uint8](t, choose, bytesOf)
		case 1:
			checkSampler[uint16](t, choose, wordsOf)
		default:
			checkSampler[float32](t, choose, floatsOf)
		}
	})
}

func TestSamplerTouchesNothingOutsideItsSlices(t *testing.T) {
	eachGuard(t, func(t *testing.T, backend string, s store) {
		choose := seeded(11)
		for n := 1; n <= 70; n++ {
			f, o := bytesOf[1+n%4], &resample.Options{Backend: backend, Kernel: oneOf(choose, mainKernels...), Edge: resample.EdgeClamp}
			src := f.noisy(size(n, 5)).(*resample.Buffer[uint8])
			xs, ys := scattered(choose, src.Rect, n)
			sampler, err := resample.NewSampler(f.crop(src, src.Rect, s).(*resample.Buffer[uint8]), o)
			must(t, err)
			dst, _ := s(n*src.Channels, 1, 1)
			must(t, sampler.Sample(dst, guard.Clone(t, xs, guard.Back), guard.Clone(t, ys, guard.Back)))
			same(t, o.Kernel, dst, sampled(t, src, o, xs, ys).Pix)
		}
	})
}

func TestSamplerIsSharedSafely(t *testing.T) {
	src := wordsOf[3].noisy(someRect).(*resample.Buffer[uint16])
	s, err := resample.NewSampler(src, nil)
	must(t, err)
	var wg sync.WaitGroup
	for seed := range uint64(8) {
		xs, ys := scattered(seeded(seed), someRect, 2000)
		want := sampled(t, src, nil, xs, ys).Pix
		wg.Go(func() {
			got := make([]uint16, len(want))
			if err := s.Sample(got, xs, ys); err != nil || !slices.Equal(got, want) {
				t.Errorf("the samples differ; error %v", err)
			}
		})
	}
	wg.Wait()
}

func TestSamplerErrors(t *testing.T) {
	good := bytesOf[2].noisy(someRect).(*resample.Buffer[uint8])
	for want, c := range map[error]struct {
		src *resample.Buffer[uint8]
		o   resample.Options
	}{
		resample.ErrNilImage: {},
		resample.ErrEmpty:    {src: &resample.Buffer[uint8]{Channels: 1}},
		resample.ErrLayout:   {src: &resample.Buffer[uint8]{Pix: good.Pix[1:], Stride: good.Stride, Channels: 2, Rect: someRect}},
		resample.ErrTooLarge: {src: &resample.Buffer[uint8]{Pix: good.Pix, Stride: 1, Channels: 1, Rect: box(1<<30, 0, 1, 1)}},
		resample.ErrOption:   {good, resample.Options{Edge: 99}},
		resample.ErrBackend:  {good, resample.Options{Backend: "mmx"}},
	} {
		_, err := resample.NewSampler(c.src, &c.o)
		wantError(t, "NewSampler", err, want)
	}

	s, err := resample.NewSampler(good, nil)
	must(t, err)
	must(t, s.Sample(nil, nil, nil))
	for _, lengths := range [][3]int{{5, 3, 3}, {7, 3, 3}, {6, 3, 2}, {6, 3, 4}} {
		dst := gray.noisy(size(lengths[0], 1)).(*image.Gray)
		refuses(t, "Sample with unequal lengths", resample.ErrLayout, dst, func() error {
			return s.Sample(dst.Pix, make([]float64, lengths[1]), make([]float64, lengths[2]))
		})
	}
}

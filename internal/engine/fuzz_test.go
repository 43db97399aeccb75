package engine_test

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// A script is a fuzzer's input, read as a series of choices. It ends in endless zeros.
type script []byte

func (s *script) take(n int) (v uint64) {
	for ; n > 0 && len(*s) > 0; n, *s = n-1, (*s)[1:] {
		v = v<<8 | uint64((*s)[0])
	}
	return v
}

func (s *script) choose(n int) int {
	if n <= 256 {
		return int(s.take(1)) % n
	}
	return int(s.take(3)) % n
}

// float returns an everyday number, one at some limit, or any bits at all.
func (s *script) float() float64 {
	switch choose := chooser(s.choose); choose(8) {
	case 0:
		return math.Float64frombits(s.take(8))
	case 1:
		return oneOf(choose, 0, 1, -1, 0.5, 1e-9, 1e-200, 1e9, 1<<30-0.5, -(1 << 30), 1e200, math.MaxFloat64, math.Inf(1), math.NaN())
	case 2:
		return choose.fraction(-0.1, 0.1)
	case 3:
		return choose.fraction(-50, 50)
	default:
		return choose.fraction(-2, 2)
	}
}

func (s *script) floats(n int) []float64 {
	list := make([]float64, n)
	for i := range list {
		list[i] = s.float()
	}
	return list
}

func (s *script) points(n int) []f64.Vec2 {
	list := make([]f64.Vec2, n)
	for i := range list {
		list[i] = f64.Vec2(s.floats(2))
	}
	return list
}

// anyMap returns a map for dr, which is small, that may well be bad.
func (s *script) anyMap(dr image.Rectangle) *mapping {
	choose := chooser(s.choose)
	switch choose(7) {
	case 0, 1:
		return affine(f64.Aff3(s.floats(6)))
	case 2:
		return perspective(f64.Mat3(s.floats(9)), dr)
	case 3:
		quad := [4]f64.Vec2(s.points(4))
		return &mapping{Map: resample.Rectify(quad, dr), name: fmt.Sprint("quad ", quad)}
	case 4:
		v := s.floats(8)
		c := resample.Camera{Fx: v[0], Fy: v[1], Cx: v[2], Cy: v[3], K1: v[4], P1: v[5], K3: v[6], K4: v[7]}
		return &mapping{Map: resample.Undistort(c), name: fmt.Sprint("camera ", c)}
	case 5:
		cols, rows := choose.between(1, 4), choose.between(2, 3)
		points := s.points(cols * rows)
		return &mapping{Map: resample.Mesh(dr, cols, rows, points), name: fmt.Sprint("mesh ", points)}
	}
	xs, ys := tabulate(dr, unmoved)
	for range min(len(xs), choose(40)) {
		oneOf(choose, xs, ys)[choose(len(xs))] = float32(s.float())
	}
	return table(fmt.Sprint("table ", xs, ys), dr, xs, ys)
}

func addSeeds(f *testing.F) {
	f.Add([]byte{})
	for seed := range thinned(make([]struct{}, 120), 4) {
		var data []byte
		for choose := seeded(uint64(seed)); len(data) < 256; {
			data = binary.BigEndian.AppendUint16(data, uint16(choose(1<<16)))
		}
		f.Add(data)
	}
}

// FuzzJob holds well-formed jobs to the reference.
func FuzzJob(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		choose := chooser((*script)(&data).choose)
		j := choose.job()
		if choose.oneIn(32) {
			j = choose.largeWarp()
		}
		j.check(t)
		j.checkTile(t, choose.within(j.dr), packed)
	})
}

// FuzzMaps warps sound images by any matrix or table. The map is refused, or
// else every back end and every tile gives the same bytes.
func FuzzMaps(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		s := (*script)(&data)
		choose := chooser(s.choose)
		j := choose.resize()
		j.dr = j.dr.Intersect(box(j.dr.Min.X, j.dr.Min.Y, 20, 6))
		j.warp = s.anyMap(j.dr)
		if _, err := j.newPlan(); err != nil {
			dst := j.canvas()
			refuses(t, j.String(), resample.ErrMap, dst, func() error { return j.do(dst, j.source()) })
			return
		}
		j.resultEverywhere(t, j.source())
		j.checkTile(t, choose.within(j.dr), packed)
	})
}

// sometimes mostly returns v, and otherwise something near it or past every limit.
func (choose chooser) sometimes(v int) int {
	if !choose.oneIn(24) {
		return v
	}
	return oneOf(choose, 0, -1, v-1, v+1, -v, 2*v, 1<<30+1, -(1<<30)-1, math.MaxInt, math.MinInt, math.MaxInt/2+1, math.MaxInt/4+1)
}

func (choose chooser) anyRectangle() image.Rectangle {
	r := box(choose.between(-4, 4), choose.between(-4, 4), choose.between(1, 20), choose.between(1, 8))
	return image.Rectangle{
		Min: image.Pt(choose.sometimes(r.Min.X), choose.sometimes(r.Min.Y)),
		Max: image.Pt(choose.sometimes(r.Max.X), choose.sometimes(r.Max.Y)),
	}
}

// handBuilt returns an image whose fields need not agree, and the planes of memory that it was given.
func (choose chooser) handBuilt() (img image.Image, memory [][]byte) {
	// The foreign types are left out: their own methods would panic.
	f := oneOf(choose, slices.Concat(plainFormats, []*format{rgba, cmyk, paletted}, yCbCrs[:], nYCbCrAs[2:3])...)
	img = f.make(choose.anyRectangle(), func(samples, rows, depth int) ([]byte, int) {
		bounded := func(v, most int) int { return min(max(v, 0), most) }
		stride := bounded(samples, 200) + choose(3)
		pix := make([]byte, depth*bounded(choose.sometimes(bounded(rows-1, 20)*stride+bounded(samples, 200)), 5000))
		for i, next := 0, seeded(uint64(choose(256))); i < len(pix); i++ {
			pix[i] = uint8(next(256))
		}
		memory = append(memory, pix)
		return pix, choose.sometimes(stride)
	})
	switch m := img.(type) {
	case *image.Paletted:
		m.Palette = oneOf(choose, m.Palette, m.Palette[:2], nil, color.Palette{nil}, slices.Repeat(m.Palette, 2))
	case *image.YCbCr:
		m.SubsampleRatio = image.YCbCrSubsampleRatio(choose.sometimes(int(m.SubsampleRatio)))
	case *resample.Buffer[uint8]:
		m.Channels = choose.sometimes(m.Channels)
	case *resample.Buffer[float32]:
		m.Channels = choose.sometimes(m.Channels)
	}
	if choose.oneIn(40) {
		img = oneOf[image.Image](choose, nil, (*image.Gray)(nil), image.White, &image.Uniform{}, choose.anyRectangle())
	}
	return img, memory
}

func (s *script) anyOptions() *resample.Options {
	choose := chooser(s.choose)
	o := choose.options()
	o.Edge, o.Workers = resample.Edge(choose.sometimes(int(o.Edge))), choose.sometimes(choose(3))
	o.Backend = oneOf(choose, resample.Backends()...)
	switch choose(12) {
	case 9:
		return nil
	case 10:
		o.Kernel = kernels.BilinearLookup(choose.sometimes(choose(200)))
	case 11:
		weights := s.floats(3)
		o.Kernel = kernels.New(math.Abs(s.float()), func(d float64) float64 { return weights[int(2*d)%3] })
	}
	return &o
}

var allErrors = []error{
	resample.ErrNilImage, resample.ErrEmpty, resample.ErrLayout, resample.ErrReadOnly, resample.ErrBackend,
	resample.ErrOption, resample.ErrMap, resample.ErrCoverage, resample.ErrTooLarge,
}

// FuzzAPI makes any call with any arguments. It must not panic, and a call
// that fails must name one of the package's errors and have written nothing.
func FuzzAPI(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		s := (*script)(&data)
		choose := chooser(s.choose)
		call, o := choose(8), s.anyOptions()
		src, _ := choose.handBuilt()
		dst, memory := choose.handBuilt()
		if choose.oneIn(10) {
			src = dst
		}
		before := slices.Concat(memory...)
		if err := s.call(call, dst, src, o); err != nil {
			if !slices.ContainsFunc(allErrors, func(kind error) bool { return errors.Is(err, kind) }) {
				t.Fatalf("call %d: %v is not one of the package's errors", call, err)
			}
			same(t, fmt.Sprintf("call %d failed with %v, but the destination", call, err), slices.Concat(memory...), before)
		}
	})
}

func (s *script) call(which int, dst, src image.Image, o *resample.Options) (err error) {
	choose := chooser(s.choose)
	m := func() resample.Map { return s.anyMap(box(-4, -4, 28, 16)).Map }
	var p *resample.Plan
	switch which {
	case 0:
		return resample.Resize(dst, src, o)
	case 1:
		return resample.Warp(dst, src, m(), o)
	case 2:
		_, err = resample.Fit(src, choose.sometimes(choose(30)), choose.sometimes(choose(30)), o)
	case 3:
		_, err = resample.Fill(src, choose.sometimes(choose(30)), choose.sometimes(choose(30)), o)
	case 4:
		_, err = resample.Rotate(src, 90*s.float(), o)
	case 5:
		p, err = resample.PlanResize(choose.anyRectangle(), choose.anyRectangle(), o)
	case 6:
		p, err = resample.PlanWarp(choose.anyRectangle(), choose.anyRectangle(), m(), o)
	default:
		return s.sample(src, o)
	}
	if p == nil {
		return err
	}
	p.Needs(choose.anyRectangle())
	return p.Run(context.Background(), dst, src)
}

func (s *script) sample(src image.Image, o *resample.Options) error {
	switch b := src.(type) {
	case *resample.Buffer[uint8]:
		return sampleAnywhere(s, b, o)
	case *resample.Buffer[uint16]:
		return sampleAnywhere(s, b, o)
	}
	b, _ := src.(*resample.Buffer[float32])
	return sampleAnywhere(s, b, o)
}

func sampleAnywhere[T sample](s *script, src *resample.Buffer[T], o *resample.Options) error {
	sampler, err := resample.NewSampler(src, o)
	if err != nil {
		return err
	}
	n := s.choose(20)
	return sampler.Sample(make([]T, n*src.Channels+s.choose(16)/15), s.floats(n), s.floats(n))
}

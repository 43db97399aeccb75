package decoder

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/resample/resample/internal/jpeg/t81"
	"github.com/resample/resample/internal/jpeg/testjpeg"
)

func adobe(transform byte) []t81.Segment {
	return []t81.Segment{{Marker: t81.APP14, Body: append([]byte("Adobe\x00\x64\x00\x00\x00\x00"), transform)}}
}

// interpolated returns a plane's value at the centre of a pixel.
func interpolated(p *Picture, component, x, y int) float64 {
	plane := &p.Planes[component]
	u := min(max((float64(x)+0.5)*float64(plane.mcu.X)/float64(p.mcu.X)-0.5, 0), float64(plane.Rect.Dx()-1))
	v := min(max((float64(y)+0.5)*float64(plane.mcu.Y)/float64(p.mcu.Y)-0.5, 0), float64(plane.Rect.Dy()-1))
	sum := 0.0
	for i := range 4 {
		x, y := int(u)+i%2, int(v)+i/2
		sum += float64(plane.GrayAt(x, y).Y) * (1 - math.Abs(u-float64(x))) * (1 - math.Abs(v-float64(y)))
	}
	return sum
}

// These are the files that image/jpeg refuses, so it cannot be the reference.
func TestUnusualComponentsBecomeImages(t *testing.T) {
	four := samplings[len(samplings)-1]
	yCbCr := func(c color.Color) []uint8 { v := c.(color.YCbCr); return []uint8{v.Y, v.Cb, v.Cr} }
	rgb := func(c color.Color) []uint8 { v := c.(color.RGBA); return []uint8{v.R, v.G, v.B} }
	inverted := func(c color.Color) []uint8 { v := c.(color.CMYK); return []uint8{^v.C, ^v.M, ^v.Y, ^v.K} }
	for name, c := range map[string]struct {
		sampling []image.Point
		segments []t81.Segment
		stored   func(color.Color) []uint8
	}{
		"chroma of two sizes":       {samplings[8], nil, yCbCr},
		"less luma than chroma":     {samplings[9], nil, yCbCr},
		"ratios that are not whole": {[]image.Point{{3, 3}, {2, 2}, {2, 3}}, nil, yCbCr},
		"subsampled RGB":            {samplings[8], adobe(0), rgb},
		"CMYK with no marker":       {four, nil, inverted},
		"subsampled CMYK":           {four, adobe(0), inverted},
	} {
		p := mustDecode(t, testjpeg.File{Size: image.Pt(45, 27), Sampling: c.sampling, Segments: c.segments}.Bytes(), Options{})
		m, err := p.Image()
		if err != nil {
			t.Fatal(err)
		}
		for i := range 45 * 27 {
			for component, got := range c.stored(m.At(i%45, i/45)) {
				if want := interpolated(p, component, i%45, i/45); math.Abs(float64(got)-want) > 1 {
					t.Fatalf("%s: component %d has %d at (%d, %d), want %.2f", name, component, got, i%45, i/45, want)
				}
			}
		}
	}
}

func TestYCCKBecomesInks(t *testing.T) {
	p := mustDecode(t, testjpeg.File{Size: image.Pt(45, 27), Sampling: append(yCbCr420[:3:3], image.Pt(1, 1)), Segments: adobe(2)}.Bytes(), Options{})
	m, err := p.Image()
	if err != nil {
		t.Fatal(err)
	}
	planes, err := p.FullPlanes()
	if err != nil {
		t.Fatal(err)
	}
	for i := range 45 * 27 {
		at := func(component int) uint8 { return planes[component].GrayAt(i%45, i/45).Y }
		y, cb, cr := float64(at(0)), float64(at(1))-128, float64(at(2))-128
		level := func(v float64) uint8 { return uint8(min(max(math.Floor(v+0.5), 0), 255)) }
		want := color.CMYK{C: level(y + 1.402*cr), M: level(y - 0.34414*cb - 0.71414*cr), Y: level(y + 1.772*cb), K: ^at(3)}
		near := func(a, b uint8) bool { return max(a, b)-min(a, b) <= 1 }
		if got := m.At(i%45, i/45).(color.CMYK); !near(got.C, want.C) || !near(got.M, want.M) || !near(got.Y, want.Y) || got.K != want.K {
			t.Fatalf("pixel %d is %v, want %v", i, got, want)
		}
	}
}

func TestFullChromaKeepsAsMuchAsABlockHas(t *testing.T) {
	for _, c := range []struct {
		sampling, side int
		want           image.YCbCrSubsampleRatio
	}{
		{3, 4, image.YCbCrSubsampleRatio444},
		{4, 1, image.YCbCrSubsampleRatio444},
		{4, 8, image.YCbCrSubsampleRatio420},
		{7, 2, image.YCbCrSubsampleRatio444},
		{7, 4, image.YCbCrSubsampleRatio422},
	} {
		file := testjpeg.File{Size: image.Pt(45, 27), Sampling: samplings[c.sampling]}.Bytes()
		m, err := mustDecode(t, file, Options{Side: c.side, FullChroma: true}).Image()
		if err != nil || m.(*image.YCbCr).SubsampleRatio != c.want {
			t.Errorf("%v at %d/8: %v, %v", samplings[c.sampling], c.side, m.(*image.YCbCr).SubsampleRatio, err)
		}
	}
}

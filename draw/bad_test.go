package draw_test

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/draw"
)

var (
	square = image.Rect(0, 0, 8, 8)
	wider  = image.Rect(0, 0, 11, 7)
	turn   = resample.Rotation(10, 4, 4)
)

func wantNothingDrawn(t *testing.T, what any, call func(dst draw.Image)) {
	t.Helper()
	dst := noise(square, 1)
	if call(dst); !bytes.Equal(dst.Pix, noise(square, 1).Pix) {
		t.Errorf("%+v: something was drawn", what)
	}
}

func TestBadMatrices(t *testing.T) {
	matrices := []f64.Aff3{{}, {0, 0, 32, 0, 1, -32}, {1, 2, 0, 2, 4, 0}, {1e300, 0, 0, 0, 1e300, 0}, {1e-300, 0, 4, 0, 1e-300, 4}, {1, 0, 1e19, 0, 1, 0}}
	for i := range turn {
		for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			a, b := turn, resample.Translation(0, 0)
			a[i], b[i] = v, v
			matrices = append(matrices, a, b)
		}
	}
	src := solid(square, red)
	for _, p := range pairs {
		for _, m := range matrices {
			wantNothingDrawn(t, m, func(dst draw.Image) { p.ours.Transform(dst, m, src, square, draw.Src, nil) })
		}
	}
}

func TestBadRectangles(t *testing.T) {
	src := solid(square, red)
	for _, r := range []image.Rectangle{
		{},
		{Min: image.Pt(6, 6), Max: image.Pt(2, 2)},
		{Min: image.Pt(0, 6), Max: image.Pt(8, 2)},
		{Min: image.Pt(math.MinInt, math.MinInt), Max: image.Pt(math.MaxInt, math.MaxInt)},
		{Min: image.Pt(math.MaxInt, 0), Max: image.Pt(math.MinInt+7, 8)},
		{Min: image.Pt(math.MaxInt-8, 0), Max: image.Pt(math.MaxInt, 8)},
	} {
		wantNothingDrawn(t, r, func(dst draw.Image) {
			draw.Copy(dst, image.Point{}, src, r, draw.Src, nil)
			for _, p := range pairs {
				p.ours.Scale(dst, r, src, square, draw.Src, nil)
				p.ours.Scale(dst, square, src, r, draw.Src, nil)
				p.ours.Scale(dst, r, src, r, draw.Src, nil)
				p.ours.Transform(dst, turn, src, r, draw.Src, nil)
			}
			draw.BiLinear.NewScaler(r.Dx(), r.Dy(), 8, 8).Scale(dst, r, src, square, draw.Src, nil)
		})
	}
}

func TestBadKernels(t *testing.T) {
	src, at := solid(wider, red), draw.BiLinear.At
	for _, q := range []*draw.Kernel{
		nil, {}, {Support: 1}, {Support: -1, At: at}, {Support: math.NaN(), At: at}, {Support: math.Inf(1), At: at}, {Support: 1e12, At: at},
	} {
		wantNothingDrawn(t, q, func(dst draw.Image) {
			q.Scale(dst, square, src, wider, draw.Src, nil)
			q.NewScaler(8, 8, 11, 7).Scale(dst, square, src, wider, draw.Src, nil)
			q.Transform(dst, turn, src, wider, draw.Src, nil)
		})
	}
}

func badImages() []image.Image {
	pix := func(n int) []uint8 { return bytes.Repeat([]uint8{0xff}, n)[:n:n] }
	return []image.Image{
		nil, (*image.RGBA)(nil), (*image.Paletted)(nil), (*image.Uniform)(nil), (*resample.Buffer[uint8])(nil),
		&image.Uniform{},
		&image.RGBA{Rect: square, Stride: 32},
		&image.NRGBA{Rect: square, Stride: 32, Pix: pix(255)},
		&image.Gray{Rect: square, Stride: -8, Pix: pix(64)},
		&image.Alpha{Rect: square, Stride: 8, Pix: pix(63)},
		&image.RGBA64{Rect: square, Stride: math.MaxInt, Pix: pix(512)},
		&image.Paletted{Rect: square, Stride: 8, Pix: pix(64), Palette: make(color.Palette, 256)},
		&image.YCbCr{Rect: square, YStride: 8, CStride: 4, Y: pix(64), Cb: pix(12), Cr: pix(12), SubsampleRatio: image.YCbCrSubsampleRatio420},
		&image.NYCbCrA{YCbCr: *image.NewYCbCr(square, image.YCbCrSubsampleRatio444), AStride: 8},
		&resample.Buffer[float32]{Rect: square, Stride: 8, Channels: 9, Pix: make([]float32, 64)},
		&resample.Buffer[uint16]{Rect: square, Stride: 8, Channels: 1},
	}
}

// inEveryRole gives m to call as the source, the destination and each mask.
func inEveryRole(m image.Image, dst draw.Image, call func(dst draw.Image, src image.Image, opts *draw.Options)) {
	src := solid(square, red)
	call(dst, m, nil)
	if bad, ok := m.(draw.Image); ok || m == nil {
		call(bad, src, nil)
	}
	if m != nil {
		call(dst, src, &draw.Options{SrcMask: m})
		call(dst, src, &draw.Options{DstMask: m})
	}
}

func resampleEachWay(dst draw.Image, src image.Image, opts *draw.Options) {
	for _, p := range pairs {
		for _, op := range []draw.Op{draw.Over, draw.Src} {
			for _, sr := range []image.Rectangle{square, square.Inset(-1)} {
				p.ours.Scale(dst, wider.Union(square), src, sr, op, opts)
				p.ours.Transform(dst, turn, src, sr, op, opts)
			}
		}
	}
}

func copyEachWay(dst draw.Image, src image.Image, opts *draw.Options) {
	for _, op := range []draw.Op{draw.Over, draw.Src} {
		draw.Copy(dst, image.Point{}, src, square, op, opts)
		draw.NearestNeighbor.Scale(dst, square, src, square, op, opts)
		draw.ApproxBiLinear.Transform(dst, resample.Translation(1, 0), src, square, op, opts)
	}
}

func TestBadImages(t *testing.T) {
	for _, m := range badImages() {
		wantNothingDrawn(t, m, func(dst draw.Image) { inEveryRole(m, dst, resampleEachWay) })
		inEveryRole(m, noise(square, 1), copyEachWay) // it may stop part of the way
	}
}

func TestIndexPastThePalette(t *testing.T) {
	long := make(color.Palette, 300)
	for i := range long {
		long[i] = red
	}
	for _, colors := range []color.Palette{nil, {red}, long, append(long, nil)} {
		for _, r := range []image.Rectangle{square, {}} {
			for _, dst := range []draw.Image{noise(square, 1), image.NewCMYK(square)} {
				m := image.NewPaletted(r, colors)
				m.SetColorIndex(4, 4, 7)
				inEveryRole(m, dst, resampleEachWay)
				inEveryRole(m, dst, copyEachWay)
			}
		}
	}
	src, dst := image.NewPaletted(image.Rect(0, 0, 2, 1), color.Palette{red}), solid(square, color.White)
	src.Pix[1] = 7
	draw.NearestNeighbor.Scale(dst, square, src, src.Rect, draw.Src, nil)
	wantRedIn(t, "Src", dst, image.Rect(0, 0, 4, 8), color.Transparent)
	dst = solid(square, color.White)
	draw.NearestNeighbor.Scale(dst, square, src, src.Rect, draw.Over, nil)
	wantRedIn(t, "Over", dst, image.Rect(0, 0, 4, 8), color.White)
}

type panicking struct{ image.Image }

func (panicking) At(int, int) color.Color { panic("the caller's own") }

func TestCallersPanicGoesOn(t *testing.T) {
	src := panicking{square}
	for name, call := range map[string]func(draw.Image){
		"Copy":    func(dst draw.Image) { draw.Copy(dst, image.Point{}, src, square, draw.Src, nil) },
		"nearest": func(dst draw.Image) { draw.NearestNeighbor.Scale(dst, wider, src, square, draw.Src, nil) },
		"kernel":  func(dst draw.Image) { draw.CatmullRom.Transform(dst, turn, src, square, draw.Src, nil) },
	} {
		func() {
			defer func() {
				if got := recover(); got != "the caller's own" {
					t.Errorf("%s: recovered %v", name, got)
				}
			}()
			call(image.NewRGBA(square))
		}()
		mustDraw(t, plainTrial(nearest, scale, square, square, wider)) // nothing is left over
	}
}

package photo

import (
	"image"
	"image/color"
	"reflect"
	"sync"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/testjpeg"
	"github.com/resample/resample/kernels"
)

// framings reach each reduction of a picture of 395×291, with odd and even sides.
var framings = []struct {
	w, h   int
	fill   bool
	fx, fy float64
}{
	{w: 21, h: 21}, {w: 0, h: 43}, {w: 155, h: 0}, {w: 301, h: 900}, {w: 500, h: 500},
	{15, 15, true, 0.5, 0.5}, {20, 45, true, 0.3, 0}, {151, 41, true, 1, 0.8}, {420, 99, true, 0, 0.1},
}

func TestEveryOrientationIsFramedAsTheWholePictureIs(t *testing.T) {
	upright := scene(395, 291)
	for o := 1; o <= 8; o++ {
		turned := stored(upright, o)
		for least, file := range map[float64][]byte{44: asJPEG(turned, o), 60: asPNG(turned, o)} {
			f := open(t, file)
			whole := must(t)(f.Decode(t.Context()))
			for _, c := range framings {
				var got, want image.Image
				if c.fill {
					got = must(t)(f.FillAt(t.Context(), c.w, c.h, c.fx, c.fy, nil))
					want = must(t)(resample.FillAt(whole, c.w, c.h, c.fx, c.fy, nil))
				} else {
					got = must(t)(f.Thumbnail(t.Context(), c.w, c.h, nil))
					want = must(t)(resample.Thumbnail(whole, c.w, c.h, nil))
				}
				if luma, chroma := psnr(t, got, want); min(luma, chroma) < least {
					t.Errorf("%s, orientation %d, %+v: luma has %.1f dB and chroma %.1f", f.Format(), o, c, luma, chroma)
				}
			}
		}
	}
}

// On a ramp, every filter gives the value at a pixel's centre. So this finds a shift of a fraction of a pixel, in any plane.
func TestThePictureNeitherShiftsNorStretches(t *testing.T) {
	const w, h = 211, 205
	ramps := image.NewRGBA(image.Rect(0, 0, w, h))
	for i := range w * h {
		ramps.Set(i%w, i/w, color.RGBA{uint8(20 + i%w), 128, uint8(20 + i/w), 255})
	}
	for o := 1; o <= 8; o++ {
		f := open(t, asJPEG(stored(ramps, o), o))
		for _, side := range []int{11, 31, 81} {
			m := must(t)(f.Thumbnail(t.Context(), side, side, nil)).(*image.YCbCr)
			if m.SubsampleRatio != image.YCbCrSubsampleRatio420 {
				t.Errorf("orientation %d, side %d: the chroma is %v", o, side, m.SubsampleRatio)
			}
			size := m.Rect.Size()
			at := func(x, y float64) color.YCbCr {
				red, blue := 19.5+x*w/float64(size.X), 19.5+y*h/float64(size.Y)
				return color.YCbCrModel.Convert(color.RGBA{uint8(red + 0.5), 128, uint8(blue + 0.5), 255}).(color.YCbCr)
			}
			for y := 4; y < size.Y-4; y++ {
				for x := 4; x < size.X-4; x++ {
					got, want := m.YCbCrAt(x, y), at(float64(x&^1+1), float64(y&^1+1))
					want.Y = at(float64(x)+0.5, float64(y)+0.5).Y
					if far(got.Y, want.Y) || far(got.Cb, want.Cb) || far(got.Cr, want.Cr) {
						t.Fatalf("orientation %d, side %d: (%d, %d) is %v, want %v", o, side, x, y, got, want)
					}
				}
			}
		}
	}
}

func far(a, b uint8) bool { return max(a, b)-min(a, b) > 1 }

func TestOptionsThatNeedEveryPixelGetThem(t *testing.T) {
	for i, coding := range []testjpeg.File{
		{Sampling: sampled(2, 2)}, {Sampling: sampled(2, 1), Progressive: true}, {Sampling: sampled(1, 1)[:1], RestartInterval: 5},
	} {
		coding.Size = image.Pt(203, 149)
		f := open(t, coding.Bytes())
		whole := must(t)(f.Decode(t.Context()))
		for _, o := range []resample.Options{
			{PointSample: true}, {LinearLight: true}, {Kernel: kernels.Nearest}, {Kernel: kernels.BicubicMonotone},
			{Edge: resample.EdgeWrap}, {Edge: resample.EdgeReflect}, {Edge: resample.EdgeBackground},
		} {
			if !reflect.DeepEqual(must(t)(f.Thumbnail(t.Context(), 9, 9, &o)), must(t)(resample.Thumbnail(whole, 9, 9, &o))) {
				t.Errorf("file %d, %+v: the thumbnail is not that of the whole picture", i, o)
			}
		}
		if reflect.DeepEqual(must(t)(f.Thumbnail(t.Context(), 9, 9, nil)), must(t)(resample.Thumbnail(whole, 9, 9, nil))) {
			t.Errorf("file %d was not reduced, so this test shows nothing", i)
		}
	}
}

func TestEveryBackendAndGoroutineMakesTheSameThumbnail(t *testing.T) {
	f := open(t, asJPEG(scene(203, 149), 6))
	want := must(t)(f.Thumbnail(t.Context(), 50, 50, nil))
	var running sync.WaitGroup
	for i := range 6 {
		o := resample.Options{Backend: resample.Backends()[i%len(resample.Backends())], Workers: i}
		running.Go(func() {
			if got, err := f.Thumbnail(t.Context(), 50, 50, &o); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%+v differs: %v", o, err)
			}
		})
	}
	running.Wait()
}

//go:build peers

package impl

import (
	"bytes"
	"image"
	"image/draw"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/pillow"
	"github.com/resample/resample/kernels"
)

// side draws from 1…most, with small ones as likely as large ones.
func side(random *rand.Rand, most int) int { return int(math.Pow(float64(most+1), random.Float64())) }

// result does a job once.
func result(t *testing.T, i Impl, j job.Job, src image.Image) []byte {
	t.Helper()
	dst := j.NewDst()
	call, err := i.Prepare(j, dst, src)
	if err == nil {
		err = call.Run()
	}
	if err != nil {
		t.Fatalf("%s, %v: %v", i.Name, j.Size, err)
	}
	if call.Close != nil {
		call.Close()
	}
	if call.Output != nil {
		dst = call.Output().(draw.Image)
	}
	return job.Bytes(dst)
}

func TestTensorGivesPillowsBytes(t *testing.T) {
	p, err := pillow.Start()
	if err != nil {
		t.Fatal(err)
	}
	defer p.Stop()
	random := rand.New(rand.NewPCG(1, 2))
	sizes := []job.Size{job.NewSize("", 1920, 1080, 1280, 720), job.NewSize("", 1000, 667, 224, 224), job.NewSize("", 4032, 900, 5, 3)}
	for n := range 3000 {
		w, h := side(random, 400), side(random, 400)
		size := job.NewSize("", w, h, side(random, 300), side(random, 300))
		if n%4 == 0 { // simple ratios put taps and weights on ties
			w, h = side(random, 30), side(random, 30)
			size = job.NewSize("", w*side(random, 12), h*side(random, 12), w*side(random, 8), h*side(random, 8))
		}
		sizes = append(sizes, size)
	}
	formats := []job.Format{job.RGBA, job.NRGBA, job.Gray, job.Bytes3, job.CMYK}
	for n, size := range sizes {
		j := job.Job{Size: size, Format: formats[n%len(formats)]}
		src := j.NewSrc()
		if inks, ok := src.(*image.CMYK); ok { // which has no black as it comes
			for i := 3; i < len(inks.Pix); i += 4 {
				inks.Pix[i] = uint8(random.Uint32())
			}
		}
		if err := loadIntoPillow(p, j, src); err != nil {
			t.Fatal(err)
		}
		for j.Method.Kernel = range pillow.Filters {
			if err := p.Resize(size.Dst, j.Method.Kernel); err != nil {
				t.Fatal(err)
			}
			if !bytes.Equal(result(t, LikePillow, j, src), pillowsResult(p, j).Pix) {
				t.Fatalf("%s, %v to %v, %v: the bytes differ", j.Format, size.Src, size.Dst, j.Method.Kernel)
			}
		}
	}
}

func TestAreaShrinksAsOpenCVDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	formats, worst := []job.Format{job.RGBA, job.Gray, job.Bytes3}, 0
	for n := range 2000 {
		w, h := side(random, 500), side(random, 500)
		size := job.NewSize("", w, h, 1+random.IntN(w), side(random, h))
		if n%4 == 0 { // OpenCV has other code for whole ratios
			w, h = side(random, 60), side(random, 60)
			size = job.NewSize("", w*side(random, 8), h*side(random, 8), w, h)
		}
		j := job.Job{Size: size, Format: formats[n%len(formats)], Method: job.Method{Kernel: kernels.Area}}
		src := j.NewSrc()
		want := result(t, OpenCV, j, src)
		for i, v := range result(t, Best, j, src) {
			if worst = max(worst, int(v)-int(want[i]), int(want[i])-int(v)); worst > 1 {
				t.Fatalf("%s, %v to %v: sample %d is %d, but OpenCV's is %d", j.Format, size.Src, size.Dst, i, v, want[i])
			}
		}
	}
	t.Logf("the largest difference is %d", worst)
}

// The source holds each pixel's own coordinates, so a bilinear warp of it is the map.
func TestFisheyeHasOpenCVsMap(t *testing.T) {
	const width, height = 1280, 720
	r := image.Rect(0, 0, width, height)
	src, dst := resample.NewBuffer[float32](r, 2), resample.NewBuffer[float32](r, 2)
	for i := range width * height {
		src.Pix[2*i], src.Pix[2*i+1] = float32(i%width), float32(i/width)
	}
	random, worst := rand.New(rand.NewPCG(5, 6)), 0.0
	about := func(middle, spread float64) float64 { return middle + spread*(2*random.Float64()-1) }
	for range 12 {
		// These lenses never turn back on themselves, where we show the background and OpenCV does not.
		f, zoom := about(450, 150), about(0.7, 0.5)
		c := resample.Camera{
			Fx: f, Fy: about(f, 20), Cx: about(width/2, 30), Cy: about(height/2, 30),
			K1: about(0, 0.05), K2: about(0, 0.008), K3: about(0, 0.002), K4: about(0, 0.0004),
		}
		view := resample.Camera{Fx: zoom * c.Fx, Fy: zoom * c.Fy, Cx: about(width/2, 90), Cy: about(height/2, 90)}
		xs, ys, err := openCVFisheye(r.Size(), c, view)
		if err == nil {
			err = resample.Warp(dst, src, resample.Fisheye(c, view), &resample.Options{Kernel: kernels.Bilinear, PointSample: true, Edge: resample.EdgeClamp})
		}
		if err != nil {
			t.Fatal(err)
		}
		for i := range xs {
			x, y := min(max(xs[i], 0), width-1), min(max(ys[i], 0), height-1)
			if worst = max(worst, math.Hypot(float64(dst.Pix[2*i]-x), float64(dst.Pix[2*i+1]-y))); !(worst <= 0.01) {
				t.Fatalf("%+v onto %+v: pixel (%d, %d) comes from %v, but OpenCV's from (%v, %v)", c, view, i%width, i/width, dst.Pix[2*i:][:2], x, y)
			}
		}
	}
	t.Logf("the largest distance is %.2g pixel", worst)
}

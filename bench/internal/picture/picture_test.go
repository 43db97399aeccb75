package picture

import (
	"image"
	"testing"

	"golang.org/x/image/draw"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

func TestCompareTellsPicturesApart(t *testing.T) {
	changes := map[string]func(m *Model){
		"another kernel": func(m *Model) { m.Kernel = kernels.Bilinear },
		"linear light":   func(m *Model) { m.Linear = true },
		"a shift": func(m *Model) {
			position := m.Position
			m.Position = func(x, y float64) (sx, sy float64) {
				sx, sy = position(x, y)
				return sx + 0.25, sy + 0.25
			}
		},
	}
	for _, size := range []job.Size{job.NewSize("enlarge", 20, 20, 30, 30), job.NewSize("shrink", 45, 45, 30, 30)} {
		for _, format := range []job.Format{job.RGBA, job.Gray} {
			j := job.Job{Size: size, Format: format, Method: job.Bicubic}
			dst, src := j.NewDst(), j.NewSrc()
			if _, err := Documented(j).Compare(dst, src, j.DstRect()); err == nil {
				t.Errorf("%v: a blank picture passed", j)
			}
			draw.CatmullRom.Scale(dst, j.DstRect(), src, j.SrcRect(), draw.Src, nil)
			if d, err := Documented(j).Compare(dst, src, j.DstRect()); err != nil || d.Largest > 1.01 {
				t.Errorf("%v: the right picture gave %+v, %v", j, d, err)
			}
			for name, change := range changes {
				m := Documented(j)
				change(&m)
				if d, err := m.Compare(dst, src, j.DstRect()); err == nil {
					t.Errorf("%v: %s passed with %+v", j, name, d)
				}
			}
		}
	}
}

func TestCompareRefusesAliasing(t *testing.T) {
	j := job.Job{Size: job.NewSize("shrink", 45, 45, 30, 30), Format: job.Gray, Method: job.Bilinear}
	dst, src := j.NewDst(), j.NewSrc()
	draw.ApproxBiLinear.Scale(dst, j.DstRect(), src, j.SrcRect(), draw.Src, nil)
	if d, err := Documented(j).Compare(dst, src, j.DstRect()); err == nil {
		t.Errorf("point sampling passed as antialiased with %+v", d)
	}
}

func TestCompareFindsTheLargestError(t *testing.T) {
	j := job.Job{Size: job.NewSize("copy", 30, 30, 30, 30), Format: job.Gray, Method: job.Bilinear}
	src, got := j.NewSrc(), j.NewSrc().(*image.Gray)
	for x := range 30 {
		got.Pix[got.PixOffset(x, 15)] ^= 8
	}
	m := Documented(j)
	if d, err := m.Compare(got, src, j.DstRect()); d.Largest != 8 || err != nil {
		t.Errorf("got %+v and %v, want a largest error of 8", d, err)
	}
	m.Promise = 7
	if _, err := m.Compare(got, src, j.DstRect()); err == nil {
		t.Error("a broken promise passed")
	}
	if _, err := Documented(j).Compare(got.SubImage(image.Rect(0, 0, 30, 29)), src, j.DstRect()); err == nil {
		t.Error("an output of the wrong size passed")
	}
}

//go:build !core

package impl

import (
	"image"
	"image/draw"
	"math"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/picture"
	"github.com/resample/resample/tensor"
)

// Letterbox writes a square CHW tensor of float32, as wide as the destination of a job that is wider than tall.
var Letterbox = Impl{
	Name: "letterbox",
	Prepare: func(j job.Job, _ draw.Image, src image.Image) (Call, error) {
		side := j.Size.Dst.X
		spec := &tensor.Spec{Width: side, Height: side, Framing: tensor.Letterbox, Kernel: j.Method.Kernel}
		values := make([]float32, 3*side*side)
		return Call{Run: writes(values, src, spec), Output: func() image.Image {
			m, first := resample.NewBuffer[float32](j.DstRect(), 3), (side-letterboxRows(j))/2*side
			for i := range m.Pix {
				m.Pix[i] = values[i%3*side*side+first+i/3]
			}
			return m
		}}, nil
	},
	adjust: func(j job.Job, m *picture.Model) {
		j.Size.Dst.Y = letterboxRows(j)
		m.Position = j.Position()
	},
}

func letterboxRows(j job.Job) int {
	return int(math.RoundToEven(float64(j.Size.Src.Y*j.Size.Dst.X) / float64(j.Size.Src.X)))
}

// LikePillow writes an HWC tensor of bytes, with Pillow's arithmetic.
var LikePillow = Impl{
	Name: "tensor",
	Prepare: func(j job.Job, _ draw.Image, src image.Image) (Call, error) {
		spec := &tensor.Spec{Width: j.Size.Dst.X, Height: j.Size.Dst.Y, Kernel: j.Method.Kernel, Pillow: true, Layout: tensor.HWC}
		m := resample.NewBuffer[uint8](j.DstRect(), 3)
		return Call{Run: writes(m.Pix, src, spec), Output: func() image.Image { return m }}, nil
	},
	adjust: func(_ job.Job, m *picture.Model) { m.Promise = 0 }, // Pillow clips between its passes
}

func writes[T float32 | uint8](dst []T, src image.Image, spec *tensor.Spec) func() error {
	return func() error {
		_, err := tensor.Write(dst, src, spec)
		return err
	}
}

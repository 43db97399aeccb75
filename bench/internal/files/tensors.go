//go:build peers

package files

import (
	"bytes"
	"context"
	"errors"
	"image"
	"sync"

	"github.com/resample/resample/bench/internal/pillow"
	"github.com/resample/resample/jpeg"
	"github.com/resample/resample/kernels"
	"github.com/resample/resample/photo"
	"github.com/resample/resample/tensor"
)

// tensorSide is that of a detector's input.
const tensorSide = 640

// tensorTasks go from a file to a letterboxed tensor of float32. Pillow only decodes and resizes.
func tensorTasks() []Task {
	return []Task{
		{Name: "tensor, exact", Rival: "Pillow", Goal: 2, ours: toTensor(true), rival: byPillow},
		{Name: "tensor, quick", Rival: "Pillow", Goal: 4, ours: toTensor(false), rival: byPillow},
	}
}

// letterboxed returns the size of a picture in the tensor.
func letterboxed(size image.Point) image.Point {
	longer := max(size.X, size.Y)
	return size.Mul(tensorSide).Add(image.Pt(longer/2, longer/2)).Div(longer)
}

func toTensor(exact bool) func([]byte) (call, error) {
	spec := &tensor.Spec{Width: tensorSide, Height: tensorSide, Framing: tensor.Letterbox, Pillow: exact}
	decode := func(f *photo.File) (image.Image, error) {
		if exact {
			return f.Decode(context.Background())
		}
		size := letterboxed(f.Size())
		m, _, err := f.DecodeFor(context.Background(), size.X, size.Y)
		return m, err
	}
	return func(file []byte) (call, error) {
		values := make([]float32, 3*tensorSide*tensorSide)
		return func() error {
			f, err := photo.Open(file, 0)
			if err != nil {
				return err
			}
			m, err := decode(f)
			if err != nil {
				return err
			}
			_, err = tensor.Write(values, m, spec)
			return err
		}, nil
	}
}

// python serves one file after another.
var python = sync.OnceValues(pillow.Start)

func byPillow(file []byte) (call, error) {
	p, startErr := python()
	header, err := jpeg.DecodeConfig(bytes.NewReader(file))
	if err := errors.Join(startErr, err); err != nil {
		return nil, err
	}
	size := letterboxed(image.Pt(header.Width, header.Height))
	return func() error { return errors.Join(p.Decode("RGB"), p.Resize(size, kernels.Bicubic)) }, p.Keep(file)
}

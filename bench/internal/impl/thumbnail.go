package impl

import (
	"bufio"
	"errors"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"

	"github.com/disintegration/imaging"
	"golang.org/x/image/draw"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
)

// Thumbnailers read a JPEG file with image/jpeg, shrink it and write another. The last only decodes.
var Thumbnailers = []Impl{
	thumbnailer(Impl{Name: Everyday.Name}, func(src image.Image, size image.Point) (image.Image, error) {
		dst := image.NewYCbCr(image.Rectangle{Max: size}, image.YCbCrSubsampleRatio420) // as Fit does
		return dst, resample.Resize(dst, src, nil)
	}),
	thumbnailer(Impl{Name: XImage.Name, Peer: true}, func(src image.Image, size image.Point) (image.Image, error) {
		dst := image.NewRGBA(image.Rectangle{Max: size})
		draw.CatmullRom.Scale(dst, dst.Rect, src, src.Bounds(), draw.Src, nil)
		return dst, nil
	}),
	thumbnailer(Impl{Name: Imaging.Name, Peer: true}, func(src image.Image, size image.Point) (image.Image, error) {
		return imaging.Resize(src, size.X, size.Y, imaging.CatmullRom), nil
	}),
	thumbnailer(Impl{Name: "decoding alone", Blank: true}, nil),
}

func thumbnailer(i Impl, shrink func(src image.Image, size image.Point) (image.Image, error)) Impl {
	i.Prepare = func(j job.Job, _ draw.Image, _ image.Image) (Call, error) {
		dir, err := os.MkdirTemp("", "bench-thumbnail-")
		if err != nil {
			return Call{}, err
		}
		in, out := filepath.Join(dir, "in.jpg"), filepath.Join(dir, "out.jpg")
		var result image.Image
		return Call{
			Run: func() error {
				src, err := readJPEG(in)
				if err != nil || shrink == nil {
					return err
				}
				if result, err = shrink(src, j.Size.Dst); err != nil {
					return err
				}
				return writeJPEG(out, result)
			},
			Output: func() image.Image { return result },
			Close:  func() { _ = os.RemoveAll(dir) }, // a temporary file left behind harms no figure
		}, os.WriteFile(in, j.File(), 0o666)
	}
	return i
}

func readJPEG(path string) (image.Image, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	m, err := jpeg.Decode(bufio.NewReader(file))
	return m, errors.Join(err, file.Close())
}

func writeJPEG(path string, m image.Image) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(jpeg.Encode(file, m, nil), file.Close())
}

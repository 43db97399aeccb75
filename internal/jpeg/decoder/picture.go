package decoder

import (
	"encoding/binary"
	"image"

	"github.com/resample/resample"
	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// A Picture is the components of a file, as they are stored.
type Picture struct {
	Size   image.Point // if it is reduced, the last pixel of a side may reach past the file's picture
	Space  Space
	Planes []Plane

	mcu     image.Point // in pixels
	backend string
}

// A Plane is the samples of one component. Its memory is whole MCUs, as with image/jpeg.
type Plane struct {
	image.Gray
	mcu image.Point // in samples
}

// Image returns the picture in the type that image/jpeg would. It may share the planes.
func (p *Picture) Image() (image.Image, error) {
	if p.isViewable() {
		return p.view(p.Size.Y), nil
	}
	planes, err := p.FullPlanes()
	if err != nil {
		return nil, err
	}
	if p.Space == YCbCr {
		return join(planes, image.YCbCrSubsampleRatio444), nil
	}
	rgba := image.NewRGBA(image.Rectangle{Max: p.Size})
	cmyk := &image.CMYK{Pix: rgba.Pix, Stride: rgba.Stride, Rect: rgba.Rect}
	switch p.Space {
	case RGB:
		interleave(rgba, planes, 0)
		return rgba, nil
	case CMYK:
		interleave(rgba, planes, 0xffffffff)
		return cmyk, nil
	}
	// The inks were inverted once more to be coded as RGB, so only black is left to invert.
	err = pixel.ConvertLikeLibjpeg(p.rows(), rgba, join(planes, image.YCbCrSubsampleRatio444))
	for y := range p.Size.Y {
		row := cmyk.Pix[y*cmyk.Stride:]
		for x, k := range planes[3].Pix[y*planes[3].Stride:][:p.Size.X] {
			row[4*x+3] = ^k
		}
	}
	return cmyk, err
}

// ratio returns package image's for three planes of YCbCr, if it has one.
func (p *Picture) ratio() (_ image.YCbCrSubsampleRatio, ok bool) {
	if p.Space != YCbCr {
		return 0, false
	}
	luma, chroma := p.Planes[0].mcu, p.Planes[1].mcu
	ratio, ok := pixel.RatioOf(image.Pt(luma.X/chroma.X, luma.Y/chroma.Y))
	return ratio, ok && luma == p.mcu && chroma == p.Planes[2].mcu && luma.X%chroma.X == 0 && luma.Y%chroma.Y == 0
}

// isViewable reports whether the planes make an image as they are.
func (p *Picture) isViewable() bool {
	_, ok := p.ratio()
	return ok || p.Space == Gray
}

// view returns that image, down to a row.
func (p *Picture) view(bottom int) image.Image {
	luma := p.Planes[0].Gray
	luma.Rect.Max.Y = bottom
	if ratio, ok := p.ratio(); ok {
		return join([]*image.Gray{&luma, &p.Planes[1].Gray, &p.Planes[2].Gray}, ratio)
	}
	return &luma
}

func join(planes []*image.Gray, ratio image.YCbCrSubsampleRatio) *image.YCbCr {
	y, cb, cr := planes[0], planes[1], planes[2]
	return &image.YCbCr{Y: y.Pix, Cb: cb.Pix, Cr: cr.Pix, YStride: y.Stride, CStride: cb.Stride, SubsampleRatio: ratio, Rect: y.Rect}
}

// FullPlanes returns each component with a sample for every pixel, and one stride. Subsampled ones grow as in libjpeg.
func (p *Picture) FullPlanes() ([]*image.Gray, error) {
	planes := make([]*image.Gray, len(p.Planes))
	for i := range planes {
		plane := &p.Planes[i]
		if plane.mcu == p.mcu {
			planes[i] = &plane.Gray
			continue
		}
		stride := plane.Stride / plane.mcu.X * p.mcu.X
		planes[i] = &image.Gray{Pix: make([]byte, stride*p.Size.Y), Stride: stride, Rect: image.Rectangle{Max: p.Size}}
		if p.mcu.X%plane.mcu.X == 0 && p.mcu.Y%plane.mcu.Y == 0 { // libjpeg reads no other files
			pixel.UpsampleLikeLibjpeg(p.rows(), planes[i], &plane.Gray, image.Pt(p.mcu.X/plane.mcu.X, p.mcu.Y/plane.mcu.Y))
			continue
		}
		scale := resample.Scaling(float64(p.mcu.X)/float64(plane.mcu.X), float64(p.mcu.Y)/float64(plane.mcu.Y))
		o := resample.Options{Kernel: kernels.Bilinear, Edge: resample.EdgeClamp, Backend: p.backend}
		if err := resample.Warp(planes[i], &plane.Gray, resample.Affine(scale), &o); err != nil {
			return nil, err
		}
	}
	return planes, nil
}

// rows returns the default back end, unless the portable one was asked for or that cannot run.
func (p *Picture) rows() *row.Ops {
	ops, err := row.Default()
	if err != nil || p.backend == "generic" {
		return generic.Rows()
	}
	return ops
}

// interleave makes pixels of three or four planes, and flips the given bits of each. A missing fourth is full.
func interleave(dst *image.RGBA, planes []*image.Gray, flip uint32) {
	var full uint32
	if len(planes) == 3 {
		full = 0xff << 24
	}
	for y := range dst.Rect.Dy() {
		row := func(i int) []byte { return planes[i].Pix[y*planes[i].Stride:][:dst.Rect.Dx()] }
		first, second, third, fourth := row(0), row(1), row(2), row(len(planes)-1)
		out := dst.Pix[y*dst.Stride:]
		for x := range first {
			pixel := uint32(first[x]) | uint32(second[x])<<8 | uint32(third[x])<<16 | uint32(fourth[x])<<24
			binary.LittleEndian.PutUint32(out[4*x:], (pixel|full)^flip)
		}
	}
}

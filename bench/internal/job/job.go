// Package job describes a piece of work with no regard to who does it.
package job

import (
	"image"

	"github.com/resample/resample/kernels"
)

// A Size is the extent of a source and of its destination.
type Size struct {
	Name     string
	Src, Dst image.Point
}

// NewSize returns the size that takes sw×sh to dw×dh.
func NewSize(name string, sw, sh, dw, dh int) Size {
	return Size{name, image.Pt(sw, sh), image.Pt(dw, dh)}
}

// A Method is a kernel, and whether it keeps its width when shrinking.
type Method struct {
	Name   string
	Kernel kernels.Kernel
	Point  bool
}

// The methods that more than one library has.
var (
	Nearest       = Method{"nearest", kernels.Nearest, true}
	Bilinear      = Method{"bilinear", kernels.Bilinear, false}
	Bicubic       = Method{"bicubic", kernels.Bicubic, false}
	PointBilinear = Method{"bilinear", kernels.Bilinear, true}
	PointBicubic  = Method{"bicubic", kernels.Bicubic, true}
	// Approx is PointBilinear, named as in x/image/draw for tables that have Bilinear too.
	Approx = Method{"approx", kernels.Bilinear, true}
)

// A Variant changes how a job is asked for.
type Variant string

const (
	// Varied asks for a slightly different size on each call, so that no cached plan serves.
	Varied Variant = "varied"
	// Masked adds a destination mask.
	Masked Variant = "masked"
	// Over composites, in package resample.
	Over Variant = "over"
)

// A Job is one resize or, if it has a Map, one warp.
type Job struct {
	Size    Size
	Map     Map
	Format  Format
	To      Format // of the destination, if Format does not give it
	Method  Method
	Variant Variant
}

// Warps reports whether the job is a warp.
func (j Job) Warps() bool { return j.Map != Map{} }

// SrcRect returns the bounds of the source.
func (j Job) SrcRect() image.Rectangle { return image.Rectangle{Max: j.Size.Src} }

// DstRect returns the bounds of the destination.
func (j Job) DstRect() image.Rectangle { return image.Rectangle{Max: j.Size.Dst} }

// String returns the job as the key=value pairs that benchstat reads.
func (j Job) String() string {
	name := "size=" + j.Size.Name
	if j.Warps() {
		name += "/map=" + j.Map.Name
	}
	if name += "/format=" + string(j.Format); j.To != "" {
		name += "/to=" + string(j.To)
	}
	name += "/kernel=" + j.Method.Name
	if j.Variant != "" {
		name += "/call=" + string(j.Variant)
	}
	return name
}

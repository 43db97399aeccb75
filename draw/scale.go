package draw

import (
	"context"
	"errors"
	"image"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// scale is Scale for a method. tables may be nil.
func (m *method) scale(dst Image, dr *image.Rectangle, src image.Image, sr *image.Rectangle, op Op, opts *Options, tables *scaler) {
	if !usable(dr) || !usable(sr) {
		return
	}
	if u, flat := src.(*image.Uniform); flat && u != nil && u.C != nil && (opts == nil || opts.SrcMask == nil && opts.DstMask == nil) && sr.In(endless) {
		if op == Over && u.Opaque() {
			op = Src
		}
		drawSafely(dst, dr, src, endless.Min, nil, op)
		return
	}
	c := takeCall(m, dst, src, sr, op, opts)
	defer c.release()
	c.scale(*dr, tables)
}

// endless is the bounds of every Uniform.
var endless = image.Transparent.Bounds()

// scale lays c.sr over dr. tables may be nil.
func (c *call) scale(dr image.Rectangle, tables *scaler) {
	if !c.clip(dr) {
		return
	}
	if c.widens && mostlyClipped(dr, c.visible) {
		c.scaleByMatrix(dr)
		return
	}
	if dr.Size() == c.sr.Size() && (c.kernel == kernels.Bilinear || c.kernel == kernels.Bicubic) && !c.quantizes() {
		c.method = nearest // the other taps have no weight
	}
	if !c.ready(dr.Dx() < c.sr.Dx() || dr.Dy() < c.sr.Dy()) {
		return
	}
	if !c.quantizes() && (c.widens && c.scaleSmall(dr) || (c.widens || c.repaysResize(dr)) && c.resize(dr, tables)) {
		return
	}
	if c.widens || c.quantizes() {
		c.handOverScale(dr, tables)
	} else {
		c.scalePoints(dr)
	}
}

// mostlyClipped reports whether tables for all of dr would dwarf the work on its visible part.
func mostlyClipped(dr, visible image.Rectangle) bool {
	const long, ratio = 1 << 16, 16
	return dr.Dx() > long && dr.Dx()/ratio > visible.Dx() || dr.Dy() > long && dr.Dy()/ratio > visible.Dy()
}

func (c *call) scaleByMatrix(dr image.Rectangle) {
	sx, sy := float64(dr.Dx())/float64(c.sr.Dx()), float64(dr.Dy())/float64(c.sr.Dy())
	c.transformVisible(&f64.Aff3{
		sx, 0, float64(dr.Min.X) - float64(sx*float64(c.sr.Min.X)),
		0, sy, float64(dr.Min.Y) - float64(sy*float64(c.sr.Min.Y)),
	})
}

// repaysResize reports whether package resample is the quicker way to
// point-sample. It makes a table entry for each row and column of dr, and
// passes over whole rows of the source, where a loop reads only its taps.
func (c *call) repaysResize(dr image.Rectangle) bool {
	setUp, perEntry, mostSkipped := int64(384), int64(8), int64(8)
	if c.nearest() {
		setUp, perEntry = 2048, 32
	}
	if c.masked() || !c.src.decodesQuickly() {
		mostSkipped = 2
	}
	return area(c.visible) > setUp+perEntry*(int64(dr.Dx())+int64(dr.Dy())) &&
		int64(c.sr.Dx()) <= mostSkipped*int64(dr.Dx()) && (!c.nearest() || c.copiesExactly())
}

// resize scales with package resample. It reports false if that refuses the call.
func (c *call) resize(dr image.Rectangle, tables *scaler) bool {
	dst, src, o := c.forLibrary(dr, false)
	if plan := tables.plan(dr, c.sr, &o); plan != nil {
		return handled(plan.Run(context.Background(), dst, src))
	}
	return handled(resample.Resize(dst, src, &o))
}

// handled reports whether err leaves nothing for another route to try.
func handled(err error) bool {
	return !errors.Is(err, resample.ErrTooLarge) && !errors.Is(err, resample.ErrBackend)
}

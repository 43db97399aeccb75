package draw

import (
	"image"

	"golang.org/x/image/math/f64"
)

// endless is the bounds of every Uniform.
var endless = image.Transparent.Bounds()

// scale is Scale for a method. kept, unless it is nil, has the tables for all of dr.
func (m method) scale(dst Image, dr *image.Rectangle, src image.Image, sr *image.Rectangle, op Op, opts *Options, kept *tables) {
	if !usable(dr) || !usable(sr) || fillWithUniform(dst, *dr, src, sr, op, opts) {
		return
	}
	c := takeCall(m, src, sr, op, opts)
	defer c.release()
	if !c.open(dst, *dr) {
		return
	}
	switch c.settle(m.sampler == weighted); c.sampler {
	case nearest:
		c.scaleNearest(*dr)
	case approximate:
		across, down := float64(sr.Dx())/float64(dr.Dx()), float64(sr.Dy())/float64(dr.Dy())
		c.drawMapped(&f64.Aff3{across, 0, 0, 0, down, 0}, dr.Min, f64.Vec2{float64(sr.Min.X), float64(sr.Min.Y)})
	default:
		c.scaleInPasses(*dr, kept)
	}
	c.putHeld()
}

// fillWithUniform is Scale for a Uniform with no mask but a rectangle, and reports whether this is one.
func fillWithUniform(dst Image, dr image.Rectangle, src image.Image, sr *image.Rectangle, op Op, opts *Options) bool {
	u, flat := src.(*image.Uniform)
	if !flat || u == nil || u.C == nil || !sr.In(endless) {
		return false
	}
	if opts != nil {
		var mask image.Image
		if dr, mask = clip(dr, opts); mask != nil || opts.SrcMask != nil {
			return false
		}
	}
	if op == Over && u.Opaque() {
		op = Src
	}
	drawSafely(dst, &dr, src, endless.Min, nil, op)
	return true
}

// scaleNearest lays c.sr over dr.
func (c *call) scaleNearest(dr image.Rectangle) {
	for x := c.visible.Min.X; x < c.visible.Max.X; x += maxRun {
		points, columns := c.points[:min(maxRun, c.visible.Max.X-x)], stepperFrom(x-dr.Min.X, dr.Dx(), c.sr.Dx())
		for i := range points {
			points[i] = point{x: columns.next()}
		}
		line, rows := c.sr, stepperFrom(c.visible.Min.Y-dr.Min.Y, dr.Dy(), c.sr.Dy())
		for y := c.visible.Min.Y; y < c.visible.Max.Y; y++ {
			line.Min.Y = c.sr.Min.Y + int(rows.next())
			c.gatherSource(c.results[:], points, line)
			c.put(c.results[:len(points)], x, y)
		}
	}
}

// A stepper gives the source pixel under the centre of each destination pixel in turn.
// The centre is at whole + part/unit, which spares a division for each.
type stepper struct{ whole, part, wholeStep, partStep, unit uint64 }

// stepperFrom starts at pixel i of dst pixels that cover src.
func stepperFrom(i, dst, src int) stepper {
	start, step, unit := (2*uint64(i)+1)*uint64(src), 2*uint64(src), 2*uint64(dst)
	return stepper{start / unit, start % unit, step / unit, step % unit, unit}
}

func (s *stepper) next() uint32 {
	under := uint32(s.whole)
	if s.whole, s.part = s.whole+s.wholeStep, s.part+s.partStep; s.part >= s.unit {
		s.whole, s.part = s.whole+1, s.part-s.unit
	}
	return under
}

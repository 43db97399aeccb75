// Package sweep times package draw against x/image/draw over every combination
// of a call's arguments, to find any at which it is the slower.
package sweep

import (
	"fmt"
	"image"
	"iter"
	"strings"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/draw"
	"github.com/resample/resample/kernels"
)

// A Shape is the geometry of a call.
type Shape struct {
	Name     string
	Src, Dst image.Point
	verb     verb
	// plain leaves out masks, and all but the commonest destinations: x/image/draw would take too long.
	plain bool
}

type verb int

const (
	scale  verb = iota
	varied      // Scale, by turns to more sizes than resample keeps plans for
	scaler      // through NewScaler, for a Kernel
	turn        // Transform, by 3°
)

var (
	glyph, larger, icon = image.Pt(12, 16), image.Pt(15, 20), image.Pt(64, 64)
	screen, thumbnail   = image.Pt(640, 360), image.Pt(160, 90)
)

// Shapes are those swept.
var Shapes = []Shape{
	{"glyph-grow", glyph, larger, scale, false},
	{"glyph-shrink", larger, glyph, scale, false},
	{"glyph-same", glyph, glyph, scale, false},
	{"glyph-grow-varied", glyph, larger, varied, false},
	{"glyph-shrink-varied", larger, glyph, varied, false},
	{"glyph-scaler", larger, glyph, scaler, false},
	{"glyph-turn", glyph, glyph, turn, false},
	{"glyph-turn-shrink", larger, glyph, turn, false},
	{"icon-to-glyph", icon, glyph, varied, false},
	{"glyph-to-icon", glyph, icon, varied, false},
	{"icon-turn", icon, icon, turn, false},
	{"screen-grow", thumbnail, screen, scale, true},
	{"screen-shrink", screen, thumbnail, scale, true},
	{"screen-turn", screen, screen, turn, true},
	{"screen-turn-shrink", screen, thumbnail, turn, true},
}

// An Interpolator is one from each package.
type Interpolator struct {
	Name         string
	ours, theirs draw.Interpolator
}

// Interpolators are the four that x/image/draw names, and a custom Kernel.
var Interpolators = []Interpolator{
	{"nearest", draw.NearestNeighbor, xdraw.NearestNeighbor},
	{"approx", draw.ApproxBiLinear, xdraw.ApproxBiLinear},
	{"bilinear", draw.BiLinear, xdraw.BiLinear},
	{"bicubic", draw.CatmullRom, xdraw.CatmullRom},
	{"custom", &draw.Kernel{Support: 2, At: kernels.Mitchell.At}, &xdraw.Kernel{Support: 2, At: kernels.Mitchell.At}},
}

// The bits of a Call's masks.
const srcMask, dstMask = 1, 2

var (
	opNames   = [...]string{draw.Over: "over", draw.Src: "src"}
	maskNames = [...]string{0: "none", srcMask: "src", dstMask: "dst", srcMask | dstMask: "both"}
)

// A Call is the arguments of one Scale or Transform.
type Call struct {
	Shape        Shape
	Interpolator Interpolator
	dst, src     format
	op           draw.Op
	masks        int
}

// String returns the arguments as the key=value pairs that benchstat reads.
func (c Call) String() string {
	return fmt.Sprintf("shape=%s/kernel=%s/src=%s/dst=%s/op=%s/masks=%s",
		c.Shape.Name, c.Interpolator.Name, c.src.name, c.dst.name, opNames[c.op], maskNames[c.masks])
}

// Calls yields every combination.
func Calls() iter.Seq[Call] {
	return func(yield func(Call) bool) {
		for _, shape := range Shapes {
			dsts, maskings := destinations, len(maskNames)
			if shape.plain {
				dsts, maskings = dsts[:3], 1
			}
			for _, q := range Interpolators {
				for _, src := range sources {
					for _, dst := range dsts {
						for i := range len(opNames) * maskings {
							if c := (Call{shape, q, dst, src, draw.Op(i % len(opNames)), i / len(opNames)}); c.alike() && !yield(c) {
								return
							}
						}
					}
				}
			}
		}
	}
}

// alike reports whether the two packages do the same job. Given both masks,
// x/image/draw's Kernel.Transform of a Uniform ignores them.
func (c Call) alike() bool {
	_, isKernel := c.Interpolator.theirs.(*xdraw.Kernel)
	return !isKernel || c.Shape.verb != turn || c.masks != srcMask|dstMask || !c.flat()
}

// Shared reports whether both packages leave the call to image/draw: a copy or a fill.
func (c Call) Shared() bool {
	_, isKernel := c.Interpolator.theirs.(*xdraw.Kernel)
	scales := c.Shape.verb != turn
	copies := scales && !isKernel && c.Shape.Src == c.Shape.Dst && c.masks&dstMask == 0
	fills := scales && c.flat() && c.masks == 0
	return copies || fills
}

func (c Call) flat() bool { return strings.HasPrefix(c.src.name, "uniform") }

// An album keeps the images that have been made. Destinations are apart from sources.
type album map[albumKey]image.Image

type albumKey struct {
	format  string
	size    image.Point
	written bool
}

func (a album) image(f format, size image.Point, written bool) image.Image {
	key := albumKey{f.name, size, written}
	if a[key] == nil {
		a[key] = f.make(image.Rectangle{Max: size})
	}
	return a[key]
}

// bind returns the function that makes the call with q.
func (c Call) bind(q draw.Interpolator, images album) func() {
	s, op := c.Shape, c.op
	dr, sr := image.Rectangle{Max: s.Dst}, image.Rectangle{Max: s.Src}
	dst, src := images.image(c.dst, s.Dst, true).(draw.Image), images.image(c.src, s.Src, false)
	var options *draw.Options
	if c.masks != 0 {
		options = new(draw.Options)
	}
	if c.masks&srcMask != 0 {
		options.SrcMask = images.image(alpha, s.Src, false)
	}
	if c.masks&dstMask != 0 {
		options.DstMask = images.image(alpha, s.Dst, false)
	}
	var by draw.Scaler = q
	switch s.verb {
	case turn:
		m := s.matrix()
		return func() { q.Transform(dst, m, src, sr, op, options) }
	case varied:
		calls := 0
		return func() {
			// What is added falls outside dst, so every call writes as many pixels.
			calls = (calls + 1) % variations
			q.Scale(dst, image.Rectangle{Max: dr.Max.Add(image.Pt(calls%4, calls/4))}, src, sr, op, options)
		}
	case scaler:
		if k, ok := q.(interface {
			NewScaler(dw, dh, sw, sh int) draw.Scaler
		}); ok {
			by = k.NewScaler(s.Dst.X, s.Dst.Y, s.Src.X, s.Src.Y)
		}
	}
	return func() { by.Scale(dst, dr, src, sr, op, options) }
}

const variations = 12

func (s Shape) matrix() f64.Aff3 {
	w, h := float64(s.Dst.X), float64(s.Dst.Y)
	return resample.Compose(resample.Scaling(w/float64(s.Src.X), h/float64(s.Src.Y)), resample.Rotation(3, w/2, h/2))
}

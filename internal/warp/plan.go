// Package warp drives a warp. It takes the destination a block at a time:
// first the source position of each pixel, then the samples there.
//
// How a pixel is computed depends on its own position and footprint alone, never
// on its block. That is what makes every tiling give the same bytes.
package warp

import (
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

const (
	// huge is where a position starts to count as bad, like NaN.
	huge = 1 << 30

	// maxReach is how far a window may reach and be summed in one piece.
	maxReach = row.WidestWindow / 2

	// trustedStep is a step too small to stretch anything, even if it is a cut in the map.
	trustedStep = 1.0 / 8

	// studyPixels is the least destination that repays fitting tables to a custom kernel.
	studyPixels = 1 << 12

	// slightStretch moves no byte by more than ⅛, so fixed point ignores it.
	slightStretch = 1 + 1.0/4096
)

var unstretched = [2]float32{1, 1}

// A Plan is a Map made ready for one geometry. It is safe for concurrent use.
type Plan struct {
	ops    *row.Ops
	dr, sr image.Rectangle
	edge   edge.Mode
	kernel kernels.Kernel
	tables *lut.Sampling

	field  field
	matrix matrix // the field, if it is one
	affine bool   // and its positions are far from huge

	mayBeCut bool

	// The kernel is widened by stretch on each source axis, and narrowing is as row.Narrowing gives it, unless they vary.
	stretch   [2]float32
	narrowing float32
	varies    bool

	// These are as in row.Ops.Stretch. Only Area has a stretch below 1.
	trusted     [2]float64
	least, knee float32

	// sumsInFull says that no footprint is estimated, however large.
	sumsInFull bool
	longest    float64 // about the most taps that those have along an axis

	// unrolled, if not nil, samples bytes where the kernel is not stretched.
	unrolled func(*row.Fetch)
}

// New returns the plan that warps sr onto dr.
func New(ops *row.Ops, dr, sr image.Rectangle, m Map, method lut.Method) (*Plan, error) {
	switch {
	case m.err != nil:
		return nil, m.err
	case m.domain != nil && !dr.In(*m.domain):
		return nil, fmt.Errorf("it covers %v, but the destination is %v", *m.domain, dr)
	case m.field == nil && m.matrix == matrix{}:
		return nil, errors.New("it is the zero Map")
	}
	p := &Plan{ops: ops, dr: dr, sr: sr, edge: method.Edge, kernel: method.Kernel, field: m.field, mayBeCut: m.mayBeCut, stretch: unstretched, narrowing: 1}
	p.varies, p.least, p.knee = method.Antialias && p.kernel.Widens(), 1, 1+2*row.StretchSlack
	if method.Covers() {
		p.least, p.knee = lut.LeastCover, 0
	}
	if m.field == nil {
		if err := p.setMatrix(m); err != nil {
			return nil, err
		}
	}
	for axis, n := range [2]int{dr.Dx(), dr.Dy()} {
		if p.trusted[axis] = math.Inf(1); m.mayBeCut && n > 2 { // fewer have no two steps to compare
			p.trusted[axis] = trustedStep * trustedStep
		}
	}
	p.setKernel(int64(dr.Dx())*int64(dr.Dy()) >= studyPixels)
	return p, nil
}

// NewSampler returns the plan for Points in sr.
func NewSampler(ops *row.Ops, sr image.Rectangle, method lut.Method) *Plan {
	p := &Plan{ops: ops, sr: sr, edge: method.Edge, kernel: method.Kernel, stretch: unstretched, narrowing: 1, least: 1}
	p.setKernel(true)
	return p
}

func (p *Plan) setMatrix(m Map) (err error) {
	if p.field, p.matrix = &p.matrix, m.matrix; !m.backward {
		if p.matrix, err = m.matrix.invert(p.sr); err != nil {
			return err
		}
		p.chooseSide()
	}
	inv := &p.matrix
	if !inv.affine() {
		p.sumsInFull = p.varies && p.mildPerspective()
		return nil
	}
	p.affine = true
	for _, c := range corners(p.dr) {
		for axis := range 2 {
			terms := math.Abs(inv[3*axis]*c[0]) + math.Abs(inv[3*axis+2])
			p.affine = p.affine && terms < 64*huge && math.Abs(inv.apply(axis, c[0], c[1])) < huge-1
		}
	}
	if p.varies {
		p.varies = false
		for axis := range 2 {
			if s := exact.Hypot(inv[3*axis], inv[3*axis+1]); math.Abs(s-1) > 1e-6 { // less is rounding in a rotation
				p.stretch[axis] = max(float32(min(s, huge)), p.least)
			}
		}
		if max(p.stretch[0], p.stretch[1]) < huge {
			dot := func(a, b int) float64 { return exact.Dot2(inv[3*a], inv[3*b], inv[3*a+1], inv[3*b+1]) }
			p.narrowing = row.Narrowing(dot(0, 0), dot(1, 1), dot(0, 1), p.least)
		}
		p.sumsInFull = p.affordable(float64(p.stretch[0]), float64(p.stretch[1]), math.Abs(exact.Dot2(inv[0], inv[4], -inv[1], inv[3])))
	}
	if inv.onCentres() && interpolates(p.kernel) {
		p.kernel = kernels.Nearest
	}
	return nil
}

// interpolates reports whether k passes through the samples.
func interpolates(k kernels.Kernel) bool {
	for t := 1.0; t < k.Support(); t++ {
		if k.At(t) != 0 {
			return false
		}
	}
	return true
}

// mildPerspective reports whether the horizon is far from dr, and full
// windows are affordable.
func (p *Plan) mildPerspective() bool {
	m := &p.matrix
	near, far, area := math.Inf(1), 0.0, math.Inf(1)
	stretch := [2]float64{1, 1}
	for _, c := range corners(p.dr) {
		w := m.apply(2, c[0], c[1])
		near, far = min(near, w), max(far, w)
		var slope [2][2]float64
		for axis := range 2 {
			at := m.apply(axis, c[0], c[1]) / w
			slope[axis] = [2]float64{exact.MulAdd(-at, m[6], m[3*axis]) / w, exact.MulAdd(-at, m[7], m[3*axis+1]) / w}
			stretch[axis] = max(stretch[axis], exact.Hypot(slope[axis][0], slope[axis][1]))
		}
		area = min(area, math.Abs(exact.Dot2(slope[0][0], slope[1][1], -slope[0][1], slope[1][0])))
	}
	return near > 0 && far <= 4*near && p.affordable(stretch[0], stretch[1], area)
}

// cannotStretch reports whether the map is a perspective whose steps from the pixels of r are all too short to stretch them.
// A slope is a linear term over the square of the divisor, so the corners bound both.
func (p *Plan) cannotStretch(r image.Rectangle) bool {
	m := &p.matrix
	if p.field != m || p.least != 1 {
		return false
	}
	// Terms that cancel further than this would leave errors in the positions that come near row.StretchSlack.
	const mostCancelling = 1 << 16
	var steepest [2][2]float64
	nearest := math.Inf(1)
	for _, c := range corners(r.Inset(-1)) {
		size := func(r int) float64 { return math.Abs(m[3*r]*c[0]) + math.Abs(m[3*r+1]*c[1]) + math.Abs(m[3*r+2]) }
		w := m.apply(2, c[0], c[1])
		if !(size(2) < mostCancelling*w && size(0)+size(1) < 256*mostCancelling*w) {
			return false
		}
		nearest = min(nearest, w)
		for axis := range 2 {
			at := m.apply(axis, c[0], c[1])
			for along := range 2 {
				steepest[axis][along] = max(steepest[axis][along], math.Abs(m[3*axis+along]*w-m[6+along]*at))
			}
		}
	}
	for _, slopes := range steepest {
		across, down := slopes[0]/nearest/nearest, slopes[1]/nearest/nearest
		if !(across*across+down*down <= 1) {
			return false
		}
	}
	return true
}

// affordable reports whether full windows, stretched by sx and sy, cost no
// more than a fixed multiple of the images' sizes. A destination pixel covers
// the given area of the source.
func (p *Plan) affordable(sx, sy, area float64) bool {
	across, down := float64(2*p.kernel.Support()*sx), float64(2*p.kernel.Support()*sy)
	width, height := float64(p.sr.Dx()), float64(p.sr.Dy())
	p.longest = max(across, down)
	dst := float64(float64(p.dr.Dx()) * float64(p.dr.Dy()))
	pixels := dst
	if !p.edge.Repeats() {
		pixels = min(dst, (width+across)*(height+down)/area+float64(p.dr.Dx()+p.dr.Dy()))
	}
	each := exact.MulAdd(min(across, width), min(down, height), float64(8*(across+down))) // a weight costs about eight taps
	return max(across, down) <= 1<<22 && float64(pixels*each) <= exact.MulAdd(1024, exact.MulAdd(width, height, dst), 1<<26)
}

func (p *Plan) setKernel(worthStudy bool) {
	if p.kernel == kernels.Area && !p.varies && p.stretch == unstretched && p.narrowing == 1 {
		p.kernel, p.least = kernels.Bilinear, 1
	}
	p.tables = lut.SamplingOf(p.kernel, worthStudy)
	stretch := max(p.stretch[0], p.stretch[1])
	switch {
	case stretch > slightStretch:
	case p.Copies():
		p.unrolled = p.ops.Nearest
	case p.tables.HasCubic():
		p.unrolled = p.ops.Bicubic
	case p.tables.Snap != nil:
		p.unrolled = p.ops.Bilinear
	}
}

// Copies reports whether each result is one source pixel.
func (p *Plan) Copies() bool { return p.kernel == kernels.Nearest }

// Sums reports whether each result is a weighted sum of a window.
func (p *Plan) Sums() bool { return !p.Copies() && p.kernel != kernels.BicubicMonotone }

// HasFixed reports whether fixed point is accurate enough for 8 bits.
func (p *Plan) HasFixed() bool { return p.Copies() || p.tables.Fixed }

// HasUnrolled reports whether an unrolled sampler serves the pixels that are not stretched.
func (p *Plan) HasUnrolled() bool { return p.unrolled != nil }

// isLong reports whether a window is too long to be summed in one piece.
func (p *Plan) isLong(stretch [2]float32) bool {
	return p.reach(max(stretch[0], stretch[1])) > maxReach
}

// Heavy reports whether a window may take much more scratch than a block does.
func (p *Plan) Heavy() bool { return p.sumsInFull && p.longest > 1<<12 }

// Cost returns about how many multiplications one channel of a pixel takes.
func (p *Plan) Cost() float64 {
	return 8 + 4*p.reach(p.stretch[0])*p.reach(p.stretch[1])
}

// reach returns how far from a position its taps' centres may lie. The cell
// that holds the position is always read, as the base of the differences.
func (p *Plan) reach(stretch float32) float64 {
	if p.Copies() {
		return 0.5
	}
	if reach := p.tables.Reach(stretch); reach > 1 {
		return reach
	}
	return 1
}

// taps returns how many a window has along an axis.
func (p *Plan) taps(stretch float32) int {
	if p.Copies() {
		return 1
	}
	return 2 * int(math.Ceil(p.reach(stretch)))
}

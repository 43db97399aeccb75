package warp

import (
	"fmt"
	"image"
	"testing"

	"golang.org/x/image/math/f64"
)

// Each map is all but straight within a cell, so a cell lies at the mean of its pixels.
func TestChromaLiesWhereItsPixelsDo(t *testing.T) {
	dr := image.Rect(0, 0, 640, 360)
	c := Camera{Fx: 500, Fy: 520, Cx: 300.25, Cy: 190.5, K1: -0.1}
	view := Camera{Fx: 450, Fy: 430, Cx: 330, Cy: 170}
	quad := [4]f64.Vec2{{8, 3}, {600, 16}, {630, 350}, {2, 300}}
	cells := []image.Point{{1, 1}, {2, 1}, {1, 2}, {2, 2}, {4, 1}, {4, 2}}
	for name, m := range map[string]Map{
		"a lens":        Undistort(c, view),
		"a fisheye":     Fisheye(c, view),
		"a perspective": Rectify(quad, dr),
		"a mesh":        Mesh(dr, 2, 2, []f64.Vec2{quad[0], quad[1], quad[3], quad[2]}),
	} {
		luma := planOf(t, m, dr)
		for _, dst := range cells {
			for _, src := range cells {
				chroma := planOf(t, luma.Chroma(dst, src), image.Rect(0, 0, dr.Dx()/dst.X, dr.Dy()/dst.Y))
				cell, n := image.Pt(37, 121), dst.X*dst.Y
				var want f64.Vec2
				for i := range n {
					at := positionAt(luma, image.Pt(cell.X*dst.X+i%dst.X, cell.Y*dst.Y+i/dst.X))
					want[0] += at[0] / float64(n*src.X)
					want[1] += at[1] / float64(n*src.Y)
				}
				wantPosition(t, fmt.Sprintf("%s from cells of %v to cells of %v", name, src, dst), positionAt(chroma, cell), want, 0.01)
			}
		}
	}
}

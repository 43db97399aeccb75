package chart

import (
	"image"
	"image/color"
	"math"
	"testing"
)

func TestChartsCoverEveryPixel(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {2, 7}, {32, 24}, {301, 199}} {
		for name, m := range map[string]*image.RGBA{"Test": Test(size.X, size.Y), "Detail": Detail(size.X, size.Y)} {
			if m.Rect.Size() != size || !m.Opaque() {
				t.Errorf("%s at %v: size %v, opaque %v", name, size, m.Rect.Size(), m.Opaque())
			}
		}
	}
}

func TestFloorRunsToItsHorizon(t *testing.T) {
	tile, m := Floor(320, 240)
	view := func(u, v float64) (x, y, depth float64) {
		depth = m[6]*u + m[7]*v + m[8]
		return (m[0]*u + m[1]*v + m[2]) / depth, (m[3]*u + m[4]*v + m[5]) / depth, depth
	}
	centre := float64(tile.Rect.Dx()) / 2
	if x, y, depth := view(centre, centre); x != 160 || y <= 30 || y >= 240 || depth <= 0 {
		t.Errorf("the tile's centre is at (%v, %v), depth %v; want it in view below the horizon", x, y, depth)
	}
	if x, y, _ := view(0, -1e12); math.Hypot(x-160, y-30) > 1e-6 {
		t.Errorf("the vanishing point is (%v, %v), want (160, 30)", x, y)
	}
}

func TestSheetShowsEachPanelWholeAboveItsLabel(t *testing.T) {
	var panels []Panel
	for i := range 5 {
		m := image.NewRGBA(image.Rect(-3, 5, 10+7*i, 20+i))
		fill(m, m.Rect, color.RGBA{200, 0, uint8(i), 255})
		panels = append(panels, Panel{"a label wider than its panel", m})
	}
	sheet := Sheet(2, Section{"first", panels[:3]}, Section{"", panels[3:]})
	count := func(r image.Rectangle, c color.RGBA) (n int, box image.Rectangle) {
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				if sheet.RGBAAt(x, y) == c {
					n, box = n+1, box.Union(image.Rect(x, y, x+1, y+1))
				}
			}
		}
		return n, box
	}
	for i, p := range panels {
		size := p.Image.Bounds().Size()
		n, box := count(sheet.Rect, color.RGBA{200, 0, uint8(i), 255})
		if n != size.X*size.Y || box.Size() != size {
			t.Errorf("panel %d shows %d pixels in %v, want all of %v", i, n, box, size)
		}
		label := image.Rect(0, 0, textWidth(p.Label), lineHeight).Add(image.Pt(box.Min.X, box.Max.Y+leading))
		if blank, _ := count(label, paper); blank == label.Dx()*label.Dy() || !label.In(sheet.Rect) {
			t.Errorf("panel %d has no label in %v", i, label)
		}
	}
}

package main

import (
	"image"
	"image/color"
	"regexp"
	"strings"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/chart"
)

func TestCompare(t *testing.T) {
	f := newLongFolder(t)
	// The only detail is in a patch of noise, which the sheet should find.
	patch, detail := image.Rect(0, 0, 4, 4).Add(image.Pt(15, 6)), noise(40, 20)
	src := pattern(40, 20, func(x, y int) color.Color {
		if image.Pt(x, y).In(patch) {
			return detail.At(x, y)
		}
		return color.Gray{128}
	})
	f.write("photos/in.png", asPNG(src))

	if got := mostDetailed(src, patch.Size()); got != patch {
		t.Errorf("the most detailed crop is %v, want %v", got, patch)
	}
	if out := f.run("compare --zoom 64 photos/in.png", 0); !strings.Contains(string(out), "in-compare.png") {
		t.Errorf("it printed %q, want the sheet's name", out)
	}
	want := chart.Section{Heading: "4×4 pixels around 17,8, magnified 64 times"}
	for _, k := range methods {
		// The same magnification, by the library's other route.
		plan, err := resample.PlanResize(image.Rect(0, 0, 40*64, 20*64), src.Rect, &resample.Options{Kernel: k})
		f.must(err)
		panel := image.NewRGBA(image.Rectangle{patch.Min.Mul(64), patch.Max.Mul(64)})
		f.must(plan.Run(t.Context(), panel, src))
		want.Panels = append(want.Panels, chart.Panel{Label: k.String(), Image: panel})
	}
	f.wantImage("the sheet", f.image("in-compare.png"), chart.Sheet(sheetColumns, want), 2)
}

func TestCompareAt(t *testing.T) {
	f := newFolder(t)
	f.write("in.png", asPNG(pattern(64, 2, func(x, _ int) color.Color { return []color.Color{red, blue}[x/32] })))
	inFirstPanel := image.Pt(100, 40)
	f.wantPixel("left", f.result("compare --at 0,0 in.png out.png"), inFirstPanel.X, inFirstPanel.Y, red, 0)
	f.wantPixel("right", f.result("compare --at 63,1 in.png out.png"), inFirstPanel.X, inFirstPanel.Y, blue, 0)
	f.run("compare --at 64,0 in.png", 1, "outside the picture")
}

func TestDemo(t *testing.T) {
	f := newLongFolder(t)

	out := string(f.run("demo", 0))
	timed := []string{"rotate", "rectify", "undistort", "warp", "the floor"}
	for _, k := range methods {
		timed = append(timed, k.String())
	}
	for _, name := range timed {
		if !regexp.MustCompile(`(?m)^  ` + name + `\b.* \d+\.\d+ ms$`).MatchString(out) {
			t.Errorf("no time for %s in:\n%s", name, out)
		}
	}
	if !regexp.MustCompile(`^back end: (avx512|avx2|neon|generic),`).MatchString(out) {
		t.Errorf("no back end in:\n%s", out)
	}

	// The last panel is the floor: sky, then even gray where the squares are too small to see.
	sheet := f.image("resample-demo.png")
	const margin, label, warps = 12, 20, 10
	floor := image.Pt(margin+(warps-1)%sheetColumns*(demoPanel.Dx()+margin), sheet.Bounds().Dy()-margin-label-demoPanel.Dy())
	horizon := floor.Y + demoPanel.Dy()/8
	for x := floor.X; x < floor.X+demoPanel.Dx(); x++ {
		ok := f.wantPixel("the sky", sheet, x, horizon-1, color.RGBA{200, 220, 240, 255}, 0)
		for y := horizon; y < horizon+8; y++ {
			ok = ok && f.wantPixel("the far floor", sheet, x, y, color.Gray{128}, 16)
		}
		if !ok {
			break
		}
	}
}

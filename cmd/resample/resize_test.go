package main

import (
	"image"
	"image/color"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/chart"
	"github.com/resample/resample/kernels"
)

func TestSizes(t *testing.T) {
	f := newLongFolder(t)
	f.write("in.png", asPNG(flat(60, 40, red)))
	for size, want := range map[string]image.Point{
		"80x10": {80, 10}, "80X10": {80, 10}, "80×10": {80, 10}, "80x": {80, 53}, "x25": {38, 25},
		"50%": {30, 20}, "12.5%": {8, 5}, "0.01%": {1, 1},
		"30x30 --fit": {30, 20}, "300x80 --fit": {120, 80}, "30x --fit": {30, 20},
		"30x30 --fill": {30, 30}, "100x7 --fill": {100, 7},
		"30x --shrink-only": {30, 20}, "x80 --shrink-only": {60, 40}, "200% --shrink-only": {60, 40}, "90x10 --shrink-only": {60, 10},
		"300x80 --fit --shrink-only": {60, 40}, "300x20 --fit --shrink-only": {30, 20},
		"30x30 --fill --shrink-only": {30, 30}, "100x100 --fill --shrink-only": {40, 40}, "120x20 --fill --shrink-only": {60, 10},
	} {
		f.wantImage(size, f.result("resize --size %s in.png out.png", size), flat(want.X, want.Y, red), 0)
	}
}

func TestFillCropsAboutTheCentre(t *testing.T) {
	f := newFolder(t)
	thirds := []color.Color{red, green, blue}
	wide := pattern(96, 32, func(x, _ int) color.Color { return thirds[x/32] })
	f.write("wide.png", asPNG(wide))
	f.write("tall.png", asPNG(pattern(32, 96, func(_, y int) color.Color { return thirds[y/32] })))
	f.write("wide.jpg", asJPEG(wide))
	for _, files := range []string{"wide.png out.png", "tall.png out.png", "wide.jpg out.jpg"} {
		f.wantImage(files, f.result("resize --size 8x8 --fill --kernel box %s", files), flat(8, 8, green), 2)
	}
}

func TestFocusMovesTheCrop(t *testing.T) {
	f := newLongFolder(t)
	src := noise(41, 10)
	f.write("in.png", turnedPNG(src, 7))
	for flags, left := range map[string]int{
		"10x10": 15, "10x10 --focus 0,1": 0, "10x10 --focus 1,0": 31, "10x10 --focus 0.3,0.5": 7, "99x99 --shrink-only --focus 0.7,0": 24,
	} {
		f.wantImage(flags, f.result("resize --fill --size %s in.png out.png", flags), src.SubImage(image.Rect(left, 0, left+10, 10)), 0)
	}
}

func TestAreaWeighsPartsOfPixels(t *testing.T) {
	f := newFolder(t)
	f.write("in.png", asPNG(pattern(3, 1, func(x, _ int) color.Color { return color.Gray{uint8(90 * x)} })))
	want := pattern(2, 1, func(x, _ int) color.Color { return color.Gray{uint8(30 + 120*x)} })
	f.wantImage("area", f.result("resize --size 2x1 --kernel area in.png out.png"), want, 0)
}

func TestFillTakesAnyShape(t *testing.T) {
	f := newFolder(t)
	halves := func(at, length int) color.Color { return []color.Color{red, blue}[2*at/length] }
	f.write("tall.png", asPNG(pattern(1, 20000, func(_, y int) color.Color { return halves(y, 20000) })))
	f.write("wide.png", turnedPNG(pattern(20000, 1, func(x, _ int) color.Color { return halves(x, 20000) }), 6))
	f.wantImage("tall", f.result("resize --size 256x256 --fill --kernel nearest tall.png out.png"), pattern(256, 256, func(_, y int) color.Color { return halves(y, 256) }), 0)
	// What is kept runs from the centre of the last red pixel to that of the first blue one.
	blend := func(x, _ int) color.Color {
		mix := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*(float64(x)+0.5)/256 + 0.5) }
		return color.NRGBA{mix(red.R, blue.R), mix(red.G, blue.G), mix(red.B, blue.B), 255}
	}
	f.wantImage("wide", f.result("resize --size 256x256 --fill --kernel bilinear wide.png out.png"), pattern(256, 256, blend), 1)
}

func TestFlagsReachTheLibrary(t *testing.T) {
	f := newLongFolder(t)
	src := noise(31, 23)
	f.write("in.png", asPNG(src))
	cases := map[string]resample.Options{
		"":                                   {},
		"--workers 3":                        {},
		"--point-sample":                     {PointSample: true},
		"--linear-light":                     {LinearLight: true},
		"--edge renormalize":                 {Edge: resample.EdgeRenormalize},
		"--edge clamp":                       {Edge: resample.EdgeClamp},
		"--edge reflect":                     {Edge: resample.EdgeReflect},
		"--edge=Wrap":                        {Edge: resample.EdgeWrap},
		"--edge background --background 00f": {Edge: resample.EdgeBackground, Background: color.RGBA{0, 0, 255, 255}},
		"--kernel LOOKUP4":                   {Kernel: kernels.BilinearLookup(4)},
	}
	for _, k := range methods {
		cases["--kernel "+k.String()] = resample.Options{Kernel: k}
	}
	for flags, o := range cases {
		want := image.NewRGBA(image.Rect(0, 0, 12, 9))
		f.must(resample.Resize(want, (*image.RGBA)(src), &o))
		f.run("resize in.png --size 12x9 out.png "+flags, 0)
		f.wantImage(flags, f.image("out.png"), want, 0)
	}
}

func TestLinearLightKeepsBrightness(t *testing.T) {
	f := newFolder(t)
	f.write("in.png", asPNG(chart.Checkerboard(64, 64, 1)))
	f.wantPixel("plain", f.result("resize --size 8px in.png out.png"), 4, 4, color.Gray{128}, 1)
	f.wantPixel("linear", f.result("resize --size 8px --linear-light in.png out.png"), 4, 4, color.Gray{188}, 1)
}

// A JPEG goes to a JPEG plane by plane where it can, and by way of RGB elsewhere.
func TestJPEGToJPEG(t *testing.T) {
	f := newLongFolder(t)
	// Before and after, each colour fills whole JPEG blocks, which lose only to rounding.
	colours := []color.Color{color.YCbCr{90, 100, 200}, color.YCbCr{160, 170, 90}, color.YCbCr{200, 128, 128}, color.YCbCr{60, 150, 140}}
	f.write("in.jpg", asJPEG(pattern(96, 64, func(x, y int) color.Color { return colours[x/48+y/32*2] })))
	for _, flags := range []string{"", "--linear-light", "--kernel bicubic-monotone", "--kernel nearest", "--edge clamp"} {
		got := f.result("resize --size 64x96 --quality 100 %s in.jpg out.jpg", flags)
		for i, want := range colours {
			f.wantPixel(flags, got, i%2*63, i/2*95, want, 2)
		}
	}
	got := f.result("resize --size 800%% --kernel bilinear --edge background --background black in.jpg out.jpg")
	if corner := color.GrayModel.Convert(got.At(0, 0)).(color.Gray).Y; corner < 20 || corner > 36 {
		t.Errorf("the corner's level is %d, want near (9/16)² of 90: the rest is background", corner)
	}
}

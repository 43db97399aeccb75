package main

import (
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"testing"
)

// labels returns a picture whose palette has two entries alike, and one unused.
func labels(more ...color.Color) *image.Paletted {
	m := image.NewPaletted(image.Rect(0, 0, 6, 4), append(color.Palette{red, green, red, blue, color.White}, more...))
	for i := range m.Pix {
		m.Pix[i] = uint8(i * i / 3 % 4)
	}
	return m
}

func TestPickingPixelsKeepsThePalette(t *testing.T) {
	f := newLongFolder(t)
	src := labels()
	f.write("in.png", asPNG(src))
	for _, c := range []struct {
		line string
		from func(x, y int) (int, int)
	}{
		{"resize --size 300% --kernel nearest in.png out.png", func(x, y int) (int, int) { return x / 3, y / 3 }},
		{"resize --size 300% --kernel nearest --edge background in.png out.gif", func(x, y int) (int, int) { return x / 3, y / 3 }},
		{"resize --size 100% in.png out.bmp", func(x, y int) (int, int) { return x, y }},
		{"rotate --angle 90 in.png out.tif", func(x, y int) (int, int) { return 5 - y, x }},
		{"rotate --angle 180 --linear-light in.png out.gif", func(x, y int) (int, int) { return 5 - x, 3 - y }},
		{"warp --matrix 1,0,2,0,1,0 --edge wrap in.png out.png", func(x, y int) (int, int) { return (x + 4) % 6, y }},
	} {
		got, ok := f.result("%s", c.line).(*image.Paletted)
		if !ok {
			t.Fatalf("%s: there is no palette", c.line)
		}
		for i, want := range src.Palette {
			if color.NRGBAModel.Convert(got.Palette[i]) != color.NRGBAModel.Convert(want) {
				t.Errorf("%s: entry %d is %v, want %v", c.line, i, got.Palette[i], want)
			}
		}
		for i, index := range got.Pix {
			if want := src.ColorIndexAt(c.from(i%got.Stride, i/got.Stride)); index != want {
				t.Fatalf("%s: pixel %d has index %d, want %d", c.line, i, index, want)
			}
		}
	}
}

func TestAPaletteChangesNoColour(t *testing.T) {
	f := newLongFolder(t)
	full, translucent := labels(), labels(color.NRGBA{9, 99, 200, 77}, color.NRGBA{1, 2, 3, 0}, color.Transparent)
	for i := range 251 {
		full.Palette = append(full.Palette, color.Gray{uint8(i)})
	}
	copy(translucent.Pix[7:], []byte{5, 6, 7})
	for _, c := range []struct {
		src       *image.Paletted
		line, out string
		keeps     bool
	}{
		{labels(), "rotate --angle 30 --kernel nearest", "png", true},
		{labels(), "rotate --angle 30 --kernel nearest", "gif", true},
		{labels(), "rotate --angle 30 --kernel nearest", "tif", false},
		{labels(), "rotate --angle 90 --keep-size --background navy", "png", true},
		{labels(), "rotate --angle 90 --kernel mitchell", "png", false},
		{labels(), "rotate --angle 30", "png", false},
		{full, "rotate --angle 90", "png", true},
		{full, "rotate --angle 30 --kernel nearest", "png", false},
		{translucent, "rotate --angle 90", "png", true},
		{translucent, "rotate --angle 90", "gif", true}, // a new one
		{translucent, "rotate --angle 90", "bmp", false},
	} {
		f.write("indexed.png", asPNG(c.src))
		f.write("plain.png", asPNG(pattern(6, 4, c.src.At)))
		what, got := fmt.Sprint(c.line, " to ", c.out), f.result("%s indexed.png out.%s", c.line, c.out)
		f.wantImage(what, got, f.result("%s plain.png out.%s", c.line, c.out), 1)
		if _, kept := got.(*image.Paletted); kept != c.keeps {
			t.Errorf("%s: got a %T", what, got)
		}
	}
}

func TestAPartFrameKeepsItsPalette(t *testing.T) {
	f := newFolder(t)
	f.write("in.gif", asGIF(gif.GIF{Image: []*image.Paletted{labels()}, Config: image.Config{Width: 7, Height: 4}}))
	got, ok := f.result("resize --size 100%% in.gif out.png").(*image.Paletted)
	if !ok || string(got.Pix[7:13]) != string(labels().Pix[6:12]) {
		t.Fatalf("got %v, want the indices of the frame", got)
	}
	f.wantPixel("beside the frame", got, 6, 1, color.Transparent, 0)
}

package sweep

import (
	"image"
	"regexp"
	"testing"
)

// A race means nothing unless both sides draw the same picture.
func TestBothSidesDoTheSameJob(t *testing.T) {
	names, ours, theirs := map[string]bool{}, album{}, album{}
	for c := range Calls() {
		if names[c.String()] {
			t.Fatalf("%v comes twice", c)
		}
		if names[c.String()] = true; c.Shape.plain || len(names)%29 != 0 {
			continue
		}
		draw := func(images album, call func(album) func()) image.Image {
			delete(images, albumKey{c.dst.name, c.Shape.Dst, true})
			call(images)()
			return images.image(c.dst, c.Shape.Dst, true)
		}
		got := draw(ours, func(a album) func() { return c.bind(c.Interpolator.ours, a) })
		want := draw(theirs, func(a album) func() { return c.bind(c.Interpolator.theirs, a) })
		// Nearest may settle a tie the other way.
		if n := differing(got, want); n > c.Shape.Dst.X*c.Shape.Dst.Y/100 {
			t.Fatalf("%v: %d pixels differ", c, n)
		}
	}
}

func differing(a, b image.Image) (n int) {
	far := func(u, v uint32) bool { return max(u, v)>>8-min(u, v)>>8 > 2 }
	size := a.Bounds().Size()
	for i := range size.X * size.Y {
		r, g, bl, al := a.At(i%size.X, i/size.X).RGBA()
		r2, g2, bl2, al2 := b.At(i%size.X, i/size.X).RGBA()
		if far(r, r2) || far(g, g2) || far(bl, bl2) || far(al, al2) {
			n++
		}
	}
	return n
}

func TestRunTimesTheCallsAskedFor(t *testing.T) {
	all := Run(regexp.MustCompile("glyph-same/kernel=nearest/src=gray/dst=rgba/op=src"))
	if len(all) != len(maskNames) {
		t.Fatalf("got %d results, want one for each masking", len(all))
	}
	for _, r := range all {
		if r.Shared() != (r.masks&dstMask == 0) {
			t.Errorf("%v: shared is %t", r.Call, r.Shared())
		}
	}
}

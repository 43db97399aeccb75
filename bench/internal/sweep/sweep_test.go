package sweep

import (
	"image"
	"reflect"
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
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("%v: the bytes differ", c)
		}
	}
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

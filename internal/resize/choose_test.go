package resize

import (
	"context"
	"image"
	"testing"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

func TestStagesFollowTheRouteAndTheGeometry(t *testing.T) {
	fine := func(r pixel.Route) pixel.Route {
		r.Math = pixel.Fine
		return r
	}
	words := pixel.Route{Math: pixel.Fine, Layout: pixel.Gray, Size: 2, Source: row.Words, Store: pixel.StoreWords}
	for _, c := range []struct {
		dst    image.Point // from 600×600
		kernel kernels.Kernel
		route  pixel.Route
		want   string
	}{
		{image.Pt(400, 400), kernels.Nearest, pixel.Route{Size: 1}, "pick columns → repeat rows → in place"},
		{image.Pt(300, 300), kernels.Area, grayBytes, "halve → in place"},
		{image.Pt(300, 200), kernels.Area, grayBytes, "across (fixed) → down (fixed, to bytes) → in place"},
		{image.Pt(300, 300), kernels.Area, grayWide, "across (fixed) → down (fixed)"},
		{image.Pt(100, 100), kernels.Bicubic, grayBytes, "down (fixed) → across (fixed) → in place"},
		{image.Pt(1800, 300), kernels.Bicubic, grayBytes, "down (fixed) → across (fixed) → in place"},
		{image.Pt(400, 400), kernels.Bicubic, straight, "down (fixed, times alpha) → across (fixed) → divided by alpha"},
		{image.Pt(900, 900), kernels.Bicubic, straight, "times alpha → across (fixed) → down (fixed) → divided by alpha"},
		{image.Pt(6, 6), kernels.Bicubic, fine(straight), "times alpha → across (fine) → down (float32) → to fixed point → divided by alpha"},
		{image.Pt(100, 100), kernels.Bicubic, fine(grayBytes), "down (fine) → across (float32) → in place"},
		{image.Pt(6, 6), kernels.Bicubic, fine(grayBytes), "across (fine) → down (float32) → in place"},
		{image.Pt(400, 400), kernels.Bicubic, words, "across (fine) → down (float32, to words) → in place"},
		{image.Pt(150, 150), kernels.Bicubic, words, "across (fine) → down (float32, to words) → in place"},
		{image.Pt(100, 100), kernels.Bicubic, words, "down (fine) → across (float32) → in place"},
		{image.Pt(400, 400), kernels.Bicubic, floats, "down (float32) → across (float32) → in place"},
		{image.Pt(6, 900), kernels.Bicubic, floats, "across (float64) → down (float32) → in place"},
		{image.Pt(900, 6), kernels.Bicubic, floats, "down (float64) → across (float32) → in place"},
		{image.Pt(900, 900), kernels.BicubicMonotone, floats, "across (monotone) → down (monotone) → in place"},
	} {
		line, err := planFor(t, c.dst, image.Pt(600, 600), c.kernel).Pipeline(t.Context(), &c.route)
		must(t, err)
		if got := line.String(); got != c.want {
			t.Errorf("%v to %v by %v: got %s, want %s", c.route, c.dst, c.kernel, got, c.want)
		}
	}
}

func TestStagesAreChosenOnceAndNeverFromACancelledCall(t *testing.T) {
	p := planFor(t, image.Pt(900, 900), image.Pt(600, 600), kernels.Bicubic)
	before := p.Bytes()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Pipeline(ended, &grayBytes); err == nil || p.Bytes() != before {
		t.Errorf("a cancelled call gives %v, and adds %d bytes", err, p.Bytes()-before)
	}
	var lines []*Pipeline
	for _, r := range []pixel.Route{grayBytes, straight, grayBytes} {
		line, err := p.Pipeline(t.Context(), &r)
		must(t, err)
		lines = append(lines, line)
	}
	if lines[0] == lines[1] || lines[0] != lines[2] {
		t.Error("there is not one pipeline for each route")
	}
	if got, want := p.Bytes()-before, int64(lines[0].bytes+lines[1].bytes); got != want || want == 0 {
		t.Errorf("the plan has grown by %d bytes, and its tables take %d", got, want)
	}
}

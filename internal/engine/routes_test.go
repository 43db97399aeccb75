package engine_test

import (
	"fmt"
	"image"
	"os"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/engine"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

// inner returns the plan that p is a wrapper of.
func inner(p *resample.Plan) *engine.Plan { return (*engine.Plan)(unsafe.Pointer(p)) }

// bound returns a Job with j's formats. A route depends on no pixel, so the images are tiny whatever the rectangles.
func (j job) bound(t tester) *engine.Job {
	e := engine.TakeJob()
	for m, f := range map[*pixel.Image]*format{&e.Dst: j.dst, &e.Src: j.src} {
		must(t, m.Describe(f.noisy(size(1, 1))))
	}
	return e
}

func (j job) route(t tester) pixel.Route {
	e := j.bound(t)
	defer e.Release()
	r, err := e.Route(inner(j.plan(t)))
	must(t, err)
	return r
}

func (j job) steps(t tester) string {
	e := j.bound(t)
	defer e.Release()
	steps, err := e.Steps(inner(j.plan(t)))
	must(t, err)
	return steps
}

// commonPairs are sources and destinations: what decoders return, into what Fit and Rotate make of it, and Buffers.
var commonPairs = [][2]*format{
	{rgba, rgba}, {gray, gray}, {nrgba, nrgba}, {nrgba, rgba}, {gray, rgba}, {yCbCr420, rgba}, {yCbCr420, yCbCr420},
	{nYCbCrAs[image.YCbCrSubsampleRatio420], nrgba}, {paletted, rgba}, {palettedAlpha, rgba}, {paletted, paletted}, {cmyk, rgba}, {cmyk, cmyk},
	{gray16, gray16}, {gray16, rgba}, {rgba64, rgba64}, {nrgba64, nrgba64},
	{bytesOf[2], bytesOf[2]}, {bytesOf[3], bytesOf[3]}, {wordsOf[1], wordsOf[1]}, {floatsOf[1], floatsOf[1]}, {floatsOf[3], floatsOf[3]},
	{rgba, floatsOf[3]}, {yCbCr420, bytesOf[3]}, {yCbCr420, floatsOf[3]}, {rgba, yCbCr420},
}

type commonCall struct {
	name   string
	inDocs bool
	job
}

// commonCalls take 1920×1080 pixels, with the default options unless their names say otherwise.
func commonCalls() (calls []commonCall) {
	hd, half := size(1920, 1080), size(960, 540)
	camera := resample.Camera{Fx: 1100, Fy: 1100, Cx: 960, Cy: 540, K1: 0.1}
	for _, c := range []commonCall{
		{"shrink", true, job{dr: size(640, 360)}},
		{"enlarge", false, job{dr: size(2560, 1440)}},
		{"shrink to an icon", false, job{dr: size(12, 7)}},
		{"rotate", true, job{dr: hd, warp: affine(turned(hd, hd, 30, 1))}},
		{"rotate and halve", false, job{dr: half, warp: affine(turned(half, hd, 30, 0.5))}},
		{"quarter turn", false, job{dr: size(1080, 1920), warp: affine(turned(size(1080, 1920), hd, 90, 1))}},
		{"scale and shift", false, job{dr: half, warp: affine(centred(half, hd, resample.Scaling(0.6, 0.6)))}},
		{"perspective", true, job{dr: hd, warp: perspective(tilted(identity, hd, hd, 1e-4, 1e-4), hd)}},
		{"undistort", false, job{dr: hd, warp: &mapping{Map: resample.Undistort(camera)}}},
		{"fisheye", false, job{dr: hd, warp: &mapping{Map: resample.Fisheye(camera, camera)}}},
	} {
		c.sr = hd
		add := func(name string, inDocs bool, o resample.Options) {
			v := c
			v.name, v.inDocs, v.Options = c.name+name, c.inDocs && inDocs, o
			calls = append(calls, v)
		}
		add("", true, resample.Options{})
		if c.inDocs {
			add(", Over", c.name == "rotate", resample.Options{Over: true})
			add(", LinearLight", c.name == "shrink", resample.Options{LinearLight: true})
			for _, k := range []kernels.Kernel{kernels.Nearest, kernels.Bilinear, kernels.Lanczos3, kernels.BicubicMonotone, kernels.Area} {
				add(", "+k.String(), false, resample.Options{Kernel: k})
			}
		}
	}
	return calls
}

// A changed line means that a call has become faster or slower. If that is on purpose, run
//
//	go test ./internal/engine -run TestRoutes -update
func TestRoutes(t *testing.T) {
	list, table := "", "| call | images | route |\n|---|---|---|\n"
	for _, c := range commonCalls() {
		var routes []string
		pairsOf := map[string][]string{}
		for _, pair := range commonPairs {
			c.src, c.dst = pair[0], pair[1]
			r, name := c.steps(t), c.src.name
			if c.dst != c.src {
				name += " to " + c.dst.name
			}
			list += fmt.Sprintf("%s; %s: %v\n", c.name, name, r)
			if !slices.Contains(routes, r) {
				routes = append(routes, r)
			}
			pairsOf[r] = append(pairsOf[r], name)
		}
		for i := 0; i < len(routes) && c.inDocs; i++ {
			table += fmt.Sprintf("| %s | %s | %s |\n", c.name, strings.Join(pairsOf[routes[i]], ", "), routes[i])
		}
	}
	holds(t, "testdata/routes.txt", "", list)
	holds(t, "../../docs/routes.md", "<!-- The rest is generated. -->\n\n", table)
}

// holds checks what a file has after a mark, or with -update sets it.
func holds(t *testing.T, path, mark, want string) {
	text, err := os.ReadFile(path)
	must(t, err)
	before, got, _ := strings.Cut(strings.ReplaceAll(string(text), "\r", ""), mark)
	if *update {
		must(t, os.WriteFile(path, []byte(before+mark+want), 0o644))
		return
	}
	if got == want {
		return
	}
	t.Errorf("%s is out of date", path)
	for line := range strings.Lines(want) {
		if !strings.Contains(got, line) {
			t.Logf("now %s", line)
		}
	}
}

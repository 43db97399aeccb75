//go:build peers

package pillow

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"image"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/turbo"
	"github.com/resample/resample/internal/jpeg/decoder"
	"github.com/resample/resample/jpeg"
	"github.com/resample/resample/kernels"
	"github.com/resample/resample/tensor"
)

var (
	seeded = flag.Int("files", 300, "how many seeded files of each sampling to compare")
	folder = flag.String("photos", "", "a `folder` of JPEGs to compare too")
)

func start(t *testing.T) *Process {
	p, err := Start()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Stop)
	return p
}

// wantPillowsTensor compares the two ways from a file to a tensor, on every back end.
func wantPillowsTensor(t *testing.T, p *Process, name string, file []byte, s tensor.Spec) {
	t.Helper()
	src, err := jpeg.Decode(bytes.NewReader(file))
	mode := map[tensor.Layout]string{tensor.HWC: "RGB", tensor.Gray: "L"}[s.Layout]
	if err := errors.Join(err, p.Keep(file), p.Decode(mode), p.Resize(image.Pt(s.Width, s.Height), s.Kernel)); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	want, err := p.Fetch()
	if err != nil {
		t.Fatal(err)
	}
	s.Pillow = true
	for _, backend := range resample.Backends() {
		t.Setenv("RESAMPLE_BACKEND", backend)
		got := make([]byte, len(want))
		if _, err := tensor.Write(got, src, &s); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("%s, %T %v to %d×%d %s by %v, %s: the bytes differ; error %v", name, src, src.Bounds(), s.Width, s.Height, mode, s.Kernel, backend, err)
		}
	}
}

// blotches returns squares of any colour, with noise.
func blotches(random *rand.Rand, size image.Point, channels int) []byte {
	pix, side, noise := make([]byte, channels*size.X*size.Y), 1+random.IntN(12), 1<<random.IntN(8)
	colours := make([]int, 101*channels)
	for i := range colours {
		colours[i] = random.IntN(400) - 72
	}
	for i := range pix {
		x, y := i/channels%size.X, i/channels/size.X
		v := colours[(x/side+37*(y/side))%101*channels+i%channels] + random.IntN(noise) - noise/2
		pix[i] = byte(min(max(v, 0), 255))
	}
	return pix
}

func TestATensorFromAJPEGIsPillows(t *testing.T) {
	sampled := func(space decoder.Space, factors ...image.Point) turbo.Settings {
		s := turbo.Settings{Space: space}
		copy(s.Sampling[:], factors)
		return s
	}
	filters := slices.SortedFunc(maps.Keys(Filters), func(a, b kernels.Kernel) int { return strings.Compare(Filters[a], Filters[b]) })
	for name, settings := range map[string]turbo.Settings{
		"444": sampled(decoder.YCbCr), "422": sampled(decoder.YCbCr, image.Pt(2, 1)), "420": sampled(decoder.YCbCr, image.Pt(2, 2)),
		"440": sampled(decoder.YCbCr, image.Pt(1, 2)), "411": sampled(decoder.YCbCr, image.Pt(4, 1)), "410": sampled(decoder.YCbCr, image.Pt(4, 2)),
		"422 in taller MCUs": sampled(decoder.YCbCr, image.Pt(2, 2), image.Pt(1, 2), image.Pt(1, 2)),
		"thirds":             sampled(decoder.YCbCr, image.Pt(3, 1)),
		"unlike chroma":      sampled(decoder.YCbCr, image.Pt(2, 2), image.Pt(1, 1), image.Pt(1, 2)),
		"gray":               sampled(decoder.Gray),
		"RGB":                sampled(decoder.RGB),
		"CMYK":               sampled(decoder.CMYK),
		"YCCK 420":           sampled(decoder.YCCK, image.Pt(2, 2), image.Pt(1, 1), image.Pt(1, 1), image.Pt(2, 2)),
	} {
		t.Run(name, func(t *testing.T) {
			p, random := start(t), rand.New(rand.NewPCG(26, uint64(len(name))))
			side := func(most int) int { return int(math.Pow(float64(most+1), random.Float64())) } // small ones as often as large ones
			channels := 4
			if settings.Space == decoder.Gray {
				channels = 1
			}
			for n := range *seeded {
				size := image.Pt(side(1500), side(200))
				settings.Quality, settings.Progressive = 20+random.IntN(81), n%7 == 0
				file, err := turbo.Compress(blotches(random, size, channels), size, settings)
				if err != nil {
					t.Fatal(err)
				}
				s := tensor.Spec{Width: side(300), Height: side(300), Kernel: filters[n%len(filters)], Layout: tensor.HWC}
				if n%3 == 0 { // every decoded pixel shows
					s.Width, s.Height = size.X, size.Y
				}
				if n%4 == 0 {
					s.Layout = tensor.Gray
				}
				wantPillowsTensor(t, p, fmt.Sprint("file ", n), file, s)
			}
		})
	}
}

func TestATensorFromAPhotographIsPillows(t *testing.T) {
	if *folder == "" {
		t.Skip("it needs -photos")
	}
	paths, err := filepath.Glob(filepath.Join(*folder, "*.jpg"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no JPEGs in %s; error %v", *folder, err)
	}
	p := start(t)
	for _, path := range paths {
		file, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		wantPillowsTensor(t, p, path, file, tensor.Spec{Width: 640, Height: 480, Kernel: kernels.Bicubic, Layout: tensor.HWC})
	}
}

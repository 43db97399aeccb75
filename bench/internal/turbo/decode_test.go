//go:build peers

package turbo

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/decoder"
	"github.com/resample/resample/jpeg"
)

var (
	seeded = flag.Int("files", 4000, "how many seeded files to compare")
	folder = flag.String("photos", "", "a `folder` of JPEGs to compare too")
)

// picture returns waves, hard edges and noise, in seeded amounts.
func picture(r *rand.Rand, size image.Point, channels int) []byte {
	pix := make([]byte, channels*size.X*size.Y)
	noise, gain := []float64{0, 4, 40, 600}[r.IntN(4)], []float64{20, 100, 2000}[r.IntN(3)]
	for c := range channels {
		across, down := r.Float64()*r.Float64(), r.Float64()*r.Float64()
		for i := range size.X * size.Y {
			v := 128 + gain*math.Sin(across*float64(i%size.X)+down*float64(i/size.X)) + noise*(r.Float64()-0.5)
			pix[i*channels+c] = byte(min(max(v, 0), 255))
		}
	}
	return pix
}

func componentsOf(space decoder.Space) int { return [...]int{1, 3, 3, 4, 4}[space] }

// randomSampling keeps to what libjpeg writes: whole ratios, and ten blocks in an MCU.
func randomSampling(r *rand.Rand, components int) (sampling [4]image.Point) {
	for {
		largest, blocks := image.Pt(1+r.IntN(4), 1+r.IntN(4)), 0
		full, usual := r.IntN(components), r.IntN(2) == 0
		for i := range components {
			sampling[i] = image.Pt(1, 1)
			switch own := image.Pt(1+r.IntN(4), 1+r.IntN(4)); {
			case usual && i == 0, !usual && i == full:
				sampling[i] = largest
			case !usual && largest.X%own.X == 0 && largest.Y%own.Y == 0:
				sampling[i] = own
			}
			blocks += sampling[i].X * sampling[i].Y
		}
		if blocks <= 10 {
			return sampling
		}
	}
}

// randomGroups cuts the components into runs.
func randomGroups(r *rand.Rand, components int) (groups [][]int) {
	for c := range components {
		if c == 0 || r.IntN(2) == 0 {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], c)
	}
	return groups
}

// randomProgression cuts the bands anew for each bit, and may stop before the last scan.
func randomProgression(r *rand.Rand, components int) (scans []Scan) {
	top := r.IntN(4)
	for bit := top; bit >= 0; bit-- {
		above := (bit + 1) % (top + 1)
		for _, group := range randomGroups(r, components) {
			scans = append(scans, Scan{group, 0, 0, above, bit})
		}
		for c := range components {
			for first, bands := 1, 1; first <= 63; bands++ {
				last := min(first+r.IntN(70), 63)
				if bands == 4 {
					last = 63
				}
				scans = append(scans, Scan{[]int{c}, first, last, above, bit})
				first = last + 1
			}
		}
	}
	if r.IntN(5) == 0 {
		return scans[:max(components, r.IntN(len(scans)))]
	}
	return scans
}

func randomSettings(r *rand.Rand) Settings {
	s := Settings{Space: decoder.YCbCr, Quality: 1 + r.IntN(100), WideSteps: r.IntN(2) == 0, Optimize: r.IntN(2) == 0}
	if r.IntN(2) == 0 {
		s.Space = decoder.Space(r.IntN(5))
	}
	components := componentsOf(s.Space)
	s.Sampling = randomSampling(r, components)
	s.RestartInterval = []int{0, 0, 1, 1 + r.IntN(40)}[r.IntN(4)]
	switch r.IntN(5) {
	case 0:
		s.Progressive = true
	case 1:
		s.Scans = randomProgression(r, components)
	case 2:
		for _, group := range randomGroups(r, components) {
			s.Scans = append(s.Scans, Scan{Components: group, Last: 63})
		}
	}
	return s
}

func comparePlanes(t *testing.T, name string, file []byte) {
	t.Helper()
	header, err := decoder.ReadHeader(file)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	want, err := Planes(file, header.Size)
	if err != nil {
		t.Fatalf("%s: libjpeg: %v", name, err)
	}
	for _, backend := range resample.Backends() {
		got, err := decoder.Decode(context.Background(), file, decoder.Options{Backend: backend})
		if err != nil || len(got.Planes) != len(want) {
			t.Fatalf("%s, %s: %v", name, backend, err)
		}
		for i, w := range want {
			g := &got.Planes[i]
			if g.Rect != w.Rect {
				t.Fatalf("%s, %s: plane %d is %v, want %v", name, backend, i, g.Rect, w.Rect)
			}
			for y := range w.Rect.Dy() {
				if a, b := g.Pix[y*g.Stride:][:w.Rect.Dx()], w.Pix[y*w.Stride:][:w.Rect.Dx()]; !bytes.Equal(a, b) {
					t.Fatalf("%s, %s: row %d of plane %d:\n got %v\nwant %v", name, backend, y, i, a, b)
				}
			}
		}
	}
}

func TestPlanesEqualLibjpegTurbos(t *testing.T) {
	for seed := range *seeded {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		s := randomSettings(r)
		size := image.Pt(1+r.IntN([]int{20, 100, 600}[r.IntN(3)]), 1+r.IntN(80))
		channels := 4
		if s.Space == decoder.Gray {
			channels = 1
		}
		file, err := Compress(picture(r, size, channels), size, s)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		comparePlanes(t, fmt.Sprintf("seed %d, %v, %+v", seed, size, s), file)
	}
}

func photos(t *testing.T) map[string][]byte {
	t.Helper()
	if *folder == "" {
		t.Skip("name a folder with -photos")
	}
	paths, err := filepath.Glob(filepath.Join(*folder, "*.jpg"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no *.jpg in %s: %v", *folder, err)
	}
	files := map[string][]byte{}
	for _, path := range paths {
		if files[path], err = os.ReadFile(path); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func TestPlanesOfPhotosEqualLibjpegTurbos(t *testing.T) {
	for path, file := range photos(t) {
		comparePlanes(t, path, file)
		progressive, err := Progressive(file)
		if err != nil {
			t.Fatal(err)
		}
		comparePlanes(t, path+", made progressive", progressive)
	}
}

func TestArithmeticCodingIsNamed(t *testing.T) {
	file, err := Compress(make([]byte, 64), image.Pt(8, 8), Settings{Space: decoder.Gray, Quality: 75, Arithmetic: true})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := jpeg.Decode(bytes.NewReader(file)); !errors.Is(err, jpeg.UnsupportedError("arithmetic coding")) {
		t.Fatalf("got %v", err)
	}
}

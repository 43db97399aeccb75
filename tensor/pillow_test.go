package tensor_test

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/resample/resample/kernels"
	"github.com/resample/resample/tensor"
)

// The model follows Pillow's rules one sample at a time. The benchmarks' module compares with Pillow itself.

func modelWindows(k kernels.Kernel, src, dst int) (starts []int, weights [][]int) {
	scale := float64(src) / float64(dst)
	stretch, running := max(scale, 1), scale/2
	for i := range dst {
		if k == kernels.Nearest {
			starts, weights, running = append(starts, int(running)), append(weights, []int{1 << 22}), running+scale
			continue
		}
		centre, radius := float64((float64(i)+0.5)*scale), float64(k.Support()*stretch)
		start, end := max(int(centre-radius+0.5), 0), min(int(centre+radius+0.5), src)
		at := func(x int) float64 { return k.At(float64((float64(x) - centre + 0.5) * (1 / stretch))) }
		total, window := 0.0, []int{}
		for x := start; x < end; x++ {
			total += at(x)
		}
		for x := start; x < end; x++ {
			window = append(window, int(math.Round(at(x)/total*(1<<22))))
		}
		starts, weights = append(starts, start), append(weights, window)
	}
	return starts, weights
}

// modelPass resizes across if that is the side that differs, and otherwise down.
func modelPass(m *image.RGBA, w, h int, k kernels.Kernel) *image.RGBA {
	step, from, to := image.Pt(1, 0), m.Rect.Dx(), w
	if from == to {
		step, from, to = image.Pt(0, 1), m.Rect.Dy(), h
	}
	starts, weights := modelWindows(k, from, to)
	return opaque(image.Rect(0, 0, w, h), func(x, y int) color.NRGBA {
		i := x*step.X + y*step.Y
		first := m.Rect.Min.Add(image.Pt(x, y)).Add(step.Mul(starts[i] - i))
		level := func(c int) uint8 {
			sum := 1 << 21
			for n, weight := range weights[i] {
				sum += weight * int(m.Pix[m.PixOffset(first.X+n*step.X, first.Y+n*step.Y)+c])
			}
			return uint8(min(max(sum>>22, 0), 255))
		}
		return color.NRGBA{R: level(0), G: level(1), B: level(2)}
	})
}

func model(m *image.RGBA, r image.Rectangle, k kernels.Kernel) *image.RGBA {
	between := image.Pt(r.Dx(), m.Rect.Dy())
	if m.Rect.Dy() > 100*m.Rect.Dx() && r.Dy() < m.Rect.Dy() {
		between = image.Pt(m.Rect.Dx(), r.Dy())
	}
	m = modelPass(modelPass(m, between.X, between.Y, k), r.Dx(), r.Dy(), k)
	m.Rect = r
	return m
}

func TestPillowFollowsItsRules(t *testing.T) {
	// These reach several tiles and columns, long windows, an axis that stays, and either side of the rule for tall pictures.
	sizes := [][4]int{{1, 1, 40, 40}, {40, 40, 1, 1}, {50, 40, 50, 17}, {50, 40, 21, 40}, {33, 20, 33, 20}, {3, 300, 20, 40}, {3, 301, 20, 40}, {3, 301, 5, 310}}
	if !testing.Short() {
		sizes = append(sizes, [4]int{9000, 17, 70, 5}, [4]int{30, 9, 2100, 70}, [4]int{40, 3000, 70, 2}, [4]int{300, 400, 290, 380})
	}
	random := seeded(3)
	for range cases(64) {
		sizes = append(sizes, [4]int{1 + random.IntN(90), 1 + random.IntN(90), 1 + random.IntN(70), 1 + random.IntN(70)})
	}
	for _, size := range sizes {
		src := noise(random, size[0], size[1])
		for _, k := range pillowKernels {
			got := picture(t, src, tensor.Spec{Width: size[2], Height: size[3], Kernel: k, Pillow: true})
			wantPicture(t, fmt.Sprint(size, k), got, model((*image.RGBA)(src), got.Rect, k), color.RGBA{}, 0)
		}
	}
}

// Gray is resized as one channel. The thin pictures have too many weights to keep, and the last two a window that is weighed twice.
func TestPillowFollowsItsRulesInGray(t *testing.T) {
	sizes := [][4]int{{1, 1, 40, 40}, {200, 150, 77, 130}, {70, 131, 150, 20}, {3, 301, 20, 40}}
	if !testing.Short() {
		sizes = append(sizes, [4]int{9000, 70, 200, 5}, [4]int{2, 50000, 3, 30}, [4]int{50000, 2, 30, 3}, [4]int{1, 40000, 2, 1}, [4]int{40000, 1, 2, 1})
	}
	for _, size := range sizes {
		src := image.NewGray(image.Rect(0, 0, size[0], size[1]))
		for i := range src.Pix {
			src.Pix[i] = uint8(i >> 7) // it changes slowly too, so that long windows differ
		}
		scramble(seeded(8), src.Pix[:min(len(src.Pix)/2+1, 20000)])
		for _, k := range pillowKernels {
			got := picture(t, src, tensor.Spec{Width: size[2], Height: size[3], Kernel: k, Pillow: true})
			wantPicture(t, fmt.Sprint(size, k), got, model(stored(src), got.Rect, k), color.RGBA{}, 0)
		}
	}
}

func TestPillowTakesTheHighByteOfDeepSamples(t *testing.T) {
	const level = 0x01ff // which rounds to 2
	r := image.Rect(0, 0, 1, 1)
	gray, deep := image.NewGray16(r), image.NewNRGBA64(r)
	gray.SetGray16(0, 0, color.Gray16{Y: level})
	deep.SetNRGBA64(0, 0, color.NRGBA64{R: level, G: level, B: level, A: 0xffff})
	for _, src := range []image.Image{gray, deep} {
		wantPicture(t, fmt.Sprintf("%T", src), picture(t, src, tensor.Spec{Width: 3, Height: 2, Pillow: true, Background: color.White}), new(image.RGBA), color.RGBA{R: 1, G: 1, B: 1}, 0)
	}
}

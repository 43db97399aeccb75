package tensor_test

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"maps"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
	"github.com/resample/resample/tensor"
)

// The other modes have the bytes of Resize, which are pinned with the engine.
func TestPillowIsTheSameEverywhere(t *testing.T) {
	const pinned = 0xa1b487df
	all := everyType(image.Rect(0, 0, 83, 57))
	eachBackend(t, func(t *testing.T) {
		sum := crc32.NewIEEE()
		for i, name := range slices.Sorted(maps.Keys(all)) {
			s := tensor.Spec{
				Width: 20 + 7*i, Height: 60 - 3*i, Framing: tensor.Framing(i % 3), Kernel: pillowKernels[i%5], Pillow: true,
				Mean: [3]float32{0.4, 0.5, 0.6}, Std: [3]float32{0.3, 0.2, 0.1},
			}
			floats, toSource := write[float32](t, all[name], s)
			halves, _ := write[tensor.Float16](t, all[name], s)
			if err := errors.Join(binary.Write(sum, binary.BigEndian, floats), binary.Write(sum, binary.BigEndian, halves), binary.Write(sum, binary.BigEndian, toSource)); err != nil {
				t.Fatal(err)
			}
		}
		if sum.Sum32() != pinned {
			t.Errorf("the checksum is %#x, want %#x", sum.Sum32(), uint32(pinned))
		}
	})
}

func TestErrorsComeBeforeAnythingIsWritten(t *testing.T) {
	good, nan := noise(seeded(6), 9, 5), float32(math.NaN())
	type call struct {
		dst []uint8
		src image.Image
		*tensor.Spec
	}
	for _, c := range []struct {
		name   string
		change func(*call)
		want   error
	}{
		{"no Spec", func(c *call) { c.Spec = nil }, resample.ErrOption},
		{"no width", func(c *call) { c.Width, c.dst = 0, nil }, resample.ErrEmpty},
		{"negative sides", func(c *call) { c.Width, c.Height = -8, -8 }, resample.ErrEmpty},
		{"a huge side", func(c *call) { c.Height = math.MaxInt }, resample.ErrTooLarge},
		{"a short tensor", func(c *call) { c.dst = c.dst[1:] }, resample.ErrLayout},
		{"a long tensor", func(c *call) { c.Width-- }, resample.ErrLayout},
		{"a negative ShortSide", func(c *call) { c.ShortSide = -1 }, resample.ErrOption},
		{"a huge crop", func(c *call) { c.Framing, c.ShortSide, c.src = tensor.Crop, 1<<22, noise(seeded(6), 1, 99) }, resample.ErrTooLarge},
		{"an unknown framing", func(c *call) { c.Framing = 5 }, resample.ErrOption},
		{"an unknown layout", func(c *call) { c.Layout = -1 }, resample.ErrOption},
		{"a layout past the last", func(c *call) { c.Layout = 3 }, resample.ErrOption},
		{"three channels of gray", func(c *call) { c.Layout = tensor.Gray }, resample.ErrLayout},
		{"a Mean for bytes", func(c *call) { c.Mean[2] = 0.5 }, resample.ErrOption},
		{"a Std for bytes", func(c *call) { c.Std[0] = 2 }, resample.ErrOption},
		{"Pillow with Mitchell", func(c *call) { c.Pillow, c.Kernel = true, kernels.Mitchell }, resample.ErrOption},
		{"Pillow with PointSample", func(c *call) { c.Pillow, c.PointSample = true, true }, resample.ErrOption},
		{"a bad kernel", func(c *call) { c.Kernel = kernels.New(1, nil) }, resample.ErrOption},
		{"a kernel that fails in its table", func(c *call) {
			c.Kernel = kernels.New(1, func(t float64) float64 { return 1 + math.Sqrt(t*(t-0.5)) })
		}, resample.ErrOption},
		{"no picture", func(c *call) { c.src = nil }, resample.ErrNilImage},
		{"a nil Buffer", func(c *call) { c.src = (*resample.Buffer[float32])(nil) }, resample.ErrNilImage},
		{"an empty picture", func(c *call) { c.src = new(image.Gray) }, resample.ErrEmpty},
		{"a short picture", func(c *call) { c.src = &image.RGBA{Pix: good.Pix[1:], Stride: good.Stride, Rect: good.Rect} }, resample.ErrLayout},
		{"shared memory", func(c *call) { c.src = &image.Gray{Pix: c.dst[100:], Stride: 9, Rect: good.Rect} }, resample.ErrLayout},
	} {
		for _, pillow := range []bool{false, true} {
			dst := make([]uint8, 3*8*8)
			args := call{dst, good, &tensor.Spec{Width: 8, Height: 8, Framing: tensor.Letterbox, Background: color.White, Pillow: pillow}}
			c.change(&args)
			if _, err := tensor.Write(args.dst, args.src, args.Spec); !errors.Is(err, c.want) || slices.Max(dst) != 0 {
				t.Errorf("%s, Pillow %v: the error is %v, want %v; the greatest byte is %d", c.name, pillow, err, c.want, slices.Max(dst))
			}
		}
	}
	for _, s := range []tensor.Spec{{Mean: [3]float32{2: nan}}, {Std: [3]float32{nan}}, {Std: [3]float32{1: float32(math.Inf(-1))}}} {
		dst := []float32{7, 7, 7}
		s.Width, s.Height = 1, 1
		if _, err := tensor.Write(dst, good, &s); !errors.Is(err, resample.ErrOption) || [3]float32(dst) != [3]float32{7, 7, 7} {
			t.Errorf("%+v: the error is %v, and the tensor %v", s, err, dst)
		}
	}
	t.Setenv("RESAMPLE_BACKEND", "none")
	if _, err := tensor.Write(make([]uint8, 3), good, &tensor.Spec{Width: 1, Height: 1}); !errors.Is(err, resample.ErrBackend) {
		t.Errorf("with an unknown back end, the error is %v", err)
	}
}

// holdPools keeps the collector from emptying the library's pools while a test counts allocations.
func holdPools(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("under the race detector, sync.Pool drops items at random")
	}
	percent := debug.SetGCPercent(-1)
	t.Cleanup(func() { debug.SetGCPercent(percent) })
}

// coldBytes returns what a call allocates when the pools are empty.
func coldBytes(t *testing.T, dst []uint8, src image.Image, s *tensor.Spec) uint64 {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.GC() // the second empties the pools
	runtime.ReadMemStats(&before)
	if _, err := tensor.Write(dst, src, s); err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestARepeatedCallAllocatesNothing(t *testing.T) {
	holdPools(t)
	floats, halves := make([]float32, 3*24*24), make([]tensor.Float16, 3*24*24)
	for name, src := range everyType(image.Rect(0, 0, 60, 50)) {
		for n := range 6 {
			s := tensor.Spec{Width: 24, Height: 24, Framing: tensor.Framing(n % 3), Pillow: n%2 == 0}
			if n >= 3 {
				s.Background = color.White
			}
			allocations := testing.AllocsPerRun(2, func() {
				_, first := tensor.Write(floats, src, &s)
				if _, second := tensor.Write(halves, src, &s); first != nil || second != nil {
					t.Fatal(first, second)
				}
			})
			if allocations != 0 {
				t.Errorf("%s, %+v: %v allocations", name, s, allocations)
			}
		}
	}
}

func TestNoTemporaryHasThePicturesSize(t *testing.T) {
	if testing.Short() {
		t.Skip("the picture is large")
	}
	src := image.NewYCbCr(image.Rect(0, 0, 3000, 2000), image.YCbCrSubsampleRatio420)
	for _, s := range []tensor.Spec{{Width: 1500, Height: 1500}, {Width: 1500, Height: 1500, Pillow: true}, {Width: 2900, Height: 2, Pillow: true}} {
		if took := coldBytes(t, make([]uint8, 3*s.Width*s.Height), src, &s); took > uint64(len(src.Y))/2 {
			t.Errorf("%+v took %d bytes, for a picture of %d pixels", s, took, len(src.Y))
		}
	}
}

func TestAThinPictureTakesLittleMemoryAndLeavesNoGarbage(t *testing.T) {
	if testing.Short() {
		t.Skip("the picture is large")
	}
	holdPools(t)
	const long = 1_000_000
	for _, r := range []image.Rectangle{image.Rect(0, 0, 1, long), image.Rect(0, 0, long, 1)} {
		for _, side := range []int{1, 224} {
			src, dst := image.NewGray(r), make([]uint8, 3*side*side)
			s := &tensor.Spec{Width: side, Height: side, Pillow: true}
			if took := coldBytes(t, dst, src, s); took > 10*long {
				t.Errorf("%v to a side of %d took %d bytes", r, side, took)
			}
			if n := testing.AllocsPerRun(1, func() { _, _ = tensor.Write(dst, src, s) }); n > 0 { // coldBytes has shown that it succeeds
				t.Errorf("%v to a side of %d: %v allocations in a repeated call", r, side, n)
			}
		}
	}
}

func TestABatchCanBeWrittenConcurrently(t *testing.T) {
	s := tensor.Spec{Width: 32, Height: 32, Framing: tensor.Letterbox, Pillow: true}
	pictures, each := slices.Collect(maps.Values(everyType(image.Rect(0, 0, 70, 45)))), 3*s.Width*s.Height
	batch := make([]float32, len(pictures)*each)
	var group sync.WaitGroup
	for i, src := range pictures {
		group.Go(func() {
			if _, err := tensor.Write(batch[i*each:][:each], src, &s); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	for i, src := range pictures {
		if want, _ := write[float32](t, src, s); !slices.Equal(batch[i*each:][:each], want) {
			t.Errorf("%T differs from a call on its own", src)
		}
	}
}

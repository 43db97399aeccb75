package suite

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

var (
	lens     = job.Map{Name: "lens", Lens: 0.1}
	mesh     = job.Map{Name: "mesh", Twist: 0.05}
	almost30 = job.Map{Name: "almost30", Degrees: 30, Shrink: 1 / 0.99}
	page     = job.Map{Name: "page", Degrees: 4, Shrink: 2.05, Tilt: 0.15}
	slant    = job.Map{Name: "slant", Degrees: 40, Shrink: 1, Squeeze: 4, Tilt: 0.1}
	crop     = job.Map{Name: "crop", Shrink: 1.497}
	quarter  = job.Map{Name: "quarter", Degrees: 90, Shrink: 1}

	photoToPage = job.NewSize("A4", 4032, 3024, 1654, 1169)
	pageToStrip = job.NewSize("strip", 2000, 2000, 1000, 250)
	upright     = job.NewSize("HDturned", 1920, 1080, 1080, 1920)

	powerTurned  = job.NewSize("PowerTurned", 4096, 3072, 3072, 4096)
	paddedTurned = job.NewSize("PaddedTurned", 4160, 3024, 3024, 4160)

	otherKernels = of(
		job.Method{Name: "lanczos3", Kernel: kernels.Lanczos3}, job.Method{Name: "bicubic-wide", Kernel: kernels.BicubicWide},
		job.Method{Name: "box", Kernel: kernels.Box}, job.Method{Name: "custom", Kernel: impl.OpenCVCubic},
	)
	monotone = job.Method{Name: "monotone", Kernel: kernels.BicubicMonotone, Point: true}
)

func rotations(formats []job.Format, methods []job.Method, variant job.Variant) grid {
	return grid{sizes: of(fullHD), maps: of(rotate30), formats: formats, methods: methods, variant: variant}
}

func turnedThumbnail(shrink int, formats ...job.Format) grid {
	size := job.NewSize(fmt.Sprint("by", shrink), 4000, 3000, 4000/shrink, 3000/shrink)
	turn := job.Map{Name: "turn10", Degrees: 10, Shrink: float64(shrink)}
	return grid{sizes: of(size), maps: of(turn), formats: formats, methods: bicubic}
}

// squeezedStrip has a slight tilt, without which the passes of a resize would make it.
func squeezedStrip(squeeze int, formats ...job.Format) grid {
	size := job.NewSize(fmt.Sprint("downby", squeeze), 4000, 3000, 2000, 2000/squeeze)
	tilt := job.Map{Name: "squeeze", Shrink: 1, Squeeze: float64(squeeze), Tilt: 0.01}
	return grid{sizes: of(size), maps: of(tilt), formats: formats, methods: bicubic}
}

// yardsticks returns both x86 back ends, or the best one, each followed by itself doing the job that of gives.
func yardsticks(of func(job.Job) job.Job) (all []impl.Impl) {
	for _, i := range bestThen(impl.AVX2) {
		all = append(all, i, impl.Yardstick(i.Name, of))
	}
	return all
}

// onRGBA returns the same call between opaque RGBA images, with no Over.
func onRGBA(j job.Job) job.Job {
	j.Format, j.To, j.Variant = job.RGBA, "", ""
	return j
}

// limit returns the goals that some cases take at most so many times as long as their yardstick, and half as much again on AVX2.
func limit(text, pattern string, most float64) (goals []Goal) {
	for n, i := range bestThen(impl.AVX2) {
		g := Goal{Text: "Time of " + text, Pattern: pattern, Above: of(i.Name), Below: impl.Yardstick(i.Name, nil).Name, Cost: true, Target: most}
		if strings.HasPrefix(pattern, "^WarpQuarter") {
			g.Below = impl.Copy.Name
		}
		if n > 0 {
			g.Text, g.Target = "The same on AVX2", math.Round(150*most)/100
		}
		goals = append(goals, g)
	}
	return goals
}

var warpTables = []Table{
	{
		Name: "WarpFormats", Title: "Rotating other image types",
		Note: "The yardstick is the same call on opaque RGBA, without `Over`.",
		Jobs: jobs(
			rotations(of(job.Bytes3, job.Bytes2, job.YCbCr, job.NRGBA, job.Words1, job.Gray16, job.Float, job.RGBA64, job.Floats3), antialiased, ""),
			rotations(of(job.Translucent), antialiased, job.Over),
		),
		Impls: append(yardsticks(onRGBA), impl.OpenCV),
	},
	{
		Name: "WarpKinds", Title: "Other kernels and maps",
		Note: "The yardstick is a bicubic rotation by 30° of 1920×1080 opaque RGBA. " +
			"`lens` is `Undistort` with K1 = 0.1, `almost30` also scales by 0.99, and `page` is the perspective of `Rectify`.",
		Jobs: jobs(
			rotations(rgba, append(slices.Clip(otherKernels), monotone), ""),
			grid{sizes: of(fullHD), maps: of(lens, mesh), formats: rgba, methods: of(job.Method{Name: "point-bicubic", Kernel: kernels.Bicubic, Point: true})},
			grid{sizes: of(fullHD), maps: of(lens, perspective, almost30), formats: rgba, methods: bicubic},
			grid{sizes: of(halfHD), maps: of(halve30), formats: rgba, methods: bicubic},
			grid{sizes: of(photoToPage), maps: of(page), formats: of(job.YCbCr), methods: bicubic},
		),
		Impls: yardsticks(func(job.Job) job.Job { return jobs(rotations(rgba, bicubic, ""))[0] }),
	},
	{
		Name: "WarpSlant", Title: "A page seen at a slant",
		Note: "It is turned by 40° and foreshortened about 4×. The yardstick is the same without the turn, so its footprints are upright.",
		Jobs: jobs(grid{sizes: of(pageToStrip), maps: of(slant), formats: rgbaAndGray, methods: bicubic}),
		Impls: yardsticks(func(j job.Job) job.Job {
			j.Map.Degrees = 0
			return j
		}),
	},
	{
		Name: "WarpSmall", Title: "Turned thumbnails",
		Note: "A 4000×3000 source is turned by 10° and shrunk, or with `squeeze`, shrunk only from top to bottom. " +
			"The yardstick shrinks it 31×, whose windows are just within 128 taps.",
		Jobs: jobs(
			turnedThumbnail(33, job.RGBA, job.YCbCr), turnedThumbnail(70, job.RGBA), turnedThumbnail(200, job.RGBA),
			squeezedStrip(33, job.RGBA), squeezedStrip(200, job.RGBA),
		),
		Impls: yardsticks(func(j job.Job) job.Job {
			if j.Map.Squeeze != 0 {
				return jobs(squeezedStrip(31, j.Format))[0]
			}
			return jobs(turnedThumbnail(31, j.Format))[0]
		}),
	},
	{
		Name: "WarpCrop", Title: "A warp that only scales and shifts",
		Note: "The yardstick is `Resize` between the same images.",
		Jobs: jobs(grid{sizes: of(d2), maps: of(crop), formats: rgba, methods: bicubic}),
		Impls: yardsticks(func(j job.Job) job.Job {
			j.Map = job.Map{}
			return j
		}),
	},
	{
		Name: "WarpQuarter", Title: "Quarter turns",
		Jobs:  jobs(grid{sizes: of(upright), maps: of(quarter), formats: rgbaAndGray, methods: bicubic}),
		Impls: bestThen(impl.AVX2, impl.Copy),
	},
	{
		Name: "WarpStride", Title: "A quarter turn of a picture 4,096 wide",
		Note: "The yardstick is the same call on a picture of 4160×3024.",
		Jobs: jobs(grid{sizes: of(powerTurned), maps: of(quarter), formats: rgbaAndGray, methods: bicubic}),
		Impls: yardsticks(func(j job.Job) job.Job {
			j.Size = paddedTurned
			return j
		}),
	},
}

var warpGoals = func() (goals []Goal) {
	for _, l := range []struct {
		text, pattern string
		most          float64
	}{
		{"a rotation of 3 bytes over RGBA's", `^WarpFormats/.*uint8x3`, 1.3},
		{"a rotation of 2 bytes over RGBA's", `^WarpFormats/.*uint8x2`, 1.3},
		{"a rotation of YCbCr over RGBA's", `^WarpFormats/.*ycbcr`, 1.7},
		{"a rotation with `Over` over one without", `^WarpFormats/.*over`, 1.7},
		{"a rotation of NRGBA over RGBA's", `^WarpFormats/.*nrgba`, 2.5},
		{"a rotation of one 16-bit channel over RGBA's", `^WarpFormats/.*(uint16|gray16)`, 2},
		{"a rotation of one float channel over RGBA's", `^WarpFormats/.*float32/`, 2},
		{"a rotation of RGBA64 over RGBA's", `^WarpFormats/.*rgba64`, 3.5},
		{"a rotation of three float channels over RGBA's", `^WarpFormats/.*float32x3`, 3.5},
		{"`Lanczos3`, in rotations", `^WarpKinds/.*lanczos3`, 2.5},
		{"`BicubicWide`, in rotations", `^WarpKinds/.*bicubic-wide`, 2.5},
		{"`Box`, in rotations", `^WarpKinds/.*box`, 2.5},
		{"a custom kernel of support 2, in rotations", `^WarpKinds/.*custom`, 2.5},
		{"`BicubicMonotone`, in rotations", `^WarpKinds/.*monotone`, 6},
		{"a point-sampled `Undistort`, in rotations", `^WarpKinds/.*lens.*point`, 1.6},
		{"a point-sampled `Mesh`, in rotations", `^WarpKinds/.*mesh`, 1.6},
		{"`Undistort`, in rotations", `^WarpKinds/.*lens.*=bicubic`, 3.3},
		{"a mild perspective, in rotations", `^WarpKinds/.*perspective`, 3},
		{"rotating and scaling by 0.99, in rotations", `^WarpKinds/.*almost30`, 2.5},
		{"rotating and halving, in rotations", `^WarpKinds/.*halve30`, 1},
		{"rectifying a page from 12 MP of YCbCr, in rotations", `^WarpKinds/.*page`, 6},
		{"a turned page at a slant over an upright one", `^WarpSlant/`, 4},
		{"a turned thumbnail or a squeeze at 33× or more over one at 31×", `^WarpSmall/`, 2},
		{"a warp that only scales and shifts over `Resize`", `^WarpCrop/`, 1.3},
		{"a quarter turn of RGBA over `copy`", `^WarpQuarter/.*rgba`, 4},
		{"a quarter turn of gray over `copy`", `^WarpQuarter/.*gray`, 4},
	} {
		goals = append(goals, limit(l.text, l.pattern, l.most)...)
	}
	openCV := speedup("Rotations of 3×uint8, uint16, float32 and 3×float32 against OpenCV", `^WarpFormats/.*(uint8x3|uint16|float32)`, impl.Best, impl.OpenCV)
	return append(goals, openCV.mean(2.5), openCV.each(1.2))
}()

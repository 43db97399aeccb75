package suite

import (
	"slices"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
)

var (
	d1    = job.NewSize("D1", 3840, 2160, 1920, 1080)
	d2    = job.NewSize("D2", 1920, 1080, 1280, 720)
	d3    = job.NewSize("D3", 4032, 3024, 320, 240)
	d4    = job.NewSize("D4", 1000, 667, 224, 224)
	small = job.NewSize("S", 64, 64, 48, 48)
	u1    = job.NewSize("U1", 1280, 720, 1920, 1080)
	u2    = job.NewSize("U2", 640, 360, 2560, 1440)

	standardSizes = of(d1, d2, d3, d4, small, u1, u2)
	// oddSizes lie near the standard ones, with no simple ratio and no aligned row.
	oddSizes = of(
		job.NewSize("D1odd", 3833, 2161, 1919, 1087), // at 1913 wide, zimg 3.0.4 gets six columns wrong with AVX-512
		job.NewSize("D2odd", 1917, 1083, 1283, 719),
		job.NewSize("D3odd", 4027, 3019, 323, 241),
		job.NewSize("D4odd", 1003, 661, 227, 221),
		job.NewSize("Sodd", 67, 61, 49, 47),
		job.NewSize("U1odd", 1277, 723, 1923, 1077),
		job.NewSize("U2odd", 643, 359, 2557, 1443),
	)

	// A job starts to be worth splitting somewhere among these.
	m1 = job.NewSize("M1", 256, 256, 192, 192)
	m2 = job.NewSize("M2", 640, 480, 480, 360)

	fullHD = job.NewSize("HD", 1920, 1080, 1920, 1080)
	halfHD = job.NewSize("HDhalf", 1920, 1080, 960, 540)
	uhd    = job.NewSize("4K", 3840, 2160, 3840, 2160)

	rotate30    = job.Map{Name: "rotate30", Degrees: 30, Shrink: 1}
	rotate3     = job.Map{Name: "rotate3", Degrees: 3, Shrink: 1}
	perspective = job.Map{Name: "perspective", Shrink: 1, Tilt: 0.3}
	barrel      = job.Map{Name: "barrel", Shrink: 0.95, Barrel: 0.15}
	halve       = job.Map{Name: "halve", Shrink: 2}
	halve30     = job.Map{Name: "halve30", Degrees: 30, Shrink: 2}

	rgba         = of(job.RGBA)
	rgbaAndGray  = of(job.RGBA, job.Gray)
	bicubic      = of(job.Bicubic)
	antialiased  = of(job.Bilinear, job.Bicubic)
	pointSampled = of(job.Nearest, job.PointBilinear, job.PointBicubic)
)

func rotatesBy30(j job.Job) bool { return j.Map == rotate30 }

// Tables is everything that is timed.
var Tables = slices.Concat(coreTables, resizeTables, warpTables, planesTables, tensorTables, of(compatTable, turnsTable, Common))

var coreTables = []Table{
	{
		Name: "Resize", Title: "Antialiased resize",
		Jobs: jobs(grid{sizes: standardSizes, formats: rgbaAndGray, methods: antialiased}),
		Impls: bestThen(impl.AVX2, impl.Generic, impl.Zimg, impl.ZimgAVX2, impl.XImage,
			impl.Imaging.Where(isBicubic), impl.Nfnt.Where(isBicubic), impl.Floor),
	},
	{
		Name: "PointResize", Title: "Point-sampled resize",
		Note:  "This job reads fewer pixels than an antialiased resize, and aliases. Do not compare the two.",
		Jobs:  jobs(grid{sizes: standardSizes, formats: rgbaAndGray, methods: pointSampled}),
		Impls: bestThen(impl.AVX2, impl.Libyuv, impl.OpenCV, impl.XImage),
	},
	{
		Name: "FloatResize", Title: "Float32 resize",
		Jobs:  jobs(grid{sizes: standardSizes, formats: of(job.Float), methods: antialiased}),
		Impls: bestThen(impl.AVX2, impl.Generic.Where(func(j job.Job) bool { return j.Size == d2 }), impl.Zimg, impl.Floor),
	},
	{
		Name: "OddResize", Title: "Antialiased resize at odd sizes",
		Jobs:  jobs(grid{sizes: oddSizes, formats: rgbaAndGray, methods: antialiased}),
		Impls: bestThen(impl.Zimg),
	},
	{
		Name: "OddPointResize", Title: "Point-sampled resize at odd sizes",
		Jobs:  jobs(grid{sizes: oddSizes, formats: rgbaAndGray, methods: of(job.Nearest, job.PointBilinear)}),
		Impls: bestThen(impl.Libyuv, impl.OpenCV),
	},
	{
		Name: "PointWarp", Title: "Point-sampled warps",
		Note: "x/image/draw leaves the corners that a rotation uncovers; the others fill them.",
		Jobs: jobs(grid{sizes: of(fullHD), maps: of(rotate30, rotate3, perspective, barrel), formats: rgbaAndGray, methods: pointSampled}),
		Impls: bestThen(impl.AVX2, impl.Generic.Where(rotatesBy30), impl.OpenCV, impl.OpenCVFixed,
			impl.XImage.Where(rotatesBy30)),
	},
	{
		Name: "Warp", Title: "Antialiased warps",
		Note: "These use the default options. OpenCV has no such warp.",
		Jobs: jobs(
			grid{sizes: of(fullHD), maps: of(rotate30, perspective, barrel), formats: rgba, methods: bicubic},
			grid{sizes: of(halfHD), maps: of(halve, halve30), formats: rgba, methods: bicubic},
		),
		Impls: bestThen(impl.AVX2, impl.XImage),
	},
	{
		Name: "Formats", Title: "Other image types",
		Jobs: jobs(
			grid{sizes: of(d2), formats: of(job.Translucent, job.NRGBA, job.Gray16, job.RGBA64, job.YCbCr), methods: bicubic},
			grid{sizes: of(d3), formats: of(job.YCbCr), methods: bicubic},
		),
		Impls: bestThen(impl.AVX2, impl.XImage, impl.Imaging),
	},
	drawTable,
	{
		Name: "Linear", Title: "Linear light",
		Note: "A plain resize shrinks the planes of YCbCr before it converts them. Linear light must convert every source pixel first.",
		Jobs: jobs(
			grid{sizes: standardSizes, formats: of(job.RGBA, job.Translucent, job.NRGBA, job.Gray), methods: bicubic},
			// D1 only copies the chroma, which is too far from the check's model.
			grid{sizes: standardSizes[1:], formats: of(job.YCbCr), methods: bicubic},
		),
		Impls: bestThen(impl.LinearLight),
	},
	{
		Name: "Planning", Title: "The cost of planning",
		Note:  "`oneshot` repeats `Resize`, which finds its plan cached. `cold` calls `PlanResize` and `Run` each time.",
		Jobs:  jobs(grid{sizes: of(d2, d4, small), formats: rgbaAndGray, methods: bicubic}),
		Impls: bestThen(impl.OneShot, impl.Cold),
	},
	{
		Name: "Workers", Title: "Two workers",
		Jobs: jobs(
			grid{sizes: append(of(m1, m2), standardSizes...), formats: rgbaAndGray, methods: bicubic},
			grid{sizes: of(small, m1, m2, fullHD, uhd), maps: of(rotate30), formats: rgba, methods: bicubic},
		),
		Impls: bestThen(impl.TwoWorkers),
	},
}

func isBicubic(j job.Job) bool { return j.Method == job.Bicubic }

package suite

import (
	"slices"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
)

var (
	icon = job.NewSize("Icon", 4032, 3024, 32, 24)

	// The rows of the first lie a multiple of 4,096 bytes apart, and so compete for the cache.
	power  = job.NewSize("Power", 4096, 3072, 320, 240)
	padded = job.NewSize("Padded", 4120, 3072, 320, 240)
)

var resizeTables = []Table{
	{
		Name: "WordResize", Title: "Resize of one 16-bit plane",
		Jobs:  jobs(grid{sizes: standardSizes, formats: of(job.Words1), methods: antialiased}),
		Impls: bestThen(impl.AVX2, impl.Zimg, impl.Floor),
	},
	{
		Name: "ResizeStride", Title: "A thumbnail of a picture 4,096 wide",
		Note: "The yardstick is the same call on a picture 4,120 wide.",
		Jobs: jobs(grid{sizes: of(power), formats: rgbaAndGray, methods: bicubic}),
		Impls: yardsticks(func(j job.Job) job.Job {
			j.Size = padded
			return j
		}),
	},
	{
		Name: "ResizeKinds", Title: "Other kinds of resize",
		Note: "The yardstick is the same call on opaque RGBA; but from YCbCr to RGBA for YCbCr, on gray for a palette, " +
			"with `Bicubic` for `BicubicMonotone`, and onto 320×240 for the icon, which is 12 MP to 32×24.",
		Jobs: jobs(
			grid{sizes: of(d2, d3, u1), formats: of(job.NRGBA, job.RGBA64, job.CMYK), methods: bicubic},
			grid{sizes: of(d3), formats: of(job.YCbCr), to: job.Bytes3, methods: bicubic},
			grid{sizes: of(d3), formats: of(job.YCbCr, job.RGBA), to: job.Floats3, methods: bicubic},
			grid{sizes: of(d2, d3, u1), formats: of(job.Labels), methods: of(job.Nearest)},
			grid{sizes: of(u1), formats: rgba, methods: of(monotone)},
			grid{sizes: of(icon), formats: rgba, methods: of(job.Bicubic, otherKernels[0])},
		),
		Impls: yardsticks(func(j job.Job) job.Job {
			switch j.To = ""; {
			case j.Size == icon:
				j.Size = d3
			case j.Method == monotone:
				j.Method = job.Bicubic
			case j.Format == job.Labels:
				j.Format = job.Gray
			case j.Format != job.YCbCr:
				j.Format = job.RGBA
			}
			return j
		}),
	},
	{
		Name: "ResizeSlowest", Title: "The slowest types that decoders return",
		Note: "Each goes into the type that `Fit` makes of it. The yardstick is the same call on opaque RGBA.",
		Jobs: jobs(
			grid{sizes: of(d2, d3, u1), formats: of(job.Indexed, job.NRGBA64), methods: bicubic},
			grid{sizes: of(d2, d3, u1), formats: of(job.CMYK), to: job.RGBA, methods: bicubic},
		),
		Impls: yardsticks(onRGBA),
	},
}

var resizeGoals = slices.Concat(
	limit("resizing NRGBA over RGBA", `^ResizeKinds/.*nrgba`, 1.7),
	limit("resizing RGBA64 over RGBA", `^ResizeKinds/.*rgba64`, 3),
	limit("resizing CMYK over RGBA", `^ResizeKinds/.*cmyk`, 1.3),
	limit("YCbCr to three bytes over YCbCr to RGBA", `^ResizeKinds/.*ycbcr.*uint8`, 1.5),
	limit("YCbCr to three floats over YCbCr to RGBA", `^ResizeKinds/.*ycbcr.*float`, 1.5),
	limit("RGBA to three floats over RGBA to RGBA", `^ResizeKinds/.*rgba/to`, 1.5),
	limit("a palette's indices with `Nearest` over gray", `^ResizeKinds/.*paletted`, 2),
	limit("enlarging with `BicubicMonotone` over `Bicubic`", `^ResizeKinds/.*monotone`, 6),
	limit("12 MP to 32×24 over 320×240", `^ResizeKinds/size=Icon.*bicubic`, 3),
	limit("12 MP to 32×24 over 320×240, with `Lanczos3`", `^ResizeKinds/size=Icon.*lanczos3`, 3),
	of(
		Goal{
			Text: "Time of a thumbnail on AVX2 at a stride of 4,096 or 16,384 over a padded one", Pattern: `^ResizeStride/`,
			Above: of(impl.AVX2.Name), Below: impl.Yardstick(impl.AVX2.Name, nil).Name, Cost: true,
		}.each(1.15),
		Goal{
			Text: "The same of a quarter turn", Pattern: `^WarpStride/`,
			Above: of(impl.AVX2.Name), Below: impl.Yardstick(impl.AVX2.Name, nil).Name, Cost: true,
		}.each(1.3),
		speedup("AVX2 halving by plain means against libyuv", `^PointResize/size=D1/.*bilinear`, impl.AVX2, impl.Libyuv).each(0.9),
	),
)

package suite

import (
	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
)

// Common is the table of the page for someone choosing a library.
var Common = Table{
	Name: "Common", Title: "Common calls",
	Note: "`Resize` and `Warp` with nil options: bicubic, antialiased. An empty cell means that the library has no such call.",
	Jobs: jobs(
		grid{sizes: of(d2), formats: of(job.RGBA, job.Gray, job.NRGBA, job.Gray16), methods: bicubic},
		grid{sizes: of(d3), formats: of(job.RGBA, job.YCbCr), methods: bicubic},
		grid{sizes: of(u1), formats: rgba, methods: bicubic},
		grid{sizes: of(fullHD), maps: of(rotate30), formats: of(job.RGBA, job.NRGBA, job.YCbCr), methods: bicubic},
		grid{sizes: of(halfHD), maps: of(halve30), formats: rgba, methods: bicubic},
		grid{sizes: of(fullHD), maps: of(perspective, lens), formats: rgba, methods: bicubic},
	),
	Impls: of(impl.Everyday, impl.XImage, impl.Imaging, impl.Zimg, impl.OpenCV),
}

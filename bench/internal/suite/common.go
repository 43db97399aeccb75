package suite

import (
	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
)

// Common and Thumbnail are the tables of the page for someone choosing a library.
var (
	Common = Table{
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

	Thumbnail = Table{
		Name: "Thumbnail", Title: "A JPEG thumbnail, from file to file",
		Note: "Decoding dominates a thumbnail, and image/jpeg does it for every library here. " +
			"So a whole program gains far less than its resize does.",
		Jobs:  jobs(grid{sizes: of(d3), formats: of(job.JPEG), methods: bicubic}),
		Impls: impl.Thumbnailers,
	}
)

package suite

import (
	"slices"

	"github.com/resample/resample/bench/internal/job"
)

var planesTables = []Table{
	{
		Name: "WarpPlanes", Title: "Rotating YCbCr to YCbCr",
		Note:  "The planes are 4:2:0. The yardstick is the same call on opaque RGBA.",
		Jobs:  jobs(grid{sizes: of(fullHD), maps: of(rotate30), formats: of(job.JPEG), to: job.YCbCr, methods: antialiased}),
		Impls: yardsticks(onRGBA),
	},
	{
		Name: "Video", Title: "From RGBA to a video frame",
		Note:  "The planes are 4:2:0. The yardstick is the same call into RGBA, which at the same size is a copy.",
		Jobs:  jobs(grid{sizes: of(d2, fullHD), formats: of(job.Screen), to: job.YCbCr, methods: bicubic}),
		Impls: yardsticks(onRGBA),
	},
}

var planesGoals = slices.Concat(
	limit("a bilinear rotation from YCbCr to YCbCr over RGBA's", `^WarpPlanes/.*bilinear`, 1),
	limit("a bicubic rotation from YCbCr to YCbCr over RGBA's", `^WarpPlanes/.*bicubic`, 1),
	limit("1080p RGBA to 720p 4:2:0 over the same to RGBA", `^Video/size=D2`, 1.5),
)

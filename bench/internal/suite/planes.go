package suite

import (
	"slices"

	"github.com/resample/resample/bench/internal/job"
)

var planesTable = Table{
	Name: "WarpPlanes", Title: "Rotating YCbCr to YCbCr",
	Note:  "The planes are 4:2:0. The yardstick is the same call on opaque RGBA.",
	Jobs:  jobs(grid{sizes: of(fullHD), maps: of(rotate30), formats: of(job.JPEG), to: job.YCbCr, methods: antialiased}),
	Impls: yardsticks(onRGBA),
}

var planesGoals = slices.Concat(
	limit("a bilinear rotation from YCbCr to YCbCr over RGBA's", `^WarpPlanes/.*bilinear`, 1),
	limit("a bicubic rotation from YCbCr to YCbCr over RGBA's", `^WarpPlanes/.*bicubic`, 1),
)

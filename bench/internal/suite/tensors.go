package suite

import (
	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
)

var tensorTables = []Table{
	{
		Name: "Tensor", Title: "From a photograph to a tensor",
		Note:  "The planes of a 12 MP JPEG go to a letterboxed 640×640 tensor of float32. `oneshot` is `Resize` to 640×480 RGBA.",
		Jobs:  jobs(grid{sizes: of(job.NewSize("W640", 4032, 3024, 640, 480)), formats: of(job.YCbCr), methods: bicubic}),
		Impls: of(impl.Letterbox, impl.OneShot),
	},
	{
		Name: "Pillow", Title: "Pillow's bytes",
		Note:  "`tensor` sets `Pillow`, and writes RGB bytes. Pillow's time includes a line each way through a pipe.",
		Jobs:  jobs(grid{sizes: of(d2, d3, d4, u1), formats: rgba, methods: antialiased}),
		Impls: of(impl.LikePillow, impl.Pillow),
	},
}

var tensorGoals = []Goal{
	Goal{
		Text: "Time of a letterboxed float32 tensor over `Resize` to RGBA, from 12 MP of YCbCr", Pattern: `^Tensor/`,
		Above: of(impl.Letterbox.Name), Below: impl.OneShot.Name, Cost: true,
	}.each(1.6),
	speedup("`tensor` with `Pillow`, bicubic at D2 and D4, against Pillow", `^Pillow/size=D[24]/.*bicubic`, impl.LikePillow, impl.Pillow).each(6),
}

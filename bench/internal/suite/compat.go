package suite

import (
	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

var compatTable = Table{
	Name: "Compat", Title: "The drop-ins for imaging and nfnt/resize",
	Note: "The planes of a 12 MP JPEG go to 800 wide. Each call allocates its result: NRGBA for `fastimaging` and `imaging`, " +
		"and 4:4:4 YCbCr for `compat-resize` and `nfnt`. All four would use every core, and are held to one.",
	Jobs: jobs(grid{
		sizes: of(job.NewSize("W800", 4032, 3024, 800, 600)), formats: of(job.YCbCr),
		methods: of(job.Method{Name: "lanczos3", Kernel: kernels.Lanczos3}),
	}),
	Impls: of(impl.FastImaging, impl.Imaging, impl.CompatResize, impl.Nfnt),
}

var turnsTable = Table{
	Name: "CompatTurns", Title: "The drop-in for imaging's turns",
	Note: "Each call turns 8 MP into an NRGBA that it allocates, on one core.",
	Jobs: jobs(
		grid{sizes: of(job.NewSize("8MPturned", 3264, 2448, 2448, 3264)), maps: of(quarter), formats: turnedFormats, methods: of(job.Nearest)},
		grid{sizes: of(job.NewSize("8MP", 3264, 2448, 3264, 2448)), maps: of(halfTurn), formats: turnedFormats, methods: of(job.Nearest)},
	),
	Impls: of(impl.FastImagingTurn, impl.ImagingTurn),
}

var (
	halfTurn      = job.Map{Name: "half", Degrees: 180, Shrink: 1}
	turnedFormats = of(job.YCbCr, job.RGBA, job.Gray)
)

var compatGoals = []Goal{
	speedup("`fastimaging.Resize` of a 12 MP JPEG's planes, against imaging", `^Compat/`, impl.FastImaging, impl.Imaging).each(20),
	speedup("`compat/resize` of a 12 MP JPEG's planes, against nfnt/resize", `^Compat/`, impl.CompatResize, impl.Nfnt).each(20),
	speedup("`fastimaging`'s turns of 8 MP, against imaging", `^CompatTurns/`, impl.FastImagingTurn, impl.ImagingTurn).each(3),
}

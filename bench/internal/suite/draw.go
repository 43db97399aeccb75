package suite

import (
	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
)

var (
	glyph = job.NewSize("G", 12, 16, 15, 20)

	drawMethods = of(job.Nearest, job.Approx, job.Bilinear, job.Bicubic)
)

var drawTable = Table{
	Name: "Draw", Title: "The drop-in for x/image/draw",
	Note: "Both packages are called alike: `Scale` or `Transform` with `Over`, planning included. " +
		"`varied` takes turns among 81 sizes, so that no cached plan serves. `masked` adds a `DstMask`. " +
		"`glyph` is white through a `SrcMask`. `approx` is `ApproxBiLinear`.",
	Jobs: jobs(
		grid{sizes: of(d2), formats: of(job.RGBA, job.Translucent, job.NRGBA), methods: bicubic, variant: job.Varied},
		grid{sizes: of(d3), formats: of(job.YCbCr), methods: bicubic, variant: job.Varied},
		grid{sizes: of(d2), formats: rgba, methods: drawMethods},
		grid{sizes: of(d4), formats: of(job.NRGBA, job.YCbCr, job.Gray), methods: of(job.Nearest, job.Approx)},
		grid{sizes: of(small), formats: rgba, methods: drawMethods, variant: job.Masked},
		grid{sizes: of(glyph), formats: rgba, methods: drawMethods},
		grid{sizes: of(glyph), formats: rgba, methods: drawMethods, variant: job.Varied},
		grid{sizes: of(m2), maps: of(rotate30), formats: rgba, methods: drawMethods},
		grid{sizes: of(glyph), maps: of(rotate3), formats: of(job.RGBA, job.Glyph), methods: drawMethods},
	),
	Impls: of(impl.Draw, impl.XImageOver),
}

var drawGoals = []Goal{
	speedup("`draw.CatmullRom.Scale`, RGBA at D2, against x/image/draw",
		`^Draw/size=D2/format=rgba.*varied`, impl.Draw, impl.XImage).each(30),
	speedup("`draw.CatmullRom.Scale`, NRGBA at D2, against x/image/draw",
		`^Draw/size=D2/format=nrgba.*varied`, impl.Draw, impl.XImage).each(20),
	speedup("`draw.CatmullRom.Scale`, YCbCr at D3, against x/image/draw",
		`^Draw/size=D3/format=ycbcr420.*varied`, impl.Draw, impl.XImage).each(30),
	speedup("Any call of `draw`, down to a glyph, against x/image/draw", `^Draw/`, impl.Draw, impl.XImage).each(1),
}

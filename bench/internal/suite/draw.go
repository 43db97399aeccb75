package suite

import (
	"math"
	"slices"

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
		"`glyph` is white through a `SrcMask`. `approx` is `ApproxBiLinear`. `draw-avx2` is held to that back end.",
	Jobs: jobs(
		grid{sizes: of(d2), formats: of(job.RGBA, job.Translucent, job.NRGBA), methods: bicubic, variant: job.Varied},
		grid{sizes: of(u1), formats: rgba, methods: bicubic, variant: job.Varied},
		grid{sizes: of(d3), formats: of(job.YCbCr), methods: bicubic, variant: job.Varied},
		grid{sizes: of(d2), formats: rgba, methods: drawMethods},
		grid{sizes: of(d4), formats: of(job.NRGBA, job.YCbCr, job.Gray), methods: of(job.Nearest, job.Approx)},
		grid{sizes: of(small), formats: rgba, methods: drawMethods, variant: job.Masked},
		grid{sizes: of(glyph), formats: rgba, methods: drawMethods},
		grid{sizes: of(glyph), formats: rgba, methods: drawMethods, variant: job.Varied},
		grid{sizes: of(m2), maps: of(rotate30), formats: rgba, methods: drawMethods},
		grid{sizes: of(glyph), maps: of(rotate3), formats: of(job.RGBA, job.Glyph), methods: drawMethods},
	),
	Impls: of(impl.Draw, impl.DrawAVX2, impl.XImageOver),
}

var drawGoals = slices.Concat(
	drawGoalsOn(impl.Draw, "", 1),
	drawGoalsOn(impl.DrawAVX2, "AVX2 ", 2.0/3),
)

// drawGoalsOn returns the goals of one back end, which is held to a share of each figure but the last.
func drawGoalsOn(subject impl.Impl, tier string, share float64) []Goal {
	against := func(text, pattern string) Goal {
		return speedup(tier+text+", against x/image/draw", pattern, subject, impl.XImage)
	}
	part := func(target float64) float64 { return math.Ceil(10*share*target-1e-9) / 10 }
	scale := against("`draw.CatmullRom.Scale`, RGBA at D2 and U1 and YCbCr at D3", `^Draw/size=(D2|U1|D3)/format=(rgba|ycbcr420)/.*varied`)
	turn := against("`Transform` by 30° with `ApproxBiLinear`, `BiLinear` and `CatmullRom`", `^Draw/.*rotate30/.*(approx|bilinear|bicubic)`)
	return []Goal{
		scale.mean(part(25)), scale.each(part(15)),
		against("`draw.CatmullRom.Scale`, translucent NRGBA at D2", `^Draw/size=D2/format=nrgba/.*varied`).each(part(12)),
		turn.mean(part(12)), turn.each(part(6)),
		against("`draw` on glyphs", `^Draw/size=G/`).mean(1),
	}
}

package suite

import (
	"regexp"
	"slices"

	"github.com/resample/resample/bench/internal/impl"
)

// A Goal bounds a ratio of times over some cases.
type Goal struct {
	Text    string
	Pattern string // selects the cases by name
	// The ratio is the least time among Above, divided by that of Below.
	Above []string
	Below string
	// Target is the least ratio or, for a Cost, the greatest.
	Target float64
	Cost   bool
	// Each holds every case to the target, and not their geometric mean.
	Each bool
}

// Matching returns the names of the cases that match a pattern fixed in the program.
func Matching(pattern string) []string {
	var names []string
	re := regexp.MustCompile(pattern)
	for _, t := range Tables {
		for _, c := range t.Cases() {
			if re.MatchString(c.Name) {
				names = append(names, c.Name)
			}
		}
	}
	return names
}

// speedup is how many times as fast subject is as the fastest of others.
func speedup(text, pattern string, subject impl.Impl, others ...impl.Impl) Goal {
	g := Goal{Text: text, Pattern: pattern, Below: subject.Name}
	for _, i := range others {
		g.Above = append(g.Above, i.Name)
	}
	return g
}

// cost is how many times as long variant takes as the best back end's warm plan.
func cost(text, pattern string, variant string) Goal {
	return Goal{Text: text, Pattern: pattern, Above: of(variant), Below: impl.Best.Name, Cost: true}
}

func (g Goal) mean(target float64) Goal {
	g.Target = target
	return g
}

func (g Goal) each(target float64) Goal {
	g.Target, g.Each = target, true
	return g
}

// Goals are the project's aims for speed. Unless one says otherwise, it is for
// the best back end on one thread.
var Goals = slices.Concat(peerGoals, backendGoals, drawGoals, compatGoals, featureGoals, resizeGoals, warpGoals, planesGoals, tensorGoals)

var peerGoals = func() []Goal {
	best := impl.Best
	resize := speedup("Antialiased resize against zimg", `^(Odd)?Resize/`, best, impl.Zimg)
	words := speedup("16-bit resize against zimg", `^WordResize/`, best, impl.Zimg)
	floats := speedup("Float32 resize against zimg", `^FloatResize/`, best, impl.Zimg)
	return []Goal{
		resize.mean(2.6), resize.each(1.4), words.mean(1), words.each(0.7), floats.mean(1.2), floats.each(0.8),
		speedup("Antialiased resize against x/image/draw", `^Resize/`, best, impl.XImage).mean(60),
		speedup("Point-sampled nearest and bilinear resize against the faster of libyuv and OpenCV",
			`^(Odd)?PointResize/.*(nearest|bilinear)`, best, impl.Libyuv, impl.OpenCV).mean(2),
		speedup("Point-sampled bicubic resize against OpenCV", `^PointResize/.*bicubic`, best, impl.OpenCV).mean(7),
		speedup("Nearest warps against OpenCV", `^PointWarp/.*nearest`, best, impl.OpenCV).mean(4),
		speedup("Bilinear warps against OpenCV", `^PointWarp/.*bilinear`, best, impl.OpenCV).mean(4),
		speedup("Bicubic warps against OpenCV", `^PointWarp/.*bicubic`, best, impl.OpenCV).mean(7),
		speedup("Any warp against OpenCV", `^PointWarp/`, best, impl.OpenCV).each(2),
	}
}()

var backendGoals = []Goal{
	speedup("AVX2 antialiased resize against zimg held to AVX2", `^Resize/`, impl.AVX2, impl.ZimgAVX2).mean(2.4),
	speedup("AVX2 antialiased RGBA resize against x/image/draw", `^Resize/.*rgba`, impl.AVX2, impl.XImage).mean(20),
	speedup("AVX2 bilinear RGBA rotation against `ApproxBiLinear`",
		`^PointWarp/.*rotate30/format=rgba/kernel=bilinear`, impl.AVX2, impl.XImage).each(12),
	speedup("AVX2 bicubic RGBA rotation against `CatmullRom`",
		`^PointWarp/.*rotate30/format=rgba/kernel=bicubic`, impl.AVX2, impl.XImage).each(30),
	speedup("AVX2 antialiased halving warp against `CatmullRom`", `^Warp/.*halve`, impl.AVX2, impl.XImage).each(10),
	speedup("AVX-512 antialiased resize against AVX2", `^Resize/`, impl.AVX512, impl.AVX2).mean(1.4),
	speedup("AVX-512 warps against AVX2", `^PointWarp/`, impl.AVX512, impl.AVX2).mean(1),
	speedup("Portable bicubic resize against x/image/draw", `^Resize/.*bicubic`, impl.Generic, impl.XImage).mean(2),
	speedup("Portable bicubic rotation against x/image/draw", `^PointWarp/.*rotate30/.*bicubic`, impl.Generic, impl.XImage).mean(2),
	speedup("Float32 bicubic resize at D2 against the portable loops", `^FloatResize/size=D2/.*bicubic`, impl.Best, impl.Generic).each(8),
}

var featureGoals = []Goal{
	speedup("YCbCr to RGBA at D3 against x/image/draw", `^Formats/size=D3/format=ycbcr420`, impl.Best, impl.XImage).each(120),
	cost("Time of `LinearLight` over a plain resize of RGBA, NRGBA or gray", `^Linear/.*format=(n?rgba|gray)`, impl.LinearLight.Name).each(4),
	cost("Time of `LinearLight` over a plain resize of YCbCr", `^Linear/.*format=ycbcr`, impl.LinearLight.Name).each(4),
	cost("Time of a repeated RGBA `Resize` at D2 over a warm plan", `^Planning/size=D2/format=rgba`, impl.OneShot.Name).each(1.2),
	cost("Time of a first RGBA `Resize` at D2 over a warm plan", `^Planning/size=D2/format=rgba`, impl.Cold.Name).each(1.2),
	cost("Time of a repeated RGBA `Resize` at D4 over a warm plan", `^Planning/size=D4/format=rgba`, impl.OneShot.Name).each(1.5),
	cost("Time of a first RGBA `Resize` at D4 over a warm plan", `^Planning/size=D4/format=rgba`, impl.Cold.Name).each(1.5),
	speedup("Two workers on a 4K bicubic warp against one", `^Workers/size=4K/`, impl.TwoWorkers, impl.Best).each(1.7),
	cost("Time of two workers over one", `^Workers/`, impl.TwoWorkers.Name).each(1.05),
}

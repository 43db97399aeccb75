package report

import (
	"cmp"
	"fmt"
	"html"
	"slices"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

// A panel is one job of the chart: the cases it is the geometric mean of.
type panel struct{ title, pattern string }

var panels = []panel{
	{"Bicubic resize, antialiased", `^Resize/.*rgba.*bicubic`},
	{"Bilinear resize, point-sampled", `^PointResize/.*rgba.*bilinear`},
	{"Bilinear rotation by 30°", `^PointWarp/.*rotate30/.*rgba.*bilinear`},
	{"Bicubic rotation by 30°", `^PointWarp/.*rotate30/.*rgba.*bicubic`},
}

// A bar is one library in a panel.
type bar struct {
	label   string
	peer    bool
	seconds float64
	ratio   float64 // of its time to that of the best back end
}

// bars returns those who did all the panel's cases, the fastest first.
func (p panel) bars(set *results.Set) []bar {
	contenders := []impl.Impl{impl.Best, impl.Zimg, impl.Libyuv, impl.OpenCV, impl.XImage, impl.Imaging, impl.Nfnt}
	if impl.Best.Name == impl.AVX512.Name {
		contenders = append(contenders, impl.AVX2)
	}
	cases := suite.Matching(p.pattern)
	mean := func(i impl.Impl) results.Rounds {
		var all []results.Rounds
		for _, name := range cases {
			all = append(all, times(set, name, i.Name))
		}
		return results.Geomean(all)
	}
	var bars []bar
	for _, i := range contenders {
		if ratios := mean(i).Over(mean(impl.Best)); len(ratios) > 0 {
			bars = append(bars, bar{chartName(set, i), i.Peer, mean(i).Median(), ratios.Median()})
		}
	}
	slices.SortFunc(bars, func(a, b bar) int { return cmp.Compare(a.ratio, b.ratio) })
	return bars
}

func chartName(set *results.Set, i impl.Impl) string {
	switch {
	case !i.Peer:
		return "resample, " + i.Name
	case i.Name == impl.XImage.Name:
		return "x/image/draw"
	case i.Name == impl.OpenCV.Name:
		return "OpenCV " + set.Setting(i.Name)
	}
	return i.Name
}

// The chart's measures, in pixels.
const (
	chartMargin  = 16
	chartColumns = 2
	panelWidth   = 430
	labelWidth   = 118
	longestBar   = 190
	lineHeight   = 22
)

// Chart returns an SVG picture of the headline jobs. A bar's length is speed.
func Chart(set *results.Set) string {
	var body string
	text := func(x, y int, attributes, words string) {
		body += fmt.Sprintf("<text x=\"%d\" y=\"%d\" %s>%s</text>\n", x, y, attributes, html.EscapeString(words))
	}
	const faint = `fill="#57606a"`
	top := chartMargin
	for row := range slices.Chunk(panels, chartColumns) {
		lines := 0
		for column, p := range row {
			left, bars := chartMargin+column*panelWidth, p.bars(set)
			text(left, top+14, `font-size="14" font-weight="bold"`, p.title)
			for n, b := range bars {
				y, length := top+(n+1)*lineHeight+4, longestBar*bars[0].ratio/b.ratio
				colour, note := "#0969da", milliseconds(b.seconds)+" ms"
				if b.peer {
					colour, note = "#8c959f", note+" ("+figure(b.ratio)+"×)"
				}
				text(left+labelWidth-8, y+12, `text-anchor="end"`, b.label)
				body += fmt.Sprintf("<rect x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"16\" fill=\"%s\"/>\n", left+labelWidth, y, length, colour)
				text(left+labelWidth+int(length)+6, y+12, faint, note)
			}
			lines = max(lines, len(bars))
		}
		top += (lines + 2) * lineHeight
	}
	text(chartMargin, top, faint, "A longer bar is faster; (2×) takes twice our time. Opaque RGBA, one thread. A resize is the geometric mean over seven sizes.")
	text(chartMargin, top+16, faint, set.Setting("cpu"))
	text(chartMargin, top+32, faint, "The lead is smaller on a CPU that has only AVX2.")
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1f2328">
<title>The speed of resample and of other libraries</title>
<rect width="%[1]d" height="%[2]d" fill="#ffffff"/>
%[3]s</svg>
`, 2*chartMargin+chartColumns*panelWidth, top+32+chartMargin, body)
}

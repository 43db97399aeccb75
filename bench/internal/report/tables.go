package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

func times(set *results.Set, caseName, implName string) results.Rounds {
	return set.Values(suite.Benchmark(caseName, implName), results.Seconds)
}

// measured returns the cases of a table for which the implementation has a time.
func measured(set *results.Set, t suite.Table, implName string) []suite.Case {
	return slices.DeleteFunc(t.Cases(), func(c suite.Case) bool { return times(set, c.Name, implName) == nil })
}

// Times returns a table's times in ms, each beside its ratio to the subject's.
func Times(set *results.Set, t suite.Table) Sheet {
	others := slices.DeleteFunc(slices.Clone(t.Impls[1:]), func(i impl.Impl) bool { return len(measured(set, t, i.Name)) == 0 })
	sheet := Sheet{Title: fmt.Sprintf("%s (%s)", t.Title, t.Name), Note: t.Note, Labels: 1}
	heading := []string{"ms", t.Subject()}
	for _, i := range others {
		heading = append(heading, i.Name)
	}
	sheet.add(heading...)

	var subjects []results.Rounds
	ratios := make([][]results.Rounds, len(others))
	for _, c := range measured(set, t, t.Subject()) {
		subject := times(set, c.Name, t.Subject())
		subjects = append(subjects, subject)
		row := []string{label(c.Name), milliseconds(subject.Median())}
		for n, i := range others {
			cell := ""
			if other := times(set, c.Name, i.Name); other != nil {
				ratios[n] = append(ratios[n], other.Over(subject))
				cell = fmt.Sprintf("%s (%s)", milliseconds(other.Median()), ratio(other.Over(subject).Estimate()))
			}
			row = append(row, cell)
		}
		sheet.add(row...)
	}
	if len(subjects) > 1 {
		row := []string{"**geometric mean**", milliseconds(results.Geomean(subjects).Median())}
		for _, column := range ratios {
			row = append(row, ratio(results.Geomean(column).Estimate()))
		}
		sheet.add(row...)
	}
	return sheet
}

// Losses returns the cases in which another library beat the subject, the worst first.
func Losses(set *results.Set) Sheet {
	type loss struct {
		table, caseName, winner string
		speedup                 results.Estimate
	}
	var losses []loss
	for _, t := range suite.Tables {
		for _, c := range measured(set, t, t.Subject()) {
			worst := loss{speedup: results.Estimate{Median: 1}}
			for _, i := range t.Impls {
				r := times(set, c.Name, t.Subject()).Over(times(set, c.Name, i.Name))
				if i.Peer && len(r) > 0 && r.Median() > worst.speedup.Median {
					worst = loss{t.Name, c.Name, i.Name, r.Estimate()}
				}
			}
			if worst.winner != "" {
				losses = append(losses, worst)
			}
		}
	}
	slices.SortStableFunc(losses, func(a, b loss) int { return cmp.Compare(b.speedup.Median, a.speedup.Median) })
	sheet := Sheet{Title: "Where another library is faster", Labels: 3}
	sheet.add("table", "case", "fastest", "by")
	for _, l := range losses {
		sheet.add(l.table, label(l.caseName), l.winner, ratio(l.speedup))
	}
	return sheet
}

// errorColumns are the kinds of job whose errors are shown.
var errorColumns = []struct{ heading, pattern string }{
	{"bilinear resize", `^(Odd)?Resize/.*bilinear`},
	{"bicubic resize", `^(Odd)?Resize/.*bicubic`},
	{"point bilinear", `^(Odd)?PointResize/.*bilinear`},
	{"point bicubic", `^PointResize/.*bicubic`},
	{"bilinear warp", `^PointWarp/.*bilinear`},
	{"bicubic warp", `^(Point)?Warp/.*bicubic`},
}

// Errors returns each library's largest error.
func Errors(set *results.Set) Sheet {
	sheet := Sheet{
		Title: "Largest error", Labels: 1,
		Note: "In 8-bit levels, on noise, against float64 arithmetic with each library's own kernel and pixel positions. " +
			"Perfect rounding gives 0.5.",
	}
	heading, columns := []string{"levels"}, [][]string{}
	for _, column := range errorColumns {
		heading, columns = append(heading, column.heading), append(columns, suite.Matching(column.pattern))
	}
	sheet.add(heading...)
	for _, i := range []impl.Impl{impl.Best, impl.Zimg, impl.Libyuv, impl.OpenCV, impl.XImage, impl.Imaging, impl.Nfnt} {
		row, shown := []string{i.Name}, false
		for _, cases := range columns {
			var errors results.Rounds
			for _, name := range cases {
				errors = append(errors, set.Values(suite.Benchmark(name, i.Name), results.Levels)...)
			}
			cell := ""
			if len(errors) > 0 {
				cell, shown = fmt.Sprintf("%.2f", slices.Max(errors)), true
			}
			row = append(row, cell)
		}
		if shown {
			sheet.add(row...)
		}
	}
	return sheet
}

// Changes compares two runs of the same cases, whose rounds were interleaved.
func Changes(before, after *results.Set, t suite.Table) Sheet {
	sheet := Sheet{Title: fmt.Sprintf("%s (%s)", t.Title, t.Name), Labels: 2}
	sheet.add("ms", "impl", "old", "new", "speed-up", "")
	for _, i := range t.Impls {
		var speedups []results.Rounds
		add := func(name, from, to string, speedup results.Estimate) {
			verdict := "slower"
			switch {
			case speedup.Admits(1):
				verdict = "~"
			case speedup.Median > 1:
				verdict = "faster"
			}
			sheet.add(name, i.Name, from, to, ratio(speedup), verdict)
		}
		for _, c := range t.Cases() {
			from, to := times(before, c.Name, i.Name), times(after, c.Name, i.Name)
			if speedup := from.Over(to); len(speedup) > 0 {
				speedups = append(speedups, speedup)
				add(label(c.Name), milliseconds(from.Median()), milliseconds(to.Median()), speedup.Estimate())
			}
		}
		if len(speedups) > 1 {
			add("geometric mean", "", "", results.Geomean(speedups).Estimate())
		}
	}
	return sheet
}

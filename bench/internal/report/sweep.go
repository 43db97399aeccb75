package report

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/resample/resample/bench/internal/sweep"
)

// Sweep returns the tables of a sweep. They list the given number of the closest calls.
func Sweep(all []sweep.Result, closest int) []Sheet {
	slices.SortFunc(all, func(a, b sweep.Result) int { return cmp.Compare(a.Speedup(), b.Speedup()) })
	own := slices.DeleteFunc(slices.Clone(all), sweep.Result.Shared)
	shared := slices.DeleteFunc(all, func(r sweep.Result) bool { return !r.Shared() })
	return []Sheet{byShape(own), closestCalls(own).Head(closest), sharedCalls(shared)}
}

func byShape(all []sweep.Result) Sheet {
	sheet := Sheet{
		Title: fmt.Sprintf("Speed over x/image/draw in %d calls (sweep)", len(all)), Labels: 2,
		Note: "Each cell is the least, and then the geometric mean, over source types, destination types, ops and masks.",
	}
	heading := []string{"shape", "pixels"}
	for _, q := range sweep.Interpolators {
		heading = append(heading, q.Name)
	}
	sheet.add(heading...)
	for _, s := range sweep.Shapes {
		row, timed := []string{s.Name, fmt.Sprintf("%d×%d to %d×%d", s.Src.X, s.Src.Y, s.Dst.X, s.Dst.Y)}, false
		for _, q := range sweep.Interpolators {
			cell := leastAndMean(all, s.Name, q.Name)
			row, timed = append(row, cell), timed || cell != ""
		}
		if timed {
			sheet.add(row...)
		}
	}
	return sheet
}

func leastAndMean(all []sweep.Result, shape, interpolator string) string {
	least, logs, n := math.Inf(1), 0.0, 0.0
	for _, r := range all {
		if r.Shape.Name == shape && r.Interpolator.Name == interpolator {
			least, logs, n = min(least, r.Speedup()), logs+math.Log(r.Speedup()), n+1
		}
	}
	if n == 0 {
		return ""
	}
	return figure(least) + "×, " + figure(math.Exp(logs/n)) + "×"
}

func closestCalls(sorted []sweep.Result) Sheet {
	sheet := Sheet{Title: "The closest calls", Labels: 1}
	sheet.add("shape, kernel, source, destination, op, masks", "draw, µs", "x/image, µs", "speed")
	for _, r := range sorted {
		sheet.add(label(r.String()), figure(r.Ours*1e6), figure(r.Theirs*1e6), figure(r.Speedup())+"×")
	}
	return sheet
}

func sharedCalls(sorted []sweep.Result) Sheet {
	sheet := Sheet{
		Title: "Calls that run the same code in both",
		Note: "Copies and fills go to image/draw, or to loops like its own. " +
			"These speeds are percentiles. Checking the arguments costs the shortest calls a few percent, and the garbage collector widens the spread.",
	}
	heading, row := []string{"calls"}, []string{fmt.Sprint(len(sorted))}
	if len(sorted) == 0 {
		return sheet
	}
	for _, percent := range []int{0, 1, 10, 50, 90} {
		heading, row = append(heading, fmt.Sprint("p", percent)), append(row, figure(sorted[len(sorted)*percent/100].Speedup())+"×")
	}
	sheet.add(heading...)
	sheet.add(row...)
	return sheet
}

// WriteSweep fills the marked part of the page of all the tables. dir is that of the documentation.
func WriteSweep(sheets []Sheet, dir string) error {
	return fillFile(filepath.Join(dir, fullName), "sweep", sheets...)
}

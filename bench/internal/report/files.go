//go:build !nofiles

package report

import (
	"fmt"
	"math"
	"path/filepath"

	"github.com/resample/resample/bench/internal/files"
	"github.com/resample/resample/bench/internal/results"
)

// Files returns the table of the tasks on whole files, of which there must be some.
func Files(all []files.Result) Sheet {
	sheet := Sheet{
		Title: "Whole files (files)", Labels: 3,
		Note: fmt.Sprintf("Each figure is the geometric mean over %d JPEGs, on one thread. Files are written at quality %d. "+
			"Encoding alone is of the picture at 2048 pixels. Each sample follows an untimed call. Our times include allocating; libjpeg-turbo is given its memory.", len(all[0].Theirs), files.Quality),
	}
	sheet.add("task", "rival", "back end", "rival, ms", "ours, ms", "speed", "on the worst file", "goal")
	for _, r := range all {
		for _, backend := range r.Backends() {
			theirs, ours, worst := results.Geomean(r.Theirs), results.Geomean(r.Ours[backend]), math.Inf(1)
			for i, rounds := range r.Theirs {
				worst = min(worst, rounds.Over(r.Ours[backend][i]).Median())
			}
			speed, goal := theirs.Over(ours).Estimate(), ""
			if r.Goal > 0 {
				goal = fmt.Sprintf("%.3g×", r.Goal)
			}
			if speed.Median < r.Goal {
				goal = "**missed** " + goal
			}
			sheet.add(r.Name, r.Rival, backend, milliseconds(theirs.Median()), milliseconds(ours.Median()), ratio(speed), figure(worst)+"×", goal)
		}
	}
	return sheet
}

// WriteFiles fills the marked part of the page of all the tables. dir is that of the documentation.
func WriteFiles(sheet Sheet, dir string) error {
	return fillFile(filepath.Join(dir, fullName), "files", sheet)
}

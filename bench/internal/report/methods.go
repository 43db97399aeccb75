package report

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/methods"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

// Methods tabulates the time and the PSNR of each method. The set holds the
// times of their jobs at the given size, and the trials turned a chart of the given side.
func Methods(set *results.Set, size image.Point, side int, trials []methods.Trial) Sheet {
	backends := []string{impl.Generic.Name, impl.Best.Name}
	seconds := func(j job.Job, backend string) results.Rounds {
		return set.Values(suite.Benchmark(j.String(), backend), results.Seconds)
	}
	nearest := methods.All[0].Rotation(size)
	sheet := Sheet{Title: "Time and quality", Labels: 1}
	sheet.add("method", "time in the review", "time, portable", "time, "+impl.Best.Name, "PSNR (dB)")
	addRow := func(name string, t methods.Trial, jobs ...job.Job) {
		row := []string{name, t.Review}
		for _, backend := range backends {
			total := slices.Clone(seconds(jobs[0], backend))
			for _, j := range jobs[1:] {
				for round, s := range seconds(j, backend) {
					total[round] += s
				}
			}
			if jobs[0] == nearest {
				row = append(row, "1 ("+milliseconds(total.Median())+" ms)")
			} else {
				row = append(row, ratio(total.Over(seconds(nearest, backend)).Estimate()))
			}
		}
		sheet.add(append(row, fmt.Sprintf("%.1f", t.PSNR))...)
	}
	for _, t := range trials {
		addRow(t.String(), t, t.Rotation(size))
		if t.Doubled {
			addRow(t.String()+", with the doubling", t, t.Rotation(size), methods.Doubling(size))
		}
	}
	sheet.Note = fmt.Sprintf("**Time** is relative to nearest on the same back end, for one rotation by %d° of %d×%d RGBA noise, "+
		"with a warm plan on one thread. It is the median of %s; ± is its 95%% confidence interval. Measured on %s, with %s.\n\n"+
		"**PSNR** compares a %d×%[7]d 8-bit test chart with itself after %d rotations of %[1]d°. It covers red, green and blue "+
		"inside the disc that never leaves the image, less a margin of %[9]d pixels. It is the same on every back end.",
		methods.Degrees, size.X, size.Y, set.Setting("timing"), set.Setting("cpu"), set.Setting("go"),
		side, methods.Turns, methods.Margin)
	return sheet
}

// WriteMethods fills the marked part of methods.md in dir.
func WriteMethods(table Sheet, dir string) error {
	return fillFile(filepath.Join(dir, "methods.md"), "table", table)
}

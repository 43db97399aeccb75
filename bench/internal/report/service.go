package report

import (
	"fmt"
	"slices"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/service"
)

// Strips returns the time and memory of shrinking in strips.
func Strips(set *results.Set) Sheet {
	sheet := Sheet{
		Title: "An image larger than memory (Strips)", Labels: 1,
		Note: "A generated gray image is shrunk with the default options, 64 MiB of source at a time. " +
			"The time leaves out generating it. The memory is that of the whole process.",
	}
	sheet.add("pixels", "seconds", "gigapixels/s", "peak resident MiB")
	for _, name := range []string{service.TenthStrips, service.WholeStrips} {
		seconds := set.Values(name, results.Seconds)
		if seconds == nil {
			continue
		}
		from, to := set.Values(name, service.SourceSide)[0], set.Values(name, service.ResultSide)[0]
		resident := ""
		if peaks := set.Values(name, service.PeakResident); peaks != nil {
			resident = mebibytes(slices.Max(peaks))
		}
		sheet.add(fmt.Sprintf("%.0f² to %.0f²", from, to), figure(seconds.Median()), figure(from*from/1e9/seconds.Median()), resident)
	}
	return sheet
}

// Load returns what each contender did under load.
func Load(set *results.Set) Sheet {
	sheet := Sheet{
		Title: "Under load (Load)", Labels: 1,
		Note: "Two goroutines on two threads do seven kinds of job back to back, from an icon to a JPEG thumbnail, " +
			"beside one that allocates 100 MiB a second. A latency is that of one call, with no queue before it. " +
			"The heap includes the images. Stop-the-world times are the upper ends of the runtime's buckets.",
	}
	sheet.add("", "resample", "x/image/draw")
	whole := func(v float64) string { return fmt.Sprintf("%.0f", v) }
	for _, line := range []struct {
		label, unit string
		format      func(float64) string
	}{
		{"seconds of load", service.LoadLength, figure},
		{"jobs a second", service.JobRate, figure},
		{"p50 latency, ms", service.P50, milliseconds},
		{"p99 latency, ms", service.P99, milliseconds},
		{"p99.9 latency, ms", service.P999, milliseconds},
		{"peak heap, MiB", service.PeakHeap, mebibytes},
		{"mean live heap, last third over first", service.HeapGrowth, figure},
		{"collections", service.Collections, whole},
		{"longest wait to stop the world, ms", service.LongestWait, milliseconds},
		{"longest whole pause, ms", service.LongestPause, milliseconds},
	} {
		row := []string{line.label}
		for _, i := range service.Contenders {
			if values := set.Values(service.LoadBenchmark(i), line.unit); values != nil {
				row = append(row, line.format(values.Median()))
			}
		}
		if len(row) == len(sheet.Rows[0]) {
			sheet.add(row...)
		}
	}
	return sheet
}

// serviceGoals returns rows for Goals, from runs of the standard size only.
func serviceGoals(set *results.Set) (rows [][]string) {
	atMost := func(text string, r results.Rounds, target float64, unit string) {
		if len(r) > 0 {
			e := r.Estimate()
			rows = append(rows, []string{text, "one case", bound(target, true) + unit, figure(e.Median) + unit, verdict(e, target, true)})
		}
	}
	if slices.Contains(set.Values(service.WholeStrips, service.SourceSide), service.StandardSide) {
		if peaks := set.Values(service.WholeStrips, service.PeakResident); peaks != nil {
			atMost("Resident memory to shrink 100,000×100,000 in strips", results.Rounds{slices.Max(peaks) / (1 << 20)}, 128, " MiB")
		}
		scaling := set.Values(service.WholeStrips, results.Seconds).Over(set.Values(service.TenthStrips, results.Seconds))
		atMost("Time for ten times the pixels", scaling, 12, "×")
	}
	ours := service.LoadBenchmark(impl.OneShot)
	if slices.Contains(set.Values(ours, service.LoadLength), service.StandardLoad.Seconds()) {
		atMost("Growth of the live heap over 30 seconds of load", set.Values(ours, service.HeapGrowth), 1.1, "×")
	}
	return rows
}

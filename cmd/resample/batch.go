package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/resample/resample/cmd/resample/internal/safefile"
	"github.com/resample/resample/internal/container"
)

// runBatch applies op to files and folders, writing into the --out-dir.
func (s *settings) runBatch(op operation, args []string) error {
	switch {
	case len(args) == 0:
		return misusef("no input files")
	case slices.Contains(args, standardStream):
		return misusef("standard input has no name to give its output in --out-dir")
	}
	report := newReporter(0)
	jobs := listJobs(args, s.format, report)
	if slices.ContainsFunc(jobs, func(j job) bool { return j.err == nil }) {
		if err := os.MkdirAll(s.outDir, 0o777); err != nil {
			return fmt.Errorf("cannot make the folder %s: %w", s.outDir, err)
		}
	}
	nameOutputs(jobs, s.outDir, report)
	return s.runJobs(op, jobs, newBudget(memoryBudget()))
}

// listJobs returns a job, with no output yet, for each file that args name or
// hold. There is at least one. A format of "" follows each input.
func listJobs(args []string, format container.Format, report *reporter) []job {
	var jobs []job
	seen := map[string]bool{}
	for _, arg := range args {
		for _, j := range jobsIn(arg, report) {
			if format != "" {
				j.format = format
			}
			if path := realPath(j.in); !seen[path] {
				seen[path] = true
				jobs = append(jobs, j)
			}
		}
	}
	return jobs
}

// jobsIn returns the job for a file, or those for the pictures right inside a folder.
func jobsIn(path string, report *reporter) []job {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []job{newJob(path)}
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return []job{{in: path, err: err}}
	}
	var jobs []job
	for _, entry := range entries {
		if entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		// Videos and notes are no failure, but what claims to be a picture is.
		j := newJob(filepath.Join(path, entry.Name()))
		if errors.Is(j.err, container.ErrNotPicture) && namedFormat(filepath.Ext(j.in)) == "" {
			report.warn(j.in, "skipped: "+describe(j.err))
			continue
		}
		jobs = append(jobs, j)
	}
	if jobs == nil {
		return []job{{in: path, err: errors.New("the folder holds no pictures")}}
	}
	return jobs
}

func newJob(path string) job {
	format, err := sniffFile(path)
	return job{in: path, format: formatLike(format), err: err}
}

func sniffFile(path string) (container.Format, error) {
	// A pipe could not be read a second time.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("not a regular file, so %w", container.ErrNotPicture)
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }() // it was only read
	head, err := io.ReadAll(io.LimitReader(f, container.HeadSize))
	if err != nil {
		return "", err
	}
	return container.Sniff(head)
}

// nameOutputs gives each job an output in dir, named after its input. Where
// that is another job's output or input, a number is added.
func nameOutputs(jobs []job, dir string, report *reporter) {
	taken := map[string]bool{}
	for _, j := range jobs {
		taken[nameKey(j.in)] = true
	}
	claim := func(j *job, suffix string) bool {
		stem, extension := outputName(j.in, j.format)
		j.out = filepath.Join(dir, stem+suffix+extension)
		key := nameKey(j.out)
		free := !taken[key] || suffix == "" && realPath(j.out) == realPath(j.in)
		taken[key] = true
		return free
	}
	// Plain names go first, so that a numbered one never takes one of them.
	var clashing []*job
	for i := range jobs {
		if j := &jobs[i]; j.err == nil && !claim(j, "") {
			clashing = append(clashing, j)
		}
	}
	last := map[string]int{} // the number last tried for each plain name
	for _, j := range clashing {
		plain := j.out
		n := max(last[plain], 1) + 1
		for !claim(j, fmt.Sprintf("-%d", n)) {
			n++
		}
		last[plain] = n
		report.warn(j.in, fmt.Sprintf("%s is taken, so its output is %s", plain, j.out))
	}
}

// outputName returns an input's base name, with an extension that suits the format.
func outputName(in string, format container.Format) (stem, extension string) {
	base := filepath.Base(in)
	extension = filepath.Ext(base)
	named := namedFormat(extension)
	if named != "" { // else it is part of the name, as in scan.001
		base = strings.TrimSuffix(base, extension)
	}
	if named != format {
		extension = "." + extensions[format][0]
	}
	return base, extension
}

// nameKey is the same for paths that may be one file. Many file systems ignore
// letter case, and how an accent is encoded.
func nameKey(path string) string { return strings.ToLower(norm.NFC.String(realPath(path))) }

// realPath makes path absolute, and follows its links.
func realPath(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	return safefile.Resolve(path)
}

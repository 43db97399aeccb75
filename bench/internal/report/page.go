package report

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

const (
	pageName  = "performance.md"
	chartFile = "performance.svg"

	// fullName is the page of all the tables, from the directory of the documentation.
	fullName = "../bench/results.md"
)

// WriteDocs draws the chart in dir, and fills the marked parts of the two pages.
func WriteDocs(set *results.Set, dir string) error {
	const mostLosses = 10
	full := []Sheet{settings(set), Goals(set), Losses(set), sizes()}
	for _, t := range suite.Tables {
		if t.Name != suite.Common.Name {
			full = append(full, Times(set, t))
		}
	}
	return errors.Join(
		fillFile(filepath.Join(dir, pageName), "summary", brief(set, suite.Common), Losses(set).Head(mostLosses), Errors(set)),
		fillFile(filepath.Join(dir, fullName), "tables", append(full, Strips(set), Load(set))...),
		os.WriteFile(filepath.Join(dir, chartFile), []byte(Chart(set)), 0o666),
	)
}

// brief is Times for a reader who knows no names of cases.
func brief(set *results.Set, t suite.Table) Sheet {
	sheet := Times(set, t)
	sheet.Title = t.Title
	cases := measured(set, t, t.Subject())
	sheet.Rows = sheet.Rows[:1+len(cases)] // a mean of unlike calls would say nothing
	for i, c := range cases {
		j := c.Job
		sheet.Rows[1+i][0] = fmt.Sprintf("%s %s, %d×%d to %d×%d", cmp.Or(j.Map.Name, "resize"), j.Format, j.Size.Src.X, j.Size.Src.Y, j.Size.Dst.X, j.Size.Dst.Y)
	}
	return sheet
}

// fillFile puts the sheets in the named part of a page.
func fillFile(path, part string, sheets ...Sheet) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text := ""
	for _, s := range sheets {
		text += s.Markdown()
	}
	page, err := fill(string(old), part, text)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.WriteFile(path, []byte(page), 0o666)
}

// fill replaces what lies between the marks of the named part.
func fill(page, part, text string) (string, error) {
	begin, end := "<!-- begin generated "+part+" -->", "<!-- end generated "+part+" -->"
	before, rest, _ := strings.Cut(page, begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return "", fmt.Errorf("no %s followed by %s", begin, end)
	}
	return before + begin + "\n\n" + text + end + after, nil
}

func settings(set *results.Set) Sheet {
	sheet := Sheet{Title: "Machine and versions", Labels: 2}
	sheet.add("setting", "value")
	for _, s := range set.Settings {
		sheet.add(s.Key, s.Value)
	}
	return sheet
}

func sizes() Sheet {
	sheet := Sheet{Title: "Sizes", Labels: 1}
	sheet.add("name", "source", "destination")
	seen := map[job.Size]bool{}
	for _, t := range suite.Tables {
		for _, j := range t.Jobs {
			if s := j.Size; !seen[s] {
				seen[s] = true
				sheet.add(s.Name, fmt.Sprintf("%d×%d", s.Src.X, s.Src.Y), fmt.Sprintf("%d×%d", s.Dst.X, s.Dst.Y))
			}
		}
	}
	return sheet
}

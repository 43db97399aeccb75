package report

import (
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
)

// WriteDocs draws the chart in dir, and fills the marked parts of the page there.
func WriteDocs(set *results.Set, dir string) error {
	path := filepath.Join(dir, pageName)
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	summary := "![The speed of resample and of other libraries](" + chartFile + ")\n\n" +
		Goals(set).Markdown() + Losses(set).Markdown() + Errors(set).Markdown()
	tables := settings(set).Markdown() + sizes().Markdown()
	for _, t := range suite.Tables {
		tables += Times(set, t).Markdown()
	}
	tables += Strips(set).Markdown() + Load(set).Markdown()

	page, err := fill(string(old), "summary", summary)
	if err == nil {
		page, err = fill(page, "tables", tables)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if err := os.WriteFile(filepath.Join(dir, chartFile), []byte(Chart(set)), 0o666); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(page), 0o666)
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

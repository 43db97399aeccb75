// Package report turns results into tables for a terminal, and into the tables
// and the chart of the documentation.
package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/resample/resample/bench/internal/results"
)

// A Sheet is a titled table of text. Its first row is the heading.
type Sheet struct {
	Title, Note string
	Rows        [][]string
	// Labels is how many columns, from the left, hold words and not figures.
	Labels int
}

func (s *Sheet) add(cells ...string) { s.Rows = append(s.Rows, cells) }

// Head returns the sheet with at most n rows under its heading.
func (s Sheet) Head(n int) Sheet {
	if all := len(s.Rows) - 1; all > n {
		s.Title, s.Rows = fmt.Sprintf("%s (%d of %d)", s.Title, n, all), s.Rows[:n+1]
	}
	return s
}

// Text lays the sheet out for a terminal. A sheet with only a heading gives nothing.
func (s Sheet) Text() string {
	if len(s.Rows) < 2 {
		return ""
	}
	plain := strings.NewReplacer("`", "", "**", "")
	widths := make([]int, len(s.Rows[0]))
	for _, row := range s.Rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(plain.Replace(cell)))
		}
	}
	text := s.Title + "\n"
	for _, row := range s.Rows {
		var line string
		for i, cell := range row {
			width := widths[i]
			if i < s.Labels {
				width = -width
			}
			line += fmt.Sprintf("  %*s", width, plain.Replace(cell))
		}
		text += strings.TrimRight(line, " ") + "\n"
	}
	return text + "\n"
}

// Markdown lays the sheet out as a section of a page.
func (s Sheet) Markdown() string {
	if len(s.Rows) < 2 {
		return ""
	}
	text := "## " + s.Title + "\n\n"
	if s.Note != "" {
		text += s.Note + "\n\n"
	}
	rule := slices.Concat(slices.Repeat([]string{"---"}, s.Labels), slices.Repeat([]string{"--:"}, len(s.Rows[0])-s.Labels))
	for _, row := range slices.Insert(slices.Clone(s.Rows), 1, rule) {
		text += "| " + strings.Join(row, " | ") + " |\n"
	}
	return text + "\n"
}

// figure formats a positive number to three figures, with no exponent.
func figure(v float64) string {
	if !(v > 0) || math.IsInf(v, 0) {
		return fmt.Sprint(v)
	}
	const roundsUp = 1.0005 // 9.996 is 10.0
	return strconv.FormatFloat(v, 'f', max(0, 2-int(math.Floor(math.Log10(v*roundsUp)))), 64)
}

func milliseconds(seconds float64) string { return figure(seconds * 1e3) }
func mebibytes(bytes float64) string      { return figure(bytes / (1 << 20)) }

// ratio formats an estimate, with its interval if it has one.
func ratio(e results.Estimate) string {
	if !e.Bounded() {
		return figure(e.Median) + "×"
	}
	return fmt.Sprintf("%s×±%.0f%%", figure(e.Median), 100*e.Spread())
}

// label shortens the name of a case to its values.
func label(caseName string) string {
	var words []string
	for part := range strings.SplitSeq(caseName, "/") {
		if _, value, ok := strings.Cut(part, "="); ok {
			words = append(words, value)
		}
	}
	return strings.Join(words, " ")
}

package report

import (
	"fmt"

	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

// Goals returns each goal that has been measured, beside its target.
func Goals(set *results.Set) Sheet {
	sheet := Sheet{
		Title: "Goals", Labels: 2,
		Note: "Figures are for the best back end on one thread, unless the goal says otherwise.",
	}
	sheet.add("goal", "over", "target", "measured", "")
	for _, g := range suite.Goals {
		if row := goalRow(set, g); row != nil {
			sheet.add(row...)
		}
	}
	sheet.Rows = append(sheet.Rows, serviceGoals(set)...)
	return sheet
}

func goalRow(set *results.Set, g suite.Goal) []string {
	cases := suite.Matching(g.Pattern)
	var all []results.Rounds
	var worst results.Rounds
	var worstCase string
	for _, name := range cases {
		r := fastest(set, name, g.Above).Over(times(set, name, g.Below))
		if len(r) == 0 {
			continue
		}
		all = append(all, r)
		if worst == nil || (r.Median() > worst.Median()) == g.Cost {
			worst, worstCase = r, name
		}
	}
	if all == nil {
		return nil
	}
	estimate, over := results.Geomean(all).Estimate(), fmt.Sprintf("mean of %d", len(all))
	switch {
	case len(cases) == 1:
		over = "one case"
	case g.Each:
		estimate, over = worst.Estimate(), fmt.Sprintf("worst of %d: %s", len(all), label(worstCase))
	}
	outcome := verdict(estimate, g.Target, g.Cost)
	if len(all) < len(cases) {
		outcome = fmt.Sprintf("%d of %d run", len(all), len(cases))
	}
	return []string{g.Text, over, bound(g.Target, g.Cost) + "×", ratio(estimate), outcome}
}

// fastest returns the times of the fastest of the implementations, or nil if any has none.
func fastest(set *results.Set, caseName string, implNames []string) results.Rounds {
	var best results.Rounds
	for _, name := range implNames {
		r := times(set, caseName, name)
		if r == nil {
			return nil
		}
		if best == nil || r.Median() < best.Median() {
			best = r
		}
	}
	return best
}

func bound(target float64, ceiling bool) string {
	if ceiling {
		return fmt.Sprint("≤ ", target)
	}
	return fmt.Sprint("≥ ", target)
}

// verdict judges by the median, and says when the interval reaches across the target.
func verdict(e results.Estimate, target float64, ceiling bool) string {
	word := "**missed**"
	if ceiling && e.Median <= target || !ceiling && e.Median >= target {
		word = "met"
	}
	if e.Bounded() && e.Low < target && target < e.High {
		word += ", within noise"
	}
	return word
}

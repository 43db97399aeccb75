package results

import (
	"math"
	"slices"

	"golang.org/x/perf/benchmath"
)

// Rounds holds one figure from each round of a run.
type Rounds []float64

// Over returns the ratios round by round, which cancels any slow drift of the
// machine. It is empty if either side is.
func (r Rounds) Over(below Rounds) Rounds {
	ratios := make(Rounds, min(len(r), len(below)))
	for i := range ratios {
		ratios[i] = r[i] / below[i]
	}
	return ratios
}

// Geomean returns the geometric mean of the cases, round by round.
func Geomean(cases []Rounds) Rounds {
	if len(cases) == 0 {
		return nil
	}
	mean := make(Rounds, len(slices.MinFunc(cases, func(a, b Rounds) int { return len(a) - len(b) })))
	for i := range mean {
		sum := 0.0
		for _, c := range cases {
			sum += math.Log(c[i])
		}
		mean[i] = math.Exp(sum / float64(len(cases)))
	}
	return mean
}

// An Estimate is a median and its 95% confidence interval. With fewer than six
// rounds the interval is infinite.
type Estimate struct{ Median, Low, High float64 }

// Estimate summarises the rounds, of which there must be some. It assumes no distribution.
func (r Rounds) Estimate() Estimate {
	s := benchmath.AssumeNothing.Summary(benchmath.NewSample(slices.Clone(r), &benchmath.DefaultThresholds), 0.95)
	return Estimate{s.Center, s.Lo, s.Hi}
}

// Median returns the middle figure.
func (r Rounds) Median() float64 { return r.Estimate().Median }

// Bounded reports whether there were enough rounds for an interval.
func (e Estimate) Bounded() bool { return !math.IsInf(e.Low, 0) && !math.IsInf(e.High, 0) }

// Spread returns how far the farther end of the interval is, as a share of the median.
func (e Estimate) Spread() float64 { return max(e.High-e.Median, e.Median-e.Low) / e.Median }

// Admits reports whether v lies in the interval.
func (e Estimate) Admits(v float64) bool { return e.Low <= v && v <= e.High }

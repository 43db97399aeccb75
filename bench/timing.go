package main

import (
	"errors"
	"flag"
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/resample/resample/bench/internal/measure"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

// timing says what to time, and for how long.
type timing struct {
	cases, impls regexp.Regexp
	rounds       int
	sample       time.Duration
	least, check bool
}

// timingFlags declares the flags that run and compare share.
func timingFlags(flags *flag.FlagSet, impls string) *timing {
	t := samplingFlags(flags)
	flags.TextVar(&t.cases, "run", regexp.MustCompile(""), "time only the cases whose names match this `regexp`")
	flags.TextVar(&t.impls, "impl", regexp.MustCompile(impls), "beside a table's first column, time only the implementations that match this `regexp`")
	return t
}

// samplingFlags declares the flags that say how to time, but not what.
func samplingFlags(flags *flag.FlagSet) *timing {
	t := &timing{}
	flags.IntVar(&t.rounds, "rounds", 9, "samples of each implementation; a confidence interval needs 6")
	flags.DurationVar(&t.sample, "time", 10*time.Millisecond, "length of a sample")
	flags.BoolVar(&t.least, "least", false, "take a sample's fastest call, not its mean: steadier on a busy machine")
	flags.BoolVar(&t.check, "check", true, "check each picture against float64 arithmetic")
	return t
}

func (t *timing) validate() error {
	if t.rounds < 1 || t.sample < 0 {
		return errors.New("-rounds must be positive, and -time not negative")
	}
	return nil
}

func (t *timing) String() string {
	statistic := "mean"
	if t.least {
		statistic = "least"
	}
	return fmt.Sprintf("%d rounds, each the %s over %v", t.rounds, statistic, t.sample)
}

// selected returns the table's cases, and their implementations, that pass the filters.
func (t *timing) selected(table suite.Table) []suite.Case {
	var cases []suite.Case
	for _, c := range table.Cases() {
		if !t.cases.MatchString(c.Name) {
			continue
		}
		kept := slices.Clone(c.Impls[:1])
		for _, i := range c.Impls[1:] {
			if t.impls.MatchString(i.Name) {
				kept = append(kept, i)
			}
		}
		c.Impls = kept
		cases = append(cases, c)
	}
	return cases
}

// measure checks a case's implementations, and then times them by turns. One
// that fails its check is reported and gets no time.
func (t *timing) measure(set *results.Set, c suite.Case) error {
	type entrant struct {
		*measure.Runner
		accuracy []results.Value
	}
	var entrants []entrant
	var failures []error
	stage := measure.NewStage(c.Job)
	for _, i := range c.Impls {
		runner, err := stage.Prepare(i)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		defer runner.Close()
		e := entrant{Runner: runner}
		if t.check && !i.Blank {
			difference, err := runner.Check()
			if err != nil {
				failures = append(failures, fmt.Errorf("%s: %w", suite.Benchmark(c.Name, i.Name), err))
				continue
			}
			e.accuracy = []results.Value{{Figure: difference.Largest, Unit: results.Levels}}
		}
		entrants = append(entrants, e)
	}
	for round := range t.rounds {
		for turn := range entrants {
			e := entrants[(round+turn)%len(entrants)] // nobody always goes first
			name := suite.Benchmark(c.Name, e.Impl.Name)
			sample, err := e.Sample(t.sample)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			seconds := results.Value{Figure: sample.Mean, Unit: results.Seconds}
			if t.least {
				seconds.Figure = sample.Least
			}
			if err := set.Add(name, sample.Calls, append([]results.Value{seconds}, e.accuracy...)...); err != nil {
				return err
			}
		}
	}
	return errors.Join(failures...)
}

package main

import (
	"errors"
	"flag"
	"image"
	"io"
	"slices"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/methods"
	"github.com/resample/resample/bench/internal/report"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
	"github.com/resample/resample/kernels"
)

func methodsCommand(flags *flag.FlagSet, out io.Writer) func() error {
	t := samplingFlags(flags)
	docs := flags.String("docs", "", "write the table and the pictures of methods.md in this `directory`")
	return func() error {
		if err := errors.Join(arguments(flags, 0, 0), t.validate()); err != nil {
			return err
		}
		const chartSide = 384
		return compareMethods(t, image.Pt(1280, 720), chartSide, *docs, out)
	}
}

// compareMethods times images of the given size, and turns a chart of the given side.
func compareMethods(t *timing, size image.Point, side int, docs string, out io.Writer) error {
	set, err := timeMethods(t, size)
	if err != nil {
		return err
	}
	trials, err := methods.Try(side)
	if err != nil {
		return err
	}
	table := report.Methods(set, size, side, trials)
	if err := printSheets(out, table); err != nil || docs == "" {
		return err
	}
	if err := report.WriteMethods(table, docs); err != nil {
		return err
	}
	return methods.WritePictures(trials, docs)
}

// timeMethods gives every job a turn in each round, since their ratios are taken round by round.
func timeMethods(t *timing, size image.Point) (*results.Set, error) {
	jobs := []job.Job{methods.Doubling(size)}
	for _, m := range methods.All {
		jobs = append(jobs, m.Rotation(size))
	}
	backends := slices.CompactFunc([]impl.Impl{impl.Generic, impl.Best}, func(a, b impl.Impl) bool { return a.Name == b.Name })
	set := &results.Set{Settings: settings(t)}
	for round := range t.rounds {
		for _, j := range jobs {
			// The check's model is linear, which BicubicMonotone is not.
			check := t.check && round == 0 && j.Method.Kernel != kernels.BicubicMonotone
			once := timing{rounds: 1, sample: t.sample, least: t.least, check: check}
			if err := once.measure(set, suite.Case{Name: j.String(), Job: j, Impls: backends}); err != nil {
				return nil, err
			}
		}
	}
	return set, nil
}

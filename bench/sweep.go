package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"regexp"

	"github.com/resample/resample/bench/internal/report"
	"github.com/resample/resample/bench/internal/sweep"
)

func sweepCommand(flags *flag.FlagSet, out io.Writer) func() error {
	var only regexp.Regexp
	flags.TextVar(&only, "run", regexp.MustCompile(""), "time only the calls whose names match this `regexp`")
	closest := flags.Uint("closest", 8, "how many of the closest `calls` to list")
	docs := flags.String("docs", "", "write the sweep's tables in ../bench/results.md from this `directory`")
	profile := flags.String("cpuprofile", "", profileUsage)
	return func() error {
		if err := arguments(flags, 0, 0); err != nil {
			return err
		}
		if *docs != "" && only.String() != "" {
			return errors.New("-docs needs a whole run, without -run")
		}
		var all []sweep.Result
		if err := profiled(*profile, func() error { all = sweep.Run(&only); return nil }); err != nil {
			return err
		}
		if len(all) == 0 {
			return fmt.Errorf("no call matches %q; names look like shape=glyph-grow/kernel=nearest/src=gray/dst=rgba/op=over/masks=none", &only)
		}
		sheets := report.Sweep(all, int(min(*closest, uint(len(all)))))
		if err := printSheets(out, sheets...); err != nil || *docs == "" {
			return err
		}
		return report.WriteSweep(sheets, *docs)
	}
}

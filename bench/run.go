package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/pprof"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/report"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

const (
	docsUsage    = "write performance.md and its chart in this `directory`, and ../bench/results.md"
	profileUsage = "write a CPU profile to this `file`"
)

func runCommand(flags *flag.FlagSet, out io.Writer) func() error {
	t := timingFlags(flags, "")
	output := flags.String("o", "results.txt", "write every sample to this `file`, for benchstat and show")
	docs := flags.String("docs", "", docsUsage)
	profile := flags.String("cpuprofile", "", profileUsage)
	return func() error {
		if err := errors.Join(arguments(flags, 0, 0), t.validate()); err != nil {
			return err
		}
		whole := t.cases.String() == "" && t.impls.String() == ""
		if *docs != "" && (!whole || !t.check || impl.NativeVersions() == nil) {
			return errors.New("-docs needs a whole run: -tags peers, and none of -run, -impl and -check=false")
		}
		set := &results.Set{Settings: settings(t)}
		err := logged(set, *output, func() error {
			err := profiled(*profile, func() error { return runTables(set, t, out) })
			if whole {
				err = errors.Join(err, runApart(set, "strips"), runApart(set, "load"))
			}
			return err
		})
		if err = errors.Join(err, summarise(set, out)); err != nil || *docs == "" {
			return err
		}
		return report.WriteDocs(set, *docs)
	}
}

// runTables prints each table as soon as it is complete. It goes on past a case that fails.
func runTables(set *results.Set, t *timing, out io.Writer) error {
	var failures []error
	for _, table := range suite.Tables {
		for _, c := range t.selected(table) {
			failures = append(failures, t.measure(set, c))
		}
		if err := printSheets(out, report.Times(set, table)); err != nil {
			return err
		}
	}
	if failures == nil {
		return fmt.Errorf("no case matches %q; names look like %s", t.cases.String(), suite.Tables[0].Cases()[0].Name)
	}
	return errors.Join(failures...)
}

func showCommand(flags *flag.FlagSet, out io.Writer) func() error {
	docs := flags.String("docs", "", docsUsage)
	return func() error {
		if err := arguments(flags, 1, 1); err != nil {
			return err
		}
		set := &results.Set{}
		if err := readFile(set, flags.Arg(0)); err != nil {
			return err
		}
		if best := set.Setting(backendKey); best != impl.Best.Name {
			return fmt.Errorf("%s is for the back end %q, but the best here is %q", flags.Arg(0), best, impl.Best.Name)
		}
		for _, table := range suite.Tables {
			if err := printSheets(out, report.Times(set, table)); err != nil {
				return err
			}
		}
		if err := summarise(set, out); err != nil || *docs == "" {
			return err
		}
		return report.WriteDocs(set, *docs)
	}
}

func summarise(set *results.Set, out io.Writer) error {
	const mostLosses = 12 // the tables above hold the rest
	return printSheets(out, report.Strips(set), report.Load(set), report.Errors(set), report.Losses(set).Head(mostLosses), report.Goals(set))
}

func printSheets(out io.Writer, sheets ...report.Sheet) error {
	for _, sheet := range sheets {
		if _, err := io.WriteString(out, sheet.Text()); err != nil {
			return err
		}
	}
	return nil
}

func readFile(set *results.Set, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(set.Read(file, path), file.Close())
}

// logged writes the results that work adds to a file, if one is named.
func logged(set *results.Set, path string, work func() error) error {
	if path == "" {
		return work()
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	set.LogTo(file)
	return errors.Join(work(), file.Close())
}

// profiled writes a CPU profile of work to a file, if one is named.
func profiled(path string, work func() error) error {
	if path == "" {
		return work()
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if err = pprof.StartCPUProfile(file); err == nil {
		err = work()
		pprof.StopCPUProfile()
	}
	return errors.Join(err, file.Close())
}

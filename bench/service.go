package main

import (
	"errors"
	"flag"
	"io"
	"os"

	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/service"
)

func stripsCommand(flags *flag.FlagSet, out io.Writer) func() error {
	side := flags.Int("side", service.StandardSide, "`pixels` along each side of the source")
	rounds := flags.Int("rounds", 3, "times to shrink each image")
	return serviceCommand(flags, out, func(set *results.Set) error { return service.Strips(set, *side, *rounds) })
}

func loadCommand(flags *flag.FlagSet, out io.Writer) func() error {
	length := flags.Duration("time", service.StandardLoad, "length of the load on each library")
	return serviceCommand(flags, out, func(set *results.Set) error { return service.Load(set, *length) })
}

func serviceCommand(flags *flag.FlagSet, out io.Writer, measure func(*results.Set) error) func() error {
	output := flags.String("o", "", "write the results to this `file`, for benchstat")
	return func() error {
		if err := arguments(flags, 0, 0); err != nil {
			return err
		}
		set := &results.Set{}
		if err := logged(set, *output, func() error { return measure(set) }); err != nil {
			return err
		}
		return summarise(set, out)
	}
}

// runApart runs one of this program's commands in a process of its own, so that
// the memory it measures is only its own.
func runApart(set *results.Set, command string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	return collect(set, self, command)
}

// collect runs a build of this program and adds its results to set.
func collect(set *results.Set, program string, args ...string) error {
	file, err := os.CreateTemp("", "bench-results-")
	if err != nil {
		return err
	}
	if _, err = output("", program, append(args, "-o", file.Name())...); err == nil {
		err = set.Read(file, file.Name())
	}
	return errors.Join(err, file.Close(), os.Remove(file.Name()))
}

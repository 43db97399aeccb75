package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/resample/resample/bench/internal/report"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

const libraryModule = "github.com/resample/resample"

func compareCommand(flags *flag.FlagSet, out io.Writer) func() error {
	t := timingFlags(flags, "^$")
	oldFile := flags.String("old", "old.txt", "write the samples of OLD to this `file`, for benchstat")
	newFile := flags.String("new", "new.txt", "write the samples of NEW to this `file`")
	return func() (err error) {
		if err := errors.Join(arguments(flags, 1, 2), t.validate()); err != nil {
			return err
		}
		scratch, err := os.MkdirTemp("", "bench-compare-")
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
		var programs [2]string
		var sets [2]results.Set
		for side := range programs {
			// Left to itself, each program would report the working tree and one round.
			sets[side].Settings = []results.Setting{
				{Key: commitKey, Value: cmp.Or(flags.Arg(side), "working tree")}, {Key: timingKey, Value: t.String()},
			}
			if programs[side], err = buildAgainst(flags.Arg(side), filepath.Join(scratch, fmt.Sprint(side))); err != nil {
				return err
			}
		}
		return logged(&sets[0], *oldFile, func() error {
			return logged(&sets[1], *newFile, func() error { return compareTables(t, programs, &sets, out) })
		})
	}
}

// compareTables runs the two programs by turns. Each round is a new process, so
// the luck of memory layout shows in the interval and not in the median.
func compareTables(t *timing, programs [2]string, sets *[2]results.Set, out io.Writer) error {
	for round := range t.rounds {
		for turn := range programs {
			side := (round + turn) % len(programs)
			// The pattern is never empty, which would ask for the strips and the load too.
			if err := collect(&sets[side], programs[side], "-rounds=1", "-run=(?:"+t.cases.String()+")", "-impl="+t.impls.String(),
				fmt.Sprint("-time=", t.sample), fmt.Sprint("-least=", t.least), fmt.Sprint("-check=", t.check && round == 0)); err != nil {
				return err
			}
		}
	}
	for _, table := range suite.Tables {
		if err := printSheets(out, report.Changes(&sets[0], &sets[1], table)); err != nil {
			return err
		}
	}
	return nil
}

// buildAgainst builds today's benchmarks against the library at a commit, or
// in the working tree if commit is empty. It returns the program's path in dir.
func buildAgainst(commit, dir string) (string, error) {
	root, err := output("", "git", "rev-parse", "--show-toplevel")
	if err != nil {
		return "", err
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		return "", err
	}
	library, bench := root, filepath.Join(root, "bench")
	if commit != "" {
		library = filepath.Join(dir, "library")
		if err := checkOut(root, commit, library); err != nil {
			return "", err
		}
		// The reference is part of today's benchmarks, not of the library.
		reference := filepath.Join(library, "internal", "reference")
		if err := errors.Join(os.RemoveAll(reference), os.CopyFS(reference, os.DirFS(filepath.Join(root, "internal", "reference")))); err != nil {
			return "", err
		}
	}
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(bench, name))
		if err != nil {
			return "", err
		}
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o666); err != nil {
			return "", err
		}
	}
	modfile, program := "-modfile="+filepath.Join(dir, "go.mod"), filepath.Join(dir, "bench.exe")
	if _, err := output(bench, "go", "mod", "edit", modfile, "-replace="+libraryModule+"="+library); err != nil {
		return "", err
	}
	tags := "-tags=nofiles" // the command files is not compared, and older commits lack its packages
	if _, err := os.Stat(filepath.Join(library, "tensor")); err != nil {
		tags += ",core"
	}
	// With -trimpath, a new directory does not defeat the build cache.
	_, err = output(bench, "go", "build", modfile, tags, "-mod=mod", "-trimpath", "-o", program, ".")
	return program, err
}

// checkOut puts the files of a commit in dir, and leaves the repository as it was.
func checkOut(repository, commit, dir string) error {
	hash, err := output(repository, "git", "rev-parse", "--verify", "--end-of-options", commit+"^{commit}")
	if err != nil {
		return err
	}
	if _, err := output("", "git", "clone", "--quiet", "--shared", "--no-checkout", repository, dir); err != nil {
		return err
	}
	_, err = output(dir, "git", "checkout", "--quiet", "--detach", hash)
	return err
}

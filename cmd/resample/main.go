// Resample resizes, rotates, rectifies, undistorts and warps image files.
//
// Usage:
//
//	resample COMMAND [flags] IN OUT
//	resample COMMAND [flags] --out-dir DIR IN...
//
// Run "resample help" for the commands, and "resample demo" to see them all.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/resample/resample"
)

const (
	exitFailed = 1 // at least one file was not written
	exitMisuse = 2 // the command line is wrong, and nothing was done
)

// A command is one of the words that may follow "resample".
type command struct {
	name, summary string
	usage         []string // what follows the name, for each form
	about         string
	examples      []string // what follows the name

	// define adds the command's flags, and returns what runs it once they are parsed.
	define func(*pflag.FlagSet) func(args []string) error
}

var commands = []command{
	resizeCommand, rotateCommand, rectifyCommand, undistortCommand, warpCommand, compareCommand, demoCommand,
}

// A misuse is an error in the command line.
type misuse struct{ error }

func misusef(format string, args ...any) error { return misuse{fmt.Errorf(format, args...)} }

// errReported is a failure that has been explained already.
var errReported = errors.New("failed")

func main() {
	cleanUpOnSignal()
	help, err := dispatch(os.Args[1:])
	switch {
	case errors.As(err, new(misuse)):
		fmt.Fprintf(os.Stderr, "resample: %s\nRun '%s' for help.\n", describe(err), help)
		os.Exit(exitMisuse)
	case errors.Is(err, errReported):
		os.Exit(exitFailed)
	case err != nil:
		fmt.Fprintf(os.Stderr, "resample: %s\n", describe(err))
		os.Exit(exitFailed)
	}
}

// dispatch runs a command line. It also returns the one that gives help with it.
func dispatch(args []string) (help string, err error) {
	help = "resample --help"
	if len(args) == 0 {
		fmt.Fprintln(os.Stderr, overview())
		return help, misusef("no command given")
	}
	name, args := args[0], args[1:]
	switch name {
	case "--version", "version":
		return help, printVersion()
	case "-h", "--help", "help":
		if len(args) == 0 {
			fmt.Print(overview())
			return help, nil
		}
		name, args = args[0], []string{"--help"}
	}
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == name })
	if i < 0 {
		var names []string
		for _, c := range commands {
			names = append(names, c.name)
		}
		return help, misusef("%q is not a command; start with one of %s", name, strings.Join(names, ", "))
	}
	return "resample " + name + " --help", commands[i].run(args)
}

func (c command) run(args []string) error {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SortFlags = false
	run := c.define(flags)
	version := flags.Bool("version", false, "print the version and the back end")
	help := flags.BoolP("help", "h", false, "print this help")
	commandAndFlags = []string{c.name}
	err := flags.ParseAll(args, func(flag *pflag.Flag, value string) error {
		if flag.Name != "out-dir" {
			commandAndFlags = append(commandAndFlags, "--"+flag.Name+"="+value)
		}
		return flags.Set(flag.Name, value)
	})
	if err != nil {
		return misuse{err}
	}
	switch {
	case *help:
		fmt.Print(c.help(flags))
		return nil
	case *version:
		return printVersion()
	}
	if _, err := backend(); err != nil {
		return err
	}
	return run(flags.Args())
}

// backend returns the name of the back end that the library will choose.
func backend() (string, error) {
	name, available := os.Getenv("RESAMPLE_BACKEND"), resample.Backends()
	switch {
	case name == "":
		return available[0], nil
	case slices.Contains(available, name):
		return name, nil
	}
	return "", misusef("RESAMPLE_BACKEND is %q, but this machine runs only %s", name, strings.Join(available, ", "))
}

func printVersion() error {
	name, err := backend()
	if err != nil {
		return err
	}
	version := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		version = info.Main.Version
	}
	fmt.Printf("resample %s, %s %s/%s\nback end: %s (available: %s)\n",
		version, runtime.Version(), runtime.GOOS, runtime.GOARCH, name, strings.Join(resample.Backends(), ", "))
	return nil
}

// Bench times resample against other libraries and against its own goals.
// README.md describes it.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
)

const usage = `usage: go run [-tags peers] . [COMMAND] [FLAGS]

  run               check and time every library, and print the goals (the default)
  show FILE         print the results of an earlier run again
  compare OLD [NEW] time two commits by turns; NEW defaults to the working tree
  strips            shrink an image larger than memory
  load              measure latency and heap under a mixed load
  files [PATH...]   time packages jpeg and photo on your own JPEGs
  methods           compare the methods of interpolation in time and quality
  sweep             time package draw against x/image/draw over all kinds of call

Give a command -h for its flags.`

// A command declares its flags, and returns what to do once they are parsed.
type command func(flags *flag.FlagSet, out io.Writer) func() error

var commands = map[string]command{
	"run": runCommand, "show": showCommand, "compare": compareCommand, "strips": stripsCommand, "load": loadCommand,
	"methods": methodsCommand, "sweep": sweepCommand,
}

func main() {
	if err := execute(os.Args[1:], os.Stdout); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func execute(args []string, out io.Writer) error {
	name := "run"
	if len(args) > 0 && !strings.HasPrefix(args[0], "-") {
		name, args = args[0], args[1:]
	}
	declare, ok := commands[name]
	if !ok {
		return fmt.Errorf("no command %q\n%s", name, usage)
	}
	flags := flag.NewFlagSet(name, flag.ContinueOnError)
	flags.Usage = func() {
		fmt.Fprintf(os.Stderr, "%s\n\nFlags of %s:\n", usage, name)
		flags.PrintDefaults()
	}
	action := declare(flags, out)
	if err := flags.Parse(args); err != nil {
		return err
	}
	return action()
}

// arguments fails unless the command was given between least and most of them.
func arguments(flags *flag.FlagSet, least, most int) error {
	if flags.NArg() < least || flags.NArg() > most {
		return fmt.Errorf("%s cannot take the arguments %q (flags come first)\n%s", flags.Name(), flags.Args(), usage)
	}
	return nil
}

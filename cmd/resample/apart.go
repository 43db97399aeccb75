package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"

	"github.com/resample/resample/cmd/resample/internal/picture"
)

// Go cannot recover from running out of memory. So a job that might is done apart:
// by this program in a second process, from standard input to standard output.
// The first process alone touches the files.

// apartVariable is set in the environment of the second process, to one of these.
const (
	apartVariable = "RESAMPLE_APART"

	apartToAnother = "to-another"
	apartInPlace   = "in-place" // the output replaces the input
)

// commandAndFlags is the command line without its files or their folder.
var commandAndFlags []string

// second holds the second process. There is one at most, since its job runs alone.
var second struct {
	sync.Mutex
	process *os.Process
}

func noteSecond(p *os.Process) {
	second.Lock()
	defer second.Unlock()
	second.process = p
}

// abandonSecond ends the second process, and blocks its job. It is for a program that is about to die.
func abandonSecond() {
	second.Lock()
	if second.process != nil {
		_ = second.process.Kill() // it may have ended
	}
}

// errCannotStart means that the job is still to be done.
var errCannotStart = errors.New("a second process cannot be started")

// convertApart is convert in a second process.
func (r *runner) convertApart(src *picture.Source, j job) error {
	self, err := os.Executable()
	if err != nil || commandAndFlags == nil {
		return errCannotStart
	}
	cmd := exec.Command(self, slices.Concat(commandAndFlags, []string{"--format", string(j.format), standardStream, standardStream})...)
	mode := apartToAnother
	if j.inPlace {
		mode = apartInPlace
	}
	cmd.Env = append(os.Environ(), apartVariable+"="+mode)
	var said strings.Builder
	cmd.Stderr = &said
	if cmd.Stdin, err = src.Rewind(); err != nil {
		return err
	}
	pipe, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		return errCannotStart
	}
	noteSecond(cmd.Process)
	wait := sync.OnceValue(func() error {
		_ = pipe.Close() // which ends a process whose output cannot be saved
		err := cmd.Wait()
		noteSecond(nil)
		return r.relay(j, said.String(), err)
	})

	encoded := bufio.NewReader(pipe)
	if _, err := encoded.Peek(1); err != nil {
		return cmp.Or(wait(), err)
	}
	defer func() { _ = wait() }() // if it was not called, saving has failed
	return saveBytes(j.out, func(w io.Writer) error {
		if _, err := encoded.WriteTo(w); err != nil {
			return err
		}
		return wait()
	})
}

// relay passes on the warnings of a second process, and returns its failure, given how it ended.
func (r *runner) relay(j job, said string, ended error) error {
	var failure error
	for line := range strings.SplitSeq(said, "\n") {
		message, ofInput := strings.CutPrefix(line, linePrefix(standardStream))
		switch warning, isWarning := strings.CutPrefix(message, warningPrefix); {
		case ofInput && isWarning:
			r.report.warn(j.in, warning)
		case ofInput:
			failure = errors.New(message)
		}
	}
	switch {
	case ended == nil || failure != nil:
		return failure
	case strings.Contains(said, "memory") || ended.Error() == "signal: killed": // by Go's runtime, or by the system
		return errors.New("there is not enough memory for it")
	}
	firstLine, _, _ := strings.Cut(said, "\n")
	return fmt.Errorf("the process for it ended with %w %s", ended, firstLine)
}

package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// A reporter tells the user how the files are going. It is safe for concurrent use.
type reporter struct {
	out      io.Writer
	progress *mpb.Progress // nil unless a bar is shown
	bar      *mpb.Bar
}

// newReporter shows a progress bar if there are several files and someone to see it.
func newReporter(files int) *reporter {
	if files < 2 || !isTerminal(os.Stderr) {
		return &reporter{out: os.Stderr}
	}
	progress := mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(40))
	bar := progress.AddBar(int64(files),
		mpb.PrependDecorators(decor.CountersNoUnit("%d/%d files")),
		mpb.AppendDecorators(decor.OnComplete(decor.AverageETA(decor.ET_STYLE_GO), "done")))
	return &reporter{out: progress, progress: progress, bar: bar}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

const warningPrefix = "warning: "

// linePrefix returns what starts a line about a file.
func linePrefix(path string) string {
	if path == standardStream {
		path = "standard input"
	}
	return "resample: " + path + ": "
}

func (r *reporter) say(path, message string) {
	_, _ = fmt.Fprintln(r.out, linePrefix(path)+message) // there is nowhere else to complain
}

func (r *reporter) warn(path, message string) { r.say(path, warningPrefix+message) }

// warnOfValue says that a flag's value may not mean what was intended.
func warnOfValue(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "resample: warning: %s\n", fmt.Sprintf(format, args...))
}

func (r *reporter) fileDone() {
	if r.bar != nil {
		r.bar.Increment()
	}
}

// close waits for the last of the output. Every file must be done.
func (r *reporter) close() {
	if r.progress != nil {
		r.progress.Wait()
	}
}

// describe returns an error's message without what the line around it says
// already: the library's name, or a system call and its path.
func describe(err error) string {
	message := err.Error()
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		message = strings.Replace(message, e.Error(), e.Err.Error(), 1)
	}
	return strings.ReplaceAll(message, "resample: ", "")
}

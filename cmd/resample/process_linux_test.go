package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// signalWhileWriting starts cmd, which must write into the folder out, sends it
// the signals once its temporary file is there, and returns the one it died of.
func (f folder) signalWhileWriting(cmd *exec.Cmd, signals ...syscall.Signal) syscall.Signal {
	f.Helper()
	f.write("in.png", asPNG(noise(64, 64)))
	f.write("out/big.gif", []byte("old"))
	f.must(cmd.Start())
	exited := make(chan string, 1)
	go func() { exited <- fmt.Sprint(cmd.Wait()) }()
	for files := 1; files == 1; {
		select {
		case how := <-exited:
			f.Fatalf("it ended (%v) with no temporary file seen", how)
		case <-time.After(time.Millisecond):
			entries, err := os.ReadDir(f.path("out"))
			f.must(err)
			files = len(entries)
		}
	}
	for _, sig := range signals {
		f.must(cmd.Process.Signal(sig))
	}
	<-exited
	f.wantFiles("out", "big.gif")
	if string(f.read("out/big.gif")) != "old" {
		f.Errorf("after %v, the old output is gone", signals)
	}
	return cmd.ProcessState.Sys().(syscall.WaitStatus).Signal()
}

// Choosing each pixel's colour takes seconds, all after the temporary file is made.
const slowJob = "resize --size 2500x --kernel nearest in.png out/big.gif"

func TestASignalLeavesNoPartialFile(t *testing.T) {
	f := newFolder(t)
	if signal.Ignored(syscall.SIGINT) { // a child would inherit that, but not a handler
		signal.Notify(make(chan os.Signal, 1), syscall.SIGINT)
	}
	for _, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		if got := f.signalWhileWriting(f.command(slowJob), sig); got != sig {
			t.Errorf("after %v, it died of %v", sig, got)
		}
	}
}

func TestAnIgnoredSignalStaysIgnored(t *testing.T) {
	f := newLongFolder(t)
	cmd := f.command(slowJob)
	cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", `trap "" INT HUP; exec "$@"`, "sh"}, cmd.Args...)
	if got := f.signalWhileWriting(cmd, syscall.SIGHUP, syscall.SIGINT, syscall.SIGTERM); got != syscall.SIGTERM {
		t.Errorf("it died of %v, want the one signal that was not ignored", got)
	}
}

func TestADescriptorIsWrittenWhereItStands(t *testing.T) {
	f := newLongFolder(t)
	f.write("in.png", asPNG(noise(4, 4)))
	picture := string(f.run("resize --size 50% in.png -", 0))
	log, err := os.Create(f.path("log"))
	f.must(err)
	want := ""
	for _, out := range []string{"/dev/stdout", "/dev/fd/1", "--format png /proc/self/fd/3"} {
		_, err := log.WriteString(out)
		f.must(err)
		cmd := f.command("resize --size 50% in.png " + out)
		cmd.Stdout, cmd.ExtraFiles = log, []*os.File{log}
		f.must(cmd.Run())
		want += out + picture
	}
	f.must(log.Close())
	if got := string(f.read("log")); got != want {
		t.Errorf("the file holds %q, want %q", got, want)
	}
}

func TestAPipeIsWrittenNotReplaced(t *testing.T) {
	f := newFolder(t)
	f.write("in.png", asPNG(noise(4, 4)))
	f.must(syscall.Mkfifo(f.path("pipe.png"), 0o666))
	pipe, err := os.OpenFile(f.path("pipe.png"), os.O_RDONLY|syscall.O_NONBLOCK, 0)
	f.must(err)
	f.run("resize --size 2px in.png pipe.png", 0)
	got, err := io.ReadAll(pipe)
	f.must(err)
	f.must(pipe.Close())
	if want := f.run("resize --size 2px in.png -", 0); !bytes.Equal(got, want) {
		t.Errorf("the pipe carried %d bytes, want %d", len(got), len(want))
	}
}

// onTerminal runs a command line on a new terminal, and returns what that shows.
func (f folder) onTerminal(line string, code int) string {
	f.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		f.Skipf("no terminals here: %v", err)
	}
	fd := int(screen.Fd())
	f.must(unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	f.must(unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: 80}))
	number, err := unix.IoctlGetUint32(fd, unix.TIOCGPTN)
	f.must(err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	f.must(err)

	cmd := f.command(line)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = terminal, terminal, terminal
	f.must(cmd.Start())
	f.must(terminal.Close())
	shown, _ := io.ReadAll(screen) // it ends in an error once the command has gone
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != code {
		f.Errorf("%s: %v, want exit code %d", line, err, code)
	}
	f.must(screen.Close())
	return string(shown)
}

func TestOnATerminal(t *testing.T) {
	f := newFolder(t)
	f.write("a.png", asPNG(noise(4, 4)))
	f.write("b.png", asPNG(noise(4, 4)))
	for _, c := range []struct {
		args  string
		code  int
		shows []string
	}{
		{"--out-dir out a.png b.png c.png", 1, []string{"3/3 files [===", "resample: c.png: ", "1 of 3 files failed"}},
		{"a.png -", 2, []string{"standard output is a terminal"}},
		{"- out.png", 2, []string{"standard input is a terminal"}},
	} {
		shown := f.onTerminal("resize --size 2px "+c.args, c.code)
		for _, want := range c.shows {
			if !strings.Contains(shown, want) {
				t.Errorf("%s shows %q, want %q in that", c.args, shown, want)
			}
		}
	}
}

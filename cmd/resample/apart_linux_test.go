package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"

	tf "github.com/resample/resample/internal/testfile"
)

// limited prepares a command line that runs after ulimit with the given words.
func (f folder) limited(limit, line string) *exec.Cmd {
	cmd := f.command(line)
	cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", "ulimit " + limit + `; exec "$@"`, "sh"}, cmd.Args...)
	return cmd
}

// littleMemory leaves the command a few hundred MiB.
const littleMemory = "-d 400000"

// whiteScan returns a file that may seem to need more than that, but does not.
func whiteScan(pages int) []byte {
	const side = 4000
	rows := bytes.Repeat([]byte{0xff}, side/8)
	fields := []tf.Field{{Tag: 258, Short: 1}, {Tag: 259, Short: 4}, {Tag: 262, Short: 0}}
	return tf.TIFF(binary.LittleEndian, side, side, rows, slices.Repeat([][]tf.Field{fields}, pages)...)
}

func TestRunningOutOfMemoryFailsOneFile(t *testing.T) {
	f := newLongFolder(t)
	const side = 22000
	row := tf.Page{Width: side, Height: 1, Rows: 1, Bits: 8, Samples: 3, Compression: 8, Sample: func(int, int, int) int { return 0 }}.Compressed()
	f.write("in/a.tif", tf.Page{Width: side, Height: side, Rows: 1, Bits: 8, Samples: 3, Photometric: 2, Compression: 8, Blocks: row, Repeats: side}.Bytes())
	padding := make([]byte, 4<<20) // so that the file could hold its pixels
	f.write("in/b.png", append(tf.PNG{Width: side, Height: side, Depth: 16, ColourType: 6}.Bytes(), padding...))
	f.write("in/c.png", asPNG(flat(9, 9, red)))
	f.write("in/d.tif", whiteScan(2))
	pages, _ := numberIn("/proc/self/statm", 0)
	for i, limit := range []string{littleMemory, fmt.Sprint("-v ", pages*uint64(os.Getpagesize())>>10+400000)} {
		out := fmt.Sprint("out", i)
		f.finish(f.limited(limit, "resize --size 3px --out-dir "+out+" in"), 1,
			"a.tif: there is not enough memory", "b.png: there is not enough memory", "d.tif: warning: only the first page", "2 of 4 files failed")
		f.wantFiles(out, "c.png", "d.tif")
		f.wantImage(limit, f.image(out+"/d.tif"), flat(3, 3, color.White), 0)
	}
}

func TestAJobApartIsLikeAnyOther(t *testing.T) {
	f := newLongFolder(t)
	f.write("in.tif", whiteScan(1))
	f.write("pages.tif", whiteScan(2))
	const line = "resize --fill --size 5x3 --edge=background --background red --format png "
	want := f.run(line+"in.tif -", 0)
	piped := f.limited(littleMemory, line+"- -")
	piped.Stdin = bytes.NewReader(whiteScan(1))
	for _, cmd := range []*exec.Cmd{piped, f.limited(littleMemory, line+"in.tif -")} {
		if got := f.finish(cmd, 0); !bytes.Equal(got, want) {
			t.Errorf("%q gives other bytes", cmd.Args)
		}
	}
	f.finish(f.limited(littleMemory, line+"in.tif missing/out.png"), 1, "in.tif: cannot write missing/out.png")
	f.finish(f.limited(littleMemory, line+"--force pages.tif pages.tif"), 1, "pages.tif: it holds more than one picture")
	f.wantFiles(".", "in.tif", "pages.tif")
}

// childOf returns a process that the one with the given id has started.
func (f folder) childOf(parent int) int {
	files, err := filepath.Glob("/proc/[0-9]*/status")
	f.must(err)
	for _, name := range files {
		if status, _ := os.ReadFile(name); bytes.Contains(status, fmt.Appendf(nil, "PPid:\t%d\n", parent)) {
			id, err := strconv.Atoi(filepath.Base(filepath.Dir(name)))
			f.must(err)
			return id
		}
	}
	f.Fatal("there is no second process")
	return 0
}

func TestASignalEndsAJobApart(t *testing.T) {
	f := newLongFolder(t)
	alive, held, err := os.Pipe() // each process holds it open for as long as it lives
	f.must(err)
	cmd := f.limited(littleMemory, "resize --size 3px - out.png")
	cmd.ExtraFiles = []*os.File{held}
	feed, err := cmd.StdinPipe()
	f.must(err)
	f.must(cmd.Start())
	f.must(held.Close())
	// This is more than pipes hold, so the second process has begun to read.
	_, err = feed.Write(append(tf.PNG{Width: 4000, Height: 4000, Depth: 8}.Bytes(), make([]byte, 1<<22)...))
	f.must(err)
	child := f.childOf(cmd.Process.Pid)
	f.must(syscall.Kill(child, syscall.SIGSTOP)) // or it would end by itself, with its input
	f.must(cmd.Process.Signal(syscall.SIGTERM))
	f.must(alive.SetReadDeadline(time.Now().Add(time.Minute)))
	if _, err := io.ReadAll(alive); err != nil {
		t.Errorf("the second process lives on: %v", errors.Join(err, syscall.Kill(child, syscall.SIGKILL)))
	}
	if cmd.Wait() == nil {
		t.Error("the command succeeded")
	}
	f.must(alive.Close())
	f.wantFiles(".")
}

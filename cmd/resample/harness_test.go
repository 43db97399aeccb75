package main

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	tf "github.com/resample/resample/internal/testfile"
)

// asCommand, in the environment, makes the test binary be the command. So the
// tests run main in a process of its own, built just as they were.
const asCommand = "RESAMPLE_TEST_AS_COMMAND=1"

// emulator names a variable that may hold what "go test -exec" was given.
const emulator = "RESAMPLE_TEST_EXEC"

func TestMain(m *testing.M) {
	if slices.Contains(os.Environ(), asCommand) {
		main()
		return
	}
	m.Run()
}

func newProcess(args ...string) *exec.Cmd {
	self, err := os.Executable()
	words := slices.Concat(strings.Fields(os.Getenv(emulator)), []string{self}, args)
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Err = errors.Join(cmd.Err, err)
	// The race detector would sleep for a second on each exit.
	cmd.Env = append(os.Environ(), asCommand, "GORACE=atexit_sleep_ms=0", "RESAMPLE_BACKEND=")
	return cmd
}

// cannotStart is why the binary cannot start itself, as under an emulator.
var cannotStart = sync.OnceValue(func() error {
	// Unlike /proc/self/exe, this link shows the emulator.
	host, _ := os.Readlink(fmt.Sprintf("/proc/self/task/%d/exe", os.Getpid()))
	if strings.HasPrefix(filepath.Base(host), "qemu-i386") {
		return errors.New("under qemu-i386, the signal from a child's exit crashes Go's runtime")
	}
	cmd := newProcess("--version")
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("%w; if an emulator runs it, name that in %s", err, emulator)
	}
	_ = cmd.Wait() // its test reports a failure
	return nil
})

// A folder is an empty directory to run the command in.
type folder struct {
	*testing.T
	dir string
}

func newFolder(t *testing.T) folder {
	if err := cannotStart(); err != nil {
		t.Skipf("the test binary cannot start itself: %v", err)
	}
	t.Parallel()
	return folder{t, t.TempDir()}
}

// newLongFolder is newFolder for a test that -short leaves out, because it
// starts many processes or draws many pixels.
func newLongFolder(t *testing.T) folder {
	if testing.Short() {
		t.Skip("too long for -short")
	}
	return newFolder(t)
}

func (f folder) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f folder) write(name string, data []byte) {
	f.Helper()
	f.must(os.MkdirAll(filepath.Dir(f.path(name)), 0o777))
	f.must(os.WriteFile(f.path(name), data, 0o666))
}

func (f folder) read(name string) []byte {
	f.Helper()
	data, err := os.ReadFile(f.path(name))
	f.must(err)
	return data
}

// decode returns a file's picture, and the name of its format.
func (f folder) decode(name string) (image.Image, string) {
	f.Helper()
	m, format, err := image.Decode(bytes.NewReader(f.read(name)))
	f.must(err)
	return m, format
}

func (f folder) image(name string) image.Image {
	f.Helper()
	m, _ := f.decode(name)
	return m
}

// wantFiles checks the names of all that is in a directory, hidden files too.
func (f folder) wantFiles(dir string, want ...string) {
	f.Helper()
	got, err := fs.Glob(os.DirFS(f.path(dir)), "*")
	f.must(err)
	if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		f.Errorf("%s holds %q, want %q", dir, got, want)
	}
}

// command prepares a command line, whose words are separated by spaces.
func (f folder) command(line string) *exec.Cmd {
	cmd := newProcess(strings.Fields(line)...)
	cmd.Dir = f.dir
	return cmd
}

// finish runs cmd, and checks its exit code and that it says each of the
// messages on standard error: nothing, if there are none. It returns standard output.
func (f folder) finish(cmd *exec.Cmd, code int, messages ...string) []byte {
	f.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	said := stderr.String()
	if got := cmd.ProcessState.ExitCode(); got != code || messages == nil && said != "" || strings.Contains(said, "internal error") {
		f.Fatalf("%q: exit code %d (%v), want %d; it said %q", cmd.Args[1:], got, err, code, said)
	}
	for _, message := range messages {
		if !strings.Contains(said, message) {
			f.Errorf("%q said %q, want %q in that", cmd.Args[1:], said, message)
		}
	}
	return stdout
}

func (f folder) run(line string, code int, messages ...string) []byte {
	f.Helper()
	return f.finish(f.command(line), code, messages...)
}

// result runs a command line that must succeed, and decodes the file that it names last.
func (f folder) result(format string, args ...any) image.Image {
	f.Helper()
	line := fmt.Sprintf(format, args...)
	f.run(line, 0)
	return f.image(line[strings.LastIndex(line, " ")+1:])
}

func (f folder) wantSize(what string, m image.Image, w, h int) {
	f.Helper()
	if got := m.Bounds().Size(); got != image.Pt(w, h) {
		f.Fatalf("%s: the size is %v, want (%d,%d)", what, got, w, h)
	}
}

// wantPixel compares premultiplied colours, to within so many 8-bit levels.
func (f folder) wantPixel(what string, m image.Image, x, y int, want color.Color, levels float64) bool {
	f.Helper()
	err := tf.ComparePixel(m, x, y, want, levels)
	if err != nil {
		f.Errorf("%s: %v", what, err)
	}
	return err == nil
}

func (f folder) wantImage(what string, got, want image.Image, levels float64) {
	f.Helper()
	r := want.Bounds()
	if err := tf.Compare(got, r.Dx(), r.Dy(), func(x, y int) color.Color { return want.At(r.Min.X+x, r.Min.Y+y) }, levels); err != nil {
		f.Errorf("%s: %v", what, err)
	}
}

var (
	red   = color.NRGBA{200, 40, 40, 255}
	green = color.NRGBA{40, 180, 60, 255}
	blue  = color.NRGBA{40, 80, 220, 255}
)

func paint[M draw.Image](m M, at func(x, y int) color.Color) M {
	for y := range m.Bounds().Dy() {
		for x := range m.Bounds().Dx() {
			m.Set(x, y, at(x, y))
		}
	}
	return m
}

func pattern(w, h int, at func(x, y int) color.Color) *image.NRGBA {
	return paint(image.NewNRGBA(image.Rect(0, 0, w, h)), at)
}

func flat(w, h int, c color.Color) *image.NRGBA {
	return pattern(w, h, func(int, int) color.Color { return c })
}

// noise returns the same opaque random picture each time.
func noise(w, h int) *image.NRGBA {
	random := rand.New(rand.NewPCG(1, 2))
	return pattern(w, h, func(int, int) color.Color {
		v := random.Uint32()
		return color.NRGBA{uint8(v), uint8(v >> 8), uint8(v >> 16), 255}
	})
}

func encoded(encode func(io.Writer) error) []byte {
	var file bytes.Buffer
	if err := encode(&file); err != nil {
		panic(err)
	}
	return file.Bytes()
}

func asPNG(m image.Image) []byte {
	return encoded(func(w io.Writer) error { return png.Encode(w, m) })
}

func asJPEG(m image.Image) []byte {
	return encoded(func(w io.Writer) error { return jpeg.Encode(w, m, &jpeg.Options{Quality: 100}) })
}

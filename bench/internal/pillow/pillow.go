// Package pillow drives Python's Pillow in a process of its own.
package pillow

import (
	"bufio"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"

	"github.com/resample/resample/kernels"
)

//go:embed pillow.py
var script string

// Filters has Pillow's name for each kernel that it has.
var Filters = map[kernels.Kernel]string{
	kernels.Nearest: "NEAREST", kernels.Box: "BOX", kernels.Bilinear: "BILINEAR", kernels.Bicubic: "BICUBIC", kernels.Lanczos3: "LANCZOS",
}

// A Process holds one file, one picture and one result at a time. It ends with this program at the latest.
type Process struct {
	cmd      *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
}

// Start runs /usr/bin/python3, or the interpreter that $RESAMPLE_PYTHON names.
func Start() (*Process, error) {
	cmd := exec.Command(cmp.Or(os.Getenv("RESAMPLE_PYTHON"), "/usr/bin/python3"), "-c", script)
	cmd.Stderr = os.Stderr
	requests, inErr := cmd.StdinPipe()
	answers, outErr := cmd.StdoutPipe()
	return &Process{cmd, requests, bufio.NewReader(answers)}, errors.Join(inErr, outErr, cmd.Start())
}

// Stop ends p.
func (p *Process) Stop() {
	_ = p.requests.Close() // any failure has been reported by ask
	_ = p.cmd.Wait()
}

func (p *Process) ask(format string, args ...any) (answer []byte, err error) {
	var length int
	if _, err = fmt.Fprintf(p.requests, format, args...); err == nil {
		_, err = fmt.Fscanln(p.answers, &length)
	}
	if err == nil {
		answer = make([]byte, length)
		_, err = io.ReadFull(p.answers, answer)
	}
	if err != nil {
		return nil, fmt.Errorf("no answer from Pillow (Debian's python3-pil): %w", err)
	}
	return answer, nil
}

// Load makes the picture from packed pixels of one of Pillow's modes, and converts it to RGB.
func (p *Process) Load(mode string, size image.Point, pixels []byte) error {
	_, err := p.ask("load %s %d %d %d\n%s", mode, size.X, size.Y, len(pixels), pixels)
	return err
}

// Keep hands over a file.
func (p *Process) Keep(file []byte) error {
	_, err := p.ask("keep %d\n%s", len(file), file)
	return err
}

// Decode makes the picture from that file, and converts it to a mode if it has another.
func (p *Process) Decode(mode string) error {
	_, err := p.ask("decode %s\n", mode)
	return err
}

// Resize makes the result from the picture.
func (p *Process) Resize(size image.Point, k kernels.Kernel) error {
	_, err := p.ask("resize %d %d %s\n", size.X, size.Y, Filters[k])
	return err
}

// Fetch returns the packed pixels of the result.
func (p *Process) Fetch() ([]byte, error) { return p.ask("fetch\n") }

// Version returns Pillow's, or "missing".
func Version() string {
	p, err := Start()
	if err != nil {
		return "missing"
	}
	defer p.Stop()
	version, _ := p.ask("version\n") // a job reports the error
	return cmp.Or(string(version), "missing")
}

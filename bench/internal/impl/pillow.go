//go:build peers

package impl

import (
	"bufio"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"io"
	"os"
	"os/exec"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

//go:embed pillow.py
var pillowScript string

var (
	pillowFilters = map[kernels.Kernel]string{
		kernels.Nearest: "NEAREST", kernels.Box: "BOX", kernels.Bilinear: "BILINEAR", kernels.Bicubic: "BICUBIC", kernels.Lanczos3: "LANCZOS",
	}
	pillowModes = map[job.Format]string{job.RGBA: "RGBA", job.NRGBA: "RGBA", job.Gray: "L", job.Bytes3: "RGB", job.CMYK: "CMYK"}
)

// A python is a process that runs pillow.py.
type python struct {
	cmd      *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
}

func startPython() (*python, error) {
	cmd := exec.Command(cmp.Or(os.Getenv("RESAMPLE_PYTHON"), "/usr/bin/python3"), "-c", pillowScript)
	cmd.Stderr = os.Stderr
	requests, inErr := cmd.StdinPipe()
	answers, outErr := cmd.StdoutPipe()
	return &python{cmd, requests, bufio.NewReader(answers)}, errors.Join(inErr, outErr, cmd.Start())
}

func (p *python) stop() {
	_ = p.requests.Close() // any failure has been reported by ask
	_ = p.cmd.Wait()
}

func (p *python) ask(format string, args ...any) (answer []byte, err error) {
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

func (p *python) load(j job.Job, src image.Image) error {
	in := pack(src)
	_, err := p.ask("load %s %d %d %d\n%s", pillowModes[j.Format], in.width, in.height, len(in.pix), in.pix)
	return err
}

func (p *python) resize(j job.Job) error {
	_, err := p.ask("resize %d %d %s\n", j.Size.Dst.X, j.Size.Dst.Y, pillowFilters[j.Method.Kernel])
	return err
}

// fetch returns the last result, or an empty picture if there is none.
func (p *python) fetch(j job.Job) *resample.Buffer[uint8] {
	pix, err := p.ask("fetch\n")
	if err != nil {
		return &resample.Buffer[uint8]{Channels: 3}
	}
	return &resample.Buffer[uint8]{Pix: pix, Stride: 3 * j.Size.Dst.X, Channels: 3, Rect: j.DstRect()}
}

func pillowVersion() string {
	p, err := startPython()
	if err != nil {
		return "missing"
	}
	defer p.stop()
	version, _ := p.ask("version\n") // a job reports the error
	return cmp.Or(string(version), "missing")
}

func pillow() prepare {
	return func(j job.Job, _ draw.Image, src image.Image) (Call, error) {
		p, err := startPython()
		if err != nil {
			return Call{}, err
		}
		if err := p.load(j, src); err != nil {
			p.stop()
			return Call{}, err
		}
		return Call{Run: func() error { return p.resize(j) }, Output: func() image.Image { return p.fetch(j) }, Close: p.stop}, nil
	}
}

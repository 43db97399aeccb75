package main

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/internal/chart"
	"github.com/resample/resample/internal/container"
)

var demoCommand = command{
	name:    "demo",
	summary: "draw a test chart under each kernel and warp, and time them",
	usage:   []string{"[flags] [OUT]"},
	about: `Needs no input. Draws a test chart, resamples it with each kernel and each kind
of warp, and writes the results on one labelled sheet: resample-demo.png unless
OUT is given. Prints the back end, and how long each took on one core.`,
	examples: []string{"", "sheet.png"},
	define: func(flags *pflag.FlagSet) func([]string) error {
		s := newSettings()
		s.defineOutput(flags)
		return func(args []string) error {
			switch len(args) {
			case 0:
				return s.runDemo(s.sheetName(standardStream, "demo"))
			case 1:
				return s.runDemo(args[0])
			}
			return misusef("demo takes no input, and one output at most")
		}
	},
}

func (s *settings) runDemo(out string) error {
	format, err := s.outputFormat(out)
	if err != nil {
		return err
	}
	name, err := backend()
	if err != nil {
		return err
	}
	var d demo
	fmt.Fprintf(&d.timings, "back end: %s, on one core\n", name)
	d.showKernels()
	d.showWarps()
	if d.err != nil {
		return d.err
	}
	sheet := picture.Picture{Image: chart.Sheet(sheetColumns, d.sections...)}
	if err := save(out, s.encoding(cmp.Or(format, container.PNG)), sheet, func(string) {}); err != nil {
		return err
	}
	if isStandardOutput(out) {
		fmt.Fprint(os.Stderr, d.timings.String())
	} else {
		fmt.Printf("%s\nwrote %s\n", d.timings.String(), out)
	}
	return nil
}

// A demo gathers the panels of the sheet, and the text that is printed with it.
type demo struct {
	sections []chart.Section
	timings  strings.Builder
	err      error
}

var demoPanel = image.Rect(0, 0, 256, 192)

func (d *demo) startSection(format string, args ...any) {
	heading := fmt.Sprintf(format, args...)
	d.sections = append(d.sections, chart.Section{Heading: heading})
	fmt.Fprintf(&d.timings, "\n%s\n", heading)
}

// add paints a panel, and notes the best time of a few tries.
func (d *demo) add(label string, paint func(dst *image.RGBA) error) *image.RGBA {
	const tries, enough = 3, 20 * time.Millisecond
	dst := image.NewRGBA(demoPanel)
	var best time.Duration
	for try := 0; try < tries && best < enough; try++ {
		start := time.Now()
		d.err = errors.Join(d.err, paint(dst))
		if took := time.Since(start); try == 0 || took < best {
			best = took
		}
	}
	section := &d.sections[len(d.sections)-1]
	section.Panels = append(section.Panels, chart.Panel{Label: label, Image: dst})
	fmt.Fprintf(&d.timings, "  %-30s %8.3f ms\n", label, best.Seconds()*1000)
	return dst
}

func (d *demo) showKernels() {
	for _, part := range []struct {
		verb string
		src  *image.RGBA
	}{
		{"shrunk", chart.Test(700, 525)},
		{"enlarged", chart.Detail(32, 24)},
	} {
		from := part.src.Rect.Size()
		d.startSection("%d×%d %s to %d×%d", from.X, from.Y, part.verb, demoPanel.Dx(), demoPanel.Dy())
		for _, k := range methods {
			d.add(k.String(), func(dst *image.RGBA) error {
				return resample.Resize(dst, part.src, &resample.Options{Kernel: k})
			})
		}
	}
}

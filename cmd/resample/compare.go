package main

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/internal/chart"
	"github.com/resample/resample/internal/container"
)

const (
	sheetColumns = 6
	panelSide    = 256 // the most that a magnified crop measures
)

var compareCommand = command{
	name:    "compare",
	summary: "show a magnified crop under each method, on one sheet",
	usage:   []string{"[flags] IN [OUT]"},
	about: `Magnifies a small part of the picture with each kernel, and writes the results
side by side with their names. OUT is NAME-compare.png unless given.`,
	examples: []string{"photo.jpg", "--at 410,220 --zoom 16 photo.jpg eye.png"},
	define: func(flags *pflag.FlagSet) func([]string) error {
		c, s := comparison{zoom: 8}, newSettings()
		parsedFlag(flags, &c.centre, "at", "centre the crop on the pixel `X,Y` (default: the most detailed part)", numberList("2: x and y", 2))
		parsedFlag(flags, &c.zoom, "zoom", "magnify `N` times (default 8)", wholeNumber(2, 64))
		s.defineOutput(flags)
		s.defineInput(flags)
		return func(args []string) error {
			switch len(args) {
			case 1:
				out := s.sheetName(args[0], "compare")
				if err := s.runOne(c, args[0], out); err != nil {
					return err
				}
				fmt.Println("wrote", out)
				return nil
			case 2:
				return s.runOne(c, args[0], args[1])
			}
			return misusef("want IN, or IN and OUT, but got %d files", len(args))
		}
	},
}

// sheetName returns the default name of a sheet made from in.
func (s *settings) sheetName(in, kind string) string {
	extension := "png"
	if s.format != "" {
		extension = extensions[s.format][0]
	}
	if in == standardStream {
		in = "resample"
	}
	return strings.TrimSuffix(filepath.Base(in), filepath.Ext(in)) + "-" + kind + "." + extension
}

type comparison struct {
	centre []float64 // x and y, or nil to choose
	zoom   int
}

// size is that of the panels alone, which is near enough for the limits.
func (c comparison) size(src image.Point) (image.Point, error) {
	panel := c.cropSize(src).Mul(c.zoom)
	rows := (len(methods) + sheetColumns - 1) / sheetColumns
	return image.Pt(panel.X*sheetColumns, panel.Y*rows), nil
}

// resolution is none, since a sheet is for a screen.
func (comparison) resolution(picture.Picture, picture.Warn) container.Resolution {
	return container.Resolution{}
}

func (c comparison) cropSize(src image.Point) image.Point {
	return image.Pt(min(src.X, panelSide/c.zoom), min(src.Y, panelSide/c.zoom))
}

func (c comparison) apply(src picture.Picture, _ image.Point, o resample.Options, _ container.Format) (image.Image, error) {
	crop, err := c.crop(src)
	if err != nil {
		return nil, err
	}
	if src.Image, err = picture.SmoothChroma(src.Image); err != nil {
		return nil, err
	}
	zoom := float64(c.zoom)
	magnify := resample.Affine(resample.Compose(resample.Translation(-float64(crop.Min.X), -float64(crop.Min.Y)), resample.Scaling(zoom, zoom)))
	centre := crop.Min.Add(crop.Size().Div(2))
	section := chart.Section{
		Heading: fmt.Sprintf("%d×%d pixels around %d,%d, magnified %d times", crop.Dx(), crop.Dy(), centre.X, centre.Y, c.zoom),
	}
	backdrop := image.NewUniform(o.Background)
	o.Edge, o.Over = resample.EdgeClamp, true
	for _, o.Kernel = range methods {
		panel := image.NewRGBA(image.Rectangle{Max: crop.Size().Mul(c.zoom)})
		draw.Draw(panel, panel.Rect, backdrop, image.Point{}, draw.Src)
		if err := resample.Warp(panel, src.Image, magnify, &o); err != nil {
			return nil, err
		}
		section.Panels = append(section.Panels, chart.Panel{Label: o.Kernel.String(), Image: panel})
	}
	return chart.Sheet(sheetColumns, section), nil
}

// crop returns the part of the upright picture to magnify.
func (c comparison) crop(src picture.Picture) (image.Rectangle, error) {
	whole := src.Size
	size := c.cropSize(whole)
	if c.centre == nil {
		return mostDetailed(src.Image, size), nil
	}
	x, y := c.centre[0], c.centre[1]
	if w, h := sides(whole); x < 0 || y < 0 || x >= w || y >= h {
		return image.Rectangle{}, fmt.Errorf("--at %g,%g is outside the picture, which is %dx%d", x, y, whole.X, whole.Y)
	}
	corner := image.Pt(min(max(0, int(x)-size.X/2), whole.X-size.X), min(max(0, int(y)-size.Y/2), whole.Y-size.Y))
	return image.Rectangle{Max: size}.Add(corner), nil
}

// mostDetailed tries a grid of crops of the given size, and returns the one
// whose neighbouring pixels differ most: kernels differ only at edges.
func mostDetailed(m image.Image, size image.Point) image.Rectangle {
	const pixelsToRead = 1 << 20
	steps := int(math.Sqrt(pixelsToRead / float64(area(size))))
	room := m.Bounds().Size().Sub(size)
	step := image.Pt(max(size.X/2, room.X/steps)+1, max(size.Y/2, room.Y/steps)+1)

	best, most := image.Rectangle{Max: size}.Add(room.Div(2)), 0
	for y := 0; y <= room.Y; y += step.Y {
		for x := 0; x <= room.X; x += step.X {
			crop := image.Rectangle{Max: size}.Add(image.Pt(x, y))
			if d := detail(m, crop); d > most {
				best, most = crop, d
			}
		}
	}
	return best
}

// detail sums the squared steps in brightness between neighbours in r.
func detail(m image.Image, r image.Rectangle) (sum int) {
	above := make([]int, r.Dx())
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for i := range above {
			level := int(color.GrayModel.Convert(m.At(r.Min.X+i, y)).(color.Gray).Y)
			if i > 0 && y > r.Min.Y {
				across, down := level-above[i-1], level-above[i]
				sum += across*across + down*down
			}
			above[i] = level
		}
	}
	return sum
}

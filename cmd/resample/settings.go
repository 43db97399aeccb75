package main

import (
	"image"
	"image/color"
	"image/draw"
	"runtime"

	"github.com/spf13/pflag"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/internal/container"
)

// settings holds the flags that commands share.
type settings struct {
	options    resample.Options // but for Background
	background color.NRGBA
	format     container.Format // "" to go by the output's name, or else the input
	quality    int
	maxPixels  int64
	outDir     string
	force      bool
}

func newSettings() *settings {
	return &settings{
		options:   resample.Options{Workers: runtime.GOMAXPROCS(0)},
		quality:   90,
		maxPixels: 500e6,
	}
}

// defineSampling adds the flags that choose a method. Edge names the default mode.
func (s *settings) defineSampling(flags *pflag.FlagSet, edge string) {
	parsedFlag(flags, &s.options.Kernel, "kernel", "interpolate with `NAME`: "+methodNames()+" (default bicubic)", parseKernel)
	flags.BoolVar(&s.options.PointSample, "point-sample", false, "do not antialias when shrinking")
	parsedFlag(flags, &s.options.Edge, "edge", "the `MODE` for what lies past the border: "+edgeNames+" (default "+edge+")", parseEdge)
}

// defineInput adds the flags of every command that reads a picture.
func (s *settings) defineInput(flags *pflag.FlagSet) {
	flags.BoolVar(&s.options.LinearLight, "linear-light", false, "filter in linear light, which keeps fine bright detail bright")
	parsedFlag(flags, &s.background, "background", "the `COLOUR` (a name, or hex) of areas that the picture does not cover (default transparent), "+
		"and under alpha if the format has none (default white)", parseColour)
	parsedFlag(flags, &s.maxPixels, "max-pixels", "refuse an input or a result of more than `N` pixels (default 500M)", parsePixels)
	parsedFlag(flags, &s.options.Workers, "workers", "use `N` cores (default all)", wholeNumber(1, 4096))
	flags.BoolVar(&s.force, "force", false, "allow an output to replace an input")
}

// defineOutput adds the flags of every command that writes a picture.
func (s *settings) defineOutput(flags *pflag.FlagSet) {
	parsedFlag(flags, &s.format, "format", "write `FORMAT`: "+formatNames+" (default: by OUT's extension, else as the input)", parseFormat)
	parsedFlag(flags, &s.quality, "quality", "JPEG quality `N`, from 1 to 100 (default 90)", wholeNumber(1, 100))
}

func (s *settings) encoding(format container.Format) picture.Encoding {
	matte := image.NewRGBA(image.Rect(0, 0, 1, 1))
	matte.Set(0, 0, color.White)
	draw.Draw(matte, matte.Rect, image.NewUniform(s.background), image.Point{}, draw.Over)
	return picture.Encoding{Format: format, Quality: s.quality, Matte: matte.At(0, 0)}
}

// transformCommand completes c as a command that applies an operation to each
// file. Define adds its own flags, and returns what makes them into the operation.
func transformCommand(c command, required, edge string, define func(*pflag.FlagSet) func() (operation, error)) command {
	c.usage = []string{required + " [flags] IN OUT", required + " [flags] --out-dir DIR IN..."}
	c.define = func(flags *pflag.FlagSet) func([]string) error {
		build, s := define(flags), newSettings()
		s.defineSampling(flags, edge)
		flags.StringVar(&s.outDir, "out-dir", "", "write each IN, a file or a folder of pictures, into `DIR`")
		s.defineOutput(flags)
		s.defineInput(flags)
		return func(args []string) error {
			op, err := build()
			switch {
			case err != nil:
				return misuse{err}
			case s.outDir != "":
				return s.runBatch(op, args)
			case len(args) != 2:
				return misusef("want two files, IN and OUT, but got %d; for many inputs use --out-dir", len(args))
			}
			return s.runOne(op, args[0], args[1])
		}
	}
	return c
}

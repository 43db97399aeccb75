package main

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

const helpWidth = 80

const aboutFiles = `Reads JPEG, PNG, GIF, BMP, TIFF and WebP, whatever the file's name. Writes PNG,
JPEG, TIFF, BMP and GIF. A name of - is standard input or output.

Pictures are turned upright as their EXIF orientation says. An ICC profile is
carried into JPEG, PNG and TIFF, and the resolution is scaled so that the
printed size stays. Other metadata is dropped, GPS included.

Exit codes: 0 success, 1 a file failed, 2 misuse.
`

func overview() string {
	var b strings.Builder
	b.WriteString(`resample resizes, rotates and straightens pictures.

Usage:
  resample COMMAND [flags] IN OUT
  resample COMMAND [flags] --out-dir DIR IN...
  resample help COMMAND
  resample --version

Commands:
`)
	for _, c := range commands {
		fmt.Fprintf(&b, "  %-10s %s\n", c.name, c.summary)
	}
	b.WriteString(`
Examples:
  resample demo
  resample resize --size 800x photo.jpg small.jpg
  resample resize --size 1600x1600 --fit --out-dir web holiday/
  resample rotate --angle -1.5 scan.png straight.png

`)
	return b.String() + aboutFiles
}

func (c command) help(flags *pflag.FlagSet) string {
	lines := func(tails []string) (s string) {
		for _, tail := range tails {
			s += strings.TrimRight("  resample "+c.name+" "+tail, " ") + "\n"
		}
		return s
	}
	return fmt.Sprintf("Usage:\n%s\n%s\n\nExamples:\n%s\nFlags, before or after the files:\n%s\n%s",
		lines(c.usage), c.about, lines(c.examples), flagTable(flags), aboutFiles)
}

// flagTable is not pflag's, which adds "[=true|false]" to every switch.
func flagTable(flags *pflag.FlagSet) string {
	const indent = 22
	var b strings.Builder
	flags.VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		if f.NoOptDefVal != "" {
			value = ""
		}
		line := fmt.Sprintf("%-*s", indent, "  --"+f.Name+" "+value)
		for word := range strings.FieldsSeq(usage) {
			if len(line)+1+len(word) >= helpWidth {
				b.WriteString(line + "\n")
				line = strings.Repeat(" ", indent)
			}
			line += " " + word
		}
		b.WriteString(line + "\n")
	})
	return b.String()
}

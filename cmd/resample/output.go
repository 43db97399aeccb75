package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/cmd/resample/internal/safefile"
	"github.com/resample/resample/internal/container"
)

// standardStream is the file name that means standard input or output.
const standardStream = "-"

const formatNames = "png, jpeg, tiff, bmp, gif"

// extensions lists those of each format, the usual one first.
var extensions = map[container.Format][]string{
	container.PNG:  {"png"},
	container.JPEG: {"jpg", "jpeg", "jpe", "jfif"},
	container.TIFF: {"tif", "tiff"},
	container.BMP:  {"bmp"},
	container.GIF:  {"gif"},
	container.WebP: {"webp"},
}

// namedFormat returns the format that an extension stands for, or "".
func namedFormat(extension string) container.Format {
	for format, list := range extensions {
		for _, e := range list {
			if strings.EqualFold(e, strings.TrimPrefix(extension, ".")) {
				return format
			}
		}
	}
	return ""
}

func parseFormat(text string) (container.Format, error) {
	switch format := namedFormat(text); format {
	case "":
		return "", errors.New("want one of " + formatNames)
	case container.WebP:
		return "", errors.New("WebP can be read but not written; want one of " + formatNames)
	default:
		return format, nil
	}
}

// formatLike returns the format to write for an input of the given one.
func formatLike(input container.Format) container.Format {
	if input == container.WebP {
		return container.PNG
	}
	return input
}

// isStandardOutput reports whether out is -, /dev/stdout or the like.
func isStandardOutput(out string) bool {
	fd, open := safefile.Descriptor(out)
	return out == standardStream || open && fd == 1
}

// outputFormat checks an OUT argument, and returns its format: "" if only the input can tell.
func (s *settings) outputFormat(out string) (container.Format, error) {
	if isStandardOutput(out) && isTerminal(os.Stdout) {
		return "", misusef("standard output is a terminal; redirect it, or name a file")
	}
	if out == standardStream {
		return s.format, nil
	}
	if info, err := os.Stat(out); err == nil && info.IsDir() {
		return "", misusef("%s is a folder; name a file, or use --out-dir", out)
	}
	if s.format != "" {
		return s.format, nil
	}
	format, err := parseFormat(filepath.Ext(out))
	if err != nil && !isStandardOutput(out) {
		return "", misusef("no format to write for %q, by its extension or --format: %w", out, err)
	}
	return format, nil
}

// save writes all of p to out, or nothing.
func save(out string, e picture.Encoding, p picture.Picture, warn picture.Warn) error {
	fill := func(w io.Writer) error { return e.Write(w, p, warn) }
	if os.Getenv(apartVariable) != "" { // the first process holds it back until it is whole
		w := bufio.NewWriterSize(os.Stdout, 1<<16)
		return cmp.Or(fill(w), w.Flush())
	}
	return saveBytes(out, fill)
}

// saveBytes writes to out all that fill writes, or nothing.
func saveBytes(out string, fill func(io.Writer) error) error {
	if out == standardStream {
		if err := safefile.Send(os.Stdout, fill); err != nil {
			return fmt.Errorf("cannot write to standard output: %w", err)
		}
	} else if err := safefile.Write(out, fill); err != nil {
		return fmt.Errorf("cannot write %s: %w", out, err)
	}
	return nil
}

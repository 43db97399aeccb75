package photo

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"strings"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/jpeg"
)

// A fileError says in plain words what is wrong with a file. errors.Is finds its kind, and what the decoder gave.
type fileError struct {
	words       string
	kind, cause error
}

func (e *fileError) Error() string      { return "photo: " + e.words }
func (e *fileError) Is(kind error) bool { return kind == e.kind }
func (e *fileError) Unwrap() error      { return e.cause }

// explain takes an error from reading f, or nil.
func (f *File) explain(err error) error {
	name := containers[f.format]
	if name == "" {
		name = container.Format(strings.ToUpper(f.format))
	}
	switch {
	case err == nil, errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded), errors.Is(err, resample.ErrBackend):
		return err
	case f.format == "":
		return &fileError{unknownKind(f.data), image.ErrFormat, err}
	case isTruncation(err):
		return &fileError{fmt.Sprintf("this %s is truncated", name), io.ErrUnexpectedEOF, err}
	case featureIn(err) != "":
		return &fileError{fmt.Sprintf("this %s has %s, which cannot be read", name, featureIn(err)), errors.ErrUnsupported, err}
	}
	return &fileError{fmt.Sprintf("cannot decode this %s: %v", name, err), image.ErrFormat, err}
}

func unknownKind(data []byte) string {
	if name := container.UnreadableName(data[:min(len(data), container.HeadSize)]); name != "" {
		return name + " files cannot be read"
	}
	if len(data) == 0 {
		return "the file is empty"
	}
	return "not a JPEG, PNG, GIF or WebP picture, nor of a format registered with package image"
}

// isTruncation also knows image/gif's errors, which only quote their cause.
func isTruncation(err error) bool {
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || strings.HasSuffix(err.Error(), io.ErrUnexpectedEOF.Error())
}

// featureIn returns the name of what a decoder does not support, or "".
func featureIn(err error) string {
	if feature, ok := errors.AsType[png.UnsupportedError](err); ok {
		return "an unknown " + string(feature)
	}
	feature, _ := errors.AsType[jpeg.UnsupportedError](err)
	return string(feature)
}

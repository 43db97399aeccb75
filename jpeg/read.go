package jpeg

import (
	"bytes"
	"io"
	"io/fs"
	"slices"

	"github.com/resample/resample/internal/jpeg/t81"
)

// readSize bounds how far past the end of a picture a stream is read. It is what image/jpeg takes at a time.
const readSize = 4096

// sizeOf returns the bytes that r is known to have, or 0.
func sizeOf(r io.Reader) int {
	const most = 1 << 24 // r may hold much more than one picture
	switch r := r.(type) {
	case interface{ Len() int }:
		return min(max(r.Len(), 0), most)
	case fs.File:
		if info, err := r.Stat(); err == nil {
			return int(min(max(info.Size(), 0), most))
		}
	}
	return 0
}

// readUntil reads up to a segment for which isLast holds. It does not wait for the end of r, which a camera's stream never reaches.
func readUntil(r io.Reader, size int, isLast func(t81.Segment) bool) (file []byte, err error) {
	soi := []byte{0xff, byte(t81.SOI)}
	file = make([]byte, 0, size+readSize)
	for walked := 0; err == nil; {
		if cap(file)-len(file) < readSize {
			file = slices.Grow(file, len(file)+readSize)
		}
		var n int
		n, err = r.Read(file[len(file):][:readSize])
		file = file[:len(file)+n]
		if len(file) >= len(soi) && !bytes.HasPrefix(file, soi) {
			return file, nil
		}
		for ok := true; ok; {
			var s t81.Segment
			var rest []byte
			if s, rest, ok = t81.NextSegment(file[walked:]); ok && isLast(s) {
				return file, nil
			}
			walked = len(file) - len(rest)
		}
	}
	return file, err
}

// Package container reads the structure of image files, but not their pixels:
// which format a file has, whether it is whole, and the metadata that affects
// how it looks. It also puts that metadata into encoded files.
package container

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
)

// A Format is a kind of file that can be read.
type Format string

// The formats, under the names that messages use.
const (
	JPEG Format = "JPEG"
	PNG  Format = "PNG"
	GIF  Format = "GIF"
	BMP  Format = "BMP"
	TIFF Format = "TIFF"
	WebP Format = "WebP"
)

var (
	// ErrNotPicture means that a file is no still picture in any known format.
	ErrNotPicture = errors.New("not a JPEG, PNG, GIF, BMP, TIFF or WebP picture")

	// ErrTruncated means that a file ends before its structure does.
	ErrTruncated error = truncated{}
)

type truncated struct{}

func (truncated) Error() string { return "the file is truncated" }
func (truncated) Unwrap() error { return io.ErrUnexpectedEOF }

// HeadSize is how much of the start of a file Sniff wants.
const HeadSize = 4096

var be, le = binary.BigEndian, binary.LittleEndian

// In the signatures below, ? stands for any byte.
var readable = []struct {
	signature string
	format    Format
}{
	{"\xff\xd8\xff", JPEG},
	{pngSignature, PNG},
	{"GIF87a", GIF},
	{"GIF89a", GIF},
	{"BM?????????????\x00\x00\x00", BMP},
	{"II*\x00", TIFF},
	{"MM\x00*", TIFF},
	{"II+\x00", TIFF},
	{"MM\x00+", TIFF},
	{"RIFF????WEBP", WebP},
}

var unreadable = []struct{ signature, name string }{
	{"\xff\x0a", "JPEG XL"},
	{"\x00\x00\x00\x0cJXL ", "JPEG XL"},
	{"\xff\x4f\xff\x51", "JPEG 2000"},
	{"\x00\x00\x00\x0cjP  ", "JPEG 2000"},
	{"II\xbc\x01", "JPEG XR"},
	{"II*\x00????CR\x02", "Canon raw (CR2)"},
	{"IIRO", "Olympus raw (ORF)"},
	{"IIU\x00", "Panasonic raw (RW2)"},
	{"FUJIFILMCCD-RAW", "Fujifilm raw (RAF)"},
	{"%PDF-", "PDF"},
	{"%!PS", "PostScript"},
	{"AT&TFORM", "DjVu"},
	{"8BPS", "Photoshop (PSD)"},
	{"gimp xcf", "GIMP (XCF)"},
	{"\x76\x2f\x31\x01", "OpenEXR"},
	{"#?RADIANCE", "Radiance HDR"},
	{"qoif", "QOI"},
	{"DDS ", "DDS"},
	{"\x00\x00\x01\x00?\x00", "ICO"},
}

// Sniff tells the format of the file that starts with head. If it is one that
// cannot be read, the error names it.
func Sniff(head []byte) (Format, error) {
	if name := UnreadableName(head); name != "" {
		return "", fmt.Errorf("%s files cannot be read; convert it to JPEG, PNG or TIFF first", name)
	}
	for _, r := range readable {
		if matches(head, r.signature) {
			return r.format, nil
		}
	}
	switch {
	case len(head) == 0:
		return "", errors.New("the file is empty")
	case matches(head, "????ftyp"):
		return "", fmt.Errorf("an MP4 or QuickTime video, %w", ErrNotPicture)
	}
	return "", ErrNotPicture
}

// UnreadableName names the format of a picture that Sniff refuses, or returns "".
func UnreadableName(head []byte) string {
	for _, u := range unreadable {
		if matches(head, u.signature) {
			return u.name
		}
	}
	switch {
	case matches(head, "????ftyp"):
		return brandName(head)
	case len(head) > 2 && head[0] == 'P' && '1' <= head[1] && head[1] <= '7' && head[2] <= ' ':
		return "Netpbm"
	case matches(head, "<svg"), matches(head, "<?xml") && bytes.Contains(head, []byte("<svg")):
		return "SVG"
	}
	return rawName(head)
}

// brandName names the still-picture format that an ISO media file declares.
func brandName(head []byte) string {
	box := head[:min(uint32(len(head)), be.Uint32(head))]
	// AVIF and HEIC files also list the general HEIF brands, so those come last.
	for _, f := range []struct{ name, brands string }{
		{"AVIF", "avif,avis"},
		{"HEIC", "heic,heix,heim,heis,hevc,hevx"},
		{"Canon raw (CR3)", "crx "},
		{"HEIF", "mif1,msf1"},
	} {
		for brand := range strings.SplitSeq(f.brands, ",") {
			if bytes.Contains(box, []byte(brand)) {
				return f.name
			}
		}
	}
	return ""
}

func matches(data []byte, signature string) bool {
	if len(data) < len(signature) {
		return false
	}
	for i, c := range []byte(signature) {
		if c != '?' && c != data[i] {
			return false
		}
	}
	return true
}

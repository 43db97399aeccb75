package container

import (
	"cmp"
	"errors"
	"image/jpeg"
	"slices"
	"strings"
)

// BareJPEG joins the tables that a TIFF's JPEGs share, if any, to one of them.
// It is marked so that image/jpeg converts no colours: three components come
// as the planes of an image.YCbCr, and four as an inverted image.CMYK.
func BareJPEG(tables, file []byte) []byte {
	var out []byte
	_ = walkJPEG(tables, func(s segment) { out = appendSegment(out, s.marker, s.body) }) // the decoder reports damage
	var scans []byte
	_ = walkJPEG(file, func(s segment) {
		if scans != nil || s.marker >= markerAPP0 {
			return
		}
		if out = appendSegment(out, s.marker, s.body); s.marker == markerSOS {
			scans = s.after
		}
	})
	const untransformed = "Adobe\x00\x64\x00\x00\x00\x00\x00"
	return slices.Concat([]byte{0xff, markerSOI}, appendSegment(JPEGHeader(Tags{}), markerAPP14, []byte(untransformed)), out, scans)
}

// ExplainJPEG returns the feature of a file for which image/jpeg gave err, or else err.
func ExplainJPEG(file []byte, err error) error {
	var components []byte // for each: its name, its sampling factors, its table
	restarts := false
	var feature error
	_ = walkJPEG(file, func(s segment) { // what it has seen by then is enough
		switch {
		case feature != nil:
		case s.marker&0xf0 == markerSOF0 && s.marker != markerDHT && s.marker != markerDAC && len(s.body) > 6:
			components, feature = s.body[6:], frameFeature(s.marker, s.body)
		case s.marker == markerDRI:
			restarts = len(s.body) == 2 && be.Uint16(s.body) != 0
		case s.marker == markerSOS && restarts && matches(s.body, "\x01?") && len(components) > 3:
			// In a scan of one component, the decoder counts to the next marker as if it had them all.
			for c := range slices.Chunk(components, 3) {
				if len(c) == 3 && c[0] == s.body[1] && c[1] != 0x11 {
					feature = Unsupported("restart markers in progressive or separate scans of subsampled colour")
				}
			}
		}
	})
	if unsupported, ok := errors.AsType[jpeg.UnsupportedError](err); feature == nil && ok && strings.Contains(string(unsupported), "subsampling") {
		return Unsupported("an unusual ratio of chroma subsampling")
	}
	return cmp.Or(feature, err)
}

// frameFeature returns what cannot be read in the header of a frame, or nil.
func frameFeature(marker byte, body []byte) error {
	const lossless, hierarchical, arithmetic = 3, 4, 8 // in the marker
	switch bits, components := body[0], body[5]; {
	case marker&arithmetic != 0:
		return Unsupported("arithmetic coding")
	case marker&hierarchical != 0:
		return Unsupported("hierarchical coding")
	case marker&lossless == lossless:
		return Unsupported("lossless coding")
	case bits != 8:
		return Unsupportedf("%d-bit samples", bits)
	case components == 2 || components > 4:
		return Unsupportedf("%d components", components)
	}
	return nil
}

package main

import (
	"errors"
	"fmt"
	"image"
	"math"
	"strings"
)

// maxSide is the library's limit on the width and the height of an image.
const maxSide = 1 << 22

// A sizeSpec is the value of --size. The zero sizeSpec changes nothing.
type sizeSpec struct {
	width, height int     // 0 if left to follow the other
	scale         float64 // of a percentage, else 0
}

func parseSize(text string) (sizeSpec, error) {
	bad := errors.New("want a size such as 800x600, 800x, x600 or 50%")
	if digits, ok := strings.CutSuffix(text, "%"); ok {
		percent, err := parseNumber(digits)
		if err != nil || percent/100 <= 0 {
			return sizeSpec{}, bad
		}
		return sizeSpec{scale: percent / 100}, nil
	}
	words := strings.Split(strings.NewReplacer("X", "x", "×", "x").Replace(text), "x")
	if len(words) != 2 || words[0]+words[1] == "" {
		return sizeSpec{}, bad
	}
	var sides [2]int
	for i, word := range words {
		if word == "" {
			continue
		}
		var err error
		if sides[i], err = wholeNumber(1, maxSide)(word); err != nil {
			return sizeSpec{}, fmt.Errorf("for each side, %w", err)
		}
	}
	return sizeSpec{width: sides[0], height: sides[1]}, nil
}

func (s sizeSpec) hasBothSides() bool { return s.width != 0 && s.height != 0 }

// of returns the size that s asks for, of something that measures w×h.
func (s sizeSpec) of(w, h float64) (image.Point, error) {
	switch {
	case s.hasBothSides():
		return image.Pt(s.width, s.height), nil
	case s.width != 0:
		return pixelSize(float64(s.width), h*float64(s.width)/w)
	case s.height != 0:
		return pixelSize(w*float64(s.height)/h, float64(s.height))
	case s.scale != 0:
		return pixelSize(w*s.scale, h*s.scale)
	}
	return pixelSize(w, h)
}

// oneSide drops a side of s, so that w×h scaled to the other lies inside s,
// or else covers it.
func (s sizeSpec) oneSide(w, h float64, inside bool) sizeSpec {
	if !s.hasBothSides() {
		return s
	}
	if wider := w*float64(s.height) > h*float64(s.width); wider == inside {
		return sizeSpec{width: s.width}
	}
	return sizeSpec{height: s.height}
}

// pixelSize rounds a size to whole pixels, and to at least one.
func pixelSize(w, h float64) (image.Point, error) {
	w, h = max(1, math.Round(w)), max(1, math.Round(h))
	if !(w <= maxSide && h <= maxSide) {
		return image.Point{}, fmt.Errorf("scaled, it would be %.7gx%.7g; a side can be at most %d", w, h, maxSide)
	}
	return image.Pt(int(w), int(h)), nil
}

func sides(size image.Point) (w, h float64) { return float64(size.X), float64(size.Y) }

func area(size image.Point) int64 { return int64(size.X) * int64(size.Y) }

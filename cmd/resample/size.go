package main

import (
	"errors"
	"fmt"
	"image"
	"math"
	"regexp"
	"strings"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/pixel"
)

// A sizeSpec is the value of --size. The zero sizeSpec changes nothing.
type sizeSpec struct {
	width, height int     // 0 if left to follow the other
	scale         float64 // of a percentage, else 0
}

var (
	// sidesForm matches 800x600, 800 x 600 px, 800x, x600 and the like, and widthForm 800px.
	sidesForm = regexp.MustCompile(`^(?:([-+]?\d+)\s*(?:px)?)?\s*[x×]\s*(?:([-+]?\d+)\s*(?:px)?)?$`)
	widthForm = regexp.MustCompile(`^([-+]?\d+)\s*px$`)

	// factorForm matches what may be meant as "so many times".
	factorForm = regexp.MustCompile(`^(?:(\d|10)\s*[x×]|[x×]\s*(\d|10))$`)

	// thousands matches the end of a number such as 1,000, whose comma could be either kind.
	thousands = regexp.MustCompile(`,\d{3}\s*$`)
)

func parseSize(text string) (sizeSpec, error) {
	bad := errors.New("want a size such as 800x600, 800x, x600 or 50%")
	text = strings.ToLower(strings.TrimSpace(text))
	if digits, ok := strings.CutSuffix(text, "%"); ok {
		percent, err := parseDecimal(digits)
		if err != nil || percent/100 <= 0 || thousands.MatchString(digits) {
			return sizeSpec{}, bad
		}
		return sizeSpec{scale: percent / 100}, nil
	}
	words := widthForm.FindStringSubmatch(text)
	if words == nil {
		words = sidesForm.FindStringSubmatch(text)
	}
	var sides [2]int
	for i := 1; i < len(words); i++ {
		if words[i] == "" {
			continue
		}
		var err error
		if sides[i-1], err = wholeNumber(1, pixel.MaxSide)(words[i]); err != nil {
			return sizeSpec{}, fmt.Errorf("for each side, %w", err)
		}
	}
	if sides == [2]int{} {
		return sizeSpec{}, bad
	}
	if n := max(sides[0], sides[1]); factorForm.MatchString(text) {
		warnOfValue("--size %s is in pixels, not a factor; for %d times the size, write %d%%", text, n, 100*n)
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

// factors returns how many times as wide and as tall s makes something that
// measures w×h. A size that keeps the aspect but for rounding has one factor.
func (s sizeSpec) factors(w, h float64) (x, y float64) {
	x, y = float64(s.width)/w, float64(s.height)/h
	switch {
	case s == sizeSpec{}:
		return 1, 1
	case s.scale != 0:
		return s.scale, s.scale
	case s.height == 0 || s.width != 0 && math.Round(x*h) == float64(s.height):
		return x, x
	case s.width == 0 || math.Round(y*w) == float64(s.width):
		return y, y
	}
	return x, y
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
	if !(w <= pixel.MaxSide && h <= pixel.MaxSide) {
		return image.Point{}, fmt.Errorf("scaled, it would be %.7gx%.7g; a side can be at most %d", w, h, pixel.MaxSide)
	}
	return image.Pt(int(w), int(h)), nil
}

func sides(size image.Point) (w, h float64) { return float64(size.X), float64(size.Y) }

func vector(p image.Point) f64.Vec2 { return f64.Vec2{float64(p.X), float64(p.Y)} }

func area(size image.Point) int64 { return int64(size.X) * int64(size.Y) }

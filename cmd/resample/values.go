package main

import (
	"encoding/hex"
	"errors"
	"fmt"
	"image/color"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/pflag"
	"golang.org/x/image/colornames"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

// parsedFlag defines a flag whose text parse turns into *target.
func parsedFlag[T any](flags *pflag.FlagSet, target *T, name, usage string, parse func(string) (T, error)) {
	flags.Func(name, usage, func(text string) (err error) {
		*target, err = parse(text)
		return err
	})
}

// methods are the kernels that have names, from the coarsest to the sharpest.
var methods = []kernels.Kernel{
	kernels.Nearest, kernels.Compromise3x3, kernels.BilinearLookup(16), kernels.Bilinear, kernels.Box, kernels.Area,
	kernels.Mitchell, kernels.BicubicMonotone, kernels.Bicubic, kernels.BicubicWide, kernels.Lanczos3,
}

func methodNames() string {
	var names []string
	for _, k := range methods {
		names = append(names, k.String())
	}
	return strings.Join(names, ", ")
}

// kernelAliases are what other programs call the same kernels.
var kernelAliases = map[string]kernels.Kernel{"linear": kernels.Bilinear, "cubic": kernels.Bicubic, "lanczos": kernels.Lanczos3}

func parseKernel(text string) (kernels.Kernel, error) {
	text = strings.ToLower(text)
	if k, ok := kernelAliases[text]; ok {
		return k, nil
	}
	if digits, ok := strings.CutPrefix(text, "lookup"); ok {
		steps, err := wholeNumber(1, 16384)(digits)
		if err != nil {
			return kernels.Kernel{}, fmt.Errorf("for the steps of a lookup, %w", err)
		}
		return kernels.BilinearLookup(steps), nil
	}
	for _, k := range methods {
		if k.String() == text {
			return k, nil
		}
	}
	return kernels.Kernel{}, errors.New("want one of " + methodNames())
}

const edgeNames = "renormalize, clamp, reflect, wrap, background"

func parseEdge(text string) (resample.Edge, error) {
	edge, ok := map[string]resample.Edge{
		"renormalize": resample.EdgeRenormalize,
		"clamp":       resample.EdgeClamp,
		"reflect":     resample.EdgeReflect,
		"wrap":        resample.EdgeWrap,
		"background":  resample.EdgeBackground,
	}[strings.ToLower(text)]
	if !ok {
		return edge, errors.New("want one of " + edgeNames)
	}
	return edge, nil
}

// parseColour reads a colour as CSS writes it. The # is optional, since shells
// take it for a comment.
func parseColour(text string) (color.NRGBA, error) {
	text = strings.ToLower(text)
	if c, ok := colornames.Map[text]; ok {
		return color.NRGBA(c), nil
	}
	if text == "transparent" || text == "none" {
		return color.NRGBA{}, nil
	}
	digits := []byte(strings.TrimPrefix(text, "#"))
	if len(digits) <= 4 {
		short := digits
		digits = nil
		for _, d := range short {
			digits = append(digits, d, d)
		}
	}
	v, err := hex.DecodeString(string(digits))
	if err != nil || len(v) < 3 || len(v) > 4 {
		return color.NRGBA{}, errors.New("want a name such as white or transparent, or hex RGB, RGBA, RRGGBB or RRGGBBAA")
	}
	v = append(v, 255)
	return color.NRGBA{v[0], v[1], v[2], v[3]}, nil
}

func wholeNumber(least, most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("want a whole number from %d to %d", least, most)
		}
		return n, nil
	}
}

func parseNumber(text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "−", "-"), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a finite number", text)
	}
	return v, nil
}

// decimalComma matches a number such as 1,5.
var decimalComma = regexp.MustCompile(`^\s*[-−+]?\d+,\d+\s*$`)

// parseDecimal reads a number that stands alone, so that a comma can be its decimal mark.
func parseDecimal(text string) (float64, error) {
	if decimalComma.MatchString(text) {
		text = strings.Replace(text, ",", ".", 1)
	}
	return parseNumber(text)
}

func parseAngle(text string) (float64, error) {
	return parseDecimal(strings.TrimSuffix(strings.TrimSuffix(text, "°"), "deg"))
}

// numberList returns a parser of lists that have one of the given lengths.
// Brackets are ignored, so that an array can be pasted as Python prints it.
func numberList(want string, lengths ...int) func(string) ([]float64, error) {
	separates := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;[]()", r) }
	return func(text string) ([]float64, error) {
		var list []float64
		for word := range strings.FieldsFuncSeq(text, separates) {
			v, err := parseNumber(word)
			if err != nil {
				return nil, err
			}
			list = append(list, v)
		}
		if !slices.Contains(lengths, len(list)) {
			return nil, fmt.Errorf("got %d numbers, want %s", len(list), want)
		}
		if other := withDecimalCommas(text); len(other) < len(list) && slices.Contains(lengths, len(other)) {
			warnOfValue("%q is read as %d numbers; for decimals, write %q", text, len(list), strings.Join(other, " "))
		}
		return list, nil
	}
}

// withDecimalCommas returns the numbers in a list if its commas are decimal
// marks, or nil if they cannot be or it would make no difference.
func withDecimalCommas(text string) []string {
	if strings.Contains(text, ".") || !strings.ContainsAny(text, "123456789") {
		return nil
	}
	words := strings.Fields(strings.ReplaceAll(text, ";", " "))
	for i, word := range words {
		if _, err := parseDecimal(word); err != nil {
			return nil
		}
		words[i] = strings.Replace(word, ",", ".", 1)
	}
	return words
}

// parsePixels reads a count such as 2000000, 2e6 or 2M.
func parsePixels(text string) (int64, error) {
	text, scale := strings.ToUpper(text), 1.0
	for suffix, factor := range map[string]float64{"K": 1e3, "M": 1e6, "G": 1e9} {
		if strings.HasSuffix(text, suffix) {
			scale = factor
		}
	}
	if scale != 1 {
		text = text[:len(text)-1]
	}
	v, err := parseNumber(text)
	if err != nil || v*scale < 1 {
		return 0, errors.New("want a count of pixels, such as 2000000 or 2M")
	}
	return int64(math.Round(min(v*scale, pixel.MaxSide*pixel.MaxSide))), nil
}

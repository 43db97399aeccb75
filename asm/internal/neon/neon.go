// Package neon generates the arm64 back end. Each routine is a method of gen
// with the name of its field in row.Tier; row.Ops states its preconditions.
package neon

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/asm/internal/decl"
	"github.com/resample/resample/asm/internal/spec"
	"github.com/resample/resample/internal/row"
)

// width is the samples that the integer loops take at a time. Their eight
// vectors of sums hide the latency of a multiplication.
const width = 32

func tierOf(ops []decl.Op) spec.Tier {
	return spec.NewTier(ops, "neon", width, row.Shape{Lanes: 4, Menu: a64.VecBytes})
}

// Generate writes kernels_arm64.s and kernels_arm64.go into dir.
func Generate(dir string, ops []decl.Op) error {
	tier := tierOf(ops)
	declarations, err := spec.Declarations(tier)
	if err != nil {
		return err
	}
	return write(dir, declarations, tier)
}

// GenerateJPEG writes those of package dct.
func GenerateJPEG(dir string) error {
	tier := spec.JPEGTier("neon")
	declarations, err := spec.JPEGDeclarations(tier)
	if err != nil {
		return err
	}
	return write(dir, declarations, tier)
}

func write(dir string, declarations []byte, tier spec.Tier) error {
	source, err := assemblyOf(tier)
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "kernels_arm64.s"), []byte(source), 0o666),
		os.WriteFile(filepath.Join(dir, "kernels_arm64.go"), declarations, 0o666),
	)
}

// assemblyOf returns the text of kernels_arm64.s.
func assemblyOf(tier spec.Tier) (string, error) {
	var b strings.Builder
	b.WriteString(spec.Header + "#include \"textflag.h\"\n")
	for _, r := range tier.Routines {
		name := tier.Symbol(r)
		f, err := a64.NewFunc(name, r.Plain)
		if err != nil {
			return "", err
		}
		if err := spec.Emit(r, gen{f}); err != nil {
			return "", err
		}
		fmt.Fprintf(&b, "\n// %s is the twin of %s.\n//\n// %s\n%s", name, tier.Twins+"."+r.Twin, r.Signature, f)
	}
	return b.String(), nil
}

// Command asm generates the assembly of packages resample and dct. Run it with
// "go generate ./..." in the root of the repository.
package main

import (
	"errors"
	"flag"
	"log"

	"github.com/resample/resample/asm/internal/decl"
	"github.com/resample/resample/asm/internal/neon"
	"github.com/resample/resample/asm/internal/x86"
)

func main() {
	dir := flag.String("dir", "..", "the directory of the package")
	jpeg := flag.Bool("jpeg", false, "generate the transforms of package dct, in place of the row operations")
	flag.Parse()
	if err := generate(*dir, *jpeg); err != nil {
		log.Fatal(err)
	}
}

func generate(dir string, jpeg bool) error {
	if jpeg {
		return errors.Join(x86.WriteJPEG(dir), neon.GenerateJPEG(dir))
	}
	ops, err := decl.Load(dir)
	if err != nil {
		return err
	}
	return errors.Join(x86.Write(dir, ops), neon.Generate(dir, ops))
}

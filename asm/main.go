// Command asm generates the assembly of package resample. Run it with
// "go generate" in the root of the repository.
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
	dir := flag.String("dir", "..", "the directory of package resample")
	flag.Parse()
	ops, err := decl.Load(*dir)
	if err == nil {
		err = errors.Join(x86.Write(*dir, ops), neon.Generate(*dir, ops))
	}
	if err != nil {
		log.Fatal(err)
	}
}

// Cycles prints the tables in docs/neon.md and docs/avx2.md: how many cycles the hot loops
// take on llvm-mca's models of some cores. It needs llvm-mc and llvm-mca.
//
//	go run -C asm ./cycles -tier neon
//	go run -C asm ./cycles -tier avx2
package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

func main() {
	tier := flag.String("tier", "neon", "neon or avx2")
	root := flag.String("root", "..", "the root of the repository")
	only := flag.String("run", "", "model only the routines that match this `regexp`")
	suffix := flag.String("llvm", "-19", "the suffix of LLVM's commands")
	flag.Parse()
	log.SetFlags(0)
	t, ok := targets[*tier]
	if !ok {
		log.Fatalf("cycles: no tier %q", *tier)
	}
	wanted, err := regexp.Compile(*only)
	if err == nil {
		err = t.printTable(*root, wanted, llvm(*suffix))
	}
	if err != nil {
		log.Fatal("cycles: ", err)
	}
}

func (t target) printTable(root string, wanted *regexp.Regexp, tools llvm) error {
	fmt.Print("| routine | case | instructions |")
	for _, c := range t.cores {
		fmt.Printf(" %s cycles |", c.title)
	}
	fmt.Println("\n|---|---|--:|" + strings.Repeat("--:|", len(t.cores)))
	for _, f := range t.files {
		routines, err := t.assemble(filepath.Join(root, f.path))
		if err != nil {
			return err
		}
		for _, l := range f.loops {
			if !wanted.MatchString(l.routine) {
				continue
			}
			if err := t.printLoop(l, routines, tools); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t target) printLoop(l loop, routines map[string]*routine, tools llvm) error {
	code, err := l.trace(routines)
	if err != nil {
		return err
	}
	fmt.Printf("| %s | %s | %.1f |", l.routine, l.title, float64(len(code))/l.pixels)
	for _, c := range t.cores {
		cycles, err := tools.cycles(code, t.triple, c.cpu)
		if err != nil {
			return err
		}
		fmt.Printf(" %.2f |", cycles/l.pixels)
	}
	fmt.Println()
	return nil
}

// llvm is the suffix of LLVM's commands.
type llvm string

// cycles returns what one run of code takes when it is run over and over.
func (suffix llvm) cycles(code []instruction, triple, cpu string) (float64, error) {
	var hex strings.Builder
	for _, in := range code {
		fmt.Fprintf(&hex, "% #x\n", in.bytes)
	}
	text, err := run(exec.Command("llvm-mc"+string(suffix), "-triple="+triple, "-disassemble"), hex.String())
	if err != nil {
		return 0, err
	}
	out, err := run(exec.Command("llvm-mca"+string(suffix), "-mtriple="+triple, "-mcpu="+cpu, "-iterations=200", "-json"), text)
	if err != nil {
		return 0, err
	}
	var report struct {
		CodeRegions []struct {
			SummaryView struct{ Instructions, Iterations, TotalCycles int }
		}
	}
	if err := json.Unmarshal([]byte(out), &report); err != nil {
		return 0, fmt.Errorf("reading llvm-mca's report: %w", err)
	}
	for _, region := range report.CodeRegions {
		if s := region.SummaryView; s.Instructions == s.Iterations*len(code) {
			return float64(s.TotalCycles) / float64(s.Iterations), nil
		}
	}
	return 0, fmt.Errorf("llvm-mca did not model all %d instructions", len(code))
}

func run(cmd *exec.Cmd, input string) (string, error) {
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd.Args[0], err, &stderr)
	}
	return string(out), nil
}

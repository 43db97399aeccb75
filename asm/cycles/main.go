// Cycles prints the table in docs/neon.md: how many cycles the NEON loops take
// on llvm-mca's models of two Arm cores. It needs llvm-mc and llvm-mca.
//
//	go run -C asm ./cycles
package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os/exec"
	"strings"
)

func main() {
	source := flag.String("source", "../kernels_arm64.s", "the generated assembly")
	suffix := flag.String("llvm", "-19", "the suffix of LLVM's commands")
	flag.Parse()
	log.SetFlags(0)
	if err := printTable(*source, llvm(*suffix)); err != nil {
		log.Fatal("cycles: ", err)
	}
}

func printTable(source string, tools llvm) error {
	routines, err := assemble(source)
	if err != nil {
		return err
	}
	fmt.Println("| routine | case | instructions | N1 cycles | V2 cycles |\n|---|---|--:|--:|--:|")
	for _, l := range loops {
		code, err := l.trace(routines)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %s | %.1f |", l.routine, l.title, float64(len(code))/l.pixels)
		for _, cpu := range []string{"neoverse-n1", "neoverse-v2"} {
			cycles, err := tools.cycles(code, cpu)
			if err != nil {
				return err
			}
			fmt.Printf(" %.2f |", cycles/l.pixels)
		}
		fmt.Println()
	}
	return nil
}

// llvm is the suffix of LLVM's commands.
type llvm string

// cycles returns what one run of code takes when it is run over and over.
func (suffix llvm) cycles(code []instruction, cpu string) (float64, error) {
	var hex strings.Builder
	for _, in := range code {
		fmt.Fprintf(&hex, "% #x\n", in.bytes)
	}
	text, err := run(exec.Command("llvm-mc"+string(suffix), "-triple=aarch64", "-disassemble"), hex.String())
	if err != nil {
		return 0, err
	}
	out, err := run(exec.Command("llvm-mca"+string(suffix), "-mtriple=aarch64", "-mcpu="+cpu, "-iterations=200", "-json"), text)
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

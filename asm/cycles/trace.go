package main

import (
	"encoding/hex"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// An instruction is one word of machine code.
type instruction struct {
	bytes  []byte
	target string // the label, if it branches
	jumps  bool   // whatever the condition
}

type routine struct {
	code   []instruction
	labels map[string]int
}

var (
	// In the assembler's listing.
	symbolLine = regexp.MustCompile(`^main\.(\w+)NEON STEXT`)
	sourceLine = regexp.MustCompile(`^\t0x\w+ (\d+) \(.*:(\d+)\)\t`)
	bytesLine  = regexp.MustCompile(`^\t0x\w+((?: [0-9a-f]{2})+)  `)

	// In the source.
	branchLine = regexp.MustCompile(`^\t(B|B[A-Z]{2}|CBZ R\d+,) (\w+)$`)
)

// assemble returns the routines in a source file, by their names in lower case without NEON.
func assemble(path string) (map[string]*routine, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	root, err := run(exec.Command("go", "env", "GOROOT"), "")
	if err != nil {
		return nil, err
	}
	include := filepath.Join(strings.TrimSpace(root), "pkg", "include")
	cmd := exec.Command("go", "tool", "asm", "-S", "-p", "main", "-I", include, "-o", os.DevNull, path)
	cmd.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64")
	listing, err := run(cmd, "")
	if err != nil {
		return nil, err
	}

	source, routines := strings.Split(string(text), "\n"), map[string]*routine{}
	var r *routine
	var branches map[int]instruction
	for line := range strings.Lines(listing) {
		if !strings.HasPrefix(line, "\t") {
			r, branches = &routine{labels: map[string]int{}}, map[int]instruction{}
			if m := symbolLine.FindStringSubmatch(line); m != nil {
				routines[strings.ToLower(m[1])] = r
			}
		} else if m := sourceLine.FindStringSubmatch(line); m != nil {
			pc, _ := strconv.Atoi(m[1]) // the pattern allows only digits
			number, _ := strconv.Atoi(m[2])
			if b := branchLine.FindStringSubmatch(source[number-1]); b != nil {
				branches[pc/4] = instruction{target: b[2], jumps: b[1] == "B"}
			}
			for _, label := range labelsAbove(source[:number-1]) {
				r.labels[label] = pc / 4
			}
		} else if m := bytesLine.FindStringSubmatch(line); m != nil {
			words, _ := hex.DecodeString(strings.ReplaceAll(m[1], " ", "")) // the pattern allows only hex
			for ; len(words) >= 4; words = words[4:] {
				in := branches[len(r.code)]
				in.bytes = words[:4]
				r.code = append(r.code, in)
			}
		}
	}
	return routines, nil
}

// labelsAbove returns the labels with which lines end.
func labelsAbove(lines []string) (labels []string) {
	for i := len(lines) - 1; i >= 0; i-- {
		if label, ok := strings.CutSuffix(lines[i], ":"); ok {
			labels = append(labels, label)
		} else if lines[i] != "" {
			break
		}
	}
	return labels
}

// trace returns the instructions that one turn of l runs.
func (l loop) trace(routines map[string]*routine) ([]instruction, error) {
	r := routines[strings.ToLower(l.routine)]
	if r == nil {
		return nil, fmt.Errorf("no routine %s", l.routine)
	}
	var code []instruction
	streak := map[string]int{}
	at, found := r.labels[l.top]
	for found && at < len(r.code) && len(code) < 1e5 {
		in := r.code[at]
		code, at = append(code, in), at+1
		switch {
		case in.target == l.top:
			for label := range l.taken {
				if _, reached := streak[label]; !reached {
					return nil, fmt.Errorf("%s, %s: no branch to %s on the way", l.routine, l.title, label)
				}
			}
			return code, nil
		case in.jumps || streak[in.target] < l.taken[in.target]:
			streak[in.target]++
			at, found = r.labels[in.target]
		default:
			streak[in.target] = 0
		}
	}
	return nil, fmt.Errorf("%s, %s: no way round from %s", l.routine, l.title, l.top)
}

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

// An instruction is one of the machine's.
type instruction struct {
	bytes  []byte
	target string // the label, if it branches
	kind   string // what loop.taken calls that label
	jumps  bool   // whatever the condition
}

type routine struct {
	code   []instruction
	labels map[string]int
}

var (
	// In the assembler's listing.
	symbolLine = regexp.MustCompile(`^main\.(\w+) STEXT`)
	sourceLine = regexp.MustCompile(`^\t0x\w+ (\d+) \(.*:(\d+)\)\t`)
	bytesLine  = regexp.MustCompile(`^\t0x\w+((?: [0-9a-f]{2})+)  `)

	// In the source.
	branchLines = map[string]*regexp.Regexp{
		"arm64": regexp.MustCompile(`^\t(B|B[A-Z]{2}|CBZ R\d+,) (\w+)$`),
		"amd64": regexp.MustCompile(`^\t(J[A-Z]+) +(\w+)$`),
	}
)

// A listing is the machine code of a routine, and the last line of source that starts at each offset.
type listing struct {
	bytes  []byte
	lines  map[int]int
	labels map[string]int // their offsets
	order  []string       // of the labels
}

// assemble returns t's routines in a source file, by their names in lower case without t's suffix.
func (t target) assemble(path string) (map[string]*routine, error) {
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
	cmd.Env = append(os.Environ(), "GOOS=linux", "GOARCH="+t.arch)
	printed, err := run(cmd, "")
	if err != nil {
		return nil, err
	}
	source, routines := strings.Split(string(text), "\n"), map[string]*routine{}
	for symbol, l := range readListings(printed, source) {
		if name, ok := strings.CutSuffix(symbol, t.suffix); ok {
			routines[strings.ToLower(name)] = t.decode(l, source)
		}
	}
	return routines, nil
}

func readListings(printed string, source []string) map[string]*listing {
	listings := map[string]*listing{}
	var l *listing
	for line := range strings.Lines(printed) {
		if !strings.HasPrefix(line, "\t") {
			l = &listing{lines: map[int]int{}, labels: map[string]int{}}
			if m := symbolLine.FindStringSubmatch(line); m != nil {
				listings[m[1]] = l
			}
		} else if m := sourceLine.FindStringSubmatch(line); m != nil {
			offset, _ := strconv.Atoi(m[1]) // the pattern allows only digits
			number, _ := strconv.Atoi(m[2])
			l.lines[offset] = number
			for _, label := range labelsAbove(source[:number-1]) {
				if _, known := l.labels[label]; !known {
					l.labels[label] = offset
					l.order = append(l.order, label)
				}
			}
		} else if m := bytesLine.FindStringSubmatch(line); m != nil {
			code, _ := hex.DecodeString(strings.ReplaceAll(m[1], " ", "")) // the pattern allows only hex
			l.bytes = append(l.bytes, code...)
		}
	}
	return listings
}

// decode cuts l into instructions. On arm64 each is a word, and a line of source may have several.
func (t target) decode(l *listing, source []string) *routine {
	names, kinds := t.nameLabels(l.order)
	r, numbers := &routine{labels: map[string]int{}}, map[int]int{}
	for offset, b := range l.bytes {
		line, starts := l.lines[offset]
		if starts || t.arch == "arm64" && offset%4 == 0 {
			numbers[offset] = len(r.code)
			r.code = append(r.code, instruction{})
		}
		in := &r.code[len(r.code)-1]
		in.bytes = append(in.bytes, b)
		if !starts {
			continue
		}
		if m := branchLines[t.arch].FindStringSubmatch(source[line-1]); m != nil {
			in.target = names[m[2]]
			in.kind = kinds[m[2]]
			in.jumps = m[1] == "B" || m[1] == "JMP"
		}
	}
	for label, offset := range l.labels {
		r.labels[names[label]] = numbers[offset]
	}
	return r
}

// nameLabels returns what loop.top and loop.taken call each of a routine's labels.
func (t target) nameLabels(labels []string) (names, kinds map[string]string) {
	names, kinds = map[string]string{}, map[string]string{}
	seen := map[string]int{}
	for _, label := range labels {
		kind := label
		if t.arch == "amd64" {
			kind = strings.TrimRight(label, "0123456789")
		}
		seen[kind]++
		kinds[label] = kind
		names[label] = kind
		if seen[kind] > 1 {
			names[label] = fmt.Sprintf("%s_%d", kind, seen[kind])
		}
	}
	return names, kinds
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
		case in.jumps || streak[in.kind] < l.taken[in.kind]:
			streak[in.kind]++
			at, found = r.labels[in.target]
		default:
			streak[in.kind] = 0
		}
	}
	return nil, fmt.Errorf("%s, %s: no way round from %s", l.routine, l.title, l.top)
}

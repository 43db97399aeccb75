package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/results"
)

const (
	backendKey = "best-backend"
	commitKey  = "commit"
	timingKey  = "timing"
)

// goPeers gives the modules of the Go peers their names in the tables.
var goPeers = map[string]string{
	"golang.org/x/image":                impl.XImage.Name,
	"github.com/disintegration/imaging": impl.Imaging.Name,
	"github.com/nfnt/resize":            impl.Nfnt.Name,
}

// settings describes the machine, the libraries and the timing of a run.
func settings(t *timing) []results.Setting {
	var all []results.Setting
	add := func(key, value string) { all = append(all, results.Setting{Key: key, Value: value}) }
	add("goos", runtime.GOOS)
	add("goarch", runtime.GOARCH)
	add("cpu", fmt.Sprintf("%s (family %d, model %d), %d threads", cpuid.CPU.BrandName, cpuid.CPU.Family, cpuid.CPU.Model, runtime.NumCPU()))
	add(backendKey, impl.Best.Name)
	add(timingKey, t.String())
	add("go", runtime.Version())
	if commit, err := output("", "git", "describe", "--always", "--dirty"); err == nil {
		add(commitKey, commit)
	}
	for _, v := range impl.NativeVersions() {
		add(v.Library, v.Release)
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range build.Deps {
			if name, ok := goPeers[module.Path]; ok {
				add(name, module.Version)
			}
		}
	}
	return all
}

// output runs a program in dir and returns what it printed.
func output(dir, program string, args ...string) (string, error) {
	var complaints bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stderr = dir, &complaints
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, bytes.TrimSpace(complaints.Bytes()))
	}
	return strings.TrimSpace(string(printed)), nil
}

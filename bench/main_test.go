package main

import (
	"image"
	"image/draw"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

func TestShowRepeatsARun(t *testing.T) {
	file := filepath.Join(t.TempDir(), "results.txt")
	var ran, shown strings.Builder
	if err := execute([]string{"-run=^Resize/size=S/format=gray", "-impl=ximage", "-rounds=2", "-time=0", "-o", file}, &ran); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"S gray bicubic", "ximage", "geometric mean", "Largest error", "2 of 28 run"} {
		if !strings.Contains(ran.String(), want) {
			t.Errorf("no %q in\n%s", want, &ran)
		}
	}
	if strings.Contains(ran.String(), "nfnt") || strings.Contains(ran.String(), "S rgba") {
		t.Errorf("the filters let too much through:\n%s", &ran)
	}
	if err := execute([]string{"show", file}, &shown); err != nil || !strings.Contains(shown.String(), "S gray bicubic") {
		t.Errorf("show gave %v and\n%s", err, &shown)
	}
}

func TestAWrongPictureGetsNoTime(t *testing.T) {
	idle := impl.Impl{Name: "idle", Prepare: func(job.Job, draw.Image, image.Image) (impl.Call, error) {
		return impl.Call{Run: func() error { return nil }}, nil
	}}
	// It follows one that leaves the right picture in the shared destination.
	c := suite.Case{Name: "Case", Impls: []impl.Impl{impl.Best, idle},
		Job: job.Job{Size: job.NewSize("S", 16, 16, 12, 12), Format: job.Gray, Method: job.Bilinear}}
	var set results.Set
	if err := (&timing{rounds: 2, check: true}).measure(&set, c); err == nil || !strings.Contains(err.Error(), "impl=idle") {
		t.Errorf("got the error %v", err)
	}
	for name, want := range map[string]int{impl.Best.Name: 2, idle.Name: 0} {
		if got := set.Values(suite.Benchmark(c.Name, name), results.Seconds); len(got) != want {
			t.Errorf("%s has the times %v", name, got)
		}
	}
}

func TestSweepSetsSharedCallsApart(t *testing.T) {
	var out strings.Builder
	if err := execute([]string{"sweep", "-run=glyph-same/kernel=nearest/src=gray/dst=rgba/", "-closest=3"}, &out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"in 4 calls", "12×16 to 12×16", "The closest calls (3 of 4)", "the same code"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

func TestMisuse(t *testing.T) {
	for line, want := range map[string]string{
		"dance":                   "no command",
		"-o= -run=Nothing":        "no case matches",
		"-rounds=0":               "must be positive",
		"-run=Resize -docs=.":     "whole run",
		"run extra":               "cannot take",
		"sweep -run=Nothing":      "no call matches",
		"sweep -run=gray -docs=.": "whole run",
		"compare":                 "cannot take",
		"strips -side=10":         "at least",
	} {
		if err := execute(strings.Fields(line), io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
	}
}

package engine_test

import (
	"crypto/sha256"
	"encoding/binary"
	"flag"
	"fmt"
	"image"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/resample/resample"
)

// tierNames lists every back end, best first.
var tierNames = []string{"avx512", "avx2", "neon", "generic"}

// eachTier is eachBackend, but reports by name the tiers that cannot run here.
func eachTier(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range tierNames {
		t.Run(name, func(t *testing.T) {
			if !slices.Contains(resample.Backends(), name) {
				t.Skipf("the %s back end cannot run here", name)
			}
			test(t, name)
		})
	}
}

func TestBackendChosen(t *testing.T) {
	got := resample.Backends()
	t.Log("back ends:", got)
	if want := os.Getenv("RESAMPLE_EXPECT_BACKEND"); want != "" && got[0] != want {
		t.Errorf("the best back end is %s, want %s", got[0], want)
	}
	absent := func(name string) bool { return !slices.Contains(got, name) }
	if !slices.Equal(got, slices.DeleteFunc(slices.Clone(tierNames), absent)) || absent("generic") {
		t.Errorf("got %v, want some of %v in that order, generic among them", got, tierNames)
	}
	for _, name := range tierNames {
		if absent(name) {
			refusedByAll(t, name, resample.ErrBackend, rgba.noisy(someRect), &resample.Options{Backend: name})
		}
	}
	eachTier(t, func(t *testing.T, name string) {
		job{Options: resample.Options{Backend: name}, dr: someRect, sr: someRect}.plan(t)
	})
}

func TestBackendFromTheEnvironment(t *testing.T) {
	t.Setenv("RESAMPLE_BACKEND", "mmx")
	refusedByAll(t, "a bad $RESAMPLE_BACKEND", resample.ErrBackend, rgba.noisy(someRect), nil)
	job{Options: resample.Options{Backend: "generic"}, dr: someRect, sr: someRect}.plan(t)

	t.Setenv("RESAMPLE_BACKEND", "generic")
	job{dr: someRect, sr: someRect}.plan(t)
}

var update = flag.Bool("update", false, "rewrite the hashes, from the generic back end, and the routes")

const hashFile = "testdata/hashes.txt"

// A pinnedGroup is some jobs that share one line of hashFile.
type pinnedGroup struct {
	name string
	jobs []job
}

func pinnedGroups() (groups []pinnedGroup) {
	add := func(name string, count int, draw func(choose chooser) job) {
		// The seed comes from the name, so a new group changes no other.
		digest := sha256.Sum256([]byte(name))
		group, choose := pinnedGroup{name: name}, seeded(binary.BigEndian.Uint64(digest[:]))
		for range count {
			group.jobs = append(group.jobs, draw(choose))
		}
		groups = append(groups, group)
	}
	for _, kind := range []struct {
		name string
		draw func(chooser) job
	}{{"resize", chooser.resize}, {"warp", chooser.warp}} {
		for _, k := range allKernels {
			add(fmt.Sprintf("%s/%v/%v", kind.name, k, k.Support()), 8, func(choose chooser) job {
				j := kind.draw(choose)
				j.Kernel = k
				return j
			})
		}
		for _, f := range allFormats {
			add(kind.name+"/"+f.name, 4, func(choose chooser) job {
				j := kind.draw(choose)
				if j.src = f; slices.Contains(writableFormats, f) && !choose.oneIn(3) {
					j.dst = f
				}
				return j
			})
		}
	}
	add("resize/planes", 24, chooser.planarResize)
	add("resize/thousands-to-one", 6, func(choose chooser) job {
		j := choose.resize()
		j.dr, j.sr = size(2, 3), oneOf(choose, size(3001, 4), size(4, 3001))
		return j
	})
	add("warp/lens-mesh-rectify", 9, func(choose chooser) job {
		j := choose.resize()
		j.dr, j.sr = size(40, 30), size(40, 30)
		j.warp = &mapping{Map: oneOf(choose, resample.Undistort(someCamera), resample.Mesh(j.dr, 3, 3, someMesh), resample.Rectify(someQuad, j.dr))}
		return j
	})
	return groups
}

func (g pinnedGroup) line(t *testing.T, backend string) string {
	var all []byte
	for _, j := range g.jobs {
		j.Backend = backend
		all = appendSamples(all, j.result(t, j.source()))
	}
	digest := sha256.Sum256(all)
	return fmt.Sprintf("%x  %s\n", digest[:8], g.name)
}

func appendSamples(all []byte, img image.Image) []byte {
	for _, v := range samplesIn(img, img.Bounds()) {
		all = binary.BigEndian.AppendUint32(all, v)
	}
	return all
}

// The hashes hold every architecture to the same bytes, whether or not it fuses
// multiplications. After changing the arithmetic on purpose, run
//
//	go test ./internal/engine -run TestPinnedHashes -update
func TestPinnedHashes(t *testing.T) {
	t.Parallel()
	groups := pinnedGroups()
	if *update {
		var text []byte
		for _, g := range groups {
			text = append(text, g.line(t, "generic")...)
		}
		must(t, os.WriteFile(hashFile, text, 0o644))
	}
	text, err := os.ReadFile(hashFile)
	must(t, err)
	want := slices.Collect(strings.Lines(strings.ReplaceAll(string(text), "\r", "")))
	if len(want) != len(groups) {
		t.Fatalf("%s has %d lines, want %d", hashFile, len(want), len(groups))
	}
	eachTier(t, func(t *testing.T, name string) {
		for i, g := range groups {
			if got := g.line(t, name); got != want[i] {
				t.Errorf("got %q, want %q", got, want[i])
			}
		}
	})
}

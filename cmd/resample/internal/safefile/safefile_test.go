package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func checkFile(t *testing.T, path, want string, filesInDir int) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(got) != want || len(entries) != filesInDir {
		t.Errorf("the file holds %q in a folder of %v; want %q and %d files", got, entries, want, filesInDir)
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, Write(path, text("old")))
	full := errors.New("disk full")
	err := Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		checkFile(t, path, "old", 2)
		return errors.Join(err, full)
	})
	if !errors.Is(err, full) {
		t.Errorf("got %v, want %v", err, full)
	}
	checkFile(t, path, "old", 1)
}

func TestPermissionsAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no permission bits, and links need a privilege")
	}
	dir := t.TempDir()
	plain, path, link := filepath.Join(dir, "plain"), filepath.Join(dir, "out"), filepath.Join(dir, "link")
	mode := func(path string) os.FileMode {
		info, err := os.Lstat(path)
		must(t, err)
		return info.Mode()
	}
	must(t, os.WriteFile(plain, nil, 0o666))
	must(t, Write(path, text("old")))
	if mode(path) != mode(plain) {
		t.Errorf("a new file has mode %v, want %v", mode(path), mode(plain))
	}

	must(t, os.Chmod(path, 0o660))
	must(t, os.Symlink("out", link))
	must(t, Write(link, text("new")))
	checkFile(t, path, "new", 3)
	if mode(path) != 0o660 || mode(link)&os.ModeSymlink == 0 {
		t.Errorf("the file has mode %v and the link %v; want both as they were", mode(path), mode(link))
	}
}

func TestALinkToAMissingFileIsFollowed(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need a privilege")
	}
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("far/inner", 0o777))
	for link, target := range map[string]string{
		"first": "near/second", "near": "far/inner", "far/inner/second": "../out", "loop": "loop", "lost": "missing/out",
	} {
		must(t, os.Symlink(target, link))
	}
	must(t, Write("first", text("new")))
	checkFile(t, "far/out", "new", 2)
	for _, link := range []string{"loop", "lost"} {
		err := Write(link, text("new"))
		if _, gone := os.Readlink(link); err == nil || gone != nil {
			t.Errorf("%s: Write = %v, and then Readlink = %v; want a failure, and the link as it was", link, err, gone)
		}
	}
}

// Package safefile writes files so that each is either whole or not there,
// even if the program fails or is interrupted.
package safefile

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// unfinished holds the temporary files in use. They are created and renamed
// with the lock held, so none can escape Abandon.
var unfinished = struct {
	sync.Mutex
	files map[*os.File]bool
}{files: map[*os.File]bool{}}

// Write makes path hold what fill writes, or leaves it as it was. A file that
// is replaced keeps its permissions, and its owner where that is allowed. Links
// are followed. A device, a pipe or an open descriptor is written in place.
func Write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) { // such as a link that the system will not follow
		return err
	}
	if _, open := Descriptor(path); open || old != nil && !old.Mode().IsRegular() {
		f, err := openInPlace(path)
		if err != nil {
			return err
		}
		return errors.Join(Send(f, fill), f.Close())
	}
	path = Resolve(path)
	f, err := create(filepath.Dir(path), old)
	if err != nil {
		return err
	}
	defer discard(f)
	w := bufio.NewWriterSize(f, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	if old != nil {
		keepOwner(f, old)
		// Undo the umask. Memory cards have no permissions, and may refuse.
		_ = f.Chmod(old.Mode().Perm())
		// Without this, a power cut could lose both the old and the new contents.
		if err := f.Sync(); err != nil {
			return err
		}
	}
	return commit(f, path)
}

// Send passes on what fill writes only once fill has succeeded. It is for a
// stream, from which nothing can be taken back.
func Send(w io.Writer, fill func(io.Writer) error) error {
	var all bytes.Buffer
	if err := fill(&all); err != nil {
		return err
	}
	_, err := all.WriteTo(w)
	return err
}

// Abandon removes the temporary files of the writes in progress, which then
// block, as do all later ones. It is for a program that is about to die.
func Abandon() {
	unfinished.Lock()
	for f := range unfinished.files {
		remove(f)
	}
}

// create is not os.CreateTemp, whose files only their owner can read.
func create(dir string, old fs.FileInfo) (*os.File, error) {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	unfinished.Lock()
	defer unfinished.Unlock()
	f, err := os.OpenFile(filepath.Join(dir, ".resample-"+rand.Text()+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		unfinished.files[f] = true
	}
	return f, err
}

func commit(f *os.File, path string) error {
	unfinished.Lock()
	defer unfinished.Unlock()
	if err := f.Close(); err != nil {
		return err
	}
	if err := os.Rename(f.Name(), path); err != nil {
		return err
	}
	delete(unfinished.files, f)
	return nil
}

// discard removes f unless it was committed.
func discard(f *os.File) {
	unfinished.Lock()
	defer unfinished.Unlock()
	if unfinished.files[f] {
		delete(unfinished.files, f)
		remove(f)
	}
}

// remove closes f first, because Windows cannot remove an open file. It runs
// only after something else has gone wrong, which is what gets reported.
func remove(f *os.File) {
	_ = f.Close()
	_ = os.Remove(f.Name())
}

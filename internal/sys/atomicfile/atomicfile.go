// Package atomicfile writes a file whole or not at all.
//
// The data goes to a temporary file beside the target, which then replaces it.
// A symbolic link is followed, and an existing file keeps its permissions.
// Standard output ("-"), devices and pipes cannot be replaced, so they are
// written in place.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Check reports whether [Write] could write path now, and leaves nothing behind.
func Check(path string) error {
	t, err := locate(path)
	if err == nil && t.replaceable() {
		var temporary *os.File
		if temporary, err = t.createTemporary(); err == nil {
			err = errors.Join(temporary.Close(), os.Remove(temporary.Name()))
		}
	}
	return describe(path, err)
}

// Write gives write a buffered writer, and makes what it wrote the content of
// path. After an error, path is as it was.
func Write(path string, write func(io.Writer) error) error {
	t, err := locate(path)
	switch {
	case err != nil:
	case t.stream != nil:
		err = buffered(t.stream, write)
	case t.replaceable():
		err = t.replace(write)
	default:
		err = t.writeInPlace(write)
	}
	return describe(path, err)
}

// IsStdout reports whether path stands for standard output, on any system.
func IsStdout(path string) bool { return path == "-" || path == "/dev/stdout" }

// target is where a path leads.
type target struct {
	path     string
	existing fs.FileInfo // nil for a new file
	stream   *os.File    // set if the path is this process's standard output or error
}

func (t target) replaceable() bool {
	return t.stream == nil && (t.existing == nil || t.existing.Mode().IsRegular())
}

func locate(path string) (target, error) {
	switch {
	case path == "":
		return target{}, errors.New("the name is empty")
	case IsStdout(path):
		return target{stream: os.Stdout}, nil
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return target{path: followLinks(path)}, nil
	case err != nil:
		return target{}, err
	case info.IsDir():
		return target{}, errors.New("it is a folder")
	}
	// /dev/stderr or /dev/fd/1 may lead to a regular file, which the shell holds open.
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && os.SameFile(info, open) {
			return target{stream: stream}, nil
		}
	}
	if !info.Mode().IsRegular() {
		return target{path: path, existing: info}, nil
	}
	// Renaming would get round a read-only file's protection.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return target{}, err
	}
	return target{path: followLinks(path), existing: info}, file.Close()
}

// followLinks returns the end of a chain of symbolic links, which need not exist.
func followLinks(path string) string {
	const longestChain = 255
	for range longestChain {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path) // not cleaned: ".." after a link is not lexical
			next = folder + next
		}
		path = next
	}
	return path
}

func (t target) createTemporary() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if t.existing != nil {
		mode = t.existing.Mode().Perm()
	}
	folder, _ := filepath.Split(t.path)
	name := fmt.Sprintf("%s.xprec-%016x.tmp", folder, rand.Uint64())
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func (t target) replace(write func(io.Writer) error) error {
	temporary, err := t.createTemporary()
	if err != nil {
		return err
	}
	if t.existing != nil {
		// Undoes the umask. A file system without permissions refuses, harmlessly.
		_ = temporary.Chmod(t.existing.Mode().Perm())
	}
	err = buffered(temporary, write)
	if err == nil && t.existing != nil {
		err = temporary.Sync() // or a crash could lose the old content and the new
	}
	if err = errors.Join(err, temporary.Close()); err == nil {
		err = os.Rename(temporary.Name(), t.path)
	}
	if err != nil {
		_ = os.Remove(temporary.Name()) // the first error is the one to report
	}
	return err
}

func (t target) writeInPlace(write func(io.Writer) error) error {
	file, err := os.OpenFile(t.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, write), file.Close())
}

func buffered(file *os.File, write func(io.Writer) error) error {
	w := bufio.NewWriterSize(file, 64<<10)
	if err := write(w); err != nil {
		return err
	}
	return w.Flush()
}

// describe names the user's path in err, in place of the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

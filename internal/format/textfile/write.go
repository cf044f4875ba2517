package textfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/xprec/xprec/internal/sys/atomicfile"
)

// Check reports whether [Write] could write path now. Call it before long work.
func Check(path string) error {
	if err := checkCompression(path); err != nil {
		return err
	}
	return atomicfile.Check(path)
}

// Write is [atomicfile.Write], compressed if path ends in .gz, .xz or .zst.
func Write(path string, write func(io.Writer) error) error {
	if err := checkCompression(path); err != nil {
		return err
	}
	c := compressionByName(path)
	if c == nil {
		return atomicfile.Write(path, write)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		packer, err := c.create(w)
		if err != nil {
			return err
		}
		return errors.Join(write(packer), packer.Close())
	})
}

func checkCompression(path string) error {
	if c := compressionByName(path); c != nil && c.create == nil {
		return fmt.Errorf("cannot write %s: %s is only read; use .gz, .xz or .zst", path, c.name)
	}
	return nil
}

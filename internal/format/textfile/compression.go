package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxWindow bounds the history that a zstd header can make the reader keep.
const maxWindow = 256 << 20

type compression struct {
	name, extension string
	magic           []string
	open            func(*bufio.Reader) (io.ReadCloser, error)
	create          func(io.Writer) (io.WriteCloser, error) // nil if it is only read
}

var compressions = [...]compression{
	{"gzip", ".gz", []string{"\x1f\x8b"}, openGzip, createGzip},
	{"bzip2", ".bz2", []string{"BZh"}, openBzip2, nil},
	{"xz", ".xz", []string{"\xfd7zXZ\x00"}, openXZ, createXZ},
	{"zstd", ".zst", []string{"\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"}, openZstd, createZstd},
}

func compressionByContent(head []byte) *compression {
	for k, c := range compressions {
		for _, magic := range c.magic {
			if bytes.HasPrefix(head, []byte(magic)) {
				return &compressions[k]
			}
		}
	}
	return nil
}

func compressionByName(path string) *compression {
	for k, c := range compressions {
		if strings.EqualFold(filepath.Ext(path), c.extension) {
			return &compressions[k]
		}
	}
	return nil
}

// Extension returns path's extension in lower case, looking past that of a
// compression: ".mps" for "A.MPS.gz".
func Extension(path string) string {
	if c := compressionByName(path); c != nil {
		path = path[:len(path)-len(c.extension)]
	}
	return strings.ToLower(filepath.Ext(path))
}

func openGzip(r *bufio.Reader) (io.ReadCloser, error) { return gzip.NewReader(r) }

func openBzip2(r *bufio.Reader) (io.ReadCloser, error) {
	return io.NopCloser(bzip2.NewReader(r)), nil
}

func openXZ(r *bufio.Reader) (io.ReadCloser, error) {
	unpacked, err := xz.NewReader(bufio.NewReader(&xzFooterCheck{Reader: r}))
	return io.NopCloser(unpacked), err
}

// xzFooterCheck fails at an end that is no stream's footer. The xz package
// itself takes a cut between two blocks for the end.
type xzFooterCheck struct {
	io.Reader
	last [2]byte // that are not zero padding
}

func (c *xzFooterCheck) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, b := range data[max(0, len(data)-2):] {
		c.last = [2]byte{c.last[1], b}
	}
	if err == io.EOF && c.last != [2]byte{'Y', 'Z'} {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

func openZstd(r *bufio.Reader) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	if err != nil {
		return nil, fmt.Errorf("starting zstd: %w", err)
	}
	return decoder.IOReadCloser(), nil
}

func createGzip(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }
func createXZ(w io.Writer) (io.WriteCloser, error)   { return xz.NewWriter(w) }
func createZstd(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) }

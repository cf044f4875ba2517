package textfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// source is a file's text after decompression and the decoding of UTF-16.
type source struct {
	text         io.Reader
	head         []byte    // read from text, and not yet from the source
	headErr      error     // what followed head, if not more text
	decompressor io.Closer // nil for a plain file
	compression  string

	stored   countingReader
	size     int64 // of the stored file; 0 if unknown
	produced int64 // bytes of text
}

// openSource tells compression and encoding from the first bytes of r. The
// source it returns can be closed even if there is an error.
func openSource(r io.Reader) (*source, error) {
	s := &source{stored: countingReader{Reader: r}, size: sizeOf(r)}
	data, head, err := peek(&s.stored)
	if err != nil {
		return s, err
	}
	if string(head[:min(4, len(head))]) == "PK\x03\x04" {
		return s, errors.New("a zip archive cannot be read: unpack it first")
	}
	if c := compressionByContent(head); c != nil {
		s.compression = c.name
		unpacked, err := c.open(bufio.NewReaderSize(data, bufferSize/4))
		if err != nil {
			return s, s.explain(err)
		}
		s.decompressor = unpacked
		if data, head, err = peek(unpacked); err != nil {
			return s, s.explain(err)
		}
	}
	s.text = decodeUTF16(data, head)
	return s, nil
}

// readHead reads up to size bytes ahead.
func (s *source) readHead(size int) []byte {
	s.head = slices.Grow(s.head, size-len(s.head))
	for len(s.head) < size && s.headErr == nil {
		var n int
		n, s.headErr = s.text.Read(s.head[len(s.head):size])
		s.head = s.head[:len(s.head)+n]
	}
	return s.head
}

func (s *source) Read(p []byte) (n int, err error) {
	switch {
	case len(s.head) > 0:
		n = copy(p, s.head)
		s.head = s.head[n:]
	case s.headErr != nil:
		err = s.headErr
	default:
		n, err = s.text.Read(p)
	}
	s.produced += int64(n)
	if err != nil && err != io.EOF {
		err = s.explain(err)
	}
	return n, err
}

func (s *source) close() {
	if s.decompressor != nil {
		_ = s.decompressor.Close() // its errors have come through Read
	}
}

// explain words a decompressor's error for the user.
func (s *source) explain(err error) error {
	switch {
	case s.compression == "" || s.stored.failed:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return fmt.Errorf("the %s data is cut short: %w", s.compression, io.ErrUnexpectedEOF)
	}
	return fmt.Errorf("the %s data is damaged or cut short: %w", s.compression, err)
}

// estimateSize extrapolates the length of the whole text; 0 if it cannot.
func (s *source) estimateSize() int64 {
	if s.stored.count == 0 {
		return 0
	}
	return int64(float64(s.size) * float64(s.produced) / float64(s.stored.count))
}

// peek returns the first bytes of r, and a reader that still starts with them.
// Large reads from that reader are not copied twice.
func peek(r io.Reader) (io.Reader, []byte, error) {
	const enough = 16
	buffered := bufio.NewReaderSize(r, enough)
	head, err := buffered.Peek(enough)
	if err == io.EOF {
		err = nil
	}
	return buffered, head, err
}

// decodeUTF16 recognizes UTF-16 by its byte-order mark, or by the zero halves of
// two ASCII characters. Any other text passes unchanged.
func decodeUTF16(r io.Reader, head []byte) io.Reader {
	marked := string(head[:min(2, len(head))])
	unmarked := len(head) >= 4 && (head[0] == 0) != (head[1] == 0)
	var order unicode.Endianness
	switch {
	case marked == "\xff\xfe" || unmarked && head[1] == 0 && head[3] == 0:
		order = unicode.LittleEndian
	case marked == "\xfe\xff" || unmarked && head[0] == 0 && head[2] == 0:
		order = unicode.BigEndian
	default:
		return r
	}
	return transform.NewReader(r, unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder())
}

func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case fs.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	case interface{ Len() int }:
		return int64(r.Len())
	}
	return 0
}

type countingReader struct {
	io.Reader
	count  int64
	failed bool
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += int64(n)
	c.failed = err != nil && err != io.EOF
	return n, err
}

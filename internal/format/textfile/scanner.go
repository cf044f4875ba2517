// Package textfile reads text files as users bring them: compressed or not, in
// any common encoding, with any line ends. Every reader of a file format starts
// from its [Scanner] and reports through its [Error].
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// The limits on a file, after decompression.
const (
	MaxLine = 64 << 20
	MaxSize = 16 << 30
)

const bufferSize = 64 << 10

// Scanner yields a file's lines in UTF-8, without their line ends.
type Scanner struct {
	name    string
	source  *source
	file    io.Closer // nil unless the Scanner opened it
	maxSize int64

	raw     []byte // read from source; raw[cut:] is an unfinished line
	cut     int
	cleaner cleaner
	text    []byte // whole lines not yet scanned
	taken   int64  // bytes that have gone into text

	line    []byte
	number  int
	unended bool  // the file's last line has no line end
	err     error // why nothing follows text; io.EOF at a clean end
}

// Open returns a Scanner of the file at path, or of standard input for "-".
func Open(path string) (*Scanner, error) {
	file, name, err := OpenRaw(path)
	if err != nil {
		return nil, err
	}
	s := NewScanner(file, name)
	s.file = file
	return s, nil
}

// OpenRaw returns the bytes that [Open] would scan, and what messages call them.
func OpenRaw(path string) (_ fs.File, name string, _ error) {
	if path == "-" {
		return keptOpen{os.Stdin}, "stdin", nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, "", &Error{File: path, Err: withoutPath(err)}
	}
	return file, path, nil
}

type keptOpen struct{ fs.File }

func (keptOpen) Close() error { return nil }

// NewScanner returns a Scanner of r, which messages call name. Close it after use.
func NewScanner(r io.Reader, name string) *Scanner {
	s := &Scanner{name: name, maxSize: MaxSize}
	s.source, s.err = openSource(r)
	return s
}

// Close releases the decompressor, and the file if [Open] opened it.
func (s *Scanner) Close() {
	s.source.close()
	if s.file != nil {
		_ = s.file.Close() // only read, so nothing can be lost
	}
}

// Scan advances to the next line. It returns false at the end or on an error,
// so check [Scanner.Err] then. A compressed file's checksum comes last: only a
// reader that scans to the end knows that the file was whole.
func (s *Scanner) Scan() bool {
	for len(s.text) == 0 {
		if s.err != nil {
			s.line = nil
			return false
		}
		s.text = s.nextLines()
	}
	end := bytes.IndexByte(s.text, '\n')
	s.line, s.text = s.text[:end], s.text[end+1:]
	s.number++
	return true
}

// Line returns the current line. It is valid until the next Scan or Peek.
func (s *Scanner) Line() []byte { return s.line }

// Number returns the current line's number, from 1.
func (s *Scanner) Number() int { return s.number }

// Name returns what messages call the file.
func (s *Scanner) Name() string { return s.name }

// Unended reports, after the last line, whether it lacked a line end.
func (s *Scanner) Unended() bool { return s.unended }

// Err returns the [*Error] that ended the scan early, if any.
func (s *Scanner) Err() error {
	if s.err == nil || s.err == io.EOF {
		return nil
	}
	line := s.number + bytes.Count(s.text, []byte{'\n'}) + 1
	if s.taken == 0 {
		line = 0
	}
	return &Error{File: s.name, Line: line, Err: withoutPath(s.err)}
}

// Errorf returns an [*Error] at the current line.
func (s *Scanner) Errorf(format string, args ...any) error {
	return s.Wrap(fmt.Errorf(format, args...))
}

// Wrap returns cause as an [*Error] at the current line.
func (s *Scanner) Wrap(cause error) error {
	return &Error{File: s.name, Line: s.number, Text: Excerpt(s.line), Err: cause}
}

// Peek returns the lines ahead, each ended by '\n', without consuming them:
// at least size bytes unless the file ends or fails first.
func (s *Scanner) Peek(size int) []byte {
	if len(s.text) == 0 && s.err == nil {
		s.text = s.nextLines()
	}
	if len(s.text) < size && s.err == nil {
		s.text = bytes.Clone(s.text) // nextLines reuses the buffers
		for len(s.text) < size && s.err == nil {
			s.text = append(s.text, s.nextLines()...)
		}
	}
	return s.text
}

// Progress returns the bytes of text scanned, and an estimate of those left,
// which is 0 if the file's size is unknown.
func (s *Scanner) Progress() (done, left int64) {
	done = s.taken - int64(len(s.text))
	return done, max(0, s.source.estimateSize()-done)
}

// nextLines reads on and returns whole, clean lines. It sets s.err if they are the last.
func (s *Scanner) nextLines() []byte {
	err := s.refill()
	s.cut = lastLineEnd(s.raw) + 1
	if err == io.EOF && s.cut < len(s.raw) {
		s.raw, s.unended = append(s.raw, '\n'), true
		s.cut = len(s.raw)
	}
	lines, ok := s.cleaner.clean(s.raw[:s.cut])
	s.taken += int64(len(lines))
	switch {
	case !ok || bytes.IndexByte(s.raw[s.cut:], 0) >= 0:
		err = errors.New("not a text file: it holds a zero byte")
	case s.source.produced > s.maxSize:
		err = fmt.Errorf("the file is larger than the limit of %d GiB", MaxSize>>30)
	case len(s.raw)-s.cut >= MaxLine:
		err = fmt.Errorf("the line is longer than the limit of %d MiB", MaxLine>>20)
	}
	s.err = err
	return lines
}

// refill keeps the unfinished line and fills the rest of the buffer.
func (s *Scanner) refill() error {
	rest := s.raw[s.cut:]
	if len(rest) == cap(s.raw) {
		s.raw = make([]byte, 0, min(max(4*len(rest), bufferSize), MaxLine))
	}
	s.raw = append(s.raw[:0], rest...)
	for len(s.raw) < cap(s.raw) {
		n, err := s.source.Read(s.raw[len(s.raw):cap(s.raw)])
		s.raw = s.raw[:len(s.raw)+n]
		if err != nil {
			return err
		}
	}
	return nil
}

func lastLineEnd(text []byte) int {
	end := len(text) - 1
	for end >= 0 && text[end] != '\n' && text[end] != '\r' {
		end--
	}
	return end
}

// withoutPath drops the file's name from err, as an [Error] gives it already.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

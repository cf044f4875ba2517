package textfile

import (
	"errors"
	"fmt"
	"io"
	"unicode/utf8"
)

// headSize is enough for a header, or for the blank lines above one.
const headSize = 4 << 10

// Head returns the file's first bytes, by which a format is told, and leaves them
// unread. Call it before any other reading, which is left to report a failure.
func (s *Scanner) Head() []byte {
	if s.err != nil {
		return nil
	}
	return s.source.readHead(headSize)
}

// Bytes returns the decompressed file, for a binary format. It replaces [Scanner.Scan].
func (s *Scanner) Bytes() io.Reader {
	if s.err != nil {
		return &textStream{err: withoutPath(s.err)}
	}
	return s.source
}

// Text returns the file in UTF-8 with '\n' line ends, for a format whose lines may
// have any length. Reading fails past limitMiB. It replaces [Scanner.Scan].
func (s *Scanner) Text(limitMiB int) io.Reader {
	return &textStream{source: s.source, limitMiB: limitMiB, err: withoutPath(s.err)}
}

type textStream struct {
	source   *source
	limitMiB int
	cleaner  cleaner
	raw      [bufferSize]byte
	held     []byte // the start of a character that the last read cut
	text     []byte // clean, and not yet read
	err      error  // what follows text
}

func (t *textStream) Read(p []byte) (int, error) {
	for len(t.text) == 0 {
		if t.err != nil {
			return 0, t.err
		}
		t.refill()
	}
	n := copy(p, t.text)
	t.text = t.text[n:]
	return n, nil
}

func (t *textStream) refill() {
	held := copy(t.raw[:], t.held)
	n, err := t.source.Read(t.raw[held:])
	raw := t.raw[:held+n]
	whole := len(raw)
	if err == nil {
		whole = wholeCharacters(raw)
	}
	text, isText := t.cleaner.clean(raw[:whole])
	switch {
	case !isText:
		err = errors.New("not a text file: it holds a zero byte")
	case t.source.produced>>20 >= int64(t.limitMiB):
		err = fmt.Errorf("the file is larger than its format's limit of %d MiB", t.limitMiB)
	}
	t.text, t.held, t.err = text, raw[whole:], withoutPath(err)
}

// wholeCharacters returns the length of text without a last character that is cut short.
func wholeCharacters(text []byte) int {
	for at := len(text) - 1; at >= max(0, len(text)-utf8.UTFMax); at-- {
		if utf8.RuneStart(text[at]) && !utf8.FullRune(text[at:]) {
			return at
		}
	}
	return len(text)
}

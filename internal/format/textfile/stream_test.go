package textfile

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestTextIsCleanWhereverReadsEnd(t *testing.T) {
	const saved, want = "\ufeffa\r\né€😀\r\xe9\u00a0\n\xe2", "a\né€😀\né \nâ"
	padding := strings.Repeat("x", headSize)
	for _, r := range []io.Reader{strings.NewReader(padding + saved), iotest.OneByteReader(strings.NewReader(padding + saved))} {
		s := NewScanner(r, "file")
		if head := s.Head(); string(head) != padding {
			t.Errorf("the head has %d bytes", len(head))
		}
		if got, err := io.ReadAll(s.Text(1)); string(got) != padding+want || err != nil {
			t.Errorf("got %q, %v", strings.TrimLeft(string(got), "x"), err)
		}
	}
}

func TestTextIsRefused(t *testing.T) {
	for text, want := range map[string]string{strings.Repeat(" ", 1<<20): "limit of 1 MiB", "text\x00": "zero byte", "PK\x03\x04": "zip"} {
		_, err := io.ReadAll(NewScanner(strings.NewReader(text), "file").Text(1))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

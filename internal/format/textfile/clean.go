package textfile

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const highBits = 0x8080808080808080

// cleaner turns lines into UTF-8 with '\n' line ends.
type cleaner struct {
	buffer  []byte
	afterCR bool // the last line ended in '\r', so a '\n' may still belong to it
}

// clean returns lines itself where nothing needs changing. It stops before a
// line with a zero byte, and then reports false.
func (c *cleaner) clean(lines []byte) (_ []byte, isText bool) {
	zero := bytes.IndexByte(lines, 0)
	if zero >= 0 {
		lines = lines[:lastLineEnd(lines[:zero])+1]
	}
	if len(lines) == 0 {
		return nil, zero < 0
	}
	skipLF := c.afterCR && lines[0] == '\n'
	c.afterCR = lines[len(lines)-1] == '\r'
	if skipLF {
		lines = lines[1:]
	}
	lines = unifyLineEnds(lines)
	if !IsASCII(lines) {
		c.buffer = appendUTF8(c.buffer[:0], lines)
		lines = c.buffer
	}
	return lines, zero < 0
}

// unifyLineEnds rewrites "\r\n" and "\r" as "\n", in place.
func unifyLineEnds(text []byte) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	done := text[:0]
	for {
		line, rest, found := bytes.Cut(text, []byte{'\r'})
		done = append(done, line...)
		if !found {
			return done
		}
		done = append(done, '\n')
		text = bytes.TrimPrefix(rest, []byte{'\n'})
	}
}

// IsASCII reports whether text has only seven-bit bytes.
func IsASCII(text []byte) bool {
	var seen uint64
	for ; len(text) >= 32; text = text[32:] {
		seen |= binary.LittleEndian.Uint64(text) | binary.LittleEndian.Uint64(text[8:]) |
			binary.LittleEndian.Uint64(text[16:]) | binary.LittleEndian.Uint64(text[24:])
	}
	for _, c := range text {
		seen |= uint64(c)
	}
	return seen&highBits == 0
}

// Keeps reports whether a [Scanner] leaves the characters of text as they are.
func Keeps(text string) bool {
	return utf8.ValidString(text) && !strings.Contains(text, "\ufeff") && !strings.Contains(text, "\u00a0")
}

// appendUTF8 reads each byte that is not UTF-8 as Windows-1252. It drops
// byte-order marks, and makes no-break spaces plain.
func appendUTF8(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(text[0]); r == utf8.RuneError {
				r = rune(text[0]) // unassigned, but names that differ must stay apart
			}
		}
		switch r {
		case '\ufeff':
		case '\u00a0':
			dst = append(dst, ' ')
		default:
			dst = utf8.AppendRune(dst, r)
		}
		text = text[size:]
	}
	return dst
}

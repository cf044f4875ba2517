package cplexlp

import (
	"bytes"

	"github.com/xprec/xprec/internal/format/textfile"
)

// comments takes the comments out of successive lines: from \ or // to the line's
// end, and from /* to */. The zero value is outside any comment.
type comments struct {
	closer string // what ends the open block; "" if there is none
	buffer []byte
}

// strip returns the line's code, with a blank for each block, and what follows a backslash.
func (c *comments) strip(line []byte) (code, remark []byte) {
	if c.closer == "" && bytes.IndexByte(line, '/') < 0 {
		code, remark, _ = bytes.Cut(line, []byte{'\\'})
		return code, remark
	}
	c.buffer = c.buffer[:0]
	lastCloser := bytes.LastIndex(line, []byte("*/"))
	for at := 0; at < len(line); at++ {
		rest, startsWord := line[at:], at == 0 || textfile.IsBlank(line[at-1])
		switch {
		case c.closer != "":
			if bytes.HasPrefix(rest, []byte(c.closer)) {
				c.closer, at = "", at+1
			}
		case rest[0] == '\\':
			return c.buffer, rest[1:]
		case startsWord && bytes.HasPrefix(rest, []byte("//")):
			return c.buffer, nil
		case bytes.HasPrefix(rest, []byte("/*")) && (startsWord || lastCloser > at+1): // a title may hold data/*.lp
			c.closer, c.buffer, at = "*/", append(c.buffer, ' '), at+1
		default:
			c.buffer = append(c.buffer, rest[0])
		}
	}
	return c.buffer, nil
}

// openStarredBlock takes a line that is all remark. If it starts with \* and the next
// backslash ends a later line as *\, which is no valid code, a block lies between them.
func (c *comments) openStarredBlock(remark []byte, s *textfile.Scanner) {
	if remark[0] != '*' || bytes.Contains(remark, []byte(`*\`)) {
		return
	}
	const longestBlock = 16 << 10
	ahead := s.Peek(longestBlock)
	before, after, found := bytes.Cut(ahead[:min(len(ahead), longestBlock)], []byte{'\\'})
	after, _, _ = bytes.Cut(after, []byte{'\n'})
	if found && bytes.HasSuffix(before, []byte{'*'}) && len(trimLeft(after)) == 0 {
		c.closer = `*\`
	}
}

package vipr

import (
	"regexp"

	"github.com/xprec/xprec/internal/format/textfile"
)

// start asks for more than the first word, which in a solution could be a column's name.
var start = regexp.MustCompile(`^(\s*%.*\n)*\s*VER\s+\S+\s+(VAR\s|%|$)`)

// Starts reports whether the file that s is about to read is a certificate.
func Starts(s *textfile.Scanner) bool {
	const longestComments = 1 << 20
	return start.Match(s.Peek(longestComments))
}

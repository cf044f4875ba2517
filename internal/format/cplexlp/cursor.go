package cplexlp

import (
	"errors"
	"fmt"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// cursor is a place in the text. Only skip leaves the current line, so a parser
// may look ahead within the line by restoring rest.
type cursor struct {
	scanner   *textfile.Scanner
	rest      []byte // of the line, without its comment and leading blanks
	whole     int    // the length of rest at the line's start
	indented  bool
	comments  comments
	opened    int // the line where the last block comment began
	onComment func(comment []byte)
	infinity  modeltext.Infinity
}

// skip moves to the next token, and reports whether there is one.
func (c *cursor) skip() bool { return len(c.rest) > 0 || c.nextLine() }

func (c *cursor) nextLine() bool {
	for c.scanner.Scan() {
		if c.comments.closer == "" {
			c.opened = c.scanner.Number()
		}
		line, remark := c.comments.strip(c.scanner.Line())
		if len(remark) > 0 {
			c.onComment(remark)
		}
		if c.rest = trimLeft(line); len(c.rest) > 0 {
			c.whole, c.indented = len(c.rest), len(c.rest) < len(line)
			return true
		}
		if len(remark) > 0 {
			c.comments.openStarredBlock(remark, c.scanner)
		}
	}
	return false
}

func (c *cursor) atLineStart() bool { return len(c.rest) == c.whole }

// peek returns the next byte on the line, or 0 at its end.
func (c *cursor) peek() byte {
	if len(c.rest) == 0 {
		return 0
	}
	return c.rest[0]
}

func (c *cursor) take(length int) []byte {
	token := c.rest[:length]
	c.rest = trimLeft(c.rest[length:])
	return token
}

func trimLeft(text []byte) []byte {
	for len(text) > 0 && textfile.IsBlank(text[0]) {
		text = text[1:]
	}
	return text
}

// expected returns the error that the next token is not what it should be.
func (c *cursor) expected(what string) error {
	if len(c.rest) == 0 {
		return errors.New("expected " + what + ", but the file ends, so it may be cut short")
	}
	return errors.New("expected " + what + " before " + textfile.Quote(c.rest[:wordLength(c.rest)]))
}

func wordLength(text []byte) (n int) {
	for n < len(text) && !textfile.IsBlank(text[n]) {
		n++
	}
	return n
}

func isDigit(c byte) bool    { return c-'0' <= 9 }
func isSign(c byte) bool     { return c == '+' || c == '-' }
func isRelation(c byte) bool { return c == '<' || c == '=' || c == '>' }

var isOperator = [256]bool{'+': true, '-': true, '<': true, '=': true, '>': true, ':': true, '*': true, '^': true}

// nameLength returns the length of the name at the start of text. An operator
// ends it, except between brackets as in x[-1].
func nameLength(text []byte) (n int) {
	if len(text) == 0 || text[0] == '[' || text[0] == ']' {
		return 0
	}
	for ; n < len(text) && !textfile.IsBlank(text[n]) && !isOperator[text[n]]; n++ {
		switch text[n] {
		case '[':
			n += bracketLength(text[n:], ']')
		case '(':
			n += bracketLength(text[n:], ')')
		}
	}
	return n
}

// bracketLength returns where the bracket that starts text closes, or 0 if not in this word.
func bracketLength(text []byte, closer byte) int {
	for n := 1; n < min(len(text), modeltext.MaxName) && !textfile.IsBlank(text[n]); n++ {
		if text[n] == closer {
			return n
		}
	}
	return 0
}

// numberLength returns the length of the unsigned decimal or fraction at the start of text.
func numberLength(text []byte) int {
	digitsFrom := func(at int) int {
		for at < len(text) && isDigit(text[at]) {
			at++
		}
		return at
	}
	n := digitsFrom(0)
	if n < len(text) && text[n] == '.' {
		if n = digitsFrom(n + 1); n == 1 {
			return 0
		}
	}
	if n == 0 || n+1 >= len(text) || text[n] != '/' && text[n] != 'e' && text[n] != 'E' {
		return n
	}
	start := n + 1
	if text[n] != '/' && isSign(text[start]) {
		start++
	}
	if end := digitsFrom(start); end > start {
		return end
	}
	return n
}

// startsWithLabel reports whether text starts with "name:".
func startsWithLabel(text []byte) bool { return (&cursor{rest: text}).label() != nil }

// label takes "name:" if it comes next.
func (c *cursor) label() []byte {
	n := nameLength(c.rest)
	after := trimLeft(c.rest[n:])
	if len(after) == 0 || after[0] != ':' {
		// The colon shows where a label ends, so it may hold operators.
		if n = wordLength(c.rest) - 1; n < 0 || c.rest[n] != ':' {
			return nil
		}
	}
	label := c.take(n)
	c.take(1)
	return label
}

// signs takes a run of + and -.
func (c *cursor) signs() (negative, found bool) {
	for c.skip() && isSign(c.peek()) {
		negative, found = negative != (c.take(1)[0] == '-'), true
	}
	return negative, found
}

// relation is a comparison, as the sign of the side that it puts on its right.
type relation int

const (
	atLeast relation = -1
	equal   relation = 0
	atMost  relation = 1
)

func (c *cursor) relation() (relation, error) {
	c.skip()
	n := 0
	for n < len(c.rest) && isRelation(c.rest[n]) {
		n++
	}
	var r relation
	switch string(c.rest[:n]) {
	case "<=", "=<", "<":
		r = atMost
	case ">=", "=>", ">":
		r = atLeast
	case "=", "==":
	default:
		return 0, c.expected("an operator (+, -, <=, >= or =)")
	}
	c.take(n)
	return r, nil
}

// sideLength is numberLength, with the words for infinity.
func sideLength(text []byte) int {
	if n := numberLength(text); n > 0 {
		return n
	}
	if n := nameLength(text); textfile.IsAnyWord(text[:n], "inf", "infinity") {
		return n
	}
	return 0
}

// afterSide returns what follows the signed side that starts text, if one does.
func afterSide(text []byte) (rest []byte, found bool) {
	for len(text) > 0 && isSign(text[0]) {
		text = trimLeft(text[1:])
	}
	n := sideLength(text)
	return trimLeft(text[n:]), n > 0
}

// side takes a signed number, which may be infinite.
func (c *cursor) side() (modeltext.Side, error) {
	negative, _ := c.signs()
	n := sideLength(c.rest)
	if n == 0 && textfile.IsAnyWord(c.rest[:wordLength(c.rest)], "s1", "s2") {
		return modeltext.Side{}, fmt.Errorf("%w; if this is Xpress's mark of a set: %w", c.expected("a number"), modeltext.Unsupported(orderedSets))
	}
	if n == 0 {
		return modeltext.Side{}, c.expected("a number")
	}
	if word := c.rest[:n+nameLength(c.rest[n:])]; len(word) > n {
		return modeltext.Side{}, modeltext.NumberError(word, num.ErrSyntax)
	}
	side, err := c.infinity.ParseSide(c.take(n))
	if negative {
		side.Value = side.Value.Neg()
	}
	return side, err
}

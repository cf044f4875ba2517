package nl

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

var errCutShort = errors.New("the file is cut short")

// input yields the records after the header, which hold the same fields in the
// text form, one to a line, as in the binary form.
type input interface {
	// next starts a record, and returns io.EOF if the file ends cleanly instead.
	next() error
	letter() (byte, error)
	// integer reads a whole number that takes so many bytes in the binary form.
	integer(size int) (int64, error)
	number() (num.Number, error)
	word() (string, error)
	// locate returns cause with the place that has been reached.
	locate(cause error) *textfile.Error
}

type textInput struct {
	*textfile.Scanner
	rest []byte // of the record
}

func (t *textInput) next() error {
	if len(t.rest) > 0 {
		return fmt.Errorf("unexpected %s", textfile.Quote(t.rest))
	}
	for len(t.rest) == 0 {
		if !t.Scan() {
			return t.end()
		}
		line, _, _ := bytes.Cut(t.Line(), []byte("#"))
		t.rest = bytes.TrimSpace(line)
	}
	return nil
}

func (t *textInput) end() error {
	if fault, ok := errors.AsType[*textfile.Error](t.Err()); ok {
		return fault.Err
	}
	return io.EOF
}

func (t *textInput) letter() (byte, error) {
	c := t.rest[0] // next found it
	t.rest = t.rest[1:]
	return c, nil
}

func (t *textInput) field() ([]byte, error) {
	start := 0
	for start < len(t.rest) && textfile.IsBlank(t.rest[start]) {
		start++
	}
	end := start
	for end < len(t.rest) && !textfile.IsBlank(t.rest[end]) {
		end++
	}
	field := t.rest[start:end]
	t.rest = t.rest[end:]
	if len(field) == 0 {
		return nil, errors.New("the line ends too soon")
	}
	return field, nil
}

func (t *textInput) integer(int) (int64, error) {
	field, err := t.field()
	if err != nil {
		return 0, err
	}
	n, err := strconv.ParseInt(string(field), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%s: not a whole number", textfile.Quote(field))
	}
	return n, nil
}

func (t *textInput) number() (num.Number, error) {
	field, err := t.field()
	if err != nil {
		return num.Number{}, err
	}
	x, err := num.Parse(field)
	if err != nil {
		return x, modeltext.NumberError(field, err)
	}
	const alwaysShortest = 15 // no two decimals of so many digits round to one double
	if len(field) <= alwaysShortest {
		return x, nil
	}
	return shorten(x), nil
}

// shorten returns the shortest decimal of the double that x is a printing of, such
// as 0.1 for 0.10000000000000001. Digits that no double has are kept as written.
func shorten(x num.Number) num.Number {
	f := x.Float64()
	if x.IsZero() || math.IsInf(f, 0) || !x.IsDecimal() {
		return x
	}
	shortest := num.Shortest(f)
	if shortest == x {
		return x
	}
	coefficient, _, _ := x.Abs().Parts()
	printed, _ := num.Parse(strconv.AppendFloat(nil, f, 'e', len(coefficient.String())-1, 64))
	if printed.Equal(x) {
		return shortest
	}
	return x
}

func (t *textInput) word() (string, error) {
	field, err := t.field()
	return string(field), err
}

func (t *textInput) locate(cause error) *textfile.Error {
	return &textfile.Error{File: t.Name(), Line: t.Number(), Text: textfile.Excerpt(t.Line()), Err: cause}
}

type binaryInput struct {
	data   *bufio.Reader
	name   string
	order  binary.ByteOrder
	offset int64
}

func (b *binaryInput) next() error {
	if b.offset > textfile.MaxSize {
		return fmt.Errorf("the file is larger than the limit of %d GiB", textfile.MaxSize>>30)
	}
	_, err := b.data.Peek(1)
	return err
}

// take returns the next bytes, which are valid until the next read.
func (b *binaryInput) take(size int) ([]byte, error) {
	data, err := b.data.Peek(size)
	if err != nil {
		return nil, err
	}
	b.offset += int64(size)
	_, err = b.data.Discard(size)
	return data, err
}

func (b *binaryInput) letter() (byte, error) {
	data, err := b.take(1)
	if err != nil {
		return 0, err
	}
	return data[0], nil
}

func (b *binaryInput) integer(size int) (int64, error) {
	data, err := b.take(size)
	switch {
	case err != nil:
		return 0, err
	case size == 2:
		return int64(int16(b.order.Uint16(data))), nil
	case size == 4:
		return int64(int32(b.order.Uint32(data))), nil
	}
	return int64(b.order.Uint64(data)), nil
}

func (b *binaryInput) number() (num.Number, error) {
	bits, err := b.integer(8)
	f := math.Float64frombits(uint64(bits))
	if math.IsNaN(f) {
		return num.Number{}, errors.New("NaN is not a number")
	}
	return num.Shortest(f), err
}

func (b *binaryInput) word() (string, error) {
	const longest = 127 // as in the AMPL Solver Library
	length, err := b.integer(4)
	if err != nil {
		return "", err
	}
	if length < 0 || length > longest {
		return "", fmt.Errorf("a name cannot have %d characters", length)
	}
	data, err := b.take(int(length))
	return string(data), err
}

func (b *binaryInput) locate(cause error) *textfile.Error {
	return &textfile.Error{File: b.name, Err: fmt.Errorf("at byte %d: %w", b.offset, cause)}
}

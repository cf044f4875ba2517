package nl

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
)

// Header is what a file's first ten lines say.
type Header struct {
	Rows, Columns int
	// Integers counts the integer columns, binary ones included.
	Integers int

	// options and boundTolerance mean nothing to a solver, which hands them back with the solution.
	options        []int
	boundTolerance string

	objectives, defined  int
	firstBinary, binary  int
	entries, costEntries int
	// The columns start with three groups that occur in trees: those of both rows
	// and objectives, of rows alone, and of objectives alone. Each ends with its integers.
	groupEnds, groupIntegers [3]int
	// The bytes of a whole number and of an operator's code in the binary form.
	integerSize, codeSize int
	bigEndian             bool
}

const (
	headerLines = 10
	// A header's first letter tells the form: text, binary, binary with short
	// operator codes, and binary with those and 64-bit integers.
	forms = "gbzh"
	// hasTolerance is the value of the second option that adds boundTolerance.
	hasTolerance = 3
)

// Starts reports whether head is the start of an .nl file.
func Starts(head []byte) bool { return formOf(head) != 0 }

// formOf returns one of forms, or 0 if head does not start with such a letter and two lines of numbers.
func formOf(head []byte) byte {
	head = bytes.TrimLeft(head, "\ufeff \t\r\n")
	if len(head) == 0 || strings.IndexByte(forms, head[0]|0x20) < 0 {
		return 0
	}
	first, rest := cutLine(head[1:])
	second, _ := cutLine(bytes.TrimSpace(rest))
	const fewestSizes = 3
	if len(bytes.Trim(first, "0123456789.eE+- \t\u00a0")) > 0 ||
		len(bytes.Trim(second, "0123456789 \t\u00a0")) > 0 || len(bytes.Fields(second)) < fewestSizes {
		return 0
	}
	return head[0] | 0x20
}

// cutLine returns the first line of text without its comment, and the rest.
func cutLine(text []byte) (line, rest []byte) {
	end := bytes.IndexAny(text, "\r\n")
	if end < 0 {
		end = len(text)
	}
	line, _, _ = bytes.Cut(text[:end], []byte("#"))
	return line, text[end:]
}

// open reads the header of s, and returns the input that follows it.
func open(s *textfile.Scanner) (*Header, input, error) {
	form := formOf(s.Head())
	if form == 'g' {
		h, err := readHeader(s, form)
		return h, &textInput{Scanner: s}, err
	}
	in := &binaryInput{data: bufio.NewReader(s.Bytes()), name: s.Name(), order: binary.LittleEndian}
	if err := in.next(); form == 0 {
		if err == nil || err == io.EOF {
			err = errors.New("not an .nl file, which starts with a line such as g3 1 1 0, and then the sizes")
		}
		return nil, nil, &textfile.Error{File: s.Name(), Err: err}
	}
	var text []byte
	for range headerLines {
		line, _ := in.data.ReadSlice('\n') // readHeader finds the lines wanting
		text = append(text, line...)
	}
	lines := textfile.NewScanner(bytes.NewReader(text), s.Name())
	defer lines.Close()
	h, err := readHeader(lines, form)
	if h != nil && h.bigEndian {
		in.order = binary.BigEndian
	}
	in.offset = int64(len(text))
	return h, in, err
}

// readHeader returns the header also with an error, once it has the sizes.
func readHeader(s *textfile.Scanner, form byte) (*Header, error) {
	in := &textInput{Scanner: s}
	h := &Header{integerSize: 4, codeSize: 4}
	if form == 'z' || form == 'h' {
		h.codeSize = 2
	}
	if form == 'h' {
		h.integerSize = 8
	}
	if err := h.readOptions(in); err != nil {
		return nil, in.locate(explainEnd(err))
	}
	for line := 2; line <= headerLines; line++ {
		counts, err := readCounts(in)
		if err == nil {
			err = h.take(line, counts)
		}
		if err != nil {
			return h, in.locate(explainEnd(err))
		}
	}
	return h, nil
}

func (h *Header) readOptions(in *textInput) error {
	const mostOptions = 9
	if err := in.next(); err != nil {
		return err
	}
	fields := strings.Fields(string(in.rest[1:]))
	in.rest = nil
	if len(fields) == 0 {
		return nil
	}
	count, err := strconv.Atoi(fields[0])
	if err != nil || count < 0 || count > mostOptions {
		return fmt.Errorf("expected the number of options, up to %d", mostOptions)
	}
	h.options = make([]int, count)
	for k, field := range fields[1:min(len(fields), count+1)] {
		if h.options[k], err = strconv.Atoi(field); err != nil {
			return fmt.Errorf("%s: not a whole number", textfile.Quote([]byte(field)))
		}
	}
	if count >= 2 && h.options[1] == hasTolerance {
		h.boundTolerance = append(fields[min(len(fields), count+1):], "0")[0]
	}
	return nil
}

// counts is a header line. Older writers leave out its last numbers, which are then 0.
type counts [6]int

func readCounts(in *textInput) (c counts, _ error) {
	const fewest, largest = 2, math.MaxInt32 - 1
	if err := in.next(); err != nil {
		return c, err
	}
	for k := 0; k < len(c) && (k < fewest || len(in.rest) > 0); k++ {
		n, err := in.integer(0)
		if err != nil {
			return c, err
		}
		if n < 0 || n > largest {
			return c, fmt.Errorf("a count of %d is not between 0 and %d", n, largest)
		}
		c[k] = int(n)
	}
	in.rest = nil
	return c, nil
}

func (c counts) sum() (total int64) {
	for _, n := range c {
		total += int64(n)
	}
	return total
}

// take notes what matters of the header's line. The counts of nonlinear parts
// refuse nothing: writers set them for trees that are linear, or constant.
func (h *Header) take(line int, c counts) error {
	const bigEndianIEEE = 2
	switch line {
	case 2:
		h.Columns, h.Rows, h.objectives = c[0], c[1], c[2]
		if c[5] > 0 {
			return modeltext.Unsupported("logical constraints")
		}
	case 3:
		if slices.Max(c[2:4]) > 0 {
			return modeltext.Unsupported(complementarity)
		}
	case 5:
		h.groupEnds = [3]int{c[2], c[0], c[1]}
	case 6:
		h.bigEndian = c[2] == bigEndianIEEE
		if c[2] > bigEndianIEEE {
			return errors.New("the numbers are not in IEEE format")
		}
	case 7:
		if c.sum() > int64(h.Columns) {
			return errors.New("there are more integer variables than variables")
		}
		h.Integers, h.binary, h.firstBinary = int(c.sum()), c[0], h.Columns-c[0]-c[1]
		h.groupIntegers = [3]int(c[2:5])
	case 8:
		h.entries, h.costEntries = c[0], c[1]
	case 10:
		h.defined = int(min(c.sum(), int64(math.MaxInt32-h.Columns)))
	}
	return nil
}

// isInteger tells from its place whether column j is an integer.
func (h *Header) isInteger(j int) bool {
	for k, end := range h.groupEnds {
		if end-h.groupIntegers[k] <= j && j < end {
			return true
		}
	}
	return j >= h.firstBinary
}

const complementarity = "complementarity constraints"

// explainEnd words the end of a file where more was due.
func explainEnd(err error) error {
	if err == io.EOF {
		return errCutShort
	}
	return err
}

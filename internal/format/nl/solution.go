package nl

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/xprec/xprec/internal/format/textfile"
)

// MaxDigits is the most digits that a number in a .sol file may have: the AMPL
// Solver Library reads a line into 512 bytes.
const MaxDigits = 480

// Answer is the content of a .sol file. Its numbers are decimals.
type Answer struct {
	// Message has the lines that the caller shows.
	Message []string
	// Code is AMPL's solve_result_num.
	Code int
	// Primal and Dual are whole, or nil.
	Primal, Dual []string
	Suffixes     []Suffix
}

// Suffix gives each column, or each row, one more number.
type Suffix struct {
	Name   string
	OfRows bool
	// Values has "" where there is none.
	Values []string
}

// WriteAnswer writes the answer to the model with this header. Callers read the
// text form, whichever form the model had.
func (h *Header) WriteAnswer(out io.Writer, a Answer) error {
	w := bufio.NewWriter(out) // keeps any error for Flush
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }
	for _, line := range a.Message {
		// An empty line would end the message.
		if line = strings.TrimSpace(textfile.Printable(line)); line != "" {
			printf("%s\n", line)
		}
	}
	printf("\nOptions\n")
	for _, n := range append(h.optionLines(), h.Rows, len(a.Dual), h.Columns, len(a.Primal)) {
		printf("%d\n", n)
	}
	if h.boundTolerance != "" {
		printf("%s\n", h.boundTolerance)
	}
	for _, values := range [...][]string{a.Dual, a.Primal} {
		for _, value := range values {
			printf("%s\n", value)
		}
	}
	printf("objno 0 %d\n", a.Code)
	for _, suffix := range a.Suffixes {
		printf("%s", suffix.text())
	}
	return w.Flush()
}

// optionLines returns the options after their count, which takes boundTolerance for two.
func (h *Header) optionLines() []int {
	const fewest = 3 // that callers accept
	options := append(make([]int, 1, 1+fewest), h.options...)
	options = options[:max(len(options), 1+fewest)]
	options[0] = len(options) - 1
	if h.boundTolerance != "" {
		options[0] += 2
	}
	return options
}

func (s Suffix) text() string {
	const realOfColumns, realOfRows = 4, 5
	var lines strings.Builder
	count := 0
	for k, value := range s.Values {
		if value != "" {
			fmt.Fprintf(&lines, "%d %s\n", k, value)
			count++
		}
	}
	if count == 0 {
		return ""
	}
	kind := realOfColumns
	if s.OfRows {
		kind = realOfRows
	}
	return fmt.Sprintf("suffix %d %d %d 0 0\n%s\n%s", kind, count, len(s.Name)+1, s.Name, &lines)
}

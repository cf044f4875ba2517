package solfile

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/lp"
)

// format is the version of the JSON file. Adding keys does not change it.
const format = 1

// WriteSummary writes s as JSON without its vectors.
func WriteSummary[T arith.Field[T]](w io.Writer, s *lp.Solution[T]) error {
	return writeJSON(w, s, vectors{})
}

// WriteWhole writes s as JSON with its vectors.
func WriteWhole[T arith.Field[T]](w io.Writer, s *lp.Solution[T]) error {
	return writeJSON(w, s, vectorsOf(s))
}

// writeJSON streams the object, with vectors in the model's order: encoding/json
// would sort them, and hold them all as text at once.
func writeJSON[T arith.Field[T]](w io.Writer, s *lp.Solution[T], v vectors) error {
	o := object{bufio.NewWriter(w)}
	o.printf("{\n  \"format\": %d", format)
	o.text("status", string(s.Status))
	o.value("proved", strconv.FormatBool(s.Proved))
	if s.Relaxed > 0 {
		o.value("relaxed", strconv.Itoa(s.Relaxed))
	}
	if HasObjective(s) {
		o.text("objective", objectiveText(s))
		o.text("objective_error", s.ObjectiveError.String())
	}
	if s.ObjectiveBounds != nil {
		o.value("objective_bounds", interval(*s.ObjectiveBounds))
	}
	o.value("precision", strconv.Itoa(s.Precision))
	o.value("exact", strconv.FormatBool(s.Exact != nil))
	o.text("tolerance", s.Tolerance.String())
	o.value("errors", "{"+join(Errors(s), func(e NamedError) string {
		return quote(e.Name) + ": " + quote(e.Size.String())
	})+"}")
	o.value("iterations", strconv.Itoa(s.Iterations))
	o.value("seconds", seconds(s.Elapsed))
	o.value("rungs", "["+join(s.Rungs, func(r lp.Rung) string {
		return fmt.Sprintf(`{"arithmetic": %s, "iterations": %d, "pivots": %d, "seconds": %s}`, quote(r.Arithmetic), r.Iterations, r.Pivots, seconds(r.Elapsed))
	})+"]")
	o.value("warnings", "["+join(s.Warnings, quote)+"]")
	o.text("advice", s.Advice)
	o.text("crossed_bounds", s.CrossedBounds)
	o.explain(explanations{s.Repair, s.Margin, s.Conflict, s.Runaway, s.Ranges}, s.ColumnNames, s.RowNames)

	o.vector("primal", s.ColumnNames, v.primal)
	o.vector("reduced_cost", s.ColumnNames, v.reducedCost)
	o.vector("primal_ray", s.ColumnNames, v.primalRay)
	o.vector("column_basis", s.ColumnNames, v.columnBasis)
	o.vector("dual", s.RowNames, v.dual)
	o.vector("activity", s.RowNames, v.activity)
	o.vector("dual_ray", s.RowNames, v.dualRay)
	o.vector("row_basis", s.RowNames, v.rowBasis)
	o.printf("\n}\n")
	return o.Flush()
}

// object writes the members after the first. Its writer keeps any error for Flush.
type object struct{ *bufio.Writer }

func (o object) printf(format string, args ...any) { _, _ = fmt.Fprintf(o, format, args...) }

func (o object) value(key, json string) { o.printf(",\n  %q: %s", key, json) }

// text leaves out an empty string.
func (o object) text(key, text string) {
	if text != "" {
		o.value(key, quote(text))
	}
}

func (o object) vector(key string, names []string, v vector) {
	if v == nil {
		return
	}
	o.value(key, "{")
	for k, name := range names {
		line := o.AvailableBuffer()
		if k > 0 {
			line = append(line, ',')
		}
		line = appendQuoted(append(line, "\n    "...), name)
		_, _ = o.Write(appendQuoted(append(line, ": "...), v(k)))
	}
	o.printf("\n  }")
}

func join[E any](list []E, json func(E) string) string { return joinWith(", ", list, json) }

func joinWith[E any](separator string, list []E, json func(E) string) string {
	var joined strings.Builder
	for k, element := range list {
		if k > 0 {
			joined.WriteString(separator)
		}
		joined.WriteString(json(element))
	}
	return joined.String()
}

// interval gives the two ends as strings, with null for an infinite one.
func interval(b lp.Bounds) string {
	return "[" + join([]lp.Number{b.Lower, b.Upper}, func(end lp.Number) string {
		if end.Rat() == nil {
			return "null"
		}
		return quote(end.String())
	}) + "]"
}

func seconds(d time.Duration) string {
	return strconv.FormatFloat(float64(d.Microseconds())/1e6, 'f', -1, 64)
}

func quote(text string) string { return string(appendQuoted(nil, text)) }

func appendQuoted(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r < ' ':
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

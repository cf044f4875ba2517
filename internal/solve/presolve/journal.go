package presolve

import "github.com/xprec/xprec/internal/model/num"

// stepKind names what a step did, and so how to undo it.
type stepKind uint8

const (
	fixedColumn stepKind = iota
	movedBounds
	forcedRow
	absorbedColumn
	substitutedColumn
	mergedColumns
	mergedRows
)

// step is one change to the problem. Its kind's file says what the fields hold.
type step struct {
	kind                 stepKind
	sides                [2]bool
	row, column, partner int32
	numbers              int32 // where they start in the journal
	rowTerms             span
	columnTerms          span
}

// span is a part of the journal's terms.
type span struct{ from, to int32 }

// term is a matrix entry as it was at some step.
type term struct {
	index int32 // of its column in a row, or its row in a column
	entry int32
}

// journal records the steps, with the data that undoing them needs.
type journal struct {
	steps   []step
	numbers []num.Number
	terms   []term
	// The entries' values are the original's, followed by those added.
	original, added []num.Number
	// priced lists the columns of the reduced problem whose reduced cost is needed.
	priced []int32
}

func (j *journal) value(e int32) num.Number {
	if int(e) < len(j.original) {
		return j.original[e]
	}
	return j.added[int(e)-len(j.original)]
}

func (j *journal) record(st step, numbers ...num.Number) {
	st.numbers = int32(len(j.numbers))
	j.numbers = append(reserve(j.numbers, len(numbers)), numbers...)
	j.steps = append(reserve(j.steps, 1), st)
}

// reserve makes room for more elements by doubling. Growing as append does would
// allocate five times the final size, and fresh memory is presolve's main cost.
func reserve[E any](list []E, more int) []E {
	const fewest = 64
	if len(list)+more <= cap(list) {
		return list
	}
	return append(make([]E, 0, max(2*len(list)+more, fewest)), list...)
}

// save copies line i into the journal, apart from its entry at except.
func (s *state) save(a *axis, i, except int32) span {
	terms := reserve(s.journal.terms, int(a.lines[i].count))
	from := len(terms)
	for _, e := range s.entriesOf(a, i) {
		if index := s.across(a, e); index != except {
			terms = append(terms, term{index, e})
		}
	}
	s.journal.terms = terms
	return span{int32(from), int32(len(terms))}
}

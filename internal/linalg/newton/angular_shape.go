package newton

import (
	"context"
	"math"

	"github.com/xprec/xprec/sparse"
)

// Costs beside those of choose.go, in the same unit.
const (
	// denseEntryCost and sparseEntryCost are an entry of A in an iteration's products.
	denseEntryCost  = 80
	sparseEntryCost = 250
	// columnCost is the overhead of a column in the dense back ends.
	columnCost = 500
	// mostFill is the most entries of a dense linking block for each of A's, unless it is asked for.
	mostFill = 4
)

// angularShape splits a pattern's rows into convexity rows, no two of which
// share a column, and linking rows. The columns of a convexity row are a block.
// Without convexity rows it is the shape of the dense back end.
type angularShape struct {
	a                  *sparse.Pattern
	convexity, linking []int32

	// blockOf is each column's block, or len(convexity) for a linking column.
	blockOf []int32
	// Group k is the columns member[start[k]:start[k+1]]. The blocks come first,
	// then runs of the linking columns that are not in singles.
	start, member []int32
	// singles are the linking columns of one entry, which only add to a diagonal.
	singles []int32

	// schur is the pattern of the Schur complement on the linking rows: a full triangle.
	schur *reduction
}

// findConvexityRows marks the rows that are the shortest in each of their
// columns, the first of them in a tie. No column has two such rows.
func findConvexityRows(a *sparse.Pattern) []bool {
	length := make([]int32, a.Rows)
	for _, i := range a.Index {
		length[i]++
	}
	chosen := make([]int32, a.Rows)
	for j := range a.Columns {
		shortest, least := int32(-1), int32(math.MaxInt32)
		for _, i := range a.Index[a.Start[j]:a.Start[j+1]] {
			if length[i] < least {
				shortest, least = i, length[i]
			}
		}
		if shortest >= 0 {
			chosen[shortest]++
		}
	}
	convexity := make([]bool, a.Rows)
	for i := range convexity {
		convexity[i] = chosen[i] == length[i]
	}
	return convexity
}

// newAngularShape sorts the rows by isConvexity, or makes all linking rows if it is nil.
func newAngularShape(a *sparse.Pattern, isConvexity []bool) *angularShape {
	s := &angularShape{a: a}
	for i := range int32(a.Rows) {
		if isConvexity != nil && isConvexity[i] {
			s.convexity = append(s.convexity, i)
		} else {
			s.linking = append(s.linking, i)
		}
	}
	return s
}

// denseShape is a way to hold a pattern, or most of it, dense.
type denseShape interface {
	cost() float64
	plan(ctx context.Context, within resources) (*Plan, error)
}

// promisingShape returns a shape that is dense enough to be worth costing, or
// nil. Most patterns are turned down by their column lengths alone.
func promisingShape(a *sparse.Pattern) denseShape {
	// A few equations do no more harm here than in the augmented system, whose order takes them first too.
	const rowsPerEquation = 16
	if s := newTallShape(a, mostFill); s != nil && s.equations*rowsPerEquation <= a.Rows {
		return s
	}
	denseEnough := func(linkingRows int) bool {
		return float64(linkingRows)*float64(a.Columns) <= mostFill*float64(len(a.Index))
	}
	var longest int32
	for j := range a.Columns {
		longest = max(longest, a.Start[j+1]-a.Start[j])
	}
	if !denseEnough(int(longest) - 1) {
		return nil
	}
	s := newAngularShape(a, findConvexityRows(a))
	switch {
	case !denseEnough(len(s.linking)):
		return nil
	case len(s.convexity) <= 1: // as any matrix has
		return newAngularShape(a, nil)
	}
	return s
}

func (s *angularShape) factorFlops() float64 {
	linking := float64(len(s.linking))
	return linking * linking * (float64(s.a.Columns+len(s.convexity)) + linking/3)
}

func (s *angularShape) denseEntries() float64 {
	return float64(len(s.linking)) * float64(s.a.Columns)
}

// cost is comparable with that of a reduction, which leaves out the products with A.
func (s *angularShape) cost() float64 {
	linking := len(s.linking)
	return iterationCost(s.factorFlops(), 0, float64(linking)*float64(linking)/2, linking, linking) +
		denseEntryCost*s.denseEntries() + columnCost*float64(s.a.Columns) - sparseEntryCost*float64(len(s.a.Index))
}

// plan completes the shape.
func (s *angularShape) plan(ctx context.Context, within resources) (*Plan, error) {
	size := len(s.linking)
	square := float64(size) * float64(size)
	// Besides the dense rows, the Schur complement is held as a sum, a triangle and a factor.
	if bytes := 8 * (s.denseEntries() + 2*square); bytes > float64(within.bytes) || max(s.denseEntries(), 2*square) > math.MaxInt32 {
		return nil, &TooLargeError{int64(min(bytes, math.MaxInt64/2))}
	}
	s.groupColumns()
	var err error
	if s.schur, err = fullReduction(ctx, size, within.threads); err != nil {
		return nil, err
	}
	method := BlockAngular
	if len(s.convexity) == 0 {
		method = Dense
	}
	return &Plan{
		Method:      method,
		FactorFlops: s.factorFlops(),
		SolveFlops:  4*s.denseEntries() + 2*float64(size)*float64(size+3),
		threads:     within.threads,
		angular:     s,
	}, nil
}

// places returns each row's index among the linking rows, or the complement of
// its index among the convexity rows.
func (s *angularShape) places() []int32 {
	place := make([]int32, s.a.Rows)
	for k, i := range s.linking {
		place[i] = int32(k)
	}
	for k, i := range s.convexity {
		place[i] = ^int32(k)
	}
	return place
}

func (s *angularShape) groupColumns() {
	const linkingRun = 64
	a, place, blocks := s.a, s.places(), int32(len(s.convexity))
	s.blockOf = make([]int32, a.Columns)
	// A matrix with a row for each block: its view by rows lists their columns.
	membership := &sparse.Pattern{Rows: int(blocks) + 1, Columns: a.Columns, Start: make([]int32, a.Columns+1), Index: make([]int32, 0, a.Columns)}
	for j := range int32(a.Columns) {
		rows := a.Index[a.Start[j]:a.Start[j+1]]
		s.blockOf[j] = blocks
		for _, i := range rows {
			if place[i] < 0 {
				s.blockOf[j] = ^place[i]
				break
			}
		}
		if len(rows) == 1 && s.blockOf[j] == blocks {
			s.singles = append(s.singles, j)
		} else {
			membership.Index = append(membership.Index, s.blockOf[j])
		}
		membership.Start[j+1] = int32(len(membership.Index))
	}
	view := newRowView(membership)
	s.start, s.member = view.start[:blocks+1], view.column
	for end := s.start[blocks]; int(end) < len(s.member); {
		end = min(end+linkingRun, int32(len(s.member)))
		s.start = append(s.start, end)
	}
}

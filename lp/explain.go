package lp

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// Side names an end of a row's or a column's [Bounds]. Its values are the words in solution files.
type Side string

// The sides.
const (
	LowerSide Side = "lower"
	UpperSide Side = "upper"
	BothSides Side = "both"
)

// Constraint is a side of a row, or a bound of a column.
type Constraint struct {
	Name     string
	IsColumn bool
	Side     Side
}

// Conflict is a set of constraints that cannot all hold.
type Conflict struct {
	// Constraints has the rows and then the columns, each in the model's order.
	Constraints []Constraint
	// Irreducible reports a proof that the others can hold without any one of them.
	Irreducible bool
}

// Margin says how far a model is from feasible. A move is relative to the side
// that moves, so a side of 0 never does.
type Margin struct {
	// Constraints are those of a sparse Farkas ray, the weightiest first.
	Constraints []Constraint
	// Withstands is a move of all sides that leaves the ray a proof.
	Withstands Number
	// Proved reports that the ray is exact. Otherwise it is the solution's
	// DualRay, and holds to the tolerance.
	Proved bool
	// Suffices, if not nil, is a move of at most 1e-9 that is proved to make the
	// model feasible. So the cause is likely to be rounding in the data.
	Suffices *Number
}

// Runaway is a column that moves along a sparse improving ray.
type Runaway struct {
	Name string
	// Rate is negative for a column that falls. The quickest has a rate of ±1.
	Rate Number
}

// Repair lists the moves that made a model feasible.
type Repair struct {
	Rows, Columns []Move
	// Largest is the largest of them, relative to the side that it moves.
	Largest Magnitude
}

// Move lowers a lower side if By is negative, and else raises an upper side.
type Move struct {
	Name string
	By   Number
}

// Ranges holds the values of each cost and each side for which an optimal basis
// stays optimal, while all other data stay as they are.
type Ranges struct {
	// Cost is by column.
	Cost []Range
	// Side is by row, for the side that binds or else the nearer one. An
	// equation's sides move together.
	Side []Range
}

// Range is an interval around a number of the model.
type Range struct {
	Bounds Bounds
	// Value is the model's number. For a row without sides it is infinite.
	Value Number
	// Degenerate reports that Value is an end of the interval. The solution may
	// stay optimal beyond it, but with another basis.
	Degenerate bool
}

// Apply returns the repaired model, given the one that was solved.
func (r *Repair) Apply(m *Model) (*Model, error) {
	repaired := m.Clone()
	if r == nil {
		return repaired, nil
	}
	err := repaired.edit(func(d *problem.Draft) error {
		if err := rowKind.move(d, r.Rows); err != nil {
			return err
		}
		return columnKind.move(d, r.Columns)
	})
	if err != nil {
		return nil, err
	}
	return repaired, nil
}

func (k kind) move(d *problem.Draft, moves []Move) error {
	for _, move := range moves {
		i, err := k.find(d, move.Name)
		if err != nil {
			return err
		}
		if err := move.By.checkFinite(); err != nil {
			return k.errorAt(move.Name, "", err)
		}
		line := k.lines(d).Touch(i)
		side := &line.Upper
		if move.By.exact.Sign() < 0 {
			side = &line.Lower
		}
		*side = side.Add(move.By.exact)
	}
	return nil
}

// Model returns the conflict as a model without costs, given the one that was
// solved. It has the columns that the conflict touches, and no other constraint.
func (c *Conflict) Model(m *Model) (*Model, error) {
	if c == nil {
		return nil, errorAt("", "", invalid("nil conflict"))
	}
	p := m.store().Snapshot()
	sides, err := c.sidesIn(p)
	if err != nil {
		return nil, err
	}
	var rows, columns []int
	for i, side := range sides[p.Columns:] {
		if side != "" {
			rows = append(rows, i)
		}
	}
	for j, side := range sides[:p.Columns] {
		touched, _ := p.Column(j)
		if side != "" || slices.ContainsFunc(touched, func(i int32) bool { return sides[p.Columns+int(i)] != "" }) {
			columns = append(columns, j)
		}
	}
	part := &problem.Named{
		Problem: *p.Part(rows, columns), Name: p.Name, ObjectiveName: p.ObjectiveName,
		RowNames: problem.Pick(p.RowNames, rows), ColumnNames: problem.Pick(p.ColumnNames, columns),
	}
	part.Maximize = false
	clear(part.Cost)
	keepSides(part.RowLower, part.RowUpper, problem.Pick(sides[p.Columns:], rows))
	keepSides(part.Lower, part.Upper, problem.Pick(sides, columns))
	return (*Model)(problem.NewStore(part)), nil
}

// sidesIn returns the conflict's side of each column and then each row, or "".
func (c *Conflict) sidesIn(p *problem.Named) ([]Side, error) {
	sides := make([]Side, p.Columns+p.Rows)
	var rowIndex, columnIndex nameIndex
	for _, member := range c.Constraints {
		k, index, names, first := rowKind, &rowIndex, p.RowNames, p.Columns
		if member.IsColumn {
			k, index, names, first = columnKind, &columnIndex, p.ColumnNames, 0
		}
		i := index.find(names, member.Name)
		if i < 0 {
			return nil, k.errorAt(member.Name, "", ErrUnknownName)
		}
		sides[first+i] = member.Side
	}
	return sides, nil
}

func keepSides(lower, upper []num.Number, sides []Side) {
	for k, side := range sides {
		if side != LowerSide && side != BothSides {
			lower[k] = num.Inf(-1)
		}
		if side != UpperSide && side != BothSides {
			upper[k] = num.Inf(1)
		}
	}
}

package claim

import (
	"fmt"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// Statements is what a file says beyond its status and the vectors that back it.
// A line is a column, or a row counted on from the columns.
type Statements struct {
	Proved, Exact  bool
	Bounds         *Interval
	ObjectiveError *lp.Magnitude

	// Repair holds the move of each line that has one.
	Repair   map[int]num.Number
	Basis    map[int]lp.BasisStatus
	Conflict *Conflict
	Margin   *Margin
	// Ranges has a column's range of costs, and a row's of sides.
	Ranges map[int]Interval
	// Degenerate is nil unless the file lists the lines whose ranges are.
	Degenerate map[int]bool

	relaxed               *int
	errors                map[string]lp.Magnitude
	runaway               map[int]num.Number
	reducedCost, activity vector
	unknownKeys           []string
}

// Interval has an infinite number for an absent end.
type Interval struct{ Lower, Upper num.Number }

// Conflict is an [lp.Conflict] as a file gives it.
type Conflict struct {
	Sides       map[int]lp.Side
	Irreducible bool
}

// Margin is an [lp.Margin] as a file gives it, with only the first of its Count sides.
type Margin struct {
	Sides      map[int]lp.Side
	Count      int
	Withstands num.Number
	Proved     bool
	Suffices   *num.Number
}

// put gives a value to the line with the given name, and makes the map if it is nil.
func put[V any](r *reader, values *map[int]V, kind *names, name string, value V) error {
	k, err := kind.find(name)
	if err != nil || k == skipped {
		return err
	}
	if kind == r.dual.names {
		k += r.model.Columns
	}
	if _, given := (*values)[k]; given {
		return fmt.Errorf("%s %s is given twice", kind.kind, quote(name))
	}
	if *values == nil {
		*values = make(map[int]V)
	}
	(*values)[k] = value
	return nil
}

func (r *reader) setBasis(kind *names, name, word string) error {
	switch status := lp.BasisStatus(word); status {
	case "":
		return nil
	case lp.Basic, lp.AtLower, lp.AtUpper, lp.AtZero:
		return put(r, &r.claim.Basis, kind, name, status)
	}
	return fmt.Errorf("%s is not basic, lower, upper or zero", quote(word))
}

func (r *reader) putNumber(values *map[int]num.Number, kind *names, name, text string) error {
	x, err := parseNumber(text)
	if err != nil {
		return err
	}
	return put(r, values, kind, name, x)
}

func (r *reader) addMove(kind *names, name, text string) error {
	return r.putNumber(&r.claim.Repair, kind, name, text)
}

// Subject returns the model that the claim is about: the given one, after any repair.
func (c *Claim) Subject(model *problem.Named) *problem.Named {
	if c.Repair == nil {
		return model
	}
	return withSides(model, func(k int, lower, upper num.Number) (num.Number, num.Number) {
		if move := c.Repair[k]; move.Sign() < 0 {
			return lower.Add(move), upper
		}
		return lower, upper.Add(c.Repair[k])
	})
}

// withSides returns the model with each line's sides changed.
func withSides(model *problem.Named, change func(k int, lower, upper num.Number) (num.Number, num.Number)) *problem.Named {
	changed := *model
	changed.Problem = *model.WithBounds(change)
	return &changed
}

// NameOf gives a line's kind and name, for a message.
func NameOf(model *problem.Named, k int) string {
	if k < model.Columns {
		return "column " + model.NameAt(k)
	}
	return "row " + model.NameAt(k)
}

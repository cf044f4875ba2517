package viprcheck

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/model/problem"
)

// VIPR has no constant in the objective, and cannot say "unbounded". For those,
// xprec's certificates have more variables than the model has columns.
const (
	constantName = "#one" // is fixed at 1, and has the constant as its cost
	raySuffix    = "#ray" // marks a column's part in a feasible direction
)

// system is the model in fractions, with the variables that a certificate adds to it.
type system struct {
	names     []string // of the columns, and then of either the constant or the ray
	objective vector
	lines     []line
	hasRay    bool
}

// line is a row, or a column's bounds. An absent side is nil.
type line struct {
	kind, name   string
	left         vector
	lower, upper *big.Rat
}

func newSystem(p *problem.Named) *system {
	s := new(system)
	for i, name := range p.RowNames {
		s.lines = append(s.lines, line{"row", name, nil, p.RowLower[i].Rat(), p.RowUpper[i].Rat()})
	}
	for j, name := range p.ColumnNames {
		s.addVariable(name, p.Cost[j].Rat(), p.Lower[j].Rat(), p.Upper[j].Rat())
		rows, values := p.Column(j)
		for k, i := range rows {
			s.lines[i].left = append(s.lines[i].left, term{j, values[k].Rat()})
		}
	}
	return s
}

func (s *system) addVariable(name string, cost, lower, upper *big.Rat) {
	j := len(s.names)
	s.names, s.lines = append(s.names, name), append(s.lines, line{"bounds on", name, vector{{j, one}}, lower, upper})
	if cost.Sign() != 0 {
		s.objective = append(s.objective, term{j, cost})
	}
}

// addRay adds a copy of the columns that no side may stop, and moves the objective to it.
func (s *system) addRay() {
	columns := len(s.names)
	moved := func(v vector) (w vector) {
		for _, t := range v {
			w = append(w, term{columns + t.index, t.value})
		}
		return w
	}
	zero := func(side *big.Rat) *big.Rat {
		if side == nil {
			return nil
		}
		return new(big.Rat)
	}
	for _, name := range s.names {
		s.names = append(s.names, name+raySuffix)
	}
	for _, l := range s.lines {
		s.lines = append(s.lines, line{l.kind, l.name + raySuffix, moved(l.left), zero(l.lower), zero(l.upper)})
	}
	s.objective, s.hasRay = moved(s.objective), true
}

// facts holds the sides of a system's lines, each over its first coefficient, by
// the direction of their left sides and by sense. Of several it keeps the strongest.
type facts map[factKey]*big.Rat

type factKey struct {
	direction string
	sense     sense
}

func (s *system) facts() facts {
	f := facts{{"", atLeast}: new(big.Rat), {"", atMost}: new(big.Rat)} // an empty sum is 0
	for _, l := range s.lines {
		f.add(l.left, atLeast, l.lower)
		f.add(l.left, atMost, l.upper)
	}
	return f
}

func (f facts) add(left vector, s sense, side *big.Rat) {
	if side != nil && !f.imply(left, s, side) {
		key, scaled := normalize(left, s, side)
		f[key] = scaled
	}
}

// imply reports whether the constraint is a multiple of a fact, or weaker than one.
func (f facts) imply(left vector, s sense, side *big.Rat) bool {
	if s == equal {
		return f.imply(left, atLeast, side) && f.imply(left, atMost, side)
	}
	key, scaled := normalize(left, s, side)
	return f[key] != nil && sense(scaled.Cmp(f[key])) != key.sense
}

// normalize divides an inequality by its first coefficient.
func normalize(left vector, s sense, side *big.Rat) (factKey, *big.Rat) {
	if len(left) == 0 {
		return factKey{"", s}, side
	}
	var direction strings.Builder
	first := left[0].value
	for _, t := range left {
		direction.WriteString(strconv.Itoa(t.index) + ":" + quotient(t.value, first).RatString() + " ")
	}
	return factKey{direction.String(), s * sense(first.Sign())}, quotient(side, first)
}

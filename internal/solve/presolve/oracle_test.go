package presolve

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// answer is a solution or a ray, in any number type.
type answer[T any] struct{ x, y, primalRay, dualRay []T }

// tableau is a dense simplex method in exact arithmetic, with Bland's rule. Its
// variables are the columns, then the rows' activities. The tests trust nothing
// that it says, but check its certificates.
type tableau struct {
	rows   [][]num.Number // each basic variable, then the cost, in terms of the nonbasic ones
	basic  []int
	bounds []interval
	value  []num.Number
}

func solveExactly(p *problem.Problem) answer[num.Number] {
	t := newTableau(p)
	if ray := t.findFeasible(); ray != nil {
		return answer[num.Number]{dualRay: ray[p.Columns:]}
	}
	sense := 1
	if p.Maximize {
		sense = -1
	}
	if ray := t.optimize(sense); ray != nil {
		return answer[num.Number]{x: t.value[:p.Columns], primalRay: ray[:p.Columns]}
	}
	return answer[num.Number]{x: t.value[:p.Columns], y: t.rows[p.Rows][p.Columns:]}
}

func newTableau(p *problem.Problem) *tableau {
	t := &tableau{value: make([]num.Number, p.Columns+p.Rows)}
	for range p.Rows + 1 {
		t.rows = append(t.rows, make([]num.Number, len(t.value)))
	}
	copy(t.rows[p.Rows], p.Cost)
	for i := range p.Rows {
		t.basic = append(t.basic, p.Columns+i)
	}
	for j := range p.Columns {
		rows, values := p.Column(j)
		for k, i := range rows {
			t.rows[i][j] = values[k]
		}
		t.bounds = append(t.bounds, interval{p.Lower[j], p.Upper[j]})
		t.move(j, t.bounds[j].nearestZero())
	}
	for i := range p.Rows {
		t.bounds = append(t.bounds, interval{p.RowLower[i], p.RowUpper[i]})
	}
	return t
}

func (t *tableau) move(v int, by num.Number) {
	t.value[v] = t.value[v].Add(by)
	for r, b := range t.basic {
		t.value[b] = t.value[b].Add(t.rows[r][v].Mul(by))
	}
}

// room returns the signed distance from variable v to its bound in a direction.
func (t *tableau) room(v, direction int) num.Number {
	return t.bounds[v][(direction+1)/2].Sub(t.value[v])
}

// entering returns the first variable that can move row r in a direction, or -1.
func (t *tableau) entering(r, direction int) int {
	for v, a := range t.rows[r] {
		if !a.IsZero() && !t.room(v, direction*a.Sign()).IsZero() {
			return v
		}
	}
	return -1
}

func (t *tableau) pivot(r, v int) {
	a := t.rows[r][v]
	t.rows[r][v], t.rows[r][t.basic[r]], t.basic[r] = num.Number{}, num.Int(-1), v
	for k, x := range t.rows[r] {
		t.rows[r][k] = x.Quo(a).Neg()
	}
	for _, row := range t.rows {
		factor := row[v]
		row[v] = num.Number{}
		for k, x := range t.rows[r] {
			row[k] = row[k].Add(factor.Mul(x))
		}
	}
}

// findFeasible returns a Farkas ray over all variables if it fails.
func (t *tableau) findFeasible() []num.Number {
	for b := 0; b < len(t.value); b++ {
		for _, direction := range []int{1, -1} {
			shortfall := t.room(b, -direction)
			if shortfall.Sign() != direction {
				continue
			}
			r := slices.Index(t.basic, b)
			v := t.entering(r, direction)
			if v < 0 {
				t.rows[r][b] = num.Int(-1)
				for k, a := range t.rows[r] {
					t.rows[r][k] = a.Mul(num.Int(int64(-direction)))
				}
				return t.rows[r]
			}
			t.move(v, shortfall.Quo(t.rows[r][v]))
			t.pivot(r, v)
			return t.findFeasible()
		}
	}
	return nil
}

// optimize returns an improving ray over all variables if it fails.
func (t *tableau) optimize(sense int) []num.Number {
	cost := len(t.basic)
	for v := t.entering(cost, -sense); v >= 0; v = t.entering(cost, -sense) {
		direction := -sense * t.rows[cost][v].Sign()
		length, leaving := t.room(v, direction), -1
		for b := range t.value {
			if r := slices.Index(t.basic, b); r >= 0 && !t.rows[r][v].IsZero() {
				a := t.rows[r][v]
				if limit := t.room(b, direction*a.Sign()).Quo(a); limit.Abs().Cmp(length.Abs()) < 0 {
					length, leaving = limit, r
				}
			}
		}
		if length.IsInf() {
			ray := &tableau{rows: t.rows, basic: t.basic, value: make([]num.Number, len(t.value))}
			ray.move(v, num.Int(int64(direction)))
			return ray.value
		}
		if t.move(v, length); leaving >= 0 {
			t.pivot(leaving, v)
		}
	}
	return nil
}

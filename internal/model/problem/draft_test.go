package problem

import (
	"maps"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/xprec/xprec/internal/model/num"
)

// coefficients returns a problem's entries by the names of their row and column.
func coefficients(p *Named) map[[2]string]num.Number {
	all := map[[2]string]num.Number{}
	for j, name := range p.ColumnNames {
		rows, values := p.Column(j)
		for k, i := range rows {
			all[[2]string{p.RowNames[i], name}] = values[k]
		}
	}
	return all
}

// Random edits agree with a plain map, in columns both short enough to search and too long.
func TestEditsReachTheSnapshot(t *testing.T) {
	for _, rows := range []int{5, 150} {
		rng, want, d := rand.New(rand.NewPCG(1, 2)), map[[2]string]num.Number{}, new(Draft)
		line := func(l *Lines, name string) int32 {
			if i, ok := l.Find(name); ok {
				return i
			}
			return l.Add(Line{Name: name, Upper: num.Inf(1)})
		}
		for step := range 3000 {
			place := [2]string{"r" + strconv.Itoa(rng.IntN(rows)), "c" + strconv.Itoa(rng.IntN(4))}
			i, j := line(&d.Rows, place[0]), line(&d.Columns, place[1])
			if got := d.Get(i, j); !got.Equal(want[place]) {
				t.Fatalf("step %d: %v holds %v, want %v", step, place, got, want[place])
			}
			want[place] = num.Int(rng.Int64N(4))
			d.Set(i, j, want[place])
			if axis := rng.IntN(200); axis < 2 {
				d.Delete([]*Lines{&d.Rows, &d.Columns}[axis], []int32{i, j}[axis])
				maps.DeleteFunc(want, func(at [2]string, _ num.Number) bool { return at[axis] == place[axis] })
			}
			if step%500 < 499 {
				continue
			}
			maps.DeleteFunc(want, func(_ [2]string, x num.Number) bool { return x.IsZero() })
			p := d.snapshot()
			if err := p.Validate(); err != nil || !maps.Equal(coefficients(p), want) {
				t.Fatalf("step %d: the snapshot differs (%v)", step, err)
			}
			d = newDraft(p)
		}
	}
}

package rebase

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/block"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/ipm"
)

type wide = bigfloat.Float

// The tableau's first rows and columns belong to no constraint and no variable.
// A probe starts as random signs, so its growth is that of the rounding errors.
const (
	dataLine  = iota // the costs, and the right-hand side
	probeLine        // of the costs, and of the right-hand side
	borders
)

// numbering orders the variables as an ipm.Point does, and goes on from there:
// upper bounds' slacks, signed columns, free columns, an artificial variable for
// each equation, and last the owners of the border rows and the border columns.
type numbering struct{ boxed, pairs, artificial, border int }

func numberingOf(p *ipm.Problem[wide]) numbering {
	boxed := len(p.U)
	return numbering{boxed, boxed + p.Signed, boxed + len(p.C), boxed + len(p.C) + len(p.B)}
}

func (n numbering) count() int                { return n.border + 2*borders }
func (n numbering) borderRow(line int) int    { return n.border + line }
func (n numbering) borderColumn(line int) int { return n.border + borders + line }
func (n numbering) isPair(v int) bool         { return v < n.pairs }
func (n numbering) isFree(v int) bool         { return n.pairs <= v && v < n.artificial }
func (n numbering) isArtificial(v int) bool   { return n.artificial <= v && v < n.border }

// tableau holds the equations solved for a basis, x_B + T·x_N = b, with each upper
// bound as an equation too.
type tableau struct {
	numbering
	entries         block.Matrix[wide]
	basic, nonbasic []int // the variable of each row, and of each column
	ops             vec.Ops[wide]
	kernels         []*block.Kernels[wide] // one for each thread
}

// newTableau solves p for its slacks, and for artificial variables where it has none.
func newTableau(p *ipm.Problem[wide], like wide, threads int) *tableau {
	t := &tableau{numbering: numberingOf(p), ops: vec.For(like)}
	for range threads {
		t.kernels = append(t.kernels, block.For(like))
	}
	rowOf := t.chooseSlacks(p)
	t.entries = block.NewMatrix[wide](len(t.basic), len(t.nonbasic))
	t.fillEquations(p, rowOf)
	t.fillBounds(p, rowOf)
	t.fillCosts(p)
	return t
}

// chooseSlacks lists the basic and the nonbasic variables. It returns the equation of each basic column, or -1.
func (t *tableau) chooseSlacks(p *ipm.Problem[wide]) (rowOf []int) {
	for line := range borders {
		t.basic, t.nonbasic = append(t.basic, t.borderRow(line)), append(t.nonbasic, t.borderColumn(line))
	}
	for i := range p.B {
		t.basic = append(t.basic, t.artificial+i)
	}
	rowOf = make([]int, len(p.C))
	for j := range slices.Backward(p.C) { // the slacks come last
		rows, values := p.A.Column(j)
		if rowOf[j] = -1; len(rows) == 1 && t.ops.Sign(values[0]) != 0 && t.isArtificial(t.basic[borders+rows[0]]) {
			rowOf[j], t.basic[borders+rows[0]] = int(rows[0]), t.boxed+j
		} else {
			t.nonbasic = append(t.nonbasic, t.boxed+j)
		}
	}
	for j := range t.boxed {
		t.basic = append(t.basic, j)
	}
	return rowOf
}

func (t *tableau) fillEquations(p *ipm.Problem[wide], rowOf []int) {
	divisor := make([]wide, len(p.B))
	vec.Fill(divisor, t.ops.FromFloat64(1))
	for j, i := range rowOf {
		if i >= 0 {
			divisor[i] = divisor[i].Quo(p.A.Value[p.A.Start[j]])
		}
	}
	copy(t.entries.Column(dataLine)[borders:], p.B)
	copy(t.entries.Column(probeLine)[borders:], t.randomSigns(len(t.basic)-borders))
	for c, v := range t.nonbasic {
		column := t.entries.Column(c)[borders:][:len(p.B)]
		if c >= borders {
			rows, values := p.A.Column(v - t.boxed)
			for k, i := range rows {
				column[i] = values[k]
			}
		}
		t.ops.Mul(column, column, divisor)
	}
}

func (t *tableau) fillBounds(p *ipm.Problem[wide], rowOf []int) {
	first := borders + len(p.B)
	for c, v := range t.nonbasic {
		column := t.entries.Column(c)
		for j, i := range rowOf[:t.boxed] {
			if i >= 0 {
				column[first+j] = column[first+j].Sub(column[borders+i])
			} else if v == t.boxed+j {
				column[first+j] = t.ops.FromFloat64(1)
			}
		}
	}
	bounds := t.entries.Column(dataLine)[first:]
	t.ops.Add(bounds, bounds, p.U)
}

func (t *tableau) fillCosts(p *ipm.Problem[wide]) {
	cost := make([]wide, t.count())
	copy(cost[t.boxed:], p.C)
	basicCost, signs := make([]wide, len(t.basic)), t.randomSigns(len(t.nonbasic))
	for r, v := range t.basic {
		basicCost[r] = cost[v]
	}
	for c, v := range t.nonbasic {
		column := t.entries.Column(c)
		column[dataLine], column[probeLine] = cost[v].Sub(t.ops.Dot(basicCost, column)), signs[c]
	}
}

func (t *tableau) randomSigns(n int) []wide {
	random, signs := rand.New(rand.NewPCG(1, uint64(n))), make([]wide, n)
	for k := range signs {
		signs[k] = t.ops.FromFloat64(math.Copysign(0.5+random.Float64(), random.Float64()-0.5))
	}
	return signs
}

// rescale makes the unit of each variable v greater by 2^shift[v].
func (t *tableau) rescale(shift []int) {
	for c, v := range t.nonbasic {
		column := t.entries.Column(c)
		for r, w := range t.basic {
			column[r] = t.ops.Ldexp(column[r], shift[v]-shift[w])
		}
	}
}

// places lists the positions whose variables pass a test.
func places(variables []int, test func(v int) bool) (list []int) {
	for k, v := range variables {
		if test(v) {
			list = append(list, k)
		}
	}
	return list
}

// part copies the given rows and columns.
func (t *tableau) part(rows, columns []int) block.Matrix[wide] {
	part := block.NewMatrix[wide](len(rows), len(columns))
	for k, c := range columns {
		from, to := t.entries.Column(c), part.Column(k)
		for l, r := range rows {
			to[l] = from[r]
		}
	}
	return part
}

// eliminate makes the free variables basic and the artificial ones nonbasic, and
// drops both with their lines: a free variable constrains nothing, and an
// artificial one is 0. It returns the variables whose rows it dropped, and the
// exponent of those rows' largest entry.
func (t *tableau) eliminate(ctx context.Context) (dropped []int, size int, err error) {
	dependent := -t.ops.Precision() * 3 / 4 // the exponent below which a pivot is taken for rounding error
	isBound := func(v int) bool { return t.isPair(v) || t.isArtificial(v) }
	if err := t.exchangeAll(ctx, isBound, t.isFree, dependent); err != nil {
		return nil, 0, err
	}
	if err := t.exchangeAll(ctx, t.isArtificial, t.isPair, dependent); err != nil {
		return nil, 0, err
	}
	stays := func(v int) bool { return t.isPair(v) || v >= t.border }
	rows, columns := places(t.basic, stays), places(t.nonbasic, stays)
	size = t.exponentOf(t.part(places(t.basic, t.isFree), slices.Delete(slices.Clone(columns), probeLine, borders)).Data)
	dropped = slices.DeleteFunc(slices.Clone(t.basic), stays)
	goes := func(v int) bool { return !stays(v) }
	t.entries, t.basic, t.nonbasic = t.part(rows, columns), slices.DeleteFunc(t.basic, goes), slices.DeleteFunc(t.nonbasic, goes)
	return dropped, size, nil
}

// exponentOf returns that of the largest element.
func (t *tableau) exponentOf(x []wide) int {
	return int(math.Floor(max(t.ops.Log2(t.ops.MaxAbs(x)), lu.ZeroExponent)))
}

// borderColumnOf and borderRowOf return a border's entries in the constraints and the variables.
func (t *tableau) borderColumnOf(line int) []wide { return t.entries.Column(line)[borders:] }

func (t *tableau) borderRowOf(line int) []wide {
	return t.part([]int{line}, places(t.nonbasic, t.isPair)).Data
}

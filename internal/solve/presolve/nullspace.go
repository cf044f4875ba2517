package presolve

import (
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// weight is an element of a sparse vector of residues.
type weight struct {
	index int32
	value residue
}

// nullSpace returns the combinations of a's rows that vanish, as many as the meter allows.
// Each starts with a row that got no pivot, which occurs in no other.
func nullSpace(meter work.Meter, a *sparse.Matrix[residue]) (found [][]weight) {
	factor := lu.New(residues{}, a.Rows)
	if factor.Factorize(meter, a, lu.AllColumns(a.Columns), lu.Limits{}) != nil {
		return nil
	}
	y, packed := lu.NewVector[residue](a.Rows), new(lu.Packed[residue])
	for position, column := range factor.Columns {
		if column >= 0 || meter.Spend(factor.Work()) != nil {
			continue
		}
		// Where a column of −I completes the basis, the inverse's row is orthogonal to all of a's columns.
		y.Set(int32(position), residue(1).neg())
		factor.SolveTransposed(y)
		y.Drain(packed)
		combination := []weight{{^column, 1}}
		for k, i := range packed.Index {
			if i != ^column && packed.Value[k] != 0 {
				combination = append(combination, weight{i, packed.Value[k]})
			}
		}
		found = append(found, combination)
	}
	return found
}

// residues is the [lu.Kernels] of their field.
type residues struct{}

func (residues) Unit(sign int) residue    { return residue(prime + int64(sign)).add(0) }
func (residues) Invert(x residue) residue { return x.inverse() }
func (residues) Lanes() int               { return 1 }

func (residues) Exponent(x residue) int32 {
	if x == 0 {
		return lu.ZeroExponent
	}
	return 0
}

func (residues) Scale(x []residue, a residue) {
	for i := range x {
		x[i] = x[i].mul(a)
	}
}

func (residues) Subtract(x []residue, a residue, index []int32, value []residue) {
	for k, i := range index {
		x[i] = x[i].add(a.neg().mul(value[k]))
	}
}

func (residues) SubtractDense(x []residue, a residue, y []residue) {
	for i := range x {
		x[i] = x[i].add(a.neg().mul(y[i]))
	}
}

func (f residues) Push(x *lu.Vector[residue], k int32, a residue, index []int32, value []residue) {
	if x.Value[k] = x.Value[k].mul(a); x.Value[k] == 0 {
		x.Drop(k)
		return
	}
	f.Subtract(x.Value, x.Value[k], index, value)
	for _, i := range index {
		x.Mark(i)
	}
}

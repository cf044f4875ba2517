package problem

import "slices"

// Part returns the problem on some of p's rows, which ascend, and some of its
// columns, without the offset. Its cost does not grow with what is left out.
func (p *Problem) Part(rows, columns []int) *Problem {
	part := &Problem{
		Maximize: p.Maximize,
		Cost:     Pick(p.Cost, columns), Lower: Pick(p.Lower, columns), Upper: Pick(p.Upper, columns),
		RowLower: Pick(p.RowLower, rows), RowUpper: Pick(p.RowUpper, rows),
	}
	part.Rows, part.Columns = len(rows), len(columns)
	part.Start = make([]int32, 1, len(columns)+1)
	for _, j := range columns {
		for q := p.Start[j]; q < p.Start[j+1]; q++ {
			if i, ok := slices.BinarySearch(rows, int(p.Index[q])); ok {
				part.Index, part.Value = append(part.Index, int32(i)), append(part.Value, p.Value[q])
			}
		}
		part.Start = append(part.Start, int32(len(part.Index)))
	}
	return part
}

// Pick returns the entries of x at the given indices.
func Pick[E any](x []E, indices []int) []E {
	picked := make([]E, len(indices))
	for k, index := range indices {
		picked[k] = x[index]
	}
	return picked
}

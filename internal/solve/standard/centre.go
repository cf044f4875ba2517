package standard

// mean accumulates a mean of logarithms.
type mean struct{ sum, count float64 }

func (m *mean) add(log float64) { m.sum, m.count = m.sum+log, m.count+1 }
func (m mean) value() float64   { return m.sum / max(m.count, 1) }

// centreValues uses the freedom that the matrix leaves: in each connected part,
// the rows may all grow if the columns all shrink. It gives a part's right-hand
// sides a geometric mean of 1; failing those its bounds, and failing those it
// brings the part's costs in line with the others'.
func (s *logScaler) centreValues(l *Layout) {
	p := s.p
	part, parts := s.connectedParts()
	sides, widths, costs := make([]mean, parts), make([]mean, parts), make([]mean, parts)
	for i, b := range l.rhs {
		if !b.IsZero() {
			sides[part[i]].add(b.Log2() + s.scale[i])
		}
	}
	for j, width := range l.width {
		if v := l.variables[j]; v.slack {
			widths[part[v.index]].add(width.Log2() + s.scale[v.index])
		} else {
			k := p.Rows + int(v.index)
			widths[part[k]].add(width.Log2() - s.scale[k])
		}
	}
	for j, cost := range p.Cost {
		if !cost.IsZero() {
			costs[part[p.Rows+j]].add(cost.Log2() + s.scale[p.Rows+j])
		}
	}
	var known mean
	for k := range sides {
		if sides[k].count == 0 {
			sides[k] = widths[k]
		}
		if sides[k].count > 0 {
			known.sum += costs[k].sum + costs[k].count*sides[k].value()
			known.count += costs[k].count
		}
	}
	for k := range s.scale {
		growth := sides[part[k]].value()
		if sides[part[k]].count == 0 {
			growth = known.value() - costs[part[k]].value()
		}
		if k < p.Rows {
			growth = -growth
		}
		s.scale[k] += growth
	}
}

// centreCosts returns the logarithm that gives the scaled costs a geometric mean of 1.
func (s *logScaler) centreCosts(l *Layout) float64 {
	var costs mean
	for _, v := range l.variables {
		if !v.slack && !s.p.Cost[v.index].IsZero() {
			costs.add(s.p.Cost[v.index].Log2() + s.scale[s.p.Rows+int(v.index)])
		}
	}
	return -costs.value()
}

// connectedParts numbers the parts of the matrix, and returns each row's and then each column's.
func (s *logScaler) connectedParts() (part []int32, parts int32) {
	p := s.p
	part = make([]int32, len(s.scale)) // at first, an earlier member of the same part
	for k := range part {
		part[k] = int32(k)
	}
	root := func(k int32) int32 {
		for part[k] != k {
			part[k] = part[part[k]]
			k = part[k]
		}
		return k
	}
	for j := range p.Columns {
		first := int32(p.Rows + j)
		for _, i := range p.Index[p.Start[j]:p.Start[j+1]] {
			other := root(i)
			part[max(first, other)] = min(first, other)
			first = min(first, other)
		}
	}
	for k, earlier := range part {
		if earlier == int32(k) {
			part[k] = parts
			parts++
		} else {
			part[k] = part[earlier]
		}
	}
	return part, parts
}

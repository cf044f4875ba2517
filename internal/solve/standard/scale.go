package standard

import (
	"context"
	"math"
	"slices"

	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// scaling holds exponents of two. The standard form has the entries
// aᵢⱼ·2^(row[i]+column[j]) and the costs cⱼ·2^(column[j]+objective), where j
// counts the source's columns. A slack is scaled so that its entry is ±1.
type scaling struct {
	row, column []int32
	objective   int32
	// Spread is the decimal places by which the smallest scaled entry lies below 1.
	Spread float64
}

// ObjectiveDigits returns the decimal places by which the standard form's
// objective is larger than the source's.
func (l *Layout) ObjectiveDigits() float64 { return float64(l.objective) * (math.Ln2 / math.Ln10) }

// Objective returns the source's objective for that of the standard form.
func (l *Layout) Objective(scaled float64) float64 {
	if l.source.Maximize {
		scaled = -scaled
	}
	return math.Ldexp(scaled, -int(l.objective))
}

// exponent returns e such that the source's variable is 2ᵉ times the standard form's.
func (l *Layout) exponent(v variable) int32 {
	if v.slack {
		return -l.row[v.index]
	}
	return l.column[v.index]
}

// logScaler finds the scaling as real logarithms.
type logScaler struct {
	p     *problem.Problem
	parts batch.Parts
	entry []float32 // log₂|aᵢⱼ|
	// scale holds the rows' logarithms, then the columns'.
	scale []float64
	// deepest is minus the logarithm of the smallest scaled entry, as fullness found it.
	deepest float64
}

func (l *Layout) scale(ctx context.Context) scaling {
	p := l.source
	s := &logScaler{p: p, parts: batch.Split(&p.Pattern, l.threads), entry: make([]float32, len(p.Value)), scale: make([]float64, p.Rows+p.Columns)}
	s.parts.Each(len(p.Value), func(_, first, last int) {
		for k := first; k < last; k++ {
			s.entry[k] = roughLog2(p.Value[k])
		}
	})
	// A fit is the same in any units, but negligible entries can mislead it where
	// the columns' units as written are already good, as in a polynomial basis.
	const fullEnough, fewHalvings = 0.7, 8
	s.equilibrate()
	written, columns := s.fullness(), s.scale[p.Rows:]
	if p.Columns > 0 && slices.Max(columns) > fewHalvings {
		written = 0
	}
	if written < fullEnough || s.deepest > fewHalvings {
		fitted := &logScaler{p: p, parts: s.parts, entry: s.entry, scale: make([]float64, len(s.scale))}
		fitted.fit(ctx, l)
		if fitted.equilibrate(); fitted.fullness() > written {
			s = fitted
		}
	}
	s.centreValues(l)
	exponents := make([]int32, len(s.scale))
	for k, log := range s.scale {
		exponents[k] = int32(math.Round(log))
	}
	return scaling{exponents[:p.Rows], exponents[p.Rows:], int32(math.Round(s.centreCosts(l))), s.deepest * (math.Ln2 / math.Ln10)}
}

// roughLog2 returns log₂|x| to two decimal places, and exactly for a power of two.
func roughLog2(x num.Number) float32 {
	const fractionBits, bias, bulge = 52, 1023, 0.3466
	bits := math.Float64bits(math.Abs(x.Approx()))
	exponent := int(bits >> fractionBits)
	if exponent == 0 || exponent > 2*bias {
		return float32(x.Log2())
	}
	fraction := float32(int64(bits&(1<<fractionBits-1))) / (1 << fractionBits)
	return float32(exponent-bias) + fraction + bulge*fraction*(1-fraction)
}

// equilibrate brings the largest entry of each row, then of each column, to 1.
func (s *logScaler) equilibrate() {
	rows, columns := s.scale[:s.p.Rows], s.scale[s.p.Rows:]
	for i, size := range s.largestByRow() {
		if !math.IsInf(size, -1) {
			rows[i] = -size
		}
	}
	s.parts.Each(len(columns), func(_, first, last int) {
		for j := first; j < last; j++ {
			size := math.Inf(-1)
			index, logs := s.column(j)
			for k, i := range index {
				if entry := float64(logs[k]) + rows[i]; entry > size {
					size = entry
				}
			}
			if len(index) > 0 {
				columns[j] = -size
			}
		}
	})
}

func (s *logScaler) column(j int) (index []int32, logs []float32) {
	index = s.p.Index[s.p.Start[j]:s.p.Start[j+1]]
	return index, s.entry[s.p.Start[j]:][:len(index)]
}

// largestByRow leaves out the rows' own scale.
func (s *logScaler) largestByRow() []float64 {
	all := slices.Repeat([]float64{math.Inf(-1)}, s.p.Rows)
	merge := func(into, from []float64) {
		for i, size := range from {
			into[i] = max(into[i], size)
		}
	}
	batch.Accumulate(s.parts, s.p.Columns, all, merge, func(largest []float64, first, last int) {
		for j := first; j < last; j++ {
			index, logs := s.column(j)
			scale := s.scale[s.p.Rows+j]
			for k, i := range index {
				if size := float64(logs[k]) + scale; size > largest[i] {
					largest[i] = size
				}
			}
		}
	})
	return all
}

// fullness returns the mean size of the scaled entries, which are at most 1, roughly.
func (s *logScaler) fullness() float64 {
	sums, depths := make([]float64, s.parts.Count), make([]int, s.parts.Count)
	s.parts.Each(s.p.Columns, func(part, first, last int) {
		sum, deepest := 0.0, 0
		for j := first; j < last; j++ {
			index, logs := s.column(j)
			scale := s.scale[s.p.Rows+j]
			for k, i := range index {
				halvings := max(int(0.5-float64(logs[k])-scale-s.scale[i]), 0)
				sum, deepest = sum+float64(int64(1)<<62>>halvings), max(deepest, halvings)
			}
		}
		sums[part], depths[part] = sum, deepest
	})
	s.deepest = float64(slices.Max(depths))
	return total(sums) / (1 << 62) / float64(max(len(s.entry), 1))
}

func total[F ~float64](x []F) (sum F) {
	for _, term := range x {
		sum += term
	}
	return sum
}

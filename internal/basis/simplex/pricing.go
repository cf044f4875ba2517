package simplex

import (
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
)

// pricing chooses the next variable by Harris's Devex rule: the largest squared
// violation over an estimate of its edge's squared length. Any violated variable
// would be right, so float64 serves every precision.
type pricing struct {
	weight []float64 // by variable
	score  []float64 // 0 if not violated; by position (dual) or by variable (primal)
}

const (
	// heaviest is the weight at which the estimates are too stale to keep.
	heaviest = 1e12
	// Scores stay in this range, so that none is lost to float64's.
	leastScore, greatestScore = 1e-300, 1e300
)

func (p *pricing) resetWeights(variables int) {
	p.weight = slices.Grow(p.weight[:0], variables)[:variables]
	for j := range p.weight {
		p.weight[j] = 1
	}
}

func (p *pricing) resetScores(n int) {
	p.score = slices.Grow(p.score[:0], n)[:n]
	clear(p.score)
}

// best returns the place of the highest score, or -1 if all are 0.
func (p *pricing) best() int32 {
	best, highest := -1, 0.0
	for k, score := range p.score {
		if score > highest {
			best, highest = k, score
		}
	}
	return int32(best)
}

// scoreOf rates a violation of j.
func (s *Solver[T]) scoreOf(j int32, violation T) float64 {
	v := s.ops.Float64(violation)
	if score := v * v / s.weight[j]; score > leastScore {
		return min(score, greatestScore)
	}
	return leastScore
}

// updateWeights follows a pivot on the entry of from in a tableau row or column,
// whose entries belong to the given variables; to takes the place of from.
func (s *Solver[T]) updateWeights(line *lu.Packed[T], variables []int32, pivot T, from, to int32) {
	size := s.ops.Float64(pivot)
	scale := s.weight[from] / (size * size)
	if !(scale < heaviest) {
		s.resetWeights(len(s.weight))
		return
	}
	for p, j := range variables {
		v := s.ops.Float64(line.Value[p])
		if weight := v * v * scale; weight > s.weight[j] {
			s.weight[j] = weight
		}
	}
	s.weight[to] = max(scale, 1)
}

package simplex

import (
	"math"
	"slices"

	"github.com/xprec/xprec/internal/number/vec"
)

// scores rates the violations, each by its square over the squared length of its
// edge. Any violated variable would be right, so float64 serves every precision.
type scores struct {
	score []float64 // 0 if not violated; by position (dual) or by variable (primal)
	// ceiling is at least the highest score in each block, so that a search skips most blocks.
	ceiling []float64
	// heaviest is the most that a weight counts for.
	heaviest float64
}

const (
	// A block has 2^blockBits scores.
	blockBits = 5
	// Scores stay in this range, so that none is lost to float64's.
	leastScore, greatestScore = 1e-300, 1e300
)

func (s *scores) resetScores(n int, heaviest float64) {
	s.heaviest = heaviest
	blocks := n>>blockBits + 1
	s.score, s.ceiling = vec.Zeroed(s.score, blocks<<blockBits), vec.Zeroed(s.ceiling, blocks)
}

// rate scores a violation.
func (s *scores) rate(k int32, violation, weight float64) {
	if weight > s.heaviest {
		weight = s.heaviest
	}
	score := violation * violation / weight
	if !(score > leastScore) {
		score = leastScore
	} else if score > greatestScore {
		score = greatestScore
	}
	if s.score[k] = score; score > s.ceiling[k>>blockBits] {
		s.ceiling[k>>blockBits] = score
	}
}

// best returns the first place of the highest score, or -1 if all are 0.
func (s *scores) best() int32 {
	block, highest := -1, 0.0
	for b, ceiling := range s.ceiling {
		if ceiling > highest {
			if ceiling = s.tighten(b); ceiling > highest {
				block, highest = b, ceiling
			}
		}
	}
	if block < 0 {
		return -1
	}
	return int32(block<<blockBits + slices.Index(s.score[block<<blockBits:], highest))
}

// tighten lowers a block's ceiling to its highest score, and returns that.
func (s *scores) tighten(block int) float64 {
	var highest uint64 // numbers that are not negative are in the order of their bits
	for _, score := range s.score[block<<blockBits:][:1<<blockBits] {
		highest = max(highest, math.Float64bits(score))
	}
	s.ceiling[block] = math.Float64frombits(highest)
	return s.ceiling[block]
}

package smps

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sort"

	"github.com/xprec/xprec/internal/number/vec"
)

// Sample describes the scenarios of a model that were drawn from a distribution,
// independently and so with repeats. They are equally likely.
type Sample struct {
	Size int
	Seed uint64
	// Population is the number of scenarios in the distribution, in words.
	Population string
}

// String says that a result is the sample's.
func (s *Sample) String() string {
	return fmt.Sprintf("the result is that of a sample of size %d (seed %d) from %s scenarios, and only estimates the whole problem's",
		s.Size, s.Seed, s.Population)
}

// countScenarios returns how many scenarios the variables make, which may be +Inf, and that in words.
func countScenarios(variables []*variable) (count float64, words string) {
	count, exponent := 1.0, 0.0
	for _, v := range variables {
		count *= float64(len(v.outcomes))
		exponent += math.Log10(float64(len(v.outcomes)))
	}
	if count <= MaxScenarios {
		return count, fmt.Sprint(int(count))
	}
	return count, fmt.Sprintf("about %.1fe%d", math.Pow(10, exponent-math.Floor(exponent)), int(exponent))
}

// accumulate prepares v for draw.
func (v *variable) accumulate() {
	sum := 0.0
	for _, o := range v.outcomes {
		sum += o.probability.Float64()
		v.cumulative = append(v.cumulative, sum)
	}
}

// draw returns an outcome, in proportion to the probabilities.
func (v *variable) draw(source *rand.PCG) *outcome {
	const mantissaBits = vec.Float64Bits
	last := len(v.outcomes) - 1
	point := float64(source.Uint64()>>(64-mantissaBits)) / (1 << mantissaBits) * v.cumulative[last]
	return v.outcomes[sort.Search(last, func(k int) bool { return v.cumulative[k] > point })]
}

// source returns the generator of one scenario. Scenarios are drawn again at each
// use, so a sample takes no memory, and a larger one starts with a smaller one.
func (s *Sample) source(scenario int) (source rand.PCG) {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ, which spreads neighbours over all the bits
	source.Seed(s.Seed*golden, uint64(scenario+1)*golden)
	source.Seed(source.Uint64(), source.Uint64())
	return source
}

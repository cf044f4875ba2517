package solve

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/prove"
)

// thresholds names each number of a policy.
func thresholds(p *policy) map[string]*float64 {
	return map[string]*float64{
		"iterationsOfARung": &p.iterationsOfARung, "quickIteration": &p.quickIteration, "suspectIteration": &p.suspectIteration,
		"mostRefinements": &p.mostRefinements, "hopelessBits": &p.hopelessBits, "leastTrial": &p.leastTrial, "afterHeadway": &p.afterHeadway,
		"rebasePrice": &p.rebasePrice, "guessFactorizations": &p.guessFactorizations, "guessHeadway": &p.guessHeadway,
		"warmPasses": &p.warmPasses, "leastWarm": &p.leastWarm,
	}
}

// sample is a problem that some way suits better than the others do.
type sample struct {
	*problem.Problem
	warm Warm
}

// samples has dense problems of a high condition, sparse ones of a wide range, easy
// ones, and useless warm starts. Their sizes are in proportion to the scale.
func samples(scale int) []sample {
	easy := &lptest.New(lptest.Degenerate, 2, 100*scale, 150*scale).Problem
	all := []sample{
		{Problem: &lptest.Minimax(4+2*scale, 20*scale, 400).Problem}, {Problem: &lptest.Minimax(2+scale, 60*scale, 3).Problem},
		{Problem: &lptest.Compounding(5 * scale).Problem}, {Problem: &lptest.Compounding(20 * scale).Problem},
		{Problem: &lptest.Rescale(lptest.New(lptest.BadlyScaled, 3, 40*scale, 60*scale).Named, 1, 12).Problem},
		{Problem: easy}, {easy, Warm{Basis: vertex.SlackBasis(easy)}},
	}
	for seed, trick := range lptest.Tricks() {
		all = append(all, sample{Problem: &lptest.Tricky(trick, uint64(seed)).Problem})
	}
	return all
}

func (s sample) solve(t testing.TB, p policy) *Answer {
	t.Helper()
	search := searchOf(t.Context(), s.Problem, prove.Unlimited)
	search.policy, search.Warm = p, s.warm
	answer, err := search.answer()
	if err != nil || !answer.Proved() {
		t.Fatalf("no proof under %+v: %v", p, err)
	}
	return answer
}

func TestNoPolicyChangesAVerdict(t *testing.T) {
	for k, sample := range samples(1) {
		want := sample.solve(t, calibrated)
		for _, factor := range []float64{1e-6, 1e3} {
			p := calibrated
			for _, threshold := range thresholds(&p) {
				*threshold *= factor
			}
			p.hopelessBits = calibrated.hopelessBits // whose extremes only cost time
			got := sample.solve(t, p)
			if a, b := got.Bounds(), want.Bounds(); got.Status() != want.Status() || a.Lower != nil && (a.Lower.Cmp(*b.Upper) > 0 || b.Lower.Cmp(*a.Upper) > 0) {
				t.Errorf("sample %d is %s at %v under %+v, and else %s at %v", k, got.Status(), got.Objective, p, want.Status(), want.Objective)
			}
		}
	}
}

// BenchmarkPolicy calibrates the thresholds. It moves one at a time, and reports the time over
// the calibrated policy's: the geometric mean over the samples, and the worst and the best sample.
// A mean well below 1 calls for a new value.
func BenchmarkPolicy(b *testing.B) {
	all := samples(10)
	for _, name := range slices.Sorted(maps.Keys(thresholds(new(policy)))) {
		for _, factor := range []float64{0.25, 4} {
			p := calibrated
			*thresholds(&p)[name] *= factor
			b.Run(fmt.Sprintf("%s*%g", name, factor), func(b *testing.B) {
				ratios, mean := make([]float64, len(all)), 0.0
				for b.Loop() {
					for k, sample := range all {
						ratios[k] = sample.seconds(b, p) / sample.seconds(b, calibrated)
					}
				}
				for _, ratio := range ratios {
					mean += math.Log(ratio) / float64(len(ratios))
				}
				b.ReportMetric(math.Exp(mean), "mean")
				b.ReportMetric(slices.Max(ratios), "worst")
				b.ReportMetric(slices.Min(ratios), "best")
			})
		}
	}
}

// seconds is shifted, so that the noise in a tiny time does not count.
func (s sample) seconds(b *testing.B, p policy) float64 {
	const shift = 20 * time.Millisecond
	start := time.Now()
	s.solve(b, p)
	return (time.Since(start) + shift).Seconds()
}

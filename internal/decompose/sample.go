package decompose

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/xprec/xprec/internal/decompose/dantzig"
)

const (
	// thinning is the ratio of the sizes of one sample and the next.
	thinning = 16
	// smallestSample is the least that says something about the whole.
	smallestSample = 16
	// sampleDigits is about as well as a sample's optimum can predict the true one.
	sampleDigits = 4
	// sampleRadius is how far off a sample's decisions are taken to be, relative to their size.
	sampleRadius = 0.03
)

// warmUp solves ever larger samples of the scenarios, each from the last one's
// decisions. The rounds that go far then cost a fraction of a complete one.
func (a *attempt[T]) warmUp(ctx context.Context, opts dantzig.Options) dantzig.Options {
	var sizes []int
	for size := a.Scenarios / thinning; size >= smallestSample; size /= thinning {
		sizes = append(sizes, size)
	}
	for _, size := range slices.Backward(sizes) {
		scenarios, weights := a.sample(size)
		sample := a.newCuts(scenarios, weights, opts.Threads, a.all.root)
		result, err := sample.generate(ctx, a.first, dantzig.Options{Digits: sampleDigits, Threads: opts.Threads, MaxMemory: opts.MaxMemory, Start: opts.Start, Penalty: opts.Penalty})
		if err != nil || result.Outcome != dantzig.Converged {
			break // the complete problem will show why
		}
		opts.Start, a.all.root = startOf(result, a.ops), sample.root
		opts.Penalty = dantzig.Radius(opts.Start, sampleRadius)
	}
	return opts
}

// sample draws one scenario from each of so many equal parts of the distribution.
func (a *attempt[T]) sample(size int) (scenarios []int, weights []T) {
	cumulative, total := make([]float64, a.Scenarios), 0.0
	for s, p := range a.all.weights {
		total += a.ops.Float64(p)
		cumulative[s] = total
	}
	random, share := rand.New(rand.NewPCG(1, uint64(size))), total/float64(size)
	for k := range size {
		s, _ := slices.BinarySearch(cumulative, (float64(k)+random.Float64())*share)
		if s = min(s, a.Scenarios-1); k == 0 || s != scenarios[len(scenarios)-1] {
			scenarios, weights = append(scenarios, s), append(weights, a.ops.FromFloat64(0))
		}
		weights[len(weights)-1] = weights[len(weights)-1].Add(a.ops.FromFloat64(share))
	}
	return scenarios, weights
}

package main

import (
	"math"
	"time"
)

// shift is added to each time in a geometric mean, in seconds, so that the shortest
// runs do not decide it.
const shift = 0.01

// results holds every solver's result on every problem.
type results struct {
	solvers []*solver
	trials  []*trial
	limit   time.Duration
}

// timing gives the seconds that count for a problem, or NaN if it is to be left out.
type timing func(*trial) float64

// charged is solver k's timing: the limit unless it was right, and nothing if it misread.
func (r *results) charged(k int) timing {
	return func(t *trial) float64 {
		switch t.results[k].outcome {
		case right:
			return t.results[k].time.Seconds()
		case misread:
			return math.NaN()
		default:
			return r.limit.Seconds()
		}
	}
}

// bestPeer is the timing of whichever peer is fastest on each problem.
func (r *results) bestPeer(t *trial) float64 {
	best := math.NaN()
	for k, s := range r.solvers {
		if seconds := r.charged(k)(t); s.peer && (math.IsNaN(best) || seconds < best) {
			best = seconds
		}
	}
	return best
}

// hard returns the problems that take every peer over a second.
func (r *results) hard() []*trial {
	var hard []*trial
	for _, t := range r.trials {
		if r.bestPeer(t) > 1 {
			hard = append(hard, t)
		}
	}
	return hard
}

// mean returns the shifted geometric mean, or NaN if no problem counts.
func mean(trials []*trial, of timing) float64 {
	var sum, count float64
	for _, t := range trials {
		if seconds := of(t); !math.IsNaN(seconds) {
			sum += math.Log(seconds + shift)
			count++
		}
	}
	return math.Exp(sum/count) - shift
}

// ratio divides the means of two timings over the problems that count for both.
func ratio(trials []*trial, of, to timing) float64 {
	var common []*trial
	for _, t := range trials {
		if !math.IsNaN(of(t)) && !math.IsNaN(to(t)) {
			common = append(common, t)
		}
	}
	return mean(common, of) / mean(common, to)
}

// overFastestPeer returns solver k's ratio to the one peer that does best against it.
func (r *results) overFastestPeer(trials []*trial, k int) float64 {
	worst := math.NaN()
	for peer, s := range r.solvers {
		if q := ratio(trials, r.charged(k), r.charged(peer)); s.peer && (math.IsNaN(worst) || q > worst) {
			worst = q
		}
	}
	return worst
}

// Package smps reads two-stage stochastic programs in SMPS format, and builds
// their extensive form.
package smps

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// MaxScenarios is the most scenarios that a [Model] may have.
const MaxScenarios = 2_000_000

// Model is to optimize First's objective plus the expected optimum of Second.
// It is read-only, and its size does not depend on the number of scenarios.
type Model struct {
	// First holds the first stage's rows and columns.
	First *problem.Named
	// Second is [T W]: the second stage's rows over First's columns, which are
	// free and cost nothing here, and then its own. Unlike other problems it
	// stores a zero for an entry that only some scenarios have.
	Second *problem.Named

	Scenarios int
	// Sample is nil if the scenarios are all that the files give.
	Sample *Sample
	// Random lists the numbers of Second that depend on the scenario.
	Random []Place
	// Values holds what they can be, after their values in Second.
	Values []num.Number

	variables []*variable
	mark      string
}

// Field names a vector of a problem.
type Field uint8

// The vectors that may hold random numbers. Entry is the matrix's Value.
const (
	Entry Field = iota
	Cost
	Lower
	Upper
	RowLower
	RowUpper
	Fields // how many there are
)

// Place locates a number in a problem.
type Place struct {
	Field Field
	Index int32
}

// Vectors returns p's vectors, by [Field].
func Vectors(p *problem.Problem) [Fields][]num.Number {
	return [Fields][]num.Number{p.Value, p.Cost, p.Lower, p.Upper, p.RowLower, p.RowUpper}
}

// variable is a random vector that is independent of all others.
type variable struct {
	name       string
	line       int
	outcomes   []*outcome
	cumulative []float64 // the running sum of their probabilities, for a sample
}

// outcome is one value of a variable, given by its differences from its parent
// or, without one, from the core.
type outcome struct {
	probability num.Number
	parent      *outcome
	changes     []change
}

// change sets Random[place] to Values[value].
type change struct{ place, value int32 }

// Probability returns the probability of a scenario, counted from 0.
func (m *Model) Probability(scenario int) num.Number {
	probability := num.Int(1)
	if m.Sample != nil {
		return probability.Quo(num.Int(int64(m.Scenarios)))
	}
	for _, v := range slices.Backward(m.variables) {
		probability = probability.Mul(v.outcomes[scenario%len(v.outcomes)].probability)
		scenario /= len(v.outcomes)
	}
	return probability
}

// LeastProbability returns that of the least likely scenario that can happen.
func (m *Model) LeastProbability() num.Number {
	if m.Sample != nil {
		return m.Probability(0)
	}
	product := num.Int(1)
	for _, v := range m.variables {
		least := num.Int(1)
		for _, o := range v.outcomes {
			if o.probability.Sign() > 0 && o.probability.Cmp(least) < 0 {
				least = o.probability
			}
		}
		product = product.Mul(least)
	}
	return product
}

// Choose sets choice[k] so that Random[k] is Values[choice[k]] in a scenario.
// From one scenario to the next, the file's last random variable changes fastest.
func (m *Model) Choose(choice []int32, scenario int) {
	for k := range m.Random {
		choice[k] = int32(k)
	}
	if m.Sample != nil {
		source := m.Sample.source(scenario)
		for _, v := range m.variables {
			v.draw(&source).apply(choice)
		}
		return
	}
	for _, v := range slices.Backward(m.variables) {
		v.outcomes[scenario%len(v.outcomes)].apply(choice)
		scenario /= len(v.outcomes)
	}
}

// apply puts o's changes in choice, and its ancestors' where it has none.
func (o *outcome) apply(choice []int32) {
	for ; o != nil; o = o.parent {
		for _, c := range o.changes {
			if choice[c.place] == c.place {
				choice[c.place] = c.value
			}
		}
	}
}

// Realization is a copy of a model's second stage that can turn into any scenario.
type Realization struct {
	problem.Problem
	model  *Model
	choice []int32
}

// NewRealization returns a realization with the core's values.
func (m *Model) NewRealization() *Realization {
	p := m.Second.Problem
	for _, vector := range []*[]num.Number{&p.Value, &p.Cost, &p.Lower, &p.Upper, &p.RowLower, &p.RowUpper} {
		*vector = slices.Clone(*vector)
	}
	return &Realization{p, m, make([]int32, len(m.Random))}
}

// Set gives r the numbers of a scenario.
func (r *Realization) Set(scenario int) {
	r.model.Choose(r.choice, scenario)
	vectors := Vectors(&r.Problem)
	for k, place := range r.model.Random {
		vectors[place.Field][place.Index] = r.model.Values[r.choice[k]]
	}
}

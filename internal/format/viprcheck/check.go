// Package viprcheck checks a certificate in the VIPR format, versions 1.0 and 1.1,
// and that it is about a given model (Cheung, Gleixner and Steffy, "Verifying
// integer programming results", 2017).
//
// It is meant to be read by whoever must trust a proof. So it is short, computes in
// math/big alone, and shares only the model's readers with the solver.
//
// A certificate states a problem of its own, and its two kinds of claim need
// opposite things of that problem. A bound or a contradiction holds for the model
// if the model's points are among the problem's, so the model must imply each
// constraint, and must declare each integer. A solution holds if it is one of the
// model's points, so it is checked against the whole model.
package viprcheck

import (
	"math/big"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
)

// Proof is what a certificate proves of the model in which just Integers of the
// integer columns must be whole.
type Proof struct {
	Infeasible, Feasible, Unbounded bool
	// Lower and Upper enclose the optimum, if there is one. An end that is not proved is nil.
	Lower, Upper          *big.Rat
	Integers, Derivations int
}

// Flaw is the cause of an error about a certificate that can be read, but is wrong
// or about another model.
type Flaw string

func (f Flaw) Error() string { return string(f) }

// checker holds a certificate as far as it has been read. Its vectors are indexed
// by the variables of the model's system, and not in the certificate's order.
type checker struct {
	*parser
	model  *problem.Named
	system *system
	proof  Proof

	places      []int // in the system, of each of the certificate's variables
	isInteger   []bool
	constraints []*constraint // each is nil after its last use
	best        *big.Rat      // the objective of the best solution, or nil
	goal        *constraint   // what is left to derive, or nil
}

// Check reads a certificate to its end. Its error is a [*textfile.Error], whose
// cause is a [Flaw] unless the file is malformed.
func Check(model *problem.Named, s *textfile.Scanner) (proof *Proof, err error) {
	defer func() {
		if stopped := recover(); stopped != nil {
			err = stopped.(stop).error // any other panic goes on
		}
	}()
	c := &checker{parser: &parser{scanner: s}, model: model}
	c.expect("VER")
	c.expect("1.0", "1.1")
	c.readVariables()
	c.readIntegers()
	c.readObjective()
	c.readConstraints()
	c.readRelation()
	c.readSolutions()
	c.checkPrimalSide()
	c.readDerivations()
	if word := c.peek(); word != "" {
		c.malformed("%s follows the last derivation", quote(word))
	}
	if c.goal != nil {
		c.reject("no derivation that is free of assumptions shows what RTP claims")
	}
	return &c.proof, nil
}

func (c *checker) readRelation() {
	c.expect("RTP")
	if c.expect("infeas", "range") == "infeas" {
		c.proof.Infeasible, c.goal = true, &constraint{sense: atLeast, side: one}
		return
	}
	c.proof.Lower, c.proof.Upper = c.numberOr("-inf"), c.numberOr("inf")
	if _, dual := c.ends(); *dual != nil {
		c.goal = &constraint{left: c.system.objective, sense: c.worse(), side: *dual}
	}
}

// worse returns the sign of a change that makes the objective worse.
func (c *checker) worse() sense {
	if c.model.Maximize {
		return atMost
	}
	return atLeast
}

// isBetter reports whether the objective a is strictly better than b.
func (c *checker) isBetter(a, b *big.Rat) bool { return sense(b.Cmp(a)) == c.worse() }

// ends returns the end of the range that a solution shows, and the one that a derivation does.
func (c *checker) ends() (primal, dual **big.Rat) {
	if c.model.Maximize {
		return &c.proof.Lower, &c.proof.Upper
	}
	return &c.proof.Upper, &c.proof.Lower
}

func (c *checker) readSolutions() {
	c.expect("SOL")
	for range c.count() {
		name := c.word()
		if value := c.checkSolution(name, c.readVector()); c.best == nil || c.isBetter(value, c.best) {
			c.best = value
		}
	}
}

// checkSolution returns the objective of a point that is feasible for the whole model.
func (c *checker) checkSolution(name string, x vector) *big.Rat {
	scale := x.denominator()
	scaled := make([]big.Rat, len(c.isInteger))
	for _, t := range x {
		if c.isInteger[t.index] && !t.value.IsInt() {
			c.reject("solution %s is not whole in the integer variable %s", quote(name), quote(c.system.names[t.index]))
		}
		scaled[t.index].Mul(t.value, scale)
	}
	for _, l := range c.system.lines {
		value := l.left.dot(scaled)
		if l.lower != nil && value.Cmp(product(l.lower, scale)) < 0 || l.upper != nil && value.Cmp(product(l.upper, scale)) > 0 {
			c.reject("solution %s violates the model's %s %s", quote(name), l.kind, quote(l.name))
		}
	}
	return quotient(c.system.objective.dot(scaled), scale)
}

// checkPrimalSide holds the claim against the solutions. That the derived end is no
// worse than the best of them is what makes the rule "sol" sound: a point that the
// rule cuts off is no better than that solution, so it obeys the bound too.
func (c *checker) checkPrimalSide() {
	primal, dual := c.ends()
	switch {
	case c.best == nil && (*primal != nil || c.system.hasRay):
		c.reject("there is no solution to back the claim")
	case c.best == nil && c.goal == nil:
		c.reject("the certificate claims nothing")
	case c.best == nil:
		return
	case c.proof.Infeasible:
		c.reject("the certificate claims infeasibility, but has a feasible solution")
	case *primal != nil && c.isBetter(*primal, c.best):
		c.reject("no solution is as good as RTP claims")
	case *dual != nil && c.isBetter(c.best, *dual):
		c.reject("a solution is better than the bound that RTP claims")
	case c.system.hasRay && !c.isBetter(c.best, new(big.Rat)):
		c.reject("the ray does not improve the objective")
	}
	c.proof.Feasible, *primal = true, c.best
	if len(c.system.objective) == 0 {
		*dual = c.best
	}
	// A multiple of a rational ray is whole, so it serves a model with integers too.
	if c.system.hasRay {
		c.proof.Unbounded, *primal, *dual = true, nil, nil
	}
}

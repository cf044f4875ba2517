package viprcheck

import (
	"maps"
	"math/big"
	"slices"
)

// The rules by which a constraint follows from earlier ones. Each constraint holds
// at every point of the model that meets its assumptions and beats the best solution.

func (c *checker) readDerivations() {
	c.expect("DER")
	c.noteGoal(&constraint{sense: equal, side: new(big.Rat)}) // an objective without terms is 0
	c.proof.Derivations = c.count()
	for range c.proof.Derivations {
		name, stated := c.readConstraint()
		c.expect("{")
		premises := c.checkReason(name, stated)
		c.expect("}")
		if !c.skip("-1") {
			stated.lastUse = c.count()
		}
		c.skip("global") // SCIP's hint for viprcomp
		c.release(premises)
		c.noteGoal(stated)
		c.constraints = append(c.constraints, stated)
	}
}

func (c *checker) noteGoal(derived *constraint) {
	if c.goal != nil && len(derived.assumptions) == 0 && derived.dominates(c.goal) {
		c.goal = nil
	}
}

// release frees the memory of those premises that were used for the last time.
func (c *checker) release(premises []int) {
	for _, k := range premises {
		if p := c.constraints[k]; p != nil && p.lastUse == len(c.constraints) {
			c.constraints[k] = nil
		}
	}
}

func (c *checker) readPremise() int {
	k := c.index(len(c.constraints))
	if p := c.constraints[k]; p == nil || p.lastUse >= 0 && p.lastUse < len(c.constraints) {
		c.reject("constraint %d is used after what it gives as its last use", k)
	}
	return k
}

// checkReason sets the assumptions of a stated constraint that follows, and returns its premises.
func (c *checker) checkReason(name string, stated *constraint) (premises []int) {
	var follows bool
	rule := c.expect("asm", "lin", "rnd", "uns", "sol")
	switch rule {
	case "asm":
		follows, stated.assumptions = true, []int{len(c.constraints)}
	case "lin", "rnd":
		if word := c.peek(); word == "weak" || word == "incomplete" {
			c.reject("the derivation of %s is %s: complete the certificate with viprcomp first", quote(name), word)
		}
		var sum *constraint
		if sum, premises = c.combine(name, c.terms(c.readPremise)); rule == "rnd" {
			c.round(name, sum)
		}
		follows, stated.assumptions = sum.dominates(stated), sum.assumptions
	case "uns":
		premises = []int{c.readPremise(), c.readPremise(), c.readPremise(), c.readPremise()}
		follows = c.unsplit(name, stated, premises[0], premises[1], premises[2], premises[3])
	case "sol":
		follows = c.best != nil && c.cutoff().dominates(stated)
	}
	if !follows {
		c.reject("constraint %s does not follow by the rule %s", quote(name), rule)
	}
	return premises
}

// combine returns the sum of multiples of constraints, which must all point one way.
func (c *checker) combine(name string, multipliers vector) (sum *constraint, premises []int) {
	sum = &constraint{side: new(big.Rat)}
	scale, left := multipliers.denominator(), map[int]*big.Rat{}
	for _, m := range multipliers {
		premise, factor := c.constraints[m.index], product(m.value, scale)
		if s := premise.sense * sense(factor.Sign()); s != equal {
			if s == -sum.sense {
				c.reject("the derivation of %s adds inequalities of opposite senses", quote(name))
			}
			sum.sense = s
		}
		for _, t := range premise.left {
			if left[t.index] == nil {
				left[t.index] = new(big.Rat)
			}
			left[t.index].Add(left[t.index], product(factor, t.value))
		}
		sum.side.Add(sum.side, product(factor, premise.side))
		sum.assumptions, premises = append(sum.assumptions, premise.assumptions...), append(premises, m.index)
	}
	for _, j := range slices.Sorted(maps.Keys(left)) {
		if left[j].Sign() != 0 {
			sum.left = append(sum.left, term{j, quotient(left[j], scale)})
		}
	}
	sum.side, sum.assumptions = quotient(sum.side, scale), distinct(sum.assumptions)
	return sum, premises
}

func distinct(indices []int) []int {
	slices.Sort(indices)
	return slices.Clone(slices.Compact(indices))
}

// isWhole reports whether v's value is an integer wherever the integer variables are.
func (c *checker) isWhole(v vector) bool {
	return !slices.ContainsFunc(v, func(t term) bool { return !c.isInteger[t.index] || !t.value.IsInt() })
}

// round tightens the side of an inequality whose left side is whole. An equation stays as it is.
func (c *checker) round(name string, sum *constraint) {
	if !c.isWhole(sum.left) {
		c.reject("the derivation of %s rounds a sum that need not be whole", quote(name))
	}
	if sum.sense != equal {
		sum.side = whole(sum.side, sum.sense)
	}
}

// unsplit reports whether a constraint follows in each of two cases, one of which always holds.
func (c *checker) unsplit(name string, stated *constraint, first, firstCase, second, secondCase int) bool {
	below, above := c.constraints[firstCase], c.constraints[secondCase]
	if below.sense == atLeast {
		below, above = above, below
	}
	isSplit := below.sense == atMost && above.sense == atLeast && below.left.equal(above.left) && c.isWhole(below.left) &&
		below.side.IsInt() && new(big.Rat).Sub(above.side, below.side).Cmp(one) == 0
	if !isSplit {
		c.reject("the two cases of %s do not cover all integer points", quote(name))
	}
	without := func(k, assumption int) []int {
		return slices.DeleteFunc(slices.Clone(c.constraints[k].assumptions), func(a int) bool { return a == assumption })
	}
	stated.assumptions = distinct(slices.Concat(without(first, firstCase), without(second, secondCase)))
	return c.constraints[first].dominates(stated) && c.constraints[second].dominates(stated)
}

// cutoff returns what holds of every point that beats the best solution. A whole objective beats it by 1.
func (c *checker) cutoff() *constraint {
	side := c.best
	if c.isWhole(c.system.objective) {
		side = new(big.Rat).Sub(side, big.NewRat(int64(c.worse()), 1))
	}
	return &constraint{left: c.system.objective, sense: -c.worse(), side: side}
}

package viprcheck

import (
	"net/url"
	"slices"
	"strings"
)

// The sections that state the certificate's problem, each held against the model.

// readVariables pairs the variables with the system's. The names only guide that:
// all that follows is checked under the pairing, so any pairing would be sound.
func (c *checker) readVariables() {
	c.expect("VAR")
	columns := make(map[string]int, c.model.Columns)
	for j, name := range c.model.ColumnNames {
		columns[name] = j
	}
	c.system = newSystem(c.model)
	taken := make([]bool, 2*c.model.Columns+1)
	for range c.count() {
		name := c.word()
		j := c.place(name, columns)
		if taken[j] {
			c.reject("the variable %s comes twice", quote(name))
		}
		c.places, taken[j] = append(c.places, j), true
	}
	if j := slices.Index(taken[:len(c.system.names)], false); j >= 0 {
		c.reject("the certificate lacks the variable %s", quote(c.system.names[j]))
	}
}

// place returns a variable's index in the system, which it extends for the first one that is no column.
func (c *checker) place(name string, columns map[string]int) int {
	n := c.model.Columns
	isPlain := len(c.system.names) == n
	if name == constantName && isPlain {
		c.system.addVariable(constantName, c.model.Offset.Rat(), one, one)
		return n
	}
	stem, isRay := strings.CutSuffix(name, raySuffix)
	if j, ok := columns[unescape(stem)]; ok && isRay && (isPlain || c.system.hasRay) {
		if isPlain {
			c.system.addRay()
		}
		return n + j
	}
	for _, spelling := range []string{unescape(name), name, strings.TrimPrefix(name, "t_")} { // the last is SCIP's
		if j, ok := columns[spelling]; ok {
			return j
		}
	}
	c.reject("the model has no column named %s", quote(name))
	return 0
}

// unescape restores the bytes that xprec writes as # and two hexadecimal digits. It returns "" for any other #.
func unescape(name string) string {
	restored, _ := url.PathUnescape(strings.ReplaceAll(name, "#", "%"))
	return restored
}

func (c *checker) readVariable() int { return c.places[c.index(len(c.places))] }

func (c *checker) readVector() vector { return c.terms(c.readVariable) }

func (c *checker) readIntegers() {
	c.expect("INT")
	c.isInteger = make([]bool, len(c.places))
	for range c.count() {
		j := c.readVariable()
		switch isConstant := j == c.model.Columns && !c.system.hasRay; {
		case isConstant || c.isInteger[j]:
		case c.model.IsInteger(j):
			c.proof.Integers++
		default:
			c.reject("the certificate takes %s for an integer, and the model does not", quote(c.system.names[j]))
		}
		c.isInteger[j] = true
	}
}

func (c *checker) readObjective() {
	c.expect("OBJ")
	if maximizes := c.expect("min", "max") == "max"; maximizes != c.model.Maximize {
		c.reject("the objective's sense is not the model's")
	}
	if !c.readVector().equal(c.system.objective) {
		c.reject("the objective is not the model's")
	}
	if len(c.places) == c.model.Columns && !c.model.Offset.IsZero() {
		c.reject("the objective lacks the model's constant, which would be the cost of a variable %s", constantName)
	}
}

func (c *checker) readConstraints() {
	c.expect("CON")
	count, facts := c.count(), c.system.facts()
	c.count() // of the bounds among them, which need no special care
	for range count {
		name, stated := c.readConstraint()
		if !facts.imply(stated.left, stated.sense, stated.side) {
			c.reject("no row or bound of the model implies constraint %s", quote(name))
		}
		c.constraints = append(c.constraints, stated)
	}
}

func (c *checker) readConstraint() (name string, _ *constraint) {
	name = c.word()
	s := sense(strings.Index("LEG", c.expect("L", "E", "G")) - 1)
	stated := &constraint{left: c.system.objective, sense: s, side: c.number(), lastUse: -1}
	if !c.skip("OBJ") {
		stated.left = c.readVector()
	}
	return name, stated
}

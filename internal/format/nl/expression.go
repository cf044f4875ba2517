package nl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/internal/format/formula"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

const (
	// maxDepth lets a sum of many terms come as nested pairs, within a modest stack.
	maxDepth = 100_000
	// Defined variables and nested products can multiply a file's size. The terms
	// that are copied or scaled may number freeTerms, and termsPerRecord for each record.
	freeTerms, termsPerRecord = 10_000_000, 100
)

type term struct {
	column int
	value  num.Number
}

// linear is a constant plus terms, which are nonzero and in the order of their columns.
type linear struct {
	constant num.Number
	terms    []term
}

// operand is the value of a tree: a constant, plus the terms on the reader's stack
// from start to the next operand's start. So adding operands moves nothing.
type operand struct {
	constant num.Number
	start    int
}

// readLinear reads a tree. Its terms are valid until the next are read.
func (r *reader) readLinear() (linear, error) {
	x, err := r.readTree(0)
	if err != nil {
		return linear{}, err
	}
	return r.pop(x)
}

// readDefinition reads a defined variable: some linear terms, plus a tree.
func (r *reader) readDefinition() error {
	variables := r.header.Columns + r.header.defined
	index, err := r.begin('V', "variable", variables)
	if err != nil {
		return err
	}
	if index < r.header.Columns {
		return fmt.Errorf("variable %d is not a defined variable", index)
	}
	n, err := r.count()
	if err != nil {
		return err
	}
	if _, err := r.count(); err != nil { // where it is used
		return err
	}
	if err := r.readTerms(n, variables); err != nil {
		return err
	}
	tree, err := r.readTree(0)
	if err != nil {
		return err
	}
	value, err := r.pop(operand{constant: tree.constant})
	r.defined[index] = linear{value.constant, slices.Clone(value.terms)}
	return err
}

// constantColumn marks a constant among the terms, which a defined variable brought there.
const constantColumn = -1

// readTerms pushes n records of one of so many variables and its coefficient.
func (r *reader) readTerms(n, variables int) error {
	return r.repeat(n, func() error {
		r.credit += termsPerRecord
		index, err := r.index("variable", variables)
		if err != nil {
			return err
		}
		coefficient, err := r.finite()
		if err != nil || index < r.header.Columns {
			r.terms = append(r.terms, term{index, coefficient})
			return err
		}
		x, err := r.pushVariable(index)
		if err == nil {
			x, err = r.scale(x, coefficient)
		}
		r.terms = append(r.terms, term{constantColumn, x.constant})
		return err
	})
}

func (r *reader) pushVariable(index int) (operand, error) {
	x := operand{start: len(r.terms)}
	if index < r.header.Columns {
		r.terms = append(r.terms, term{index, num.Int(1)})
		return x, nil
	}
	value, ok := r.defined[index]
	if !ok {
		return x, fmt.Errorf("variable %d is used before it is defined", index)
	}
	x.constant, r.terms = value.constant, append(r.terms, value.terms...)
	return x, r.spend(len(value.terms))
}

// spend accounts for work on so many terms.
func (r *reader) spend(terms int) error {
	r.credit -= int64(terms)
	if r.credit < -freeTerms {
		return fmt.Errorf("the expressions expand past the limit of %d terms, plus %d for each in the file", freeTerms, termsPerRecord)
	}
	return nil
}

// pop takes the last operand off the stack, with each column's terms added up.
func (r *reader) pop(x operand) (linear, error) {
	terms := r.terms[x.start:]
	r.terms = r.terms[:x.start]
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.column, b.column) })
	sum := linear{x.constant, terms[:0]}
	for _, t := range terms {
		total := &sum.constant
		if last := len(sum.terms) - 1; last >= 0 && sum.terms[last].column == t.column {
			total = &sum.terms[last].value
		} else if t.column != constantColumn {
			sum.terms = append(sum.terms, t)
			continue
		}
		*total = total.Add(t.value)
		if err := formula.Check(*total); err != nil {
			return linear{}, err
		}
	}
	sum.terms = slices.DeleteFunc(sum.terms, func(t term) bool { return t.value.IsZero() })
	return sum, formula.Check(sum.constant)
}

// isConstant reports whether the last operand's terms cancel, and then drops them.
func (r *reader) isConstant(x operand) (bool, error) {
	value, err := r.pop(x)
	r.terms = r.terms[:x.start+len(value.terms)]
	return len(value.terms) == 0, cmp.Or(err, r.spend(len(value.terms)))
}

// scale multiplies the last operand.
func (r *reader) scale(x operand, factor num.Number) (operand, error) {
	terms := r.terms[x.start:]
	for k := range terms {
		terms[k].value = terms[k].value.Mul(factor)
		if err := formula.Check(terms[k].value); err != nil {
			return x, err
		}
	}
	x.constant = x.constant.Mul(factor)
	return x, cmp.Or(formula.Check(x.constant), r.spend(len(terms)))
}

func (r *reader) readTree(depth int) (operand, error) {
	x := operand{start: len(r.terms)}
	if depth > maxDepth {
		return x, fmt.Errorf("an expression is nested more than %d deep", maxDepth)
	}
	if err := r.in.next(); err != nil {
		return x, err
	}
	r.credit += termsPerRecord
	letter, err := r.in.letter()
	if err != nil {
		return x, err
	}
	switch letter {
	case 'n':
		x.constant, err = r.finite()
	case 's':
		x.constant, err = r.whole(2)
	case 'l':
		x.constant, err = r.whole(4)
	case 'v':
		return r.readVariable()
	case 'o':
		return r.readOperation(depth)
	case 'f':
		err = modeltext.Unsupported("imported functions")
	case 'h':
		err = modeltext.Unsupported("strings")
	default:
		err = fmt.Errorf("expected a number, a variable or an operator, not %q", rune(letter))
	}
	return x, err
}

func (r *reader) whole(size int) (num.Number, error) {
	n, err := r.in.integer(size)
	return num.Int(n), err
}

func (r *reader) readVariable() (operand, error) {
	index, err := r.index("variable", r.header.Columns+r.header.defined)
	if err != nil {
		return operand{}, err
	}
	return r.pushVariable(index)
}

func (r *reader) readOperation(depth int) (operand, error) {
	code, err := r.in.integer(r.header.codeSize)
	if err != nil {
		return operand{}, err
	}
	op, err := operatorOf(code)
	if err != nil {
		return operand{}, err
	}
	if op.arity == counted {
		if err = r.in.next(); err == nil {
			op.arity, err = r.count()
		}
		if err != nil {
			return operand{}, err
		}
	}
	switch op.function {
	case "plus":
		return r.readSum(op.arity, depth+1)
	case "minus":
		return r.readDifference(op.arity, depth+1)
	case "times":
		return r.readProduct(depth + 1)
	case "divide", "power":
		return r.readWithConstant(op, depth+1)
	case "if":
		return r.readChoice(op, depth+1)
	}
	return r.readFunction(op, depth+1)
}

func (r *reader) readSum(n, depth int) (operand, error) {
	sum := operand{start: len(r.terms)}
	for range n {
		x, err := r.readTree(depth)
		sum.constant = sum.constant.Add(x.constant)
		if err := cmp.Or(err, formula.Check(sum.constant)); err != nil {
			return sum, err
		}
	}
	return sum, nil
}

// readDifference reads x − y, or −y alone.
func (r *reader) readDifference(n, depth int) (operand, error) {
	x, err := r.readSum(n-1, depth)
	if err != nil {
		return x, err
	}
	y, err := r.readTree(depth)
	if err == nil {
		y, err = r.scale(y, num.Int(-1))
	}
	x.constant = x.constant.Add(y.constant)
	return x, cmp.Or(err, formula.Check(x.constant))
}

// readFactor reads a tree, and reports whether it is constant.
func (r *reader) readFactor(depth int) (x operand, constant bool, err error) {
	if x, err = r.readTree(depth); err != nil {
		return x, false, err
	}
	constant, err = r.isConstant(x)
	return x, constant, err
}

func (r *reader) readProduct(depth int) (operand, error) {
	x, xIsConstant, err := r.readFactor(depth)
	if err != nil {
		return x, err
	}
	y, yIsConstant, err := r.readFactor(depth)
	switch {
	case err != nil:
		return x, err
	case xIsConstant:
		return r.scale(y, x.constant)
	case yIsConstant:
		return r.scale(x, y.constant)
	}
	return x, r.nonlinear("a product")
}

// readConstant reads an argument of op, which a variable would make nonlinear.
func (r *reader) readConstant(op operator, depth int) (num.Number, error) {
	x, constant, err := r.readFactor(depth)
	if err == nil && !constant {
		err = r.nonlinear(op.name)
	}
	return x.constant, err
}

// nonlinear refuses an operation on the last terms.
func (r *reader) nonlinear(operation string) error {
	name := r.names.column(r.terms[len(r.terms)-1].column)
	return fmt.Errorf("%s of the variable %s is nonlinear: xprec solves linear programs only", operation, textfile.Quote([]byte(name)))
}

// readWithConstant reads x / c or x ^ c.
func (r *reader) readWithConstant(op operator, depth int) (operand, error) {
	x, constant, err := r.readFactor(depth)
	if err != nil {
		return x, err
	}
	c, err := r.readConstant(op, depth)
	switch {
	case err != nil:
		return x, err
	case op.function == "divide" && c.IsZero():
		return x, errors.New("division by zero")
	case op.function == "divide":
		return r.scale(x, num.Int(1).Quo(c))
	case constant || c.IsZero():
		r.terms = r.terms[:x.start]
		return r.apply(op, []num.Number{x.constant, c})
	case c == num.Int(1):
		return x, nil
	}
	return x, r.nonlinear(op.name)
}

// readChoice reads an if-then-else whose condition is constant.
func (r *reader) readChoice(op operator, depth int) (operand, error) {
	condition, err := r.readConstant(op, depth)
	if err != nil {
		return operand{}, err
	}
	var chosen operand
	for _, taken := range [...]bool{!condition.IsZero(), condition.IsZero()} {
		branch, err := r.readTree(depth)
		switch {
		case err != nil:
			return chosen, err
		case taken:
			chosen = branch
		default:
			r.terms = r.terms[:branch.start]
		}
	}
	return chosen, nil
}

// readFunction reads a function of constants.
func (r *reader) readFunction(op operator, depth int) (operand, error) {
	var args []num.Number
	for range op.arity {
		x, err := r.readConstant(op, depth)
		if err != nil {
			return operand{}, err
		}
		args = append(args, x)
	}
	return r.apply(op, args)
}

func (r *reader) apply(op operator, args []num.Number) (operand, error) {
	value, exact, err := formula.Apply(op.function, args)
	if err == nil && !exact {
		at := r.in.locate(errors.ErrUnsupported)
		r.warnings.AddAt(at.File, at.Line, formula.WarnRounded, []byte(op.function))
	}
	return operand{value, len(r.terms)}, err
}

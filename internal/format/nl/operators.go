package nl

import (
	"fmt"

	"github.com/xprec/xprec/internal/format/modeltext"
)

type operator struct {
	name     string // for messages
	function string // as package formula calls it; "" if it is refused even of constants
	arity    int
}

// counted is the arity of an operator whose next record counts its arguments.
const counted = -1

// operators is indexed by the codes of the AMPL Solver Library's opcode.hd.
var operators = [...]operator{
	0:  {"a sum", "plus", 2},
	1:  {"a difference", "minus", 2},
	2:  {"a product", "times", 2},
	3:  {"the reciprocal", "divide", 2},
	4:  {"mod", "rem", 2},
	5:  {"a power", "power", 2},
	6:  {"less", "less", 2},
	11: {"min", "min", counted},
	12: {"max", "max", counted},
	13: {"floor", "floor", 1},
	14: {"ceil", "ceiling", 1},
	15: {"abs", "abs", 1},
	16: {"a negation", "minus", 1},
	20: {"or", "or", 2},
	21: {"and", "and", 2},
	22: {"a comparison", "lt", 2},
	23: {"a comparison", "leq", 2},
	24: {"a comparison", "eq", 2},
	28: {"a comparison", "geq", 2},
	29: {"a comparison", "gt", 2},
	30: {"a comparison", "neq", 2},
	34: {"not", "not", 1},
	35: {"if-then-else", "if", 3},
	37: {"tanh", "tanh", 1},
	38: {"tan", "tan", 1},
	39: {"sqrt", "root", 1},
	40: {"sinh", "sinh", 1},
	41: {"sin", "sin", 1},
	42: {"log10", "log", 1},
	43: {"log", "ln", 1},
	44: {"exp", "exp", 1},
	45: {"cosh", "cosh", 1},
	46: {"cos", "cos", 1},
	47: {"atanh", "arctanh", 1},
	48: {"atan2", "atan2", 2},
	49: {"atan", "arctan", 1},
	50: {"asinh", "arcsinh", 1},
	51: {"asin", "arcsin", 1},
	52: {"acosh", "arccosh", 1},
	53: {"acos", "arccos", 1},
	54: {"a sum", "plus", counted},
	55: {"div", "quotient", 2},
	56: {name: "precision"},
	57: {name: "round"},
	58: {name: "trunc"},
	59: {name: "count"},
	60: {name: "numberof"},
	61: {name: "numberof"},
	62: {name: "atleast"},
	63: {name: "atmost"},
	64: {name: "piecewise-linear"},
	65: {name: "symbolic if-then-else"},
	66: {name: "exactly"},
	67: {name: "atleast"},
	68: {name: "atmost"},
	69: {name: "exactly"},
	70: {"forall", "and", counted},
	71: {"exists", "or", counted},
	72: {name: "implication"},
	73: {name: "equivalence"},
	74: {name: "alldiff"},
	75: {name: "alldiff"},
	79: {name: "logistic"},
	80: {name: "signpow"},
}

func operatorOf(code int64) (operator, error) {
	if code < 0 || code >= int64(len(operators)) || operators[code].name == "" {
		return operator{}, fmt.Errorf("o%d is no known operator", code)
	}
	op := operators[code]
	if op.function == "" {
		return op, modeltext.Unsupported(op.name + " terms")
	}
	return op, nil
}

// Package formula evaluates the constant formulas in a model file: exactly where
// the result is rational, and within limits on its size, since a short formula
// can square a number many times.
package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/xprec/xprec/internal/model/num"
)

// WarnRounded is the warning for a function that [Apply] did not evaluate exactly.
const WarnRounded = "a constant made by %s is rounded to float64"

// maxDigits holds any sum of products of a few float64s, and keeps each operation short.
const maxDigits = 10_000

var errTooLong = fmt.Errorf("a formula's value has more than %d digits", maxDigits)

// Check refuses a computed x that is too long to go on with.
func Check(x num.Number) error {
	const bitsPerDigit = math.Ln10 / math.Ln2
	switch {
	case x.IsZero() || x.IsInf():
		return nil
	case float64(x.Bits()) > maxDigits*bitsPerDigit:
		return errTooLong
	case math.Abs(x.Log2()) > num.MaxExponent*bitsPerDigit:
		return num.ErrExponent
	}
	return nil
}

// Apply returns the function of this name at args, and whether that is exact.
// The names are MathML's, and those of AMPL's functions that MathML lacks.
// A comparison gives 1 or 0, and any number but 0 is true.
func Apply(name string, args []num.Number) (_ num.Number, exact bool, _ error) {
	if combine, empty := folding(name); combine != nil && (len(args) > 0 || !empty.IsInf()) {
		x, err := fold(combine, empty, args)
		return x, true, err
	}
	x, exact := applyExactly(name, args)
	if exact {
		return x, true, Check(x)
	}
	f, known := applyRounded(name, args)
	switch {
	case !known:
		return x, false, fmt.Errorf("cannot evaluate %s of %d numbers", name, len(args))
	case math.IsNaN(f) || math.IsInf(f, 0):
		return x, false, fmt.Errorf("%s has no finite value here", name)
	}
	return num.Shortest(f), false, nil
}

type operation = func(x, y num.Number) (num.Number, error)

// folding returns the operation behind a function of any number of arguments, and its neutral element.
func folding(name string) (operation, num.Number) {
	total := func(f func(x, y num.Number) num.Number) operation {
		return func(x, y num.Number) (num.Number, error) { return f(x, y), nil }
	}
	switch name {
	case "plus":
		return add, num.Int(0)
	case "times":
		return multiply, num.Int(1)
	case "min":
		return total(func(x, y num.Number) num.Number { return choose(x.Cmp(y) < 0, x, y) }), num.Inf(1)
	case "max":
		return total(func(x, y num.Number) num.Number { return choose(x.Cmp(y) > 0, x, y) }), num.Inf(-1)
	case "and":
		return total(func(x, y num.Number) num.Number { return truth(!x.IsZero() && !y.IsZero()) }), num.Int(1)
	case "or":
		return total(func(x, y num.Number) num.Number { return truth(!x.IsZero() || !y.IsZero()) }), num.Int(0)
	}
	return nil, num.Number{}
}

func fold(combine operation, result num.Number, args []num.Number) (_ num.Number, err error) {
	for _, x := range args {
		if result, err = combine(result, x); err == nil {
			err = Check(result)
		}
		if err != nil {
			break
		}
	}
	return result, err
}

func add(x, y num.Number) (num.Number, error) {
	if x.IsInf() && x == y.Neg() {
		return x, errors.New("∞ − ∞ has no value")
	}
	return x.Add(y), nil
}

func multiply(x, y num.Number) (num.Number, error) {
	if x.IsInf() && y.IsZero() || x.IsZero() && y.IsInf() {
		return x, errors.New("0 · ∞ has no value")
	}
	return x.Mul(y), nil
}

func applyExactly(name string, args []num.Number) (num.Number, bool) {
	switch {
	case len(args) == 1 && name == "minus":
		return args[0].Neg(), true
	case slices.ContainsFunc(args, num.Number.IsInf):
		return num.Number{}, false
	case len(args) == 1:
		return exactUnary(name, args[0])
	case len(args) == 2:
		return exactBinary(name, args[0], args[1])
	}
	return num.Number{}, false
}

func exactUnary(name string, x num.Number) (num.Number, bool) {
	switch name {
	case "abs":
		return x.Abs(), true
	case "floor":
		return floor(x), true
	case "ceiling":
		return floor(x.Neg()).Neg(), true
	case "not":
		return truth(x.IsZero()), true
	}
	return x, false
}

func exactBinary(name string, x, y num.Number) (num.Number, bool) {
	switch order := x.Cmp(y); name {
	case "minus":
		return x.Sub(y), true
	case "less":
		return choose(order > 0, x.Sub(y), num.Number{}), true
	case "power":
		return power(x, y)
	case "divide", "quotient", "rem":
		return divide(name, x, y)
	case "lt", "geq":
		return truth(order < 0 == (name == "lt")), true
	case "gt", "leq":
		return truth(order > 0 == (name == "gt")), true
	case "eq", "neq":
		return truth(order == 0 == (name == "eq")), true
	}
	return x, false
}

func divide(name string, x, y num.Number) (num.Number, bool) {
	if y.IsZero() {
		return x, false
	}
	ratio := x.Quo(y)
	if name == "divide" {
		return ratio, true
	}
	whole := floor(ratio.Abs()).Mul(num.Int(int64(ratio.Sign())))
	return choose(name == "quotient", whole, x.Sub(whole.Mul(y))), true
}

// power takes a whole exponent by repeated squaring, unless the result gets too long.
func power(base, exponent num.Number) (num.Number, bool) {
	const largest = 1 << 30
	size := math.Abs(exponent.Float64())
	if size > largest || !exponent.Equal(floor(exponent)) || base.IsZero() && exponent.Sign() < 0 {
		return base, false
	}
	result := num.Int(1)
	for bit := largest; bit > 0; bit /= 2 {
		result = result.Mul(result)
		if int(size)&bit != 0 {
			result = result.Mul(base)
		}
		if Check(result) != nil {
			return base, false
		}
	}
	if exponent.Sign() < 0 {
		result = num.Int(1).Quo(result)
	}
	return result, true
}

func floor(x num.Number) num.Number {
	r := x.Rat()
	return num.FromRat(r.SetInt(r.Num().Div(r.Num(), r.Denom())))
}

func truth(holds bool) num.Number { return choose(holds, num.Int(1), num.Int(0)) }

func choose(first bool, x, y num.Number) num.Number {
	if first {
		return x
	}
	return y
}

func applyRounded(name string, args []num.Number) (_ float64, known bool) {
	switch len(args) {
	case 1:
		f, known := map[string]func(float64) float64{
			"root": math.Sqrt, "exp": math.Exp, "ln": math.Log, "log": math.Log10,
			"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
			"arcsin": math.Asin, "arccos": math.Acos, "arctan": math.Atan,
			"arcsinh": math.Asinh, "arccosh": math.Acosh, "arctanh": math.Atanh,
		}[name]
		if known {
			return f(args[0].Float64()), true
		}
	case 2:
		x, y := args[0].Float64(), args[1].Float64()
		switch name {
		case "power":
			return math.Pow(x, y), true
		case "atan2":
			return math.Atan2(x, y), true
		case "divide", "quotient", "rem": // by 0, or with an infinity
			return math.NaN(), true
		}
	}
	return 0, false
}

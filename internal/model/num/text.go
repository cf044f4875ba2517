package num

import "strconv"

// String returns the text of [Number.Append].
func (x Number) String() string { return string(x.Append(nil)) }

// Append appends x with every digit, in a form that [Parse] reads: a decimal
// such as 0.25 or 1.5e-9 if x is one, else a fraction such as -1/3, or inf or -inf.
func (x Number) Append(text []byte) []byte {
	if x.coef < 0 {
		text, x = append(text, '-'), x.Neg()
	}
	switch {
	case x.IsInf():
		return append(text, "inf"...)
	case !x.IsDecimal():
		return append(text, x.Rat().String()...)
	case x.wide != nil:
		return appendDecimal(text, x.wide.coef.Append(nil, 10), int(x.exp))
	}
	var digits [wordDigits + 1]byte
	return appendDecimal(text, strconv.AppendInt(digits[:0], x.coef, 10), int(x.exp))
}

// appendDecimal appends digits·10^exp, with an exponent only in place of many zeros.
func appendDecimal(text, digits []byte, exp int) []byte {
	const zeros = "000000"
	whole := len(digits) + exp
	switch {
	case 0 <= exp && exp <= len(zeros):
		return append(append(text, digits...), zeros[:exp]...)
	case exp < 0 && whole > 0:
		return append(append(append(text, digits[:whole]...), '.'), digits[whole:]...)
	case exp < 0 && whole > -4:
		return append(append(append(text, "0."...), zeros[:-whole]...), digits...)
	}
	text = append(text, digits[0])
	if len(digits) > 1 {
		text = append(append(text, '.'), digits[1:]...)
	}
	return strconv.AppendInt(append(text, 'e'), int64(whole-1), 10)
}

package num

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"math/bits"
)

// The limits of [Parse].
const (
	// MaxDigits bounds the digits of a decimal, or of each side of a fraction.
	MaxDigits = 100_000
	// MaxExponent bounds a decimal's exponent in scientific notation.
	MaxExponent = 20_000
)

// The errors of [Parse]. They do not repeat the text, which the caller quotes.
var (
	ErrSyntax          = errors.New("not a number")
	ErrDigits          = errors.New("number has more than 100000 digits")
	ErrExponent        = errors.New("number has an exponent beyond ±20000")
	ErrZeroDenominator = errors.New("fraction has a zero denominator")
)

// Parse reads all of text as a number. After an optional sign, it is a decimal
// such as 12, 1.5, .5, 5., 1e-3 or 1D+3; a fraction of two decimal integers
// such as 1/3; or inf or infinity in any case. Parse does not keep text.
func Parse(text []byte) (Number, error) {
	negative := len(text) > 0 && text[0] == '-'
	if negative || len(text) > 0 && text[0] == '+' {
		text = text[1:]
	}
	x, err := parseUnsigned(text)
	if negative {
		x = x.Neg()
	}
	return x, err
}

// wordDigits is the most decimal digits that always fit an int64.
const wordDigits = 18

func parseUnsigned(text []byte) (Number, error) {
	var coef int64 // meaningful up to wordDigits digits
	end := 0
	for ; end < len(text) && text[end]-'0' <= 9; end++ {
		coef = coef*10 + int64(text[end]-'0')
	}
	whole, digits := end, end
	if end < len(text) && text[end] == '.' {
		for end++; end < len(text) && text[end]-'0' <= 9; end++ {
			coef = coef*10 + int64(text[end]-'0')
		}
		digits = end - 1
	}
	exp := 0
	switch {
	case digits == 0:
		return parseInfinity(text)
	case end == len(text):
	case text[end] == '/' && end == whole:
		return parseFraction(text[:end], text[end+1:])
	default:
		var ok bool
		if exp, ok = parseExponent(text[end:]); !ok {
			return Number{}, ErrSyntax
		}
	}
	exp -= digits - whole
	if digits <= wordDigits && max(exp, -exp) <= MaxExponent-wordDigits {
		return compact(coef, 1, exp), nil
	}
	if digits > MaxDigits {
		return Number{}, ErrDigits
	}
	x, length := parseDigits(text[:end], exp)
	if leading := int(x.exp) + length - 1; max(leading, -leading) > MaxExponent {
		return Number{}, ErrExponent
	}
	return x, nil
}

func parseInfinity(text []byte) (Number, error) {
	if bytes.EqualFold(text, []byte("inf")) || bytes.EqualFold(text, []byte("infinity")) {
		return Inf(1), nil
	}
	return Number{}, ErrSyntax
}

// parseExponent reads text such as e-12. It saturates far beyond any limit.
func parseExponent(text []byte) (exp int, ok bool) {
	if letter := text[0] | 0x20; letter != 'e' && letter != 'd' {
		return 0, false
	}
	text, sign := text[1:], 1
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		if text[0] == '-' {
			sign = -1
		}
		text = text[1:]
	}
	for _, c := range text {
		if c-'0' > 9 {
			return 0, false
		}
		exp = min(exp*10+int(c-'0'), math.MaxInt32/100)
	}
	return sign * exp, len(text) > 0
}

func parseFraction(above, below []byte) (Number, error) {
	if len(below) == 0 || bytes.ContainsFunc(below, func(r rune) bool { return r < '0' || r > '9' }) {
		return Number{}, ErrSyntax
	}
	if max(len(above), len(below)) > MaxDigits {
		return Number{}, ErrDigits
	}
	coef, _ := parseDigits(above, 0)
	den, _ := parseDigits(below, 0)
	if den.IsZero() {
		return Number{}, ErrZeroDenominator
	}
	return coef.Quo(den), nil
}

// parseDigits returns digits·10^exp, ignoring a point among the digits, and
// how many of them are significant.
func parseDigits(digits []byte, exp int) (Number, int) {
	digits = bytes.TrimLeft(digits, "0.")
	for ; len(digits) > 0; digits = digits[:len(digits)-1] {
		if last := digits[len(digits)-1]; last == '0' {
			exp++
		} else if last != '.' {
			break
		}
	}
	length := len(digits)
	if bytes.IndexByte(digits, '.') >= 0 {
		length--
	}
	if length <= wordDigits {
		var coef int64
		for _, c := range digits {
			if c != '.' {
				coef = coef*10 + int64(c-'0')
			}
		}
		return compact(coef, 1, exp), length
	}
	w := new(wide)
	if w.coef.SetBits(digitWords(digits)).IsInt64() {
		return compact(w.coef.Int64(), 1, exp), length
	}
	return Number{coef: 1, exp: int32(exp), wide: w}, length
}

// digitWords converts digits to binary, a word of them at a time.
func digitWords(digits []byte) []big.Word {
	const perWord = bits.UintSize * 3 / 10
	words := make([]big.Word, 0, len(digits)/perWord+1)
	for len(digits) > 0 {
		var carry, factor uint = 0, 1
		chunk := digits[:min(perWord, len(digits))]
		for _, c := range chunk {
			if c != '.' {
				carry, factor = carry*10+uint(c-'0'), factor*10
			}
		}
		for i, word := range words {
			hi, lo := bits.Mul(uint(word), factor)
			lo, overflow := bits.Add(lo, carry, 0)
			words[i], carry = big.Word(lo), hi+overflow
		}
		words, digits = append(words, big.Word(carry)), digits[len(chunk):]
	}
	return words
}

package solfile

import "github.com/xprec/xprec/arith"

// Decimals returns each of x with all its digits, but no more than most. It returns nil for nil.
func Decimals[T arith.Field[T]](x []T, most int) (decimals []string) {
	for _, value := range x {
		decimal := text(value)
		if len(decimal) > most {
			decimal = arith.Text(value, most)
		}
		decimals = append(decimals, decimal)
	}
	return decimals
}

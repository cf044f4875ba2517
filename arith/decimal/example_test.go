package decimal_test

import (
	"fmt"
	"math/big"

	"github.com/xprec/xprec/arith/decimal"
)

func Example() {
	like := decimal.Zero(20)
	tenth, three := like.FromRat(big.NewRat(1, 10)), like.FromRat(big.NewRat(3, 1))
	fmt.Println(tenth.Mul(three), tenth.Quo(three))
	// Output: 0.3 0.033333333333333333333
}

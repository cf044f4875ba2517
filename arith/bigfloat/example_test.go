package bigfloat_test

import (
	"fmt"

	"github.com/xprec/xprec/arith/bigfloat"
)

func Example() {
	two := bigfloat.Zero(200).FromFloat64(2)
	fmt.Printf("%.50f\n", two.Sqrt())
	fmt.Println(two.Quo(bigfloat.Float{}), two.Neg().Sqrt())
	// Output:
	// 1.41421356237309504880168872420969807856967187537695
	// +Inf NaN
}

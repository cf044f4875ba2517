package f64_test

import (
	"fmt"

	f64 "github.com/xprec/xprec/arith/float64"
)

func Example() {
	x := f64.Float(0.1).Add(0.2)
	fmt.Printf("%v %.3f %v\n", x, x, x.Rat())
	// Output: 0.30000000000000004 0.300 1351079888211149/4503599627370496
}

package arith_test

import (
	"fmt"
	"math/big"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
)

// harmonic returns 1 + 1/2 + … + 1/n in the arithmetic of like.
func harmonic[T arith.Field[T]](like T, n int64) (sum T) {
	for k := range n {
		sum = sum.Add(like.FromRat(big.NewRat(1, k+1)))
	}
	return sum
}

func ExampleField() {
	fmt.Println(arith.Text(harmonic(f64.Float(0), 100), 14))
	fmt.Println(arith.Text(harmonic(double.Float{}, 100), 29))
	// Output:
	// 5.1873775176396
	// 5.1873775176396202608051176757
}

func ExampleParse() {
	third, _ := arith.Parse(double.Float{}, "1/3")
	fmt.Println(arith.Text(third, 25), arith.Convert(third, f64.Float(0)))
	_, err := arith.Parse(double.Float{}, "0x10")
	fmt.Println(err)
	// Output:
	// 0.3333333333333333333333333 0.3333333333333333
	// number "0x10": invalid syntax
}

package double_test

import (
	"fmt"

	"github.com/xprec/xprec/arith/double"
)

func Example() {
	root := double.FromFloat64(2).Sqrt()
	fmt.Printf("%.30f\n", root)
	// Output: 1.414213562373095048801688724210
}

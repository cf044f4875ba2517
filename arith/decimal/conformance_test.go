package decimal_test

import (
	"strconv"
	"testing"

	"github.com/xprec/xprec/arith/arithtest"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/internal/dev/vectest"
	"github.com/xprec/xprec/internal/number/vec"
)

func TestConformance(t *testing.T) {
	for _, digits := range []int{8, 19, 34, 100} {
		t.Run(strconv.Itoa(digits), func(t *testing.T) {
			t.Parallel()
			arithtest.Run(t, decimal.Zero(digits))
			vectest.Run(t, vec.For(decimal.Zero(digits)), 5)
		})
	}
}

package bigfloat_test

import (
	"strconv"
	"testing"

	"github.com/xprec/xprec/arith/arithtest"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/dev/vectest"
	"github.com/xprec/xprec/internal/number/vec"
)

func TestConformance(t *testing.T) {
	for _, bits := range []int{24, 64, 128, 192, 256, 512, 16384} {
		t.Run(strconv.Itoa(bits), func(t *testing.T) {
			t.Parallel()
			arithtest.Run(t, bigfloat.Zero(bits))
			vectest.Run(t, vec.For(bigfloat.Zero(bits)), min(9, 50000/bits))
		})
	}
}

package ladder

import (
	"math/big"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith/arithtest"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/internal/number/boxed"
	"github.com/xprec/xprec/internal/number/vec"
)

func TestRungsRiseToTheCap(t *testing.T) {
	for _, c := range []struct {
		ladder Ladder
		want   []string
	}{
		{Ladder{}, []string{"float64", "double", "256", "512", "1024", "2048", "4096", "8192", "16384", "32768", "65535"}},
		{Ladder{Top: Of(f64.Float(0))}, []string{"float64"}},
		{Ladder{Top: Of(bigfloat.Zero(80))}, []string{"float64", "80"}},
		{Ladder{Top: Of(bigfloat.Zero(300))}, []string{"float64", "double", "256", "300"}},
		{Ladder{Top: Of(bigfloat.Zero(300)), Wide: true}, []string{"128", "256", "300"}},
		{Ladder{Top: Of(double.Float{}), Pure: true}, []string{"double"}},
		{Ladder{Top: Of(decimal.Zero(34))}, []string{"float64", "double", "decimal:34"}},
	} {
		var names []string
		for r, more := c.ladder.AtLeast(0), true; more; r, more = c.ladder.Above(r) {
			names = append(names, r.Name())
		}
		if !slices.Equal(names, c.want) {
			t.Errorf("%+v has the rungs %v, want %v", c.ladder, names, c.want)
		}
	}
}

func TestRaiseMakesUpAShortfall(t *testing.T) {
	from := Ladder{}.AtLeast(256)
	for _, digits := range []float64{0, 1, 30, 150} {
		if to, more := (Ladder{}).Raise(from, digits); !more || vec.PrecisionDigits(to.Bits()-from.Bits()) <= digits || to.Bits() > 4*from.Bits() {
			t.Errorf("%g digits short at 256 bits leads to %d", digits, to.Bits())
		}
	}
	if _, more := (Ladder{Top: from}).Raise(from, 10); more {
		t.Error("a rung above the cap")
	}
}

func TestABoxIsAFieldAndLosesNothing(t *testing.T) {
	arithtest.Run(t, boxed.Of(bare.Float(0)))
	like := decimal.Zero(34)
	arithtest.Run(t, boxed.Of(like))
	tenth := like.FromRat(big.NewRat(1, 10))
	box := boxed.Of(tenth)
	if got := Load(Of(like), like, vec.Wrap(vec.For(box), []boxed.Float{box, {}})); got[0].Rat().Cmp(tenth.Rat()) != 0 || got[1].Sign() != 0 {
		t.Errorf("a tenth and 0 came back as %v", got)
	}
}

package enclose

import (
	"reflect"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// Each step differs from the one before in a single thing that an inverse or a line depends on.
func TestMemoryChangesNoRadius(t *testing.T) {
	p := problemOf("0 0", "0 0", "inf inf", "1 1 1e-9 inf", "1 1e-9 1 inf")
	scaled, memory := *p, new(Memory)
	scaled.Value = numbers("1e-3 1e-9 1e-9 1e-3")
	for step, c := range []struct {
		p *problem.Problem
		x string
	}{
		{p, "0.999999999 0.999999999"}, {p, "0.999999999 0.999999999"},
		{&scaled, "999.999 999.999"},
		{p, "1e9 0"}, {p, "0 1e9"}, // other rows and unknowns
		{p, "0.5 5e8"}, {p, "0 1e9"}, // other unknowns
		{p, "0.5 5e8"}, {p, "5e8 0.5"}, // other rows
		{p, "2 2"},
	} {
		x := vectorOf(106, numbers(c.x))
		a := &Attempt{Problem: c.p, Bits: 106, Rough: true, Memory: memory}
		kept, fresh := a.primalOf(x, false), (&Attempt{Problem: c.p, Bits: 106, Rough: true}).primalOf(x, false)
		_ = a.PrimalRay(work.Until(t.Context()), x) // must leave the point's lines alone
		for _, h := range []*polyhedron{kept, fresh} {
			if err := h.prove(work.Until(t.Context())); err != nil {
				t.Fatalf("step %d: %v", step, err)
			}
		}
		if !reflect.DeepEqual(kept.lines, fresh.lines) {
			t.Errorf("step %d: %+v, and with no memory %+v", step, kept.lines, fresh.lines)
		}
	}
}

func TestASizerBoundsEachNumberAndHasItsSign(t *testing.T) {
	wantSizes(t, double.Float{}, "0 1/3 -1/3 1.00000000000000000001 -1e-305 1e-320 1e305")
	wantSizes(t, bigfloat.Zero(128), "0 1/3 -1/3 1.00000000000000000001 1e-320 1e-400 -1e-400 -1e400")
}

func wantSizes[T arith.Field[T]](t *testing.T, like T, text string) {
	ops, x := vec.For(like), lptest.Rounded(like, numbers(text))
	s := newSizer(ops, len(x))
	s.load(x)
	for k, value := range x {
		got, sign := s.at(k)
		exact := num.FromRat(value.Rat())
		if wantAtLeast(t, "a number", got, exact); sign != exact.Sign() || got.exceeds(sizeOf(exact)) || got == unbounded {
			t.Errorf("%v has the size %v and the sign %d", exact, got, sign)
		}
	}
}

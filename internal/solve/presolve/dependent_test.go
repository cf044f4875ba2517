package presolve

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/sys/work"
)

func TestResiduesFollowTheRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	random := func() num.Number {
		return num.Decimal(rng.Int64()>>rng.IntN(63)-5, rng.IntN(61)-30).Quo(num.Int(1 + rng.Int64N(1<<rng.IntN(40))))
	}
	for range 2000 {
		x, y := random(), random()
		a, b := residueOf(x), residueOf(y)
		if residueOf(x.Sub(y)) != a.add(b.neg()) || residueOf(x.Mul(y)) != a.mul(b) || a != 0 && a.mul(a.inverse()) != 1 {
			t.Fatalf("%v and %v", x, y)
		}
		short := num.FromRat(big.NewRat(rng.Int64N(1<<30)-1<<29, 1+rng.Int64N(1<<29)))
		if back, ok := residueOf(short).fraction(); !ok || !back.Equal(short) {
			t.Fatalf("%v came back as %v", short, back)
		}
	}
}

// The last coefficient is 1 plus the prime, so that the third row is the sum of the others only modulo that.
func TestADependencyModuloThePrimeIsNotBelieved(t *testing.T) {
	for _, side := range []string{"3", "4"} {
		s := newState(t.Context(), fromTable(t, "1 1 1; 0 0 0; 9 9 9; 1 1 1 0 1; 2 0 1 1 2; "+side+" 1 2 2305843009213693952 "+side))
		if found := nullSpace(work.Until(t.Context()), s.loadResidues(s.entangledEquations())); len(found) != 1 {
			t.Fatalf("the search found %v", found)
		}
		s.removeDependentRows()
		if s.rows.remaining != 3 || s.dualRay != nil {
			t.Errorf("%d rows are left, and the ray is %v", s.rows.remaining, s.dualRay)
		}
	}
}

// Random combinations of a few independent rows must go, and no other.
func TestEquationsAreLeftWithFullRank(t *testing.T) {
	for seed := range uint64(300) {
		g := generator{rand.New(rand.NewPCG(seed, 6))}
		rank, extra := 2+g.IntN(12), g.IntN(6)
		a := make([][]num.Number, 2*rank)
		for j := range a {
			a[j] = make([]num.Number, rank+extra)
			a[j][j%rank] = num.Int(1)
			for range j / rank * 3 { // the first columns are the identity
				a[j][g.IntN(rank)] = g.small()
			}
		}
		for to := rank; to < rank+extra; to++ {
			for range 3 {
				from, factor := g.IntN(to), g.small()
				for _, column := range a {
					column[to] = column[to].Add(factor.Mul(column[from]))
				}
			}
		}
		s := newState(t.Context(), fromColumns(rank+extra, a))
		rows, entries := s.entangledEquations()
		sums := make([]num.Number, len(a))
		for _, combination := range nullSpace(work.Until(t.Context()), s.loadResidues(rows, entries)) {
			s.removeIfDependent(rows, combination, sums)
		}
		left := 0
		for _, l := range s.rows.lines {
			left += min(int(l.count), 1)
		}
		if left != rank {
			t.Errorf("seed %d: %d equations are left of rank %d", seed, left, rank)
		}
	}
}

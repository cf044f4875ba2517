package presolve

import (
	"math/big"
	"math/bits"

	"github.com/xprec/xprec/internal/model/num"
)

// residue is an integer modulo prime, from 0 to prime−1. Residues cancel exactly, as
// the rationals do, but never grow. They only guide a search: what it finds is checked.
type residue uint64

const prime = 1<<61 - 1

func (x residue) add(y residue) residue {
	sum := x + y
	return min(sum, sum-prime) // the difference wraps around if it is negative
}

func (x residue) neg() residue { return (prime - x).add(0) }

func (x residue) mul(y residue) residue {
	hi, lo := bits.Mul64(uint64(x), uint64(y))
	return residue(hi<<3 | lo>>61).add(residue(lo & prime)) // as 2⁶¹ is 1
}

func (x residue) pow(exp uint64) residue {
	power := residue(1)
	for ; exp > 0; exp, x = exp/2, x.mul(x) {
		if exp%2 == 1 {
			power = power.mul(x)
		}
	}
	return power
}

// inverse returns 1/x by Fermat's little theorem, and 0 for 0.
func (x residue) inverse() residue {
	if x == 1 || x == prime-1 {
		return x
	}
	return x.pow(prime - 2)
}

// residueOf returns the finite x modulo prime, or 0 if prime divides its denominator.
func residueOf(x num.Number) residue {
	const tenth = (9*prime + 1) / 10
	var r residue
	coef, exp, short := x.Words()
	if short {
		r = residue(coef%prime + prime).add(0)
	} else {
		wide, den, _ := x.Parts()
		r = residue(wide.Mod(wide, big.NewInt(prime)).Uint64())
		if den != nil {
			r = r.mul(residue(den.Mod(den, big.NewInt(prime)).Uint64()).inverse())
		}
	}
	if exp < 0 {
		return r.mul(residue(tenth).pow(uint64(-exp)))
	}
	return r.mul(residue(10).pow(uint64(exp)))
}

// fraction returns the fraction of two integers below 2³⁰ that x stands for, if there is
// one. It stops Euclid's algorithm halfway (Wang, 1981).
func (x residue) fraction() (num.Number, bool) {
	const limit = 1 << 30
	rest, top := int64(prime), int64(x)
	before, bottom := int64(0), int64(1) // top ≡ bottom·x
	for top >= limit {
		q := rest / top
		rest, top, before, bottom = top, rest-q*top, bottom, before-q*bottom
	}
	return num.Int(top).Quo(num.Int(bottom)), max(bottom, -bottom) < limit
}

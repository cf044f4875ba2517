package exact

import "math/big"

// spareBits is how much shorter than the modulus a fraction must be at first to be
// believed. A random residue passes with a chance of about 2^−spareBits a step.
const spareBits = 44

// reconstruct finds a short fraction that is congruent to residue, and returns
// its denominator and its numerator's length; or nil if there is none.
//
// Such a fraction shows as a huge quotient in Euclid's algorithm (Monagan's
// criterion), so the lengths of its two parts need not be known or alike.
func reconstruct(residue, modulus *big.Int, spare int) (denominator *big.Int, numeratorBits int) {
	// Throughout, a ≡ s·residue and b ≡ t·residue.
	a, b := new(big.Int).Set(modulus), new(big.Int).Mod(residue, modulus)
	s, t := new(big.Int), big.NewInt(1)
	var m cofactors
	for a.BitLen()-b.BitLen() < spare {
		if b.Sign() == 0 {
			return nil, 0
		}
		if m.simulate(a, b) {
			m.apply(a, b)
			m.apply(s, t)
			continue
		}
		quotient, _ := m.first.QuoRem(a, b, a)
		s.Sub(s, m.second.Mul(quotient, t))
		a, b, s, t = b, a, t, s
	}
	return t.Abs(t), b.BitLen()
}

// cofactors is Lehmer's matrix: many steps of Euclid's algorithm, found from
// the leading bits alone.
type cofactors struct {
	entries             [4]big.Int
	first, second, term big.Int
}

// simulate finds the steps on a ≥ b, and reports whether there are any.
func (m *cofactors) simulate(a, b *big.Int) bool {
	shift := uint(max(a.BitLen()-62, 0))
	u, v := m.term.Rsh(a, shift).Int64(), m.term.Rsh(b, shift).Int64()
	p, q, r, s := int64(1), int64(0), int64(0), int64(1)
	for v+r > 0 && v+s > 0 {
		quotient := (u + p) / (v + r)
		if quotient != (u+q)/(v+s) {
			break
		}
		p, q, r, s, u, v = r, s, p-quotient*r, q-quotient*s, v, u-quotient*v
	}
	for k, entry := range [...]int64{p, q, r, s} {
		m.entries[k].SetInt64(entry)
	}
	return q != 0
}

func (m *cofactors) apply(x, y *big.Int) {
	m.first.Mul(x, &m.entries[0])
	m.second.Mul(x, &m.entries[2])
	x.Add(&m.first, m.term.Mul(y, &m.entries[1]))
	y.Add(&m.second, m.term.Mul(y, &m.entries[3]))
}

// radix turns digits in base p into integers.
type radix struct {
	powers []*big.Int // p^(2^k)
	digit  big.Int
}

// value sets z to the number with the given digits, the lowest first.
func (r *radix) value(z *big.Int, digits []int64) *big.Int {
	const hornerDigits = 64 // beyond which Karatsuba's multiplication pays
	for len(digits) > 0 && digits[len(digits)-1] == 0 {
		digits = digits[:len(digits)-1]
	}
	if len(digits) <= hornerDigits {
		z.SetInt64(0)
		for k := len(digits) - 1; k >= 0; k-- {
			z.Add(z.Mul(z, r.powers[0]), r.digit.SetInt64(digits[k]))
		}
		return z
	}
	level := 0
	for ; 3<<level < len(digits); level++ {
		if level+1 == len(r.powers) {
			r.powers = append(r.powers, new(big.Int).Mul(r.powers[level], r.powers[level]))
		}
	}
	part := r.value(new(big.Int), digits[1<<level:])
	z.Mul(part, r.powers[level])
	return z.Add(z, r.value(part, digits[:1<<level]))
}

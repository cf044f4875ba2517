package exact

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
)

// smallFactors is multiplied into a denominator found from a combination of
// the unknowns, in which each prime q cancels with a chance of 1/q.
const smallFactors = 128 * 81 * 125 * 49 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37

// term is one digit of a matrix entry.
type term struct {
	equation, unknown int32
	digit             int64
}

// layers is an integer matrix in base p: the sum of layer k times pᵏ.
type layers [][]term

func (l layers) add(equation, unknown int32, digits []int64) layers {
	for k, digit := range digits {
		if k == len(l) {
			l = append(l, nil)
		}
		if digit != 0 {
			l[k] = append(l[k], term{equation, unknown, digit})
		}
	}
	return l
}

// lifter solves one integer system Mx = b by Dixon's method: each solve modulo
// p gives one more digit of x in base p, and only machine words are touched.
type lifter struct {
	field     *prime
	size      int
	matrix    layers                   // of −M
	solve     func(*lu.Vector[uint64]) // with M, modulo p
	solveCost int
	right     layers // of b, as a single column
	random    *rand.Rand
	spare     int // the bits asked of [reconstruct]

	residual []wide
	digits   [][]int64 // of x, by place
	vector   *lu.Vector[uint64]
	packed   lu.Packed[uint64]
}

// run returns the solution.
//
// A first pass follows a random combination of the unknowns until it is
// recognized as a fraction, whose denominator d is then nearly always common to
// all. A second pass lifts d·x; being integers, they come to an end, with a
// residual of 0. So there is one reconstruction, and no bound is needed.
//
// Data that are built from powers of p can fake a short fraction, but only by as
// many spare bits as the solution is long. So it starts again and asks for more.
func (l *lifter) run(meter work.Meter) (rational.Vector, error) {
	l.residual, l.vector = make([]wide, l.size), lu.NewVector[uint64](l.size)
	l.random = rand.New(rand.NewPCG(1, 2))
	for l.spare = spareBits; ; l.spare *= 4 {
		denominator, err := l.findDenominator(meter)
		if err != nil {
			return rational.Vector{}, err
		} else if denominator != nil {
			numerators, err := l.integers(meter)
			return withoutSmallFactors(rational.Vector{Numerators: numerators, Denominator: denominator}), err
		}
	}
}

// findDenominator returns a d that makes integers of d·x, and leaves their digits.
// It returns nil if a few passes find none.
func (l *lifter) findDenominator(meter work.Meter) (*big.Int, error) {
	const passes = 5
	denominator, patience := big.NewInt(1), 0
	for range passes {
		factor, numeratorBits, err := l.pass(meter, denominator, patience)
		if factor == nil {
			return denominator, err
		}
		denominator.Mul(denominator, factor.Mul(factor, big.NewInt(smallFactors)))
		patience = max(patience, numeratorBits/(bits.Len64(l.field.p)-1)) + len(l.matrix) + 4
	}
	return nil, nil
}

// withoutSmallFactors cancels those of smallFactors that were not needed.
func withoutSmallFactors(v rational.Vector) rational.Vector {
	var common, quotient, rest big.Int
	common.GCD(nil, nil, v.Denominator, big.NewInt(smallFactors))
	nonzero := slices.DeleteFunc(slices.Clone(v.Numerators), func(n *big.Int) bool { return n.Sign() == 0 })
	for _, n := range nonzero {
		if quotient.QuoRem(n, &common, &rest); rest.Sign() != 0 {
			common.GCD(nil, nil, &common, &rest)
		}
	}
	for _, n := range append(nonzero, v.Denominator) {
		n.QuoRem(n, &common, &rest)
	}
	return v
}

// pass lifts multiplier·x. If that is an integer vector, it returns nil and
// leaves the digits. Otherwise it returns a further factor of the denominator,
// which it starts to look for after patience digits.
func (l *lifter) pass(meter work.Meter, multiplier *big.Int, patience int) (factor *big.Int, numeratorBits int, err error) {
	scale := l.field.appendDigits(nil, multiplier)
	weights := make([]int64, l.size)
	for j := range weights {
		weights[j] = 1 + l.random.Int64N(1<<24)
	}
	clear(l.residual)
	l.digits = l.digits[:0]
	combination, modulus, product := new(big.Int), big.NewInt(1), new(big.Int)
	for place, zeros, nextLook := 0, 0, max(patience, 2); ; place++ {
		if err := meter.Spend(l.stepCost(place)); err != nil {
			return nil, 0, err
		}
		sum, zero := l.step(scale, weights)
		if zeros++; !zero {
			zeros = 0
		}
		if zeros >= len(l.matrix) && place >= len(scale)+len(l.right) && !slices.ContainsFunc(l.residual, isNonzero) {
			return nil, 0, nil
		}
		combination.Add(combination, product.Mul(sum.big(), modulus))
		modulus.Mul(modulus, l.field.asBig)
		if place >= nextLook && zeros == 0 {
			if factor, numeratorBits = reconstruct(combination, modulus, l.spare); factor != nil {
				return factor, numeratorBits, nil
			}
			nextLook = place + place/6 + 2
		}
	}
}

// stepCost returns the operations of a step, with its share of the later work on long integers.
func (l *lifter) stepCost(place int) int {
	cost := l.size*(8+place/4) + l.solveCost
	for _, layer := range l.matrix {
		cost += len(layer)
	}
	return cost
}

func isNonzero(w wide) bool { return !w.isZero() }

// step finds the next digits. It returns their weighted sum, and whether all are 0.
func (l *lifter) step(scale, weights []int64) (sum wide, zero bool) {
	place := len(l.digits)
	for k := max(0, place+1-len(scale)); k <= min(place, len(l.right)-1); k++ {
		l.accumulate(l.right[k], scale[place-k:])
	}
	for k := 1; k <= min(place, len(l.matrix)-1); k++ {
		l.accumulate(l.matrix[k], l.digits[place-k])
	}
	for i, r := range l.residual {
		if !r.isZero() {
			l.vector.Set(int32(i), l.field.residue(r))
		}
	}
	l.solve(l.vector)
	l.vector.Drain(&l.packed)

	l.digits = slices.Grow(l.digits, 1)[:place+1]
	if l.digits[place] == nil {
		l.digits[place] = make([]int64, l.size)
	}
	digits := l.digits[place]
	clear(digits)
	for p, j := range l.packed.Index {
		digits[j] = l.field.balanced(l.packed.Value[p])
		sum = sum.plus(digits[j], weights[j])
	}
	if len(l.matrix) > 0 {
		l.accumulate(l.matrix[0], digits)
	}
	for i, r := range l.residual {
		if !r.isZero() {
			l.residual[i] = r.times(l.field.inverse) // an exact division by p
		}
	}
	return sum, len(l.packed.Index) == 0
}

func (l *lifter) accumulate(terms []term, x []int64) {
	residual := l.residual
	for _, t := range terms {
		if factor := x[t.unknown]; factor != 0 {
			residual[t.equation] = residual[t.equation].plus(t.digit, factor)
		}
	}
}

// integers assembles the digits.
func (l *lifter) integers(meter work.Meter) ([]*big.Int, error) {
	r := radix{powers: []*big.Int{l.field.asBig}}
	numbers, digits := rational.Zeros(l.size, len(l.digits)*bits.Len64(l.field.p)), make([]int64, len(l.digits))
	for j, z := range numbers {
		for place := range digits {
			digits[place] = l.digits[place][j]
		}
		if !slices.ContainsFunc(digits, func(digit int64) bool { return digit != 0 }) {
			continue
		}
		if err := meter.Context().Err(); err != nil {
			return nil, err
		}
		r.value(z, digits)
	}
	return numbers, nil
}

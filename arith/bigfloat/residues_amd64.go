//go:build !purego

package bigfloat

import (
	"math/big"
	"slices"
	"sync/atomic"
	"unsafe"
)

// A product of numbers of n limbs takes n²/2 products of limbs, but only 2n+1 of
// residues. Going to residues and back by the Chinese remainder theorem costs about
// 2n² for each entry of A, B and C, which a large block repays. All three steps are
// integer matrix products.

// maxResidueLimbs keeps the sums of a reconstruction below 2⁶²: they have 2n+2 terms,
// each a residue of at most 1.3·2²⁷ times a constant of at most 2²⁷.
const maxResidueLimbs = 96

// residueBasis holds the constants for factors of a given number of limbs. Its moduli
// are just below 2²⁸, and their product M is far above any sum. Each table is a
// matrix stored by groups of tileColumns columns, and then by rows.
type residueBasis struct {
	limbs, count int
	into, back   []modulus
	powers       []int64 // the weight of each limb (row) by each modulus
	reciprocals  []int64 // 2⁵⁶ over each modulus (row), in the first column
	cofactors    []int64 // the leading limbs of M over each modulus (row), and last of −M
}

// modulus says how to reduce a sum: it is also multiplied by factor/2⁶⁴.
type modulus struct{ value, inverse, factor int64 } // inverse is modulo 2³²

// tileShape describes count products, each a tile summed over depth terms. The other
// fields are distances in bytes: between terms, between tiles, and between a tile's columns.
type tileShape struct {
	count, depth           int
	aStep, bStep           int
	aNext, bNext, outNext  int
	outColumn, modulusStep int
}

const (
	vectorBytes   = 4 * tileRows
	reciprocalOne = 56
)

var residueBases [maxResidueLimbs + 1]atomic.Pointer[residueBasis]

func basisFor(limbs int) *residueBasis {
	if residueBases[limbs].Load() == nil {
		residueBases[limbs].CompareAndSwap(nil, newBasis(limbs))
	}
	return residueBases[limbs].Load()
}

func groups(columns int) int { return (columns + tileColumns - 1) / tileColumns }

func newBasis(limbs int) *residueBasis {
	count := 2*limbs + 1
	b := &residueBasis{
		limbs: limbs, count: count,
		powers:      make([]int64, groups(count)*tileColumns*limbs),
		reciprocals: make([]int64, tileColumns*count),
		cofactors:   make([]int64, groups(carryLimbs+limbs)*tileColumns*(count+1)),
	}
	moduli, product := coprimes(groups(count)*tileColumns), big.NewInt(1)
	for _, m := range moduli[:count] {
		product.Mul(product, big.NewInt(m))
	}
	for j, m := range moduli {
		inverse, unit := inverseModulo(big.NewInt(m), 1<<32), (1<<32)%m*((1<<32)%m)%m
		b.into = append(b.into, modulus{m, inverse, centred(unit, m)})
		for i, power := limbs-1, int64(1); i >= 0; i, power = i-1, power<<limbBits%m {
			b.powers[tableIndex(i, j, limbs)] = centred(power, m)
		}
		if j < count {
			cofactor := new(big.Int).Quo(product, big.NewInt(m))
			b.back = append(b.back, modulus{m, inverse, centred(unit*inverseModulo(cofactor, m)%m, m)})
			b.reciprocals[tableIndex(j, 0, count)] = 1 << reciprocalOne / m
			b.setCofactor(j, cofactor)
		}
	}
	b.setCofactor(count, product.Neg(product))
	return b
}

func tableIndex(row, column, rows int) int {
	return (column/tileColumns*rows+row)*tileColumns + column%tileColumns
}

// setCofactor cuts n into signed limbs with the weights of a tile's sums. It uses n up.
func (b *residueBasis) setCofactor(row int, n *big.Int) {
	const base = 1 << limbBits
	var limb big.Int
	for i := 2 * b.limbs; i > 0; i-- {
		n.DivMod(n.Add(n, big.NewInt(base/2)), big.NewInt(base), &limb)
		if i < carryLimbs+b.limbs {
			b.cofactors[tableIndex(row, i, b.count+1)] = limb.Int64() - base/2
		}
	}
	b.cofactors[tableIndex(row, 0, b.count+1)] = n.Int64()
}

// coprimes returns the first odd numbers below 2²⁸ that share no factor with an earlier one.
func coprimes(count int) (list []int64) {
	for candidate := int64(1<<limbBits - 1); len(list) < count; candidate -= 2 {
		if !slices.ContainsFunc(list, func(m int64) bool { return gcd(m, candidate) > 1 }) {
			list = append(list, candidate)
		}
	}
	return list
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func inverseModulo(n *big.Int, m int64) int64 {
	return new(big.Int).ModInverse(n, big.NewInt(m)).Int64()
}

// centred returns the residue of least magnitude, given that from 0 to m.
func centred(r, m int64) int64 {
	if r > m/2 {
		return r - m
	}
	return r
}

// lowHalf lets a product read a table.
func lowHalf(entry *int64) *int32 { return (*int32)(unsafe.Pointer(entry)) }

// reduce makes sure that s has its residues in this basis.
func (s *strip) reduce(b *residueBasis, scratch *[]uint64) {
	if s.basis == b {
		return
	}
	s.cut(b.limbs, scratch)
	s.basis = b
	resize(&s.residues, len(b.into)*s.size())
	shape := tileShape{
		count: s.depth, depth: b.limbs, aStep: 4 * s.size(), bStep: vectorBytes, aNext: vectorBytes,
		outNext: vectorBytes, outColumn: 4 * s.size(), modulusStep: int(unsafe.Sizeof(modulus{})),
	}
	for j := 0; j < b.count; j += tileColumns {
		reduceTilesAVX2(&shape, &s.residues[j*s.size()], &s.limbs[0], lowHalf(&b.powers[j*b.limbs]), &b.into[j])
	}
}

// pairSize is the number of entries in the product of two strips.
const pairSize = tileRows * tileRows

// multiply sets out to the product of two strips by each modulus, times the inverse of
// its cofactor, and leaves room for one more.
func (b *residueBasis) multiply(out *[]int32, left, right *strip) {
	resize(out, (b.count+1)*pairSize)
	shape := tileShape{
		count: (right.count + tileColumns - 1) / tileColumns, depth: left.depth, aStep: vectorBytes, bStep: vectorBytes,
		bNext: 4, outNext: 4 * tileSize, outColumn: vectorBytes,
	}
	for j := range b.count {
		reduceTilesAVX2(&shape, &(*out)[j*pairSize], &left.residues[j*left.size()], &right.residues[j*left.size()], &b.back[j])
	}
}

// reconstruct sets sums as multiplyLimbsAVX2 would, from a tile of multiply's result. An
// entry with the residues yⱼ is Σ yⱼ·M/mⱼ − k·M, where k is the integer nearest Σ yⱼ/mⱼ.
func (b *residueBasis) reconstruct(sums []int64, residues []int32) {
	shape := tileShape{
		count: tileColumns, depth: b.count, aStep: 4 * pairSize, bStep: vectorBytes, aNext: vectorBytes,
		outNext: 8 * tileRows, outColumn: 8 * tileSize,
	}
	multiplyTilesAVX2(&shape, &sums[0], &residues[0], lowHalf(&b.reciprocals[0]))
	multiples := (*[tileSize]int32)(residues[b.count*pairSize:])
	for at, sum := range (*[tileSize]int64)(sums) {
		multiples[at&^7|at&3<<1|at>>2&1] = int32((sum + 1<<(reciprocalOne-1)) >> reciprocalOne)
	}
	shape.depth++
	for i := 0; i < carryLimbs+b.limbs; i += tileColumns {
		multiplyTilesAVX2(&shape, &sums[i*tileSize], &residues[0], lowHalf(&b.cofactors[i*shape.depth]))
	}
}

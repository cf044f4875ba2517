package vectest

import (
	"math"
	"math/big"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
)

// operands are the inputs of elementwise operations, with lo ≤ hi.
type operands[T any] struct {
	x, y, z   []T
	a, lo, hi T
}

// operands includes entries that cancel, and entries within a rounding of a bound.
func (c *checker[T]) operands(n int) operands[T] {
	in := operands[T]{x: c.vector(n), y: c.vector(n), z: c.vector(n), a: c.number(), lo: c.number(), hi: c.number()}
	if in.lo.Cmp(in.hi) > 0 {
		in.lo, in.hi = in.hi, in.lo
	}
	for i := range n {
		near := []T{in.y[i], in.y[i].Neg(), in.a.Neg(), in.lo, in.hi, in.y[i].Mul(in.z[i])}
		if k := c.random.IntN(2 * len(near)); k < len(near) {
			in.x[i] = near[k].Add(c.ops.Ldexp(c.number(), -c.random.IntN(c.ops.Precision()+8)))
		}
	}
	return in
}

// entry is the exact value of one entry's operands, and an empty sum to use.
type entry struct {
	x, y, z, a, lo, hi *big.Float
	sum
}

// relative makes v the result, with an error relative to itself.
func (e entry) relative(v *big.Float) sum { return sum{v, v} }

func (e entry) clamped() sum {
	sorted := []*big.Float{e.lo, e.x, e.hi}
	slices.SortFunc(sorted, (*big.Float).Cmp)
	return sum{sorted[1], e.size}
}

type operation[T any] struct {
	name string
	run  func(o vec.Ops[T], dst []T, in operands[T])
	want func(e entry) sum
}

func elementwiseOperations[T arith.Field[T]]() []operation[T] {
	return []operation[T]{
		{"Add", func(o vec.Ops[T], dst []T, in operands[T]) { o.Add(dst, in.x, in.y) },
			func(e entry) sum { return e.relative(e.value.Add(e.x, e.y)) }},
		{"Sub", func(o vec.Ops[T], dst []T, in operands[T]) { o.Sub(dst, in.x, in.y) },
			func(e entry) sum { return e.relative(e.value.Sub(e.x, e.y)) }},
		{"Mul", func(o vec.Ops[T], dst []T, in operands[T]) { o.Mul(dst, in.x, in.y) },
			func(e entry) sum { return e.addProduct(e.x, e.y) }},
		{"Quo", func(o vec.Ops[T], dst []T, in operands[T]) { o.Quo(dst, in.x, in.y) },
			func(e entry) sum { return e.relative(e.value.Quo(e.x, e.y)) }},
		{"AddMul", func(o vec.Ops[T], dst []T, in operands[T]) { o.AddMul(dst, in.x, in.y, in.z) },
			func(e entry) sum { return e.add(e.x).addProduct(e.y, e.z) }},
		{"SubMul", func(o vec.Ops[T], dst []T, in operands[T]) { o.SubMul(dst, in.x, in.y, in.z) },
			func(e entry) sum { return e.add(e.x).addProduct(new(big.Float).Neg(e.y), e.z) }},
		{"AddScaled", func(o vec.Ops[T], dst []T, in operands[T]) { o.AddScaled(dst, in.x, in.a, in.y) },
			func(e entry) sum { return e.add(e.x).addProduct(e.a, e.y) }},
		{"Scale", func(o vec.Ops[T], dst []T, in operands[T]) { o.Scale(dst, in.a, in.x) },
			func(e entry) sum { return e.addProduct(e.a, e.x) }},
		{"Shift", func(o vec.Ops[T], dst []T, in operands[T]) { o.Shift(dst, in.a, in.x) },
			func(e entry) sum { return e.relative(e.value.Add(e.a, e.x)) }},
		{"Abs", func(o vec.Ops[T], dst []T, in operands[T]) { o.Abs(dst, in.x) },
			func(e entry) sum { return sum{e.value.Abs(e.x), e.size} }},
		{"Clamp", func(o vec.Ops[T], dst []T, in operands[T]) { o.Clamp(dst, in.x, in.lo, in.hi) },
			entry.clamped},
	}
}

func (c *checker[T]) elementwise(longest int) {
	for n := range longest + 1 {
		in := c.operands(n)
		a, lo, hi := c.exact(in.a), c.exact(in.lo), c.exact(in.hi)
		x, y, z := c.exactAll(in.x), c.exactAll(in.y), c.exactAll(in.z)
		for _, op := range elementwiseOperations[T]() {
			dst := append(make([]T, n, n+1), in.a)
			op.run(c.ops, dst[:n], in)
			for i := range n {
				want := op.want(entry{x[i], y[i], z[i], a, lo, hi, c.newSum()})
				c.near(op.name, dst[i], want.value, want.size, c.ops.Precision())
			}
			inPlace := in
			inPlace.x = append(slices.Clone(in.x), in.a)
			op.run(c.ops, inPlace.x[:n], inPlace)
			if !c.equal(dst[n], in.a) || !slices.EqualFunc(inPlace.x, dst, c.equal) {
				c.Fatalf("%s of length %d writes past the end, or differs in place", op.name, n)
			}
		}
	}
}

func (c *checker[T]) exactAll(x []T) []*big.Float {
	exact := make([]*big.Float, len(x))
	for i, v := range x {
		exact[i] = c.exact(v)
	}
	return exact
}

func (c *checker[T]) reductions(longest int) {
	precision := c.ops.Precision()
	rough := min(precision, 44)
	for n := range longest + 1 {
		// The second operands are longer, and what is beyond must not count.
		x, y := c.vector(n), c.vector(n+1)
		c.ops.Abs(y, y)
		if n > 1 { // a near tie for the least ratio
			x[0], y[0] = c.ops.FromFloat64(-1e9), y[n-1]
			x[n-1] = x[0].Add(c.ops.Ldexp(c.number(), 45-precision))
		}
		dot, most, least := c.newSum(), c.wide(), c.wide()
		for i, v := range c.exactAll(x) {
			w := c.exact(y[i])
			dot.addProduct(v, w)
			if ratio := c.wide().Quo(v, w); ratio.Cmp(least) < 0 {
				least = ratio
			}
			if v.Abs(v).Cmp(most) > 0 {
				most = v
			}
		}
		c.near("Dot", c.ops.Dot(x, y), dot.value, dot.size, precision)
		c.near("AbsDot", c.ops.AbsDot(x, y), dot.size, dot.size, rough)
		c.near("MaxAbs", c.ops.MaxAbs(x), most, most, rough)
		c.near("MinRatio", c.ops.MinRatio(x, y), least, least, precision)
		c.everyEntryCounts(n)
	}
}

// everyEntryCounts puts the one entry that decides a maximum or minimum in each place.
func (c *checker[T]) everyEntryCounts(n int) {
	one, extreme := c.ops.FromFloat64(1), c.ops.FromFloat64(-4)
	ones := slices.Repeat([]T{one}, n)
	for i := range n {
		x := slices.Clone(ones)
		x[i] = extreme
		if !c.equal(c.ops.MaxAbs(x), extreme.Neg()) || !c.equal(c.ops.MinRatio(x, ones), extreme) {
			c.Fatalf("MaxAbs or MinRatio misses entry %d of %d", i, n)
		}
	}
}

func (c *checker[T]) notFinite(longest int) {
	y := c.vector(longest)
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for i := range y {
			x := slices.Clone(y)
			x[i] = c.ops.FromFloat64(bad)
			if slices.ContainsFunc([]T{x[i], c.ops.Dot(x, y), c.ops.AbsDot(x, y), c.ops.MaxAbs(x)}, c.ops.Finite) {
				c.Fatalf("a reduction drops %v at entry %d", bad, i)
			}
		}
	}
}

// sparse uses runs of every length in random order, with gaps between them.
func (c *checker[T]) sparse(longest int) {
	var from, to, index []int32
	for _, n := range c.random.Perm(longest + 1) {
		index = append(index, make([]int32, n%3)...)
		from = append(from, int32(len(index)))
		for _, i := range c.random.Perm(longest)[:n] {
			index = append(index, int32(i))
		}
		to = append(to, int32(len(index)))
	}
	value, x, weight := c.vector(len(index)), c.vector(longest), c.vector(len(from))
	dots, combined := make([]T, len(from)), slices.Clone(x)
	c.ops.Dots(dots, from, to, index, value, x)
	c.ops.Combine(combined, weight, from, to, index, value)

	exactX, want := c.exactAll(x), make([]sum, len(x))
	for i := range want {
		want[i] = c.newSum().add(exactX[i])
	}
	for k := range from {
		dot := c.newSum()
		for p := from[k]; p < to[k]; p++ {
			dot.addProduct(c.exact(value[p]), exactX[index[p]])
			want[index[p]].addProduct(c.exact(value[p]), c.exact(weight[k]))
		}
		c.near("Dots", dots[k], dot.value, dot.size, c.ops.Precision())
		rest := make([]T, len(from)-k)
		if c.ops.Dots(rest, from[k:], to[k:], index, value, x); !slices.EqualFunc(rest, dots[k:], c.equal) {
			c.Fatalf("Dots changes when it starts at run %d", k)
		}
	}
	for i := range want {
		c.near("Combine", combined[i], want[i].value, want[i].size, c.ops.Precision())
	}
	gathered := make([]T, len(index))
	c.ops.Gather(gathered, x, index)
	for k, i := range index {
		c.near("Gather", gathered[k], exactX[i], c.wide(), 0)
	}
}

package vectest

import (
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
)

// Benchmark times the operations of ops on vectors that fit in cache, per entry.
func Benchmark[T arith.Field[T]](b *testing.B, ops vec.Ops[T]) {
	const n = 1000
	c := newChecker(nil, ops)
	in, dst := c.operands(n), make([]T, n)
	measure := func(name string, entries int, run func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(entries), "ns/entry")
		})
	}
	for _, op := range elementwiseOperations[T]() {
		measure(op.name, n, func() { op.run(ops, dst, in) })
	}
	ops.Abs(in.y, in.y)
	measure("Dot", n, func() { ops.Dot(in.x, in.y) })
	measure("AbsDot", n, func() { ops.AbsDot(in.x, in.y) })
	measure("MaxAbs", n, func() { ops.MaxAbs(in.x) })
	measure("MinRatio", n, func() { ops.MinRatio(in.x, in.y) })

	for _, shape := range []struct {
		name          string
		runs, longest int
	}{{"Single", 20000, 1}, {"Short", 20000, 8}, {"Long", 200, 400}} {
		start, index := []int32{0}, []int32(nil)
		for range shape.runs {
			length := 1 + c.random.IntN(shape.longest)
			for i := range length {
				index = append(index, int32(i*(n/length)+c.random.IntN(n/length)))
			}
			start = append(start, int32(len(index)))
		}
		value, byRun := c.vector(len(index)), c.vector(shape.runs)
		measure("Dots"+shape.name, len(index), func() { ops.Dots(byRun, start, start[1:], index, value, in.x) })
		measure("Combine"+shape.name, len(index), func() { ops.Combine(dst, byRun, start, start[1:], index, value) })
	}
}

package block

import (
	"fmt"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/sys/cpu"
)

// BenchmarkUpdate times the update by a 256-wide panel, at each instruction set.
func BenchmarkUpdate(b *testing.B) {
	benchmarkUpdate(b, single(0))
	benchmarkUpdate(b, twofold{})
}

func benchmarkUpdate[T arith.Field[T]](b *testing.B, like T) {
	const rows, width = 960, 256
	for level := range cpu.Best() + 1 {
		b.Run(fmt.Sprintf("%T/%v", like, level), func(b *testing.B) {
			t := newTrial(nil, like, forLevel(like, level))
			a, c, d := t.matrix(rows, width), t.matrix(rows, width), t.vector(width)
			for b.Loop() {
				t.kernels.SubProduct(b.Context(), c, a, a.View(0, 0, width, width), d, false)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/(rows*width*width), "ns/multiply-add")
		})
	}
}

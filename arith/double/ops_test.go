package double

import (
	"testing"

	"github.com/xprec/xprec/internal/dev/vectest"
	"github.com/xprec/xprec/internal/sys/cpu"
)

func TestOps(t *testing.T) { vectest.RunLevels(t, portable{}, kernelsAt) }

func BenchmarkOps(b *testing.B) {
	for level := range cpu.Best() + 1 {
		b.Run(level.String(), func(b *testing.B) { vectest.Benchmark(b, kernelsAt(level).Over(portable{})) })
	}
}

package vectest

import (
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/cpu"
	"github.com/xprec/xprec/internal/vec"
)

// everyRemainder is long enough to go twice round the widest unrolled loop.
const everyRemainder = 70

// RunLevels checks the operations at each instruction set that this processor runs.
func RunLevels[T arith.Field[T]](t *testing.T, opsAt func(cpu.Level) vec.Ops[T]) {
	for level := range cpu.Best() + 1 {
		t.Run(level.String(), func(t *testing.T) {
			Run(t, opsAt(level), everyRemainder)
			if level != cpu.Portable {
				Twins(t, opsAt(level), opsAt(cpu.Portable), everyRemainder)
			}
		})
	}
}

//go:build !(amd64 || arm64) || purego

package double

import (
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/cpu"
)

func kernelsAt(cpu.Level) *vec.Kernels[Float] { return nil }

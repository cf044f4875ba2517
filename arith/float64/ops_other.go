//go:build !amd64 || purego

package f64

import (
	"github.com/xprec/xprec/internal/cpu"
	"github.com/xprec/xprec/internal/vec"
)

func kernelsAt(cpu.Level) *vec.Kernels[Float] { return nil }

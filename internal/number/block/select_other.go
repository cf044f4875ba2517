//go:build !(amd64 || arm64) || purego

package block

import "github.com/xprec/xprec/internal/sys/cpu"

func routinesFor[T any](cpu.Level) *routines[T] { return nil }

func productsFor(cpu.Level) (product[single], product[twofold]) { return singleProduct, twofoldProduct }

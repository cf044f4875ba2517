//go:build !amd64 || purego

package block

import "github.com/xprec/xprec/internal/sys/cpu"

func routinesFor[T any](cpu.Level) *routines[T] { return nil }

// Asmgen writes xprec's assembly kernels and their Go declarations. It is a
// module of its own so that xprec does not depend on avo. In this folder,
//
//	go run .
//
// rewrites every generated file.
package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// root is the main module's folder.
const root = "../../.."

// targets lists what to generate.
var targets = []target{
	{dir: "arith/float64", pkg: "f64", file: "kernels", types: "type Float float64", emit: emitFloat64Vectors, neon: emitFloat64NEON},
	{dir: "arith/double", pkg: "double", file: "kernels", types: "type Float struct{ hi, lo float64 }", emit: emitDoubleVectors, neon: emitDoubleNEON},
	blockTarget,
	bigfloatTarget,
}

func main() {
	for _, t := range targets {
		if err := t.write(); err != nil {
			fmt.Fprintf(os.Stderr, "asmgen: %s: %v\n", filepath.Join(t.dir, t.file), err)
			os.Exit(1)
		}
	}
}

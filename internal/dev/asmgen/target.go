package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

// target is a pair of generated files, dir/file_amd64.s and dir/file_amd64.go.
type target struct {
	dir, pkg, file string
	// types declares the package's types that signatures mention.
	types string
	// emit is called once for each instruction set.
	emit func(g *generator)
	// neon, unless nil, makes the like pair for arm64.
	neon func(n *neon)
}

// highRegister matches the narrow registers that need AVX-512VL, which avo
// hands out without a word when the first 16 run out.
var highRegister = regexp.MustCompile(`\b[XY](1[6-9]|[23]\d)\b`)

func (t target) write() error {
	scope, err := t.scope()
	if err != nil {
		return err
	}
	context := build.NewContext()
	context.ConstraintExpr("!purego")
	t.emit(&generator{Context: context, scope: scope, suffix: "AVX2", lanes: 4})
	t.emit(&generator{Context: context, scope: scope, suffix: "AVX512", lanes: 8})
	file, err := context.Result()
	if err != nil {
		return err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	config := printer.Config{Name: "internal/dev/asmgen", Pkg: t.pkg}
	for extension, p := range map[string]printer.Printer{".s": printer.NewGoAsm(config), ".go": printer.NewStubs(config)} {
		text, err := p.Print(file)
		if err != nil {
			return err
		}
		if register := highRegister.Find(text); register != nil {
			return fmt.Errorf("out of registers: %s is used", register)
		}
		if err := os.WriteFile(filepath.Join(root, t.dir, t.file+"_amd64"+extension), text, 0o644); err != nil {
			return err
		}
	}
	if t.neon == nil {
		return nil
	}
	return writeNEON(t.dir, t.pkg, t.file, t.neon)
}

// scope type-checks t.types alone, so that generating does not need the real
// package to compile.
func (t target) scope() (*types.Package, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "types", "package "+t.pkg+"\n"+t.types, 0)
	if err != nil {
		return nil, err
	}
	return new(types.Config).Check(t.pkg, files, []*ast.File{file}, nil)
}

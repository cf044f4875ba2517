package api

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/dev/promise"
)

func TestExportedAPIIsKept(t *testing.T) {
	packages := list(t, "-export", "-deps")
	exports := map[string]string{}
	for _, p := range packages {
		exports[p.ImportPath] = p.Export
	}
	from := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	var features []string
	for _, p := range packages {
		if name, ours := p.shortName(); ours && p.Name != "main" && !strings.HasPrefix(name, "internal/") {
			typed, err := from.Import(p.ImportPath)
			if err != nil {
				t.Fatal(err)
			}
			for _, feature := range describePackage(typed) {
				features = append(features, name+": "+feature)
			}
		}
	}
	promise.Keep(t, "go.txt", features)
}

// describePackage gives a line to each thing that a program may depend on. An
// interface has one line, since a new method breaks those who implement it.
func describePackage(p *types.Package) (features []string) {
	for _, name := range p.Scope().Names() {
		switch object := p.Scope().Lookup(name).(type) {
		case *types.TypeName:
			if object.Exported() {
				features = append(features, describeType(object)...)
			}
		case *types.Const:
			if object.Exported() {
				features = append(features, fmt.Sprintf("const %s %s = %s", name, spell(object.Type()), object.Val().ExactString()))
			}
		default:
			if object.Exported() {
				features = append(features, name+" "+spell(object.Type()))
			}
		}
	}
	return features
}

func describeType(object *types.TypeName) (features []string) {
	name := object.Name()
	if named, ok := object.Type().(*types.Named); ok && named.TypeParams().Len() > 0 {
		_, name, _ = strings.Cut(spell(named), ".")
	}
	if structure, ok := object.Type().Underlying().(*types.Struct); ok {
		features = append(features, fmt.Sprintf("type %s struct", name))
		for k := range structure.NumFields() {
			if field := structure.Field(k); field.Exported() {
				features = append(features, strings.TrimSpace(fmt.Sprintf("%s.%s %s %s", object.Name(), field.Name(), spell(field.Type()), structure.Tag(k))))
			}
		}
	} else {
		features = append(features, fmt.Sprintf("type %s %s", name, spell(object.Type().Underlying())))
	}
	byValue := types.NewMethodSet(object.Type())
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		receiver := "(*" + object.Name() + ")"
		if byValue.Lookup(method.Obj().Pkg(), method.Obj().Name()) != nil {
			receiver = object.Name()
		}
		if method.Obj().Exported() {
			features = append(features, fmt.Sprintf("%s.%s %s", receiver, method.Obj().Name(), spell(method.Type())))
		}
	}
	return features
}

// subscripts number the type parameters in some versions of go/types.
var subscripts = regexp.MustCompile(`[₀-₉]+`)

func spell(t types.Type) string {
	return subscripts.ReplaceAllString(types.TypeString(t, (*types.Package).Name), "")
}

package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/xprec/xprec"

type listed struct {
	ImportPath, Name, Export string
	Imports, Deps            []string
}

// shortName returns the path within the module, with "xprec" for the root.
func (p listed) shortName() (name string, ours bool) {
	name, ours = strings.CutPrefix(p.ImportPath, module)
	return cmp.Or(strings.TrimPrefix(name, "/"), "xprec"), ours
}

func list(t *testing.T, flags ...string) (packages []listed) {
	t.Helper()
	arguments := slices.Concat([]string{"list", "-json=ImportPath,Name,Export,Imports,Deps"}, flags, []string{module + "/..."})
	command := exec.CommandContext(t.Context(), "go", arguments...)
	command.Stderr = os.Stderr
	out, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p listed
		if err := decoder.Decode(&p); err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	return packages
}

// layers reads the order of the packages from the architecture page's table, top first.
func layers(t *testing.T) (order []string) {
	page, err := os.ReadFile("../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range regexp.MustCompile("(?m)^\\| (`[^|]*) \\|").FindAllStringSubmatch(string(page), -1) {
		for name := range strings.SplitSeq(row[1], ", ") {
			order = append(order, strings.Replace(strings.Trim(name, "`"), "…/", "internal/", 1))
		}
	}
	return order
}

func TestImportsRunDownTheLayers(t *testing.T) {
	order := layers(t)
	for _, p := range list(t) {
		name, _ := p.shortName()
		place := slices.Index(order, name)
		if place < 0 && !strings.HasPrefix(name, "examples/") {
			t.Errorf("docs/architecture.md has no place for %s", name)
		}
		for _, path := range p.Imports {
			if imported, ours := (listed{ImportPath: path}).shortName(); ours && slices.Index(order, imported) <= place {
				t.Errorf("%s imports %s, which is not below it", name, imported)
			}
		}
	}
}

func TestTheSolverLinksNoOtherLibrary(t *testing.T) {
	packages := list(t)
	root := packages[slices.IndexFunc(packages, func(p listed) bool { return p.ImportPath == module })]
	for _, path := range root.Deps {
		host, _, _ := strings.Cut(path, "/")
		if strings.Contains(host, ".") && !strings.HasPrefix(path, module) && !strings.HasPrefix(path, "golang.org/x/sys/") {
			t.Errorf("package xprec depends on %s", path)
		}
	}
}

package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path"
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

// layers maps each folder in the architecture page's table to its row, counted from the top.
type layers map[string]int

func readLayers(t *testing.T) layers {
	page, err := os.ReadFile("../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "\n## Folders")
	section, _, _ = strings.Cut(section, "\n## ")
	rows := layers{}
	for row, cell := range regexp.MustCompile("(?m)^\\| (`[^|]*) \\|").FindAllStringSubmatch(section, -1) {
		for name := range strings.SplitSeq(cell[1], ", ") {
			folder := strings.Trim(name, "`")
			if _, err := os.Stat("../" + folder); err != nil {
				t.Errorf("docs/architecture.md names a folder that is gone: %v", err)
			}
			rows[path.Join(module, folder)] = row
		}
	}
	return rows
}

// rowOf returns the row of the folder that holds a package. The root's row is for its own package alone.
func (l layers) rowOf(importPath string) (row int, ok bool) {
	row, ok = l[importPath]
	if parent := path.Dir(importPath); !ok && strings.HasPrefix(parent, module+"/") {
		return l.rowOf(parent)
	}
	return row, ok
}

func TestImportsRunDownTheLayers(t *testing.T) {
	layers := readLayers(t)
	for _, p := range list(t) {
		row, ok := layers.rowOf(p.ImportPath)
		if !ok {
			t.Errorf("docs/architecture.md has no place for %s", p.ImportPath)
		}
		for _, imported := range p.Imports {
			if importedRow, ours := layers.rowOf(imported); ours && importedRow < row {
				t.Errorf("%s imports %s, which is above it", p.ImportPath, imported)
			}
		}
	}
}

func TestTheSolverLinksNoOtherLibrary(t *testing.T) {
	packages := list(t)
	root := packages[slices.IndexFunc(packages, func(p listed) bool { return p.ImportPath == module })]
	for _, dependency := range root.Deps {
		host, _, _ := strings.Cut(dependency, "/")
		if strings.Contains(host, ".") && !strings.HasPrefix(dependency, module) && !strings.HasPrefix(dependency, "golang.org/x/sys/") {
			t.Errorf("package xprec depends on %s", dependency)
		}
	}
}

package modeltext

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
)

// MaxName is the longest name that GLPK and CPLEX read, in bytes.
const MaxName = 255

// Alphabet says which names a format can spell.
type Alphabet struct {
	// Allows reports whether a name may hold c. It allows letters, digits, '_' and '~'.
	Allows func(c byte) bool
	// Reserves reports whether a name of allowed bytes would be misread.
	// It reserves none that starts with '_' and has only letters, digits, '_' and '~'.
	Reserves func(name string) bool
}

// Spelling holds the names under which a model is written.
type Spelling struct {
	Model, Objective string
	Rows, Columns    []string
	// Notes are the comments, without their marks, that restore the true names.
	Notes []string
	// Aliases counts the rows and columns that are not under their true names.
	Aliases int
}

// Spell gives an alias to each of p's names that a cannot spell.
func (a Alphabet) Spell(p *problem.Named) *Spelling {
	s := &Spelling{Model: p.Name}
	s.Rows, s.Columns = s.spellAll(a, row, p.RowNames), s.spellAll(a, column, p.ColumnNames)
	s.Aliases = len(s.Notes)
	if !a.spells(p.Name) {
		s.Model = a.approximate(cmp.Or(p.Name, "model"))
		s.note(model, p.Name)
	}
	s.Objective = a.approximate(cmp.Or(p.ObjectiveName, "obj"))
	if slices.Contains(s.Rows, s.Objective) {
		s.Objective = unused(s.Objective, setOf(s.Rows), 1)
	}
	if s.Objective != p.ObjectiveName {
		s.note(objective+" "+s.Objective, p.ObjectiveName)
	}
	return s
}

func (s *Spelling) note(subject, trueName string) {
	s.Notes = append(s.Notes, fmt.Sprintf("%s%s is %q", notePrefix, subject, trueName))
}

func (s *Spelling) spellAll(a Alphabet, kind string, names []string) []string {
	spelled := names
	var taken map[string]bool
	for k, name := range names {
		if a.spells(name) {
			continue
		}
		if taken == nil {
			spelled, taken = slices.Clone(names), setOf(names)
		}
		spelled[k] = unused(a.approximate(name), taken, k+1)
		taken[spelled[k]] = true
		s.note(kind+" "+spelled[k], name)
	}
	return spelled
}

func (a Alphabet) spells(name string) bool {
	for k := range len(name) {
		if !a.Allows(name[k]) {
			return false
		}
	}
	return name != "" && len(name) <= MaxName && textfile.Keeps(name) && !a.Reserves(name)
}

// approximate returns a name that a spells, as like name as it can.
func (a Alphabet) approximate(name string) string {
	if a.spells(name) {
		return name
	}
	const roomForSuffix = 32
	name = strings.ToValidUTF8(name[:min(len(name), MaxName-roomForSuffix)], "_")
	name = keepOnly(name, a.Allows)
	if !a.spells(name) && !a.spells("_"+name) {
		name = keepOnly(name, func(c byte) bool { return c-'0' <= 9 || c|0x20-'a' < 26 })
	}
	if !a.spells(name) {
		return "_" + name
	}
	return name
}

// keepOnly puts an underscore for each character that is not an allowed byte.
func keepOnly(name string, allows func(c byte) bool) string {
	return strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf || !allows(byte(r)) {
			return '_'
		}
		return r
	}, name)
}

// unused returns name if it is free, or else with the first free suffix from ~number on.
func unused(name string, taken map[string]bool, number int) string {
	candidate := name
	for ; taken[candidate]; number++ {
		candidate = name + "~" + strconv.Itoa(number)
	}
	return candidate
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

package metabolic

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// ReadSBML reads SBML of any level, with its bounds and objective in the Flux
// Balance Constraints package (FBC), versions 1 to 3, or else in its kinetic laws.
func ReadSBML(s *textfile.Scanner) (*problem.Named, []string, error) {
	root, err := readXML(s)
	if err != nil {
		return nil, nil, err
	}
	r := &sbmlReader{network: newNetwork(), file: s.Name(), level: root.get("level"), model: root.child("model"),
		boundary: map[string]int{}, symbols: map[string]*symbol{}, bounded: map[flux]bool{}}
	if err := r.checkDocument(root); err != nil {
		return nil, nil, r.at(root, err)
	}
	r.Name = r.id(r.model)
	for _, step := range [...]func() error{
		r.readSymbols, r.readSpecies, r.readReactions, r.readFluxBounds, r.completeBounds, r.readUserConstraints, r.readObjective,
	} {
		if err := step(); err != nil {
			return nil, nil, err
		}
	}
	return r.finish(r.file)
}

type sbmlReader struct {
	*network
	file, level string
	model       *element
	boundary    map[string]int // the species that need not balance
	symbols     map[string]*symbol
	depth       int // of the formulas being evaluated
	bounded     map[flux]bool
}

// flux is one side of a reaction's flux.
type flux struct{ column, side int }

// at gives err the place of e, unless it has one.
func (r *sbmlReader) at(e *element, err error) error {
	if _, placed := errors.AsType[*textfile.Error](err); placed || err == nil {
		return err
	}
	subject := textfile.Excerpt([]byte(e.name))
	if id := r.id(e); id != "" {
		subject += " " + quote(id)
	}
	return &textfile.Error{File: r.file, Line: e.line, Err: fmt.Errorf("%s: %w", subject, err)}
}

func (r *sbmlReader) warn(e *element, format string) {
	r.warnings.AddAt(r.file, e.line, format, []byte(r.id(e)))
}

// each calls read on the elements until one fails.
func (r *sbmlReader) each(elements iter.Seq[*element], read func(*element) error) error {
	for e := range elements {
		if err := read(e); err != nil {
			return r.at(e, err)
		}
	}
	return nil
}

func (r *sbmlReader) id(e *element) string {
	if r.level == "1" {
		return e.get("name")
	}
	return e.get("id")
}

func (r *sbmlReader) checkDocument(root *element) error {
	switch {
	case root.name != "sbml":
		return errors.New("not a model: of XML, xprec reads SBML, whose root element is sbml")
	case r.model == nil:
		return errors.New("it holds no model")
	}
	for range r.model.list("listOfSubmodels") {
		return errors.New("submodels are not supported: flatten the model first")
	}
	for _, a := range root.attributes {
		harmless := slices.Contains([]string{"fbc", "comp", "distrib", "l3v2extendedmath"}, packageOf(root, a.Name.Space))
		if a.Name.Local == "required" && strings.TrimSpace(a.Value) == "true" && !harmless {
			return fmt.Errorf("the model needs the package %s, which is not supported", quote(a.Name.Space))
		}
	}
	return nil
}

// packageOf returns the package whose namespace, such as …/level3/version1/fbc/version2, has this prefix.
func packageOf(root *element, prefix string) string {
	for _, a := range root.attributes {
		if parts := strings.Split(a.Value, "/"); a.Name.Space == "xmlns" && a.Name.Local == prefix && len(parts) > 1 {
			return parts[len(parts)-2]
		}
	}
	return prefix
}

// flag reads a truth value, which is usual if e lacks it.
func flag(e *element, name string, usual bool) (bool, error) {
	text, ok := e.lookup(name)
	switch {
	case !ok:
		return usual, nil
	case text == "1" || strings.EqualFold(text, "true"):
		return true, nil
	case text == "0" || strings.EqualFold(text, "false"):
		return false, nil
	}
	return false, fmt.Errorf("%s is %s, not true or false", name, quote(text))
}

func number(e *element, name string) (num.Number, error) {
	text, ok := e.lookup(name)
	if !ok {
		return num.Number{}, fmt.Errorf("it has no %s", name)
	}
	return parseNumber(text)
}

func (r *sbmlReader) readSpecies() error {
	return r.each(r.model.list("listOfSpecies"), func(species *element) error {
		id := r.id(species)
		isBoundary, err := flag(species, "boundaryCondition", false)
		_, wasRow := r.rows[id]
		_, wasBoundary := r.boundary[id]
		switch {
		case err != nil:
		case wasRow || wasBoundary:
			err = errors.New("the id is used twice")
		case isBoundary:
			_, err = register(r.boundary, id)
		default:
			_, err = r.addRow(id)
		}
		return err
	})
}

func (r *sbmlReader) reactions() iter.Seq[*element] { return r.model.list("listOfReactions") }

func (r *sbmlReader) readReactions() error {
	return r.each(r.reactions(), func(reaction *element) error {
		column, err := r.addColumn(r.id(reaction))
		if err != nil {
			return err
		}
		return cmp.Or(
			r.each(reaction.list("listOfReactants"), func(e *element) error { return r.readParticipant(e, column, -1) }),
			r.each(reaction.list("listOfProducts"), func(e *element) error { return r.readParticipant(e, column, +1) }),
			r.readBoundReference(reaction, "lowerFluxBound", flux{column, lowerSide}),
			r.readBoundReference(reaction, "upperFluxBound", flux{column, upperSide}),
		)
	})
}

func (r *sbmlReader) readParticipant(reference *element, column int, sign int64) error {
	species := cmp.Or(reference.get("species"), reference.get("specie"))
	if _, isBoundary := r.boundary[species]; isBoundary {
		return nil
	}
	row, ok := r.rows[species]
	if !ok {
		return fmt.Errorf("the species %s is not declared", quote(species))
	}
	amount, err := finite(r.stoichiometry(reference))
	return cmp.Or(err, r.addEntry(row, column, amount.Mul(num.Int(sign))))
}

func (r *sbmlReader) stoichiometry(reference *element) (num.Number, error) {
	if s := r.symbols[reference.get("id")]; s != nil && s.declaration == reference && s.math != nil {
		return r.valueOf(reference.get("id"))
	}
	if math := reference.child("stoichiometryMath"); math != nil {
		return r.evaluateOnly(math)
	}
	return r.writtenStoichiometry(reference)
}

func (r *sbmlReader) writtenStoichiometry(reference *element) (num.Number, error) {
	text, ok := reference.lookup("stoichiometry")
	if !ok {
		text = "1"
	}
	if !ok && r.level == "3" {
		r.warn(reference, "a missing stoichiometry is read as 1")
	}
	amount, err := parseNumber(text)
	if below, ok := reference.lookup("denominator"); ok && err == nil { // level 1
		return r.applyToTexts(reference, "divide", text, below)
	}
	return amount, err
}

func (r *sbmlReader) bound(f flux, x num.Number) error {
	r.bounded[f] = true
	return r.tighten(f.column, f.side, x)
}

// readBoundReference reads a bound of FBC 2 and 3, which names a parameter.
func (r *sbmlReader) readBoundReference(reaction *element, attribute string, f flux) error {
	id := reaction.get(attribute)
	if id == "" {
		return nil
	}
	x, err := r.valueOf(id)
	if err != nil {
		return err
	}
	return r.bound(f, x)
}

// readFluxBounds reads the bounds of FBC 1.
func (r *sbmlReader) readFluxBounds() error {
	return r.each(r.model.list("listOfFluxBounds"), func(e *element) error {
		column, err := r.columnOf(e.get("reaction"))
		if err != nil {
			return err
		}
		x, err := number(e, "value")
		if err != nil {
			return err
		}
		operation := e.get("operation")
		if operation == "less" || operation == "greater" {
			r.warn(e, "a strict bound is read as one that may be reached")
		}
		switch operation {
		case "greaterEqual", "greater":
			return r.bound(flux{column, lowerSide}, x)
		case "lessEqual", "less":
			return r.bound(flux{column, upperSide}, x)
		case "equal":
			return cmp.Or(r.bound(flux{column, lowerSide}, x), r.bound(flux{column, upperSide}, x))
		}
		return fmt.Errorf("the operation is %s, not lessEqual, greaterEqual or equal", quote(operation))
	})
}

func (r *sbmlReader) columnOf(reaction string) (int, error) {
	column, ok := r.columns[reaction]
	if !ok {
		return 0, fmt.Errorf("the reaction %s is not declared", quote(reaction))
	}
	return column, nil
}

// kineticParameters yields the parameters with this id in a reaction's kinetic law.
func (r *sbmlReader) kineticParameters(reaction *element, id string) iter.Seq[*element] {
	return func(yield func(*element) bool) {
		law := cmp.Or(reaction.child("kineticLaw"), new(element))
		for parameter := range law.list("listOfParameters", "listOfLocalParameters") {
			if strings.EqualFold(r.id(parameter), id) && !yield(parameter) {
				return
			}
		}
	}
}

// completeBounds takes the bounds that FBC has not given from the kinetic laws, or else from reversibility.
func (r *sbmlReader) completeBounds() error {
	err := r.each(r.reactions(), func(reaction *element) error {
		column := r.columns[r.id(reaction)]
		lower, upper := flux{column, lowerSide}, flux{column, upperSide}
		if err := cmp.Or(r.readKineticBound(reaction, "LOWER_BOUND", lower), r.readKineticBound(reaction, "UPPER_BOUND", upper)); err != nil {
			return err
		}
		if !r.bounded[lower] || !r.bounded[upper] {
			r.warn(reaction, "reaction %s lacks a flux bound: it is read as none, or as 0 below an irreversible reaction, where COBRApy takes ±1000")
		}
		reversible, err := flag(reaction, "reversible", true)
		if !r.bounded[lower] && !reversible {
			r.Lower[column] = num.Number{}
		}
		return err
	})
	if err == nil && len(r.bounded) == 0 && r.model.child("listOfObjectives") == nil {
		return r.at(r.model, errors.New("it has no flux bounds and no FBC objective, so it is not a flux balance model"))
	}
	return err
}

func (r *sbmlReader) readKineticBound(reaction *element, id string, f flux) error {
	if r.bounded[f] {
		return nil
	}
	return r.each(r.kineticParameters(reaction, id), func(parameter *element) error {
		x, err := number(parameter, "value")
		if err != nil {
			return err
		}
		return r.bound(f, x)
	})
}

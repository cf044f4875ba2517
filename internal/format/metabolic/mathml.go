package metabolic

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/xprec/xprec/internal/format/formula"
	"github.com/xprec/xprec/internal/model/num"
)

// symbol is an id with a value: a parameter, a compartment or a stoichiometry.
type symbol struct {
	declaration *element
	math        *element // that replaces the declared value, or nil
	hasRule     bool     // math holds at all times, not only at the start

	value         num.Number
	known, sought bool
}

func (r *sbmlReader) readSymbols() error {
	declare := func(e *element) error {
		id := r.id(e)
		if r.symbols[id] != nil && e.name == "parameter" {
			return errors.New("the id is used twice")
		}
		if id != "" && r.symbols[id] == nil {
			r.symbols[id] = &symbol{declaration: e}
		}
		return nil
	}
	return cmp.Or(
		r.each(r.model.list("listOfParameters"), declare),
		r.each(r.model.list("listOfCompartments"), declare),
		r.each(r.reactions(), func(reaction *element) error {
			return r.each(reaction.list("listOfReactants", "listOfProducts"), declare)
		}),
		r.each(r.model.list("listOfInitialAssignments", "listOfRules", "listOfEvents", "listOfConstraints"), r.readAssignment),
	)
}

func (r *sbmlReader) readAssignment(e *element) error {
	if e.name != "initialAssignment" && e.name != "assignmentRule" {
		r.warn(e, "events, core constraints, and rules other than assignments are ignored")
		return nil
	}
	id := cmp.Or(e.get("symbol"), e.get("variable"))
	s, math := r.symbols[id], e.child("math")
	switch {
	case s == nil || math == nil || len(math.children) == 0: // of a species, or without effect
		return nil
	case s.math != nil:
		return fmt.Errorf("%s is assigned twice", quote(id))
	}
	s.math, s.hasRule = math, e.name == "assignmentRule"
	return nil
}

// valueOf returns a symbol's value at the start of time.
func (r *sbmlReader) valueOf(id string) (_ num.Number, err error) {
	s := r.symbols[id]
	switch {
	case s == nil:
		return num.Number{}, fmt.Errorf("%s is not a declared parameter", quote(id))
	case s.known:
		return s.value, nil
	case s.sought:
		return num.Number{}, fmt.Errorf("%s is defined by itself", quote(id))
	}
	s.sought = true
	switch {
	case s.math != nil:
		s.value, err = r.evaluateOnly(s.math)
	case s.declaration.name == "parameter":
		s.value, err = number(s.declaration, "value")
	case s.declaration.name == "compartment":
		s.value, err = number(s.declaration, "size")
	default:
		s.value, err = r.writtenStoichiometry(s.declaration)
	}
	s.known, s.sought = err == nil, false
	return s.value, r.at(s.declaration, err)
}

// evaluateOnly returns the value of e's one child.
func (r *sbmlReader) evaluateOnly(e *element) (num.Number, error) {
	if len(e.children) != 1 {
		return num.Number{}, r.at(e, errors.New("expected one formula inside"))
	}
	return r.evaluate(e.children[0])
}

// evaluate returns the value of a formula in MathML.
func (r *sbmlReader) evaluate(e *element) (x num.Number, err error) {
	r.depth++
	defer func() { r.depth-- }()
	if r.depth > maxDepth {
		return x, r.at(e, fmt.Errorf("the formulas are nested more than %d deep", maxDepth))
	}
	switch e.name {
	case "math", "semantics":
		x, err = r.evaluateOnly(e)
	case "cn":
		x, err = r.evaluateNumber(e)
	case "ci":
		x, err = r.valueOf(strings.TrimSpace(string(e.text)))
	case "apply":
		x, err = r.evaluateCall(e)
	case "piecewise":
		x, err = r.evaluatePieces(e)
	case "infinity":
		x = num.Inf(1)
	case "true":
		x = num.Int(1)
	case "false":
	default:
		err = errors.New("not a constant that xprec can evaluate")
	}
	return x, r.at(e, err)
}

func (r *sbmlReader) evaluateNumber(e *element) (num.Number, error) {
	parts := strings.Fields(string(e.text))
	switch kind := e.get("type"); {
	case cmp.Or(e.get("base"), "10") != "10":
		return num.Number{}, errors.New("the base must be 10")
	case kind == "e-notation" && len(parts) == 2:
		return parseNumber(parts[0] + "e" + parts[1])
	case kind == "rational" && len(parts) == 2:
		return r.applyToTexts(e, "divide", parts...)
	}
	return parseNumber(string(e.text))
}

func (r *sbmlReader) evaluateCall(e *element) (_ num.Number, err error) {
	if len(e.children) == 0 || e.children[0].name == "ci" {
		return num.Number{}, errors.New("expected one of MathML's own functions")
	}
	args := make([]num.Number, len(e.children)-1)
	for k, arg := range e.children[1:] {
		if args[k], err = r.evaluate(arg); err != nil {
			return num.Number{}, err
		}
	}
	return r.apply(e, e.children[0].name, args)
}

func (r *sbmlReader) evaluatePieces(e *element) (num.Number, error) {
	for _, piece := range e.children {
		if piece.name == "otherwise" {
			return r.evaluateOnly(piece)
		}
		if len(piece.children) != 2 {
			return num.Number{}, errors.New("expected pieces of a value and a condition")
		}
		holds, err := r.evaluate(piece.children[1])
		if err != nil {
			return holds, err
		}
		if !holds.IsZero() {
			return r.evaluate(piece.children[0])
		}
	}
	return num.Number{}, errors.New("no piece holds")
}

func (r *sbmlReader) applyToTexts(e *element, function string, texts ...string) (_ num.Number, err error) {
	args := make([]num.Number, len(texts))
	for k, text := range texts {
		if args[k], err = parseNumber(text); err != nil {
			return num.Number{}, err
		}
	}
	return r.apply(e, function, args)
}

func (r *sbmlReader) apply(e *element, function string, args []num.Number) (num.Number, error) {
	x, exact, err := formula.Apply(function, args)
	if err == nil && !exact {
		r.warnings.AddAt(r.file, e.line, formula.WarnRounded, []byte(function))
	}
	return x, err
}

package metabolic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/formula"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/model/num"
)

// This file reads SBML's linear forms: the objective, and the user's constraints of FBC 3.

func (r *sbmlReader) readObjective() error {
	objectives := slices.Collect(r.model.list("listOfObjectives"))
	if len(objectives) == 0 {
		return r.readKineticObjective()
	}
	list := r.model.child("listOfObjectives")
	id := list.get("activeObjective")
	active := slices.IndexFunc(objectives, func(e *element) bool { return e.get("id") == id })
	switch {
	case id == "" && len(objectives) == 1:
		active = 0
	case id == "":
		return r.at(list, errors.New("no activeObjective says which one to use"))
	case active < 0:
		return r.at(list, fmt.Errorf("the active objective %s is not declared", quote(id)))
	}
	return r.at(objectives[active], r.readActiveObjective(objectives[active]))
}

func (r *sbmlReader) readActiveObjective(objective *element) error {
	r.ObjectiveName = cmp.Or(objective.get("id"), r.ObjectiveName)
	switch sense := objective.get("type"); strings.ToLower(sense) {
	case "maximize", "maximise", "max":
	case "minimize", "minimise", "min":
		r.Maximize = false
	default:
		return fmt.Errorf("the type is %s, not maximize or minimize", quote(sense))
	}
	return r.each(objective.list("listOfFluxObjectives", "listOfFluxes"), func(term *element) error {
		column, err := r.columnOf(term.get("reaction"))
		if err := cmp.Or(checkLinear(term), err); err != nil {
			return err
		}
		return r.addCost(column, term, "coefficient")
	})
}

func (r *sbmlReader) readKineticObjective() error {
	return r.each(r.reactions(), func(reaction *element) error {
		return r.each(r.kineticParameters(reaction, "OBJECTIVE_COEFFICIENT"), func(parameter *element) error {
			return r.addCost(r.columns[r.id(reaction)], parameter, "value")
		})
	})
}

func (r *sbmlReader) addCost(column int, e *element, attribute string) error {
	cost, err := finite(number(e, attribute))
	r.Cost[column] = r.Cost[column].Add(cost)
	return err
}

func checkLinear(term *element) error {
	switch kind := term.get("variableType"); {
	case kind == "quadratic" || term.get("reaction2") != "" || term.get("variable2") != "":
		return modeltext.Unsupported("quadratic terms")
	case kind != "" && kind != "linear":
		return fmt.Errorf("the variableType is %s, not linear", quote(kind))
	}
	return nil
}

func (r *sbmlReader) readUserConstraints() error {
	count := 0
	return r.each(r.model.list("listOfUserDefinedConstraints"), func(constraint *element) error {
		count++
		// No id has a hyphen, so the made-up name is free.
		row, err := r.addRow(cmp.Or(constraint.get("id"), "constraint-"+strconv.Itoa(count)))
		if err != nil {
			return err
		}
		if r.RowLower[row], err = r.userSide(constraint, "lowerBound", lowerSide); err != nil {
			return err
		}
		if r.RowUpper[row], err = r.userSide(constraint, "upperBound", upperSide); err != nil {
			return err
		}
		return r.each(constraint.list("listOfUserDefinedConstraintComponents"), func(term *element) error {
			return r.readComponent(row, term)
		})
	})
}

func (r *sbmlReader) userSide(constraint *element, attribute string, side int) (num.Number, error) {
	x, err := r.parameterOrNumber(constraint, attribute)
	return x, cmp.Or(err, checkBound(x, side))
}

// parameterOrNumber reads an attribute that names a parameter, or that holds a
// number as in the drafts of FBC 3.
func (r *sbmlReader) parameterOrNumber(e *element, attribute string) (num.Number, error) {
	text := e.get(attribute)
	x, err := number(e, attribute)
	if text != "" && (err != nil || r.symbols[text] != nil) {
		return r.valueOf(text)
	}
	return x, err
}

// readComponent adds a multiple of a flux or of a parameter to a row. A parameter
// that is not constant is one more free column.
func (r *sbmlReader) readComponent(row int, term *element) error {
	coefficient, err := finite(r.parameterOrNumber(term, "coefficient"))
	if err := cmp.Or(checkLinear(term), err); err != nil {
		return err
	}
	id := term.get("variable")
	if column, ok := r.columns[id]; ok {
		return r.addEntry(row, column, coefficient)
	}
	s := r.symbols[id]
	if s == nil || s.declaration.name != "parameter" {
		return fmt.Errorf("the variable %s is neither a reaction nor a parameter", quote(id))
	}
	constant, err := flag(s.declaration, "constant", true)
	if err != nil {
		return r.at(s.declaration, err)
	}
	if constant || s.hasRule {
		return r.addConstant(row, coefficient, id)
	}
	column, err := r.addColumn(id)
	return cmp.Or(err, r.addEntry(row, column, coefficient))
}

// addConstant moves a multiple of a parameter to the row's sides.
func (r *sbmlReader) addConstant(row int, coefficient num.Number, id string) error {
	value, err := finite(r.valueOf(id))
	if err != nil {
		return err
	}
	value = value.Mul(coefficient)
	r.RowLower[row], r.RowUpper[row] = r.RowLower[row].Sub(value), r.RowUpper[row].Sub(value)
	return cmp.Or(formula.Check(r.RowLower[row]), formula.Check(r.RowUpper[row]))
}

package smps

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// maxPercentError is how far from 1 rounding may take a sum of probabilities: ten
// of them, each to two places.
const maxPercentError = 5

// stochReader reads a stoch file into independent random variables: one for
// each number under INDEP, one for each block, and one for all SCENARIOS.
type stochReader struct {
	core     *core
	stages   *stages
	scanner  *textfile.Scanner
	warnings textfile.Warnings

	section string
	// combine applies a number of the file to the core's.
	combine func(core, given num.Number) num.Number

	variables  []*variable
	byName     map[string]*variable
	byScenario map[string]*outcome
	variable   *variable // with outcome, what the next change belongs to
	outcome    *outcome

	elements []element
	claims   map[element]*claim
	values   []num.Number
	// firstCosts has the first stage's random costs, by column, less those of the core.
	firstCosts map[*outcome]map[int]num.Number
}

func readStoch(path string, c *core, stages *stages) (*stochReader, error) {
	s, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	r := &stochReader{core: c, stages: stages, scanner: s,
		byName: map[string]*variable{}, byScenario: map[string]*outcome{}, claims: map[element]*claim{},
		firstCosts: map[*outcome]map[int]num.Number{}}
	if err := scanSections(s, r); err != nil {
		return nil, err
	}
	if r.section == "" {
		return nil, &textfile.Error{File: path, Err: errors.New("expected a section INDEP, BLOCKS or SCENARIOS")}
	}
	return r, r.checkProbabilities(path)
}

func (r *stochReader) header(fields [][]byte) (bool, error) {
	switch {
	case len(fields) > 3 || r.core.isEntry(fields):
		return false, nil
	case textfile.IsAnyWord(fields[0], "indep", "blocks", "scenarios"):
		r.section, r.outcome = string(bytes.ToLower(fields[0])), nil
		return true, r.readQualifiers(fields[1:])
	case textfile.IsAnyWord(fields[0], "nodes", "distrib", "chance", "icc", "simple", "robust", "plinquad"):
		return true, fmt.Errorf("section %s is not supported: only INDEP, BLOCKS and SCENARIOS are", textfile.Quote(fields[0]))
	}
	return false, nil
}

func (r *stochReader) readQualifiers(words [][]byte) error {
	r.combine = func(_, given num.Number) num.Number { return given }
	for k, word := range words {
		switch {
		case textfile.IsAnyWord(word, "discrete", "replace"):
		case textfile.IsWord(word, "add"):
			r.combine = num.Number.Add
		case textfile.IsWord(word, "multiply"):
			r.combine = num.Number.Mul
		case k == 0:
			return fmt.Errorf("distribution %s is not supported: only DISCRETE is, so replace a continuous one by a list of values", textfile.Quote(word))
		default:
			return fmt.Errorf("expected REPLACE, ADD or MULTIPLY, not %s", textfile.Quote(word))
		}
	}
	return nil
}

func (r *stochReader) data(fields [][]byte) error {
	switch {
	case r.section == "":
		if r.core.isEntry(fields) || len(fields) > 2 && r.core.isRow(fields[1]) {
			return errors.New("expected INDEP, BLOCKS or SCENARIOS before this line")
		}
		return nil // the STOCH line, or a title
	case r.section == "indep":
		return r.readIndependent(fields)
	case r.section == "blocks" && textfile.IsWord(fields[0], "bl") && !r.core.isEntry(fields):
		return r.startBlock(fields[1:])
	case r.section == "scenarios" && textfile.IsWord(fields[0], "sc") && !r.core.isEntry(fields):
		return r.startScenario(fields[1:])
	case r.outcome == nil:
		return errors.New("expected a BL line under BLOCKS, or an SC line under SCENARIOS, before this one")
	case r.isBound(fields):
		return r.changeBound(fields)
	case len(fields) != 3 && len(fields) != 5:
		return errors.New("expected a column and one or two pairs of a row and a value")
	}
	for pairs := fields[1:]; len(pairs) > 0; pairs = pairs[2:] {
		if err := r.changeEntry(fields[0], pairs[0], pairs[1]); err != nil {
			return err
		}
	}
	return nil
}

func (r *stochReader) isBound(fields [][]byte) bool {
	_, isKind := parseBoundKind(fields[0])
	return isKind && len(fields) > 1 && !r.core.isEntry(fields)
}

// readIndependent reads "column row value [period] probability", where a bound
// has "type [set] column" in place of "column row".
func (r *stochReader) readIndependent(fields [][]byte) error {
	names := 2
	if r.isBound(fields) {
		names = r.boundColumn(fields) + 1
	}
	if len(fields) != names+2 && len(fields) != names+3 {
		return errors.New("expected a column, a row, a value, a period and a probability")
	}
	name := string(bytes.Join(fields[:names], []byte{' '}))
	if err := r.startOutcome(name, fields[names+1:]); err != nil {
		return err
	}
	if r.isBound(fields) {
		return r.changeBound(fields[:names+1])
	}
	return r.changeEntry(fields[0], fields[1], fields[2])
}

// startBlock reads "name [period] probability". A block's later outcomes list
// only where they differ from its first.
func (r *stochReader) startBlock(fields [][]byte) error {
	if len(fields) != 2 && len(fields) != 3 {
		return errors.New("expected BL, a name, a period and a probability")
	}
	if err := r.startOutcome(string(fields[0]), fields[1:]); err != nil {
		return err
	}
	if first := r.variable.outcomes[0]; first != r.outcome {
		r.outcome.parent = first
	}
	return nil
}

// startScenario reads "name parent probability [period [bound]]". The bound, on the
// scenario's objective, is a hint of SCIP's and no part of the model.
func (r *stochReader) startScenario(fields [][]byte) error {
	if len(fields) < 3 || len(fields) > 5 {
		return errors.New("expected SC, a name, a parent, a probability and a period")
	}
	if len(fields) == 5 {
		if _, err := parse(fields[4]); err != nil {
			return fmt.Errorf("expected a bound on the scenario's objective after the period: %w", err)
		}
	}
	period := fields[3:min(4, len(fields))]
	parent, known := r.byScenario[string(fields[1])]
	switch {
	case !known && !textfile.IsAnyWord(fields[1], "root", "'root'"):
		return fmt.Errorf("parent %s is neither ROOT nor an earlier scenario", textfile.Quote(fields[1]))
	case r.byScenario[string(fields[0])] != nil:
		return fmt.Errorf("scenario %s is given twice", textfile.Quote(fields[0]))
	}
	if err := r.startOutcome("SCENARIOS", slices.Concat(period, fields[2:3])); err != nil {
		return err
	}
	r.outcome.parent = parent
	r.byScenario[string(fields[0])] = r.outcome
	return nil
}

// startOutcome adds an outcome to the named variable, from "[period] probability".
func (r *stochReader) startOutcome(name string, fields [][]byte) error {
	if len(fields) == 2 {
		if err := r.checkPeriod(fields[0]); err != nil {
			return err
		}
	}
	text := fields[len(fields)-1]
	probability, err := parse(text)
	if err != nil {
		return err
	}
	if probability.Sign() < 0 || probability.Cmp(num.Int(1)) > 0 {
		return fmt.Errorf("probability %s is not between 0 and 1", textfile.Quote(text))
	}
	if r.variable = r.byName[name]; r.variable == nil {
		r.variable = &variable{name: name, line: r.scanner.Number()}
		r.byName[name] = r.variable
		r.variables = append(r.variables, r.variable)
	}
	r.outcome = &outcome{probability: probability}
	r.variable.outcomes = append(r.variable.outcomes, r.outcome)
	return nil
}

// checkPeriod lets an unknown name pass, as PySP writes one, since only the second period can be random.
func (r *stochReader) checkPeriod(name []byte) error {
	_, err := r.stages.stage(name)
	if err == nil || r.core.isRow(name) { // a row here shows a line of another form
		return err
	}
	r.warnings.Add(r.scanner, "period %s is not among the time file's PERIODS, and is taken for the second", name)
	return nil
}

func parse(text []byte) (num.Number, error) {
	x, err := num.Parse(text)
	if err != nil {
		return x, modeltext.NumberError(text, err)
	}
	return x, nil
}

// checkProbabilities lets sums that rounding explains stand as they are written,
// which is how the published optima of such files were found.
func (r *stochReader) checkProbabilities(path string) error {
	for _, v := range r.variables {
		var sum num.Number
		for _, o := range v.outcomes {
			sum = sum.Add(o.probability)
		}
		if sum.Equal(num.Int(1)) {
			continue
		}
		if sum.Sub(num.Int(1)).Abs().Cmp(num.Decimal(maxPercentError, -2)) > 0 {
			return &textfile.Error{File: path, Line: v.line,
				Err: fmt.Errorf("the probabilities of %s add up to %.6g, not 1", textfile.Quote([]byte(v.name)), sum.Float64())}
		}
		r.warnings.AddAt(path, v.line, "probabilities add up to %s, not 1; they are used as written", sum.Append(nil))
	}
	return nil
}

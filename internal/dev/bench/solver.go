package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/model/num"
)

// What a solver can claim.
const (
	optimal    = "optimal"
	infeasible = "infeasible"
	unbounded  = "unbounded"
	noOptimum  = "infeasible or unbounded"
)

func isVerdict(status string) bool {
	return status == optimal || status == infeasible || status == unbounded
}

// These stand for files in a command line.
const (
	modelFile  = "MODEL"
	answerFile = "answer.txt" // read as the end of the solver's output
)

// solver says how to run a program and how to read its output. The patterns are
// regular expressions on lines; of several matches the last counts.
type solver struct {
	name    string
	peer    bool
	command []string
	dialect dialect

	verdicts  []verdict // the first that matches counts
	objective string    // captures the optimum
	rounding  float64   // the relative error of printing it, if that matters
	complaint string    // shows that the solver could not take the model as written
	entries   string    // captures how many matrix entries it read, if it may drop some silently
	version   string    // captures the program's name and version
}

type verdict struct{ status, pattern string }

// answer is what a solver printed.
type answer struct {
	status    string      // empty without a claim
	objective *num.Number // nil if there is none
	misread   bool        // it could not take the model as written
	version   string
}

// parse reads the output of a run on a copy with the given number of matrix entries.
func (s *solver) parse(output []byte, entries int) answer {
	a := answer{misread: lastMatch(s.complaint, output) != nil, version: string(lastMatch(s.version, output))}
	if read, err := strconv.Atoi(string(lastMatch(s.entries, output))); err == nil && read != entries {
		a.misread = true
	}
	for _, v := range s.verdicts {
		if lastMatch(v.pattern, output) != nil {
			a.status = v.status
			break
		}
	}
	if objective, err := num.Parse(lastMatch(s.objective, output)); err == nil && !objective.IsInf() {
		a.objective = &objective
	}
	return a
}

// lastMatch returns the last match's group, or all of it if the pattern has none.
func lastMatch(pattern string, output []byte) []byte {
	if pattern == "" {
		return nil
	}
	matches := regexp.MustCompile("(?m)"+pattern).FindAllSubmatch(output, -1)
	if len(matches) == 0 {
		return nil
	}
	groups := matches[len(matches)-1]
	return groups[len(groups)-1]
}

const defaultVariant = "default"

// xprecVariant runs xprec with the flags in variant.
func xprecVariant(binary, variant string) *solver {
	s := &solver{name: "xprec", command: []string{binary, "solve", "--json", "--quiet", modelFile}, objective: `"objective": *"([^"]+)"`}
	if variant != defaultVariant {
		s.name += " " + variant
		s.command = append(s.command, strings.Fields(variant)...)
	}
	for _, status := range []string{optimal, infeasible, unbounded} {
		s.verdicts = append(s.verdicts, verdict{status, `"status": *"` + status + `"`})
	}
	return s
}

func highs(name, options string) *solver {
	return &solver{
		name: name, command: strings.Fields("highs MODEL " + options), dialect: floatDialect,
		verdicts: []verdict{
			// Without crossover HiGHS may call a right answer unknown, so its objective decides.
			{optimal, `^Model status *: (?:Optimal|Unknown)`},
			{infeasible, `^Model status *: Infeasible`},
			{unbounded, `^Model status *: Unbounded`},
			{noOptimum, `^Model status *: Primal infeasible or unbounded`},
		},
		objective: `^Objective value *: *(\S+)`,
		complaint: `Error loading file|packed vector contains|treated as [+-]Infinity`,
		version:   `^Running (HiGHS \S+)`,
	}
}

func clp(name, options string) *solver {
	return &solver{
		name: name, command: strings.Fields("clp MODEL " + options), dialect: floatDialect,
		verdicts: []verdict{
			{optimal, `^Optimal objective`},
			{infeasible, `^PrimalInfeasible objective`},
			{noOptimum, `^DualInfeasible objective`},
		},
		objective: `^Optimal objective (\S+)`,
		complaint: `errors (?:on input|when importing)|bad bound pairs or bad objectives`,
		entries:   `^Problem \S+ has \d+ rows, \d+ columns and (\d+) elements`,
		version:   `^(Coin LP version [\d.]+)`,
	}
}

func glpk() *solver {
	return &solver{
		name: "glpk", command: []string{"glpsol", "--freemps", modelFile, "--write", answerFile}, dialect: floatDialect,
		verdicts: []verdict{
			{optimal, `^s bas \d+ \d+ f f `},
			{infeasible, `HAS NO (?:PRIMAL )?FEASIBLE SOLUTION`},
			{unbounded, `HAS UNBOUNDED`},
			{noOptimum, `HAS NO DUAL FEASIBLE SOLUTION`},
		},
		objective: `^s bas \d+ \d+ f f (\S+)`,
		complaint: `MPS file processing error|incorrect bounds`,
		version:   `^GLPSOL.*(GLPK LP/MIP Solver,? v?[\d.]+)`,
	}
}

// soplex has the options of SoPlex's own exact.set that differ from its defaults.
func soplex() *solver {
	return &solver{
		name:    "soplex",
		command: strings.Fields("soplex --readmode=1 --solvemode=2 --int:syncmode=1 --int:checkmode=2 -f0 -o0 MODEL"),
		verdicts: []verdict{
			{optimal, `^SoPlex status.*solved \[optimal\]`},
			{infeasible, `^SoPlex status.*\[infeasible\]`},
			{unbounded, `^SoPlex status.*\[unbounded\]`},
			{noOptimum, `^SoPlex status.*\[infeasible or unbounded\]`},
		},
		objective: `^Objective value *: *(\S+)`,
		complaint: `(?i:syntax error|error while reading|malformed rational)`,
		version:   `^(SoPlex version \S+)`,
	}
}

// qsopt prints six digits of the exact optimum. For more it would have to write out
// every fraction of the solution, which would count in its time.
func qsopt() *solver {
	return &solver{
		name: "qsopt", command: []string{"esolver", modelFile},
		verdicts: []verdict{
			{optimal, `^Problem Solved Exactly`},
			{infeasible, `^Problem Is Infeasible`},
			{unbounded, `, status 3\nTime for SOLVER`},
		},
		objective: `^Problem solved to optimality, LP value ([^\s,]+)`,
		rounding:  5e-6,
		complaint: `(?i:MPS error|could not read)`,
		version:   `^Using (QSopt_ex \S+)`,
	}
}

func allPeers() []*solver {
	peers := []*solver{
		clp("clp-dual", "-dualsimplex"),
		clp("clp-barrier", "-crossover off -barrier"),
		highs("highs", ""),
		highs("highs-hipo", "--solver hipo --run_crossover off"),
		// Left to itself HiGHS takes half of the cores.
		highs("highs-hipo-all-cores", fmt.Sprint("--solver hipo --run_crossover off --threads ", runtime.GOMAXPROCS(0))),
		highs("highs-ipx", "--solver ipx --run_crossover off"),
		glpk(), soplex(), qsopt(),
	}
	for _, s := range peers {
		s.peer = true
	}
	return peers
}

// choosePeers returns the peers in a list of names and groups. A group leaves out
// those that are not on PATH, but one that is named must be there.
func choosePeers(list string) ([]*solver, error) {
	wanted := splitList(list)
	known := []string{"all", "float", "exact", "none"}
	var chosen []*solver
	for _, s := range allPeers() {
		known = append(known, s.name)
		group := "float"
		if s.dialect == exactDialect {
			group = "exact"
		}
		_, missing := exec.LookPath(s.command[0])
		named := slices.Contains(wanted, s.name)
		if named && missing != nil {
			return nil, missing
		}
		if named || missing == nil && (slices.Contains(wanted, "all") || slices.Contains(wanted, group)) {
			chosen = append(chosen, s)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("unknown peer %q: choose from %s", name, strings.Join(known, ", "))
		}
	}
	return chosen, nil
}

func splitList(list string) []string {
	var items []string
	for item := range strings.SplitSeq(list, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

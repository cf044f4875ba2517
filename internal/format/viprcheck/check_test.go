package viprcheck

import (
	"errors"
	"fmt"
	"go/build"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/format"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
)

// The optimum is 2 with integers, and 17/6 without.
const integerModel = `Maximize
 x + y
Subject To
 a: 2 y <= 3
 b: 4 x + 6 y <= 13
Bounds
 x <= 2
Generals
 x y
End
`

// integerProof needs each of its steps, which take every rule. It has its variables
// in another order than the model, and a multiple of row a.
const integerProof = `% A comment.
VER 1.1
VAR 2 y x
INT 2 0 1
OBJ max 2 0 1 1 1
CON 3 1
top L 2 1 1 1
a G -1.5 1 0 -1
b L 13 2 1 4 0 6
RTP range 2 2
SOL 2 none 0 best 2 0 1 1 1
DER 8
cut L 1 1 0 1 { rnd 1 1 -1 } 6 global
low L 1 1 1 1 { asm } -1
high G 2 1 1 1 { asm } -1 % another comment
left L 2 OBJ { lin 2 3 1 4 1 } 10
better G 3 OBJ { sol } -1
flat L 0 1 0 1 { rnd 2 2 1/6 5 -2/3 } -1
right L -1 0 { lin 3 0 1 8 1 7 -1 } -1
both L 2 OBJ { uns 6 4 9 5 } -1
`

const relaxedProof = `VER 1.0
VAR 2 x y
INT 0
OBJ max 2 0 1 1 1
CON 2 1
top L 2 1 0 1
b L 13 2 0 4 1 6
RTP range 17/6 17/6
SOL 1 best 2 0 2 1 5/6
DER 1
bound L 17/6 OBJ { lin 2 0 1/3 1 1/6 } -1
`

const openModel = "Minimize\n - x + 5\nSubject To\n r: x - y <= 1\nEnd\n"

const rayProof = `VER 1.0
VAR 4 x y x#ray y#ray
INT 0
OBJ min 1 2 -1
CON 1 0
r L 0 2 2 1 3 -1
RTP range -inf inf
SOL 1 ray 2 2 1 3 1
DER 0
`

const constantModel = "Minimize\n x + 5\nSubject To\n r: x >= 1\nEnd\n"

const constantProof = `VER 1.0
VAR 2 x #one
INT 0
OBJ min 2 0 1 1 5
CON 2 0
one E 1 1 1 1
r G 1 1 0 1
RTP range 6 6
SOL 1 best 2 0 1 1 1
DER 1
bound G 6 OBJ { lin 2 0 5 1 1 } -1
`

const oddModel = "Minimize\n x\nSubject To\n r: 2 x = 1\nGenerals\n x\nEnd\n"

const oddProof = `VER 1.0
VAR 1 x
INT 1 0
OBJ min 1 0 1
CON 2 0
above G 1 1 0 2
below L 1 1 0 2
RTP infeas
SOL 0
DER 2
up G 1 1 0 1 { rnd 1 0 1/2 } -1
absurd G 1 0 { lin 2 2 2 1 -1 } -1
`

func readModel(t testing.TB, text string) *problem.Named {
	t.Helper()
	model, _, err := format.Decode(strings.NewReader(text), "model", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// check fails t on an error that does not name the file.
func check(t testing.TB, model *problem.Named, text string) (*Proof, error) {
	t.Helper()
	s := textfile.NewScanner(strings.NewReader(text), "proof")
	defer s.Close()
	proof, err := Check(model, s)
	if _, isPlaced := errors.AsType[*textfile.Error](err); err != nil && !isPlaced {
		t.Fatalf("the error %v is a %T", err, err)
	}
	return proof, err
}

func describe(p *Proof, err error) string {
	if _, isFlaw := errors.AsType[Flaw](err); isFlaw {
		return "wrong " + err.Error()
	} else if err != nil {
		return "malformed " + err.Error()
	}
	end := func(x *big.Rat) string {
		if x == nil {
			return "none"
		}
		return x.RatString()
	}
	return fmt.Sprintf("%d integers, infeasible %t, unbounded %t, from %s to %s", p.Integers, p.Infeasible, p.Unbounded, end(p.Lower), end(p.Upper))
}

// edit is a change to a model and its certificate, as pairs of an old and a new text, and part of the outcome.
type edit struct {
	pairs []string
	want  string
}

func change(want string, pairs ...string) edit { return edit{pairs, want} }

func runEdits(t *testing.T, model, proof string, edits ...edit) {
	t.Helper()
	for _, e := range edits {
		replacer := strings.NewReplacer(e.pairs...)
		if got := describe(check(t, readModel(t, replacer.Replace(model)), replacer.Replace(proof))); !strings.Contains(got, e.want) {
			t.Errorf("%.80q:\n got %.200s\nwant %s", e.pairs, got, e.want)
		}
	}
}

func TestEachRuleIsHeldToItsConditions(t *testing.T) {
	runEdits(t, integerModel, integerProof,
		change("2 integers, infeasible false, unbounded false, from 2 to 2"),
		change(`wrong proof:13: constraint "cut" does not follow by the rule rnd`, "cut L 1", "cut L 0"),
		change(`"cut" does not follow by the rule lin`, "rnd 1 1 -1", "lin 1 1 -1"),
		change("need not be whole", "1 0 1 { rnd 1 1 -1", "1 0 1/2 { rnd 1 1 -1/2"),
		change("need not be whole", "INT 2 0 1", "INT 1 1"),
		change("opposite senses", "5 -2/3", "5 2/3"),
		change(`"left" does not follow`, "left L", "left E"),
		change(`"better" does not follow by the rule sol`, "better G 3", "better G 4"),
		change(`"better" does not follow`, "better G 3", "better L 3"),
		change(`"better" does not follow`, "range 2 2", "range -inf 2", "SOL 2 none 0 best 2 0 1 1 1", "SOL 0"),
		change("do not cover", "low L 1", "low L 0"),
		change("do not cover", "uns 6 4 9 5", "uns 6 4 9 4"),
		change("do not cover", "uns 6 4 9 5", "uns 6 8 9 5"),
		change("free of assumptions", "uns 6 4 9 5", "uns 6 5 9 4"),
		change("free of assumptions", "uns 6 4 9 5", "lin 1 6 1"),
		change("free of assumptions", "uns 6 4 9 5", "asm"),
		change(`"both" does not follow`, "uns 6 4 9 5", "uns 6 4 8 5"),
		change(`"both" does not follow`, "uns 6 4 9 5", "uns 8 4 9 5"),
		change("the index 10 is not below 10", "uns 6 4 9 5", "uns 10 4 9 5"),
		change("its last use", "uns 6 4 9 5", "uns 3 4 9 5"),
		change("its last use", "-1 } 6", "-1 } 5"),
		change("an index twice", "lin 2 3 1 4 1", "lin 3 3 1 4 1 4 0"),
		change("is weak: complete", "lin 2 3 1 4 1", "lin weak { 0 } 2 3 1 4 1"),
		change("is incomplete: complete", "lin 2 3 1 4 1", "lin incomplete 3 4"),
	)
	const branching = "DER 3 low L 0 1 0 1 { asm } -1 high G 1 1 0 1 { asm } -1 any G 0 0 { uns 2 2 3 3 } -1"
	derivations := oddProof[strings.Index(oddProof, "DER"):]
	runEdits(t, oddModel, oddProof,
		change("1 integers, infeasible true"),
		change("free of assumptions", "absurd G 1", "absurd G 0"),
		change("do not cover", derivations, branching, "INT 1 0", "INT 0"),
		change("do not cover", derivations, strings.NewReplacer("L 0", "L 1/3", "G 1", "G 4/3").Replace(branching)),
		change("has a feasible solution", "2 x = 1", "2 x = 2", "above G 1", "above G 2", "below L 1", "below L 2", "SOL 0", "SOL 1 s 1 0 1"),
	)
}

func TestSolutionsBackTheClaim(t *testing.T) {
	runEdits(t, integerModel, integerProof,
		change("from 2 to 3", "range 2 2", "range -inf 3"),
		change("from 2 to none", "range 2 2", "range 1 inf"),
		change("no solution is as good", "range 2 2", "range 3 3"),
		change("is not whole", "none 0", "none 1 0 1/2"),
		change(`violates the model's bounds on "y"`, "none 0", "none 1 0 -1"),
		change(`violates the model's row "c"`, "Bounds", " c: x - y >= 1\nBounds"),
		change("no solution to back", "SOL 2 none 0 best 2 0 1 1 1", "SOL 0"),
		change("claims nothing", "range 2 2", "range -inf inf", "SOL 2 none 0 best 2 0 1 1 1", "SOL 0"),
		// The cutoff leaves no point at all, and so yields any bound.
		change("a solution is better than the bound", "range 2 2", "range -inf -9", "left L 2 OBJ { lin 2 3 1 4 1 } 10", "left L 2 OBJ { lin 2 3 1 4 1 } -1",
			"DER 8", "DER 9", "{ uns 6 4 9 5 } -1", "{ uns 6 4 9 5 } -1 false L -9 OBJ { lin 2 10 1 7 -1 } -1"),
	)
	runEdits(t, integerModel, relaxedProof,
		change("0 integers, infeasible false, unbounded false, from 17/6 to 17/6"),
		change("1 integers, infeasible false, unbounded false, from 17/6 to 17/6", "INT 0", "INT 1 0"),
		change("from 17/6 to 17/6", "DER 1", "DER 2 c G 17/6 OBJ { sol } -1"),
		change("by the rule sol", "DER 1", "DER 2 c G 3 OBJ { sol } -1"),
	)
}

func TestTheCertificateMustBeAboutTheModel(t *testing.T) {
	runEdits(t, integerModel, integerProof,
		change("from 2 to 2", "<= 13", "<= 12"), // a tighter model keeps the bound, and here the solution
		change("from 2 to 2", "VAR 2 y x", "VAR 2 t_y #78"),
		change(`implies constraint "b"`, "<= 13", "<= 14"),
		change(`implies constraint "b"`, "4 x + 6 y", "4 x + 5 y"),
		change(`implies constraint "b"`, "b L 13", "b E 13"),
		change(`implies constraint "a"`, "a G", "a L"),
		change(`implies constraint "top"`, "x <= 2", "x <= 3"),
		change(`implies constraint "false"`, "CON 3 1", "CON 4 1 false G 1 0"),
		change("sense is not the model's", "Maximize", "Minimize"),
		change("objective is not the model's", " x + y\n", " x + 2 y\n"),
		change("lacks the model's constant", " x + y\n", " x + y + 1\n"),
		change(`takes "y" for an integer`, "Generals\n x y", "Generals\n x"),
		change(`takes "y" for an integer`, "Generals\n x y", "Generals\n x\nPartial Integers\n y >= 1"),
		change(`no column named "z"`, "VAR 2 y x", "VAR 2 y z"),
		change("comes twice", "VAR 2 y x", "VAR 2 y y"),
		change(`lacks the variable "z"`, "Generals", " z <= 1\nGenerals"),
	)
	runEdits(t, constantModel, constantProof,
		change("from 6 to 6"),
		change("objective is not the model's", "x + 5", "x + 4"),
		change(`implies constraint "one"`, "one E 1", "one E 2"),
		change(`violates the model's bounds on "#one"`, "best 2 0 1 1 1", "best 1 0 1"),
		change(`no column named "x#ray"`, "VAR 2 x #one", "VAR 3 x #one x#ray"),
	)
	runEdits(t, openModel, rayProof,
		change("unbounded true, from none to none"),
		change(`violates the model's row "r#ray"`, "ray 2 2 1 3 1", "ray 1 2 1"),
		change(`violates the model's row "r"`, "ray 2 2 1 3 1", "ray 3 0 2 2 1 3 1"),
		change(`violates the model's bounds on "y#ray"`, "End", "Bounds\n y <= 9\nEnd"),
		change("does not improve", "ray 2 2 1 3 1", "ray 1 3 1"),
		change("no solution to back", "SOL 1 ray 2 2 1 3 1", "SOL 0", "range -inf inf", "infeas"),
		change(`lacks the variable "y#ray"`, "VAR 4 x y x#ray y#ray", "VAR 3 x y x#ray"),
	)
}

func TestBadInputHasALineAndACause(t *testing.T) {
	const huge = "999999999999999999"
	runEdits(t, integerModel, integerProof,
		change(`malformed proof:2: expected 1.0 or 1.1, not "2.0"`, "VER 1.1", "VER 2.0"),
		change(`proof:4: the model has no column named "INT"`, "VAR 2", "VAR "+huge),
		change("malformed proof:20: the certificate is cut short", "DER 8", "DER "+huge),
		change("malformed proof:16: expected a count or an index", "lin 2 3", "lin "+huge+" 3"),
		change("malformed proof:6: expected a count", "CON 3", "CON -3"),
		change(`malformed proof:20: "both" follows`, "DER 8", "DER 7"),
		change("malformed proof:9: a number has more than", "b L 13", "b L "+strings.Repeat("1", 1_000_001)),
		change("from 2 to 2", "b L 13", "b L 0130/010", "-1.5", "-.015E2"),
	)
	for _, number := range []string{"1e999999999", "0x1p999999999", "1/0", "1/-2", "1_0", "inf", "nan", "1.5/2", "."} {
		runEdits(t, integerModel, integerProof, change("malformed proof:9: expected a fraction", "b L 13", "b L "+number))
	}
}

func TestTheCheckerIsShortAndSharesOnlyTheReaders(t *testing.T) {
	const mostLines = 799
	allowed := []string{
		"cmp", "fmt", "maps", "math/big", "net/url", "regexp", "slices", "strconv", "strings",
		"github.com/xprec/xprec/internal/format/textfile", "github.com/xprec/xprec/internal/model/problem",
	}
	everyFile := build.Default
	everyFile.UseAllFiles = true
	p, err := everyFile.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range p.Imports {
		if !slices.Contains(allowed, path) {
			t.Errorf("the checker imports %s", path)
		}
	}
	lines := 0
	for _, name := range p.GoFiles {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		lines += strings.Count(string(text), "\n")
	}
	if lines == 0 || lines > mostLines {
		t.Errorf("the checker has %d lines, and may have %d", lines, mostLines)
	}
}

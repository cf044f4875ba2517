package vipr

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// reader takes a certificate's words in turn.
type reader struct {
	*testing.T
	words     []string
	variables int
}

func (r *reader) word() (word string) {
	word, r.words = r.words[0], r.words[1:]
	return word
}

func (r *reader) expect(words ...string) *reader {
	for _, want := range words {
		if got := r.word(); got != want {
			r.Fatalf("got %q, want %q", got, want)
		}
	}
	return r
}

func (r *reader) count() int {
	n, err := strconv.Atoi(r.word())
	if err != nil {
		r.Fatal(err)
	}
	return n
}

// number is nil for an infinite one.
func (r *reader) number() *big.Rat {
	x, _ := new(big.Rat).SetString(r.word())
	return x
}

func (r *reader) vector(length int) []big.Rat {
	v := make([]big.Rat, length)
	for range r.count() {
		k := r.count()
		v[k].Set(r.number())
	}
	return v
}

type inequality struct {
	sign    int // of left − right
	side    *big.Rat
	entries []big.Rat
}

func (r *reader) inequality(objective []big.Rat) inequality {
	q := inequality{sign: strings.Index("LEG", r.word()) - 1, side: r.number(), entries: objective}
	if r.words[0] == "OBJ" {
		r.word()
	} else {
		q.entries = r.vector(r.variables)
	}
	return q
}

func dot(a, b []big.Rat) *big.Rat {
	sum := new(big.Rat)
	for k := range a {
		sum.Add(sum, new(big.Rat).Mul(&a[k], &b[k]))
	}
	return sum
}

// derive checks the one derivation, and returns its result.
func (r *reader) derive(constraints []inequality, objective []big.Rat) inequality {
	r.expect("DER", "1").word()
	q := r.inequality(objective)
	weights, side, sum := r.expect("{", "lin").vector(len(constraints)), new(big.Rat), make([]big.Rat, r.variables)
	for k, c := range constraints {
		if weights[k].Sign()*c.sign*q.sign < 0 {
			r.Errorf("constraint %d has a weight of the wrong sign", k)
		}
		side.Add(side, new(big.Rat).Mul(&weights[k], c.side))
		for j := range sum {
			sum[j].Add(&sum[j], new(big.Rat).Mul(&weights[k], &c.entries[j]))
		}
	}
	if side.Cmp(q.side) != 0 || !slices.EqualFunc(sum, q.entries, func(a, b big.Rat) bool { return a.Cmp(&b) == 0 }) {
		r.Error("the sum is not what is derived")
	}
	return q
}

// check returns what a certificate proves, with the optimum.
func check(t *testing.T, text string) (lp.Status, *big.Rat) {
	r := &reader{T: t, words: strings.Fields(text[strings.Index(text, "\nVER"):])}
	r.variables = r.expect("VER", "1.0", "VAR").count()
	r.words = r.words[r.variables:]
	worse := map[string]int{"min": 1, "max": -1}[r.expect("INT", "0", "OBJ").word()]
	objective := r.vector(r.variables)
	constraints, names := make([]inequality, r.expect("CON").count()), map[string]bool{}
	r.count()
	for k := range constraints {
		names[r.word()] = true
		constraints[k] = r.inequality(nil)
	}
	if len(names) != len(constraints) {
		t.Error("a name comes twice")
	}
	if r.expect("RTP").word() == "infeas" {
		q := r.expect("SOL", "0").derive(constraints, nil)
		if q.sign*q.side.Sign() <= 0 || dot(q.entries, q.entries).Sign() != 0 {
			t.Error("no contradiction is derived")
		}
		return lp.Infeasible, nil
	}
	lower, upper := r.number(), r.number()
	x := r.expect("SOL", "1", "solution").vector(r.variables)
	for k, c := range constraints {
		if way := dot(c.entries, x).Cmp(c.side); way != 0 && way != c.sign {
			t.Errorf("constraint %d is violated", k)
		}
	}
	value := dot(objective, x)
	if lower == nil || upper == nil {
		return map[int]lp.Status{-worse: lp.Unbounded, 0: lp.Optimal}[value.Sign()], value
	}
	if q := r.derive(constraints, objective); q.sign != worse || q.side.Cmp(value) != 0 || lower.Cmp(value) != 0 || upper.Cmp(value) != 0 {
		t.Error("the bounds do not meet")
	}
	return lp.Optimal, value
}

func certify(t *testing.T, p *problem.Named) (lp.Status, *big.Rat) {
	s, err := xprec.Solve(t.Context(), (*lp.Model)(problem.NewStore(p)), bigfloat.Float{}, &xprec.Options{Exact: true})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := Write(&text, p, s.Status, s.Exact); err != nil {
		t.Fatal(err)
	}
	return check(t, text.String())
}

func TestCertificatesProveThePlantedAnswer(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for seed := range uint64(8) {
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) {
				p := lptest.New(kind, seed, 6, 9)
				copy(p.ColumnNames, []string{"a b", "a#20b", "%é\n", "r"})
				copy(p.RowNames, []string{"r", "r#lower", "r#bound"})
				if status, value := certify(t, p.Named); status != p.Status || status == lp.Optimal && value.Cmp(p.Optimum.Rat()) != 0 {
					t.Errorf("it proves %s and %v, want %s and %v", status, value, p.Status, p.Optimum)
				}
			})
		}
	}
}

func TestNoObjectiveAndCrossedBounds(t *testing.T) {
	p := lptest.New(lptest.Plain, 1, 4, 6).Named
	p.Offset, p.Cost = num.Number{}, make([]num.Number, p.Columns)
	if status, value := certify(t, p); status != lp.Optimal || value.Sign() != 0 {
		t.Errorf("it proves %s and %v", status, value)
	}
	p.Lower[2], p.Upper[2] = num.Int(3), num.Int(2)
	if status, _ := certify(t, p); status != lp.Infeasible {
		t.Errorf("it proves %s", status)
	}
}

func TestNoConstraints(t *testing.T) {
	p := &problem.Named{ColumnNames: []string{"x"}}
	p.Columns, p.Start = 1, []int32{0, 0}
	p.Cost, p.Lower, p.Upper = []num.Number{num.Int(1)}, []num.Number{num.Inf(-1)}, []num.Number{num.Inf(1)}
	if status, _ := certify(t, p); status != lp.Unbounded {
		t.Errorf("it proves %s", status)
	}
}

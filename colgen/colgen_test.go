package colgen_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/colgen"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

var seeds = flag.Uint64("seeds", 24, "the number of random problems")

const linkingRows, blockRows, blockColumns = 3, 2, 4

// angular returns a random block-angular problem with one column of the
// master's own, which comes last. If tame it has an optimum, else any status.
func angular(seed uint64, blocks int, tame bool) *problem.Problem {
	random := rand.New(rand.NewPCG(seed, 3))
	number := func(low, high int) num.Number { return num.Decimal(int64(10*low+random.IntN(10*(high-low))), -1) }
	p := &problem.Problem{Maximize: seed%2 == 1, Offset: num.Int(7)}
	rows, columns := linkingRows+blocks*blockRows, blocks*blockColumns+1
	activity := make([]num.Number, rows)
	var entries []sparse.Triplet[num.Number]
	for j := range columns {
		x, upper := number(0, 3), number(3, 6)
		if !tame && random.IntN(3) == 0 {
			upper = num.Inf(1)
		}
		p.Cost, p.Lower, p.Upper = append(p.Cost, number(-5, 5)), append(p.Lower, number(-1, 0)), append(p.Upper, upper)
		own := linkingRows + j/blockColumns*blockRows
		for _, i := range []int{0, 1, 2, own, own + 1} {
			if a := number(-3, 3); i < rows && !a.IsZero() && random.IntN(3) > 0 {
				entries, activity[i] = append(entries, sparse.Triplet[num.Number]{Row: i, Column: j, Value: a}), activity[i].Add(a.Mul(x))
			}
		}
	}
	for _, at := range activity {
		if !tame && random.IntN(8) == 0 {
			at = at.Add(number(-40, 40))
		}
		sides := [][2]num.Number{{at, at}, {at, num.Inf(1)}, {num.Inf(-1), at}, {at, at.Add(num.Int(2))}}[random.IntN(4)]
		p.RowLower, p.RowUpper = append(p.RowLower, sides[0]), append(p.RowUpper, sides[1])
	}
	matrix, _ := sparse.Assemble(rows, columns, entries)
	p.Matrix = *matrix
	return p
}

func modelOf(p *problem.Problem) *lp.Model {
	named := &problem.Named{Problem: *p, RowNames: make([]string, p.Rows), ColumnNames: make([]string, p.Columns)}
	return (*lp.Model)(problem.NewStore(named))
}

func span(first, count int) (indices []int) {
	for k := range count {
		indices = append(indices, first+k)
	}
	return indices
}

func split[T arith.Field[T]](p *problem.Problem, like T) (*lp.Model, []colgen.Block[T]) {
	ops, linking := vec.For(like), span(0, linkingRows)
	var blocks []colgen.Block[T]
	for k := range p.Columns / blockColumns {
		columns := span(k*blockColumns, blockColumns)
		link := p.Part(linking, columns)
		blocks = append(blocks, colgen.Block[T]{
			Cost: dantzig.Round(ops, link.Cost), Link: &sparse.Matrix[T]{Pattern: link.Pattern, Value: dantzig.Round(ops, link.Value)},
			Oracle: colgen.LP(modelOf(p.Part(span(linkingRows+k*blockRows, blockRows), columns)), like),
		})
	}
	master := p.Part(linking, []int{p.Columns - 1})
	master.Offset = p.Offset
	return modelOf(master), blocks
}

// opaque hides that an oracle is an LP.
type opaque[T any] struct{ colgen.Oracle[T] }

// solve hides the oracles of the given blocks.
func solve[T arith.Field[T]](t *testing.T, p *problem.Problem, like T, opts *colgen.Options, hidden ...int) *colgen.Solution[T] {
	t.Helper()
	master, blocks := split(p, like)
	for _, k := range hidden {
		blocks[k].Oracle = opaque[T]{blocks[k].Oracle}
	}
	s, err := colgen.Solve(t.Context(), master, blocks, like, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// agree compares with the solve of the whole problem, and measures the recovered point on it.
func agree[T arith.Field[T]](t *testing.T, p *problem.Problem, like T, opts colgen.Options, hidden ...int) lp.Status {
	t.Helper()
	digits := ladder.ImpliedDigits(like.Precision())
	want, err := xprec.Solve(t.Context(), modelOf(p), bigfloat.Float{}, &xprec.Options{Digits: digits + 3})
	if err != nil {
		t.Fatal(err)
	}
	optimum := arith.Float64(want.Objective)
	opts.OnRound = func(r colgen.Round) {
		if slack := 1e-7 * (1 + math.Abs(optimum)); want.Status == lp.Optimal && (r.Lower > optimum+slack || r.Upper < optimum-slack) {
			t.Errorf("%+v does not enclose %v", r, optimum)
		}
	}
	s := solve(t, p, like, &opts, hidden...)
	if s.Status != want.Status || s.Proved != (len(hidden) == 0) {
		t.Fatalf("got %s after %d rounds, proved %v; want %s", s.Status, s.Rounds, s.Proved, want.Status)
	}
	if s.Status != lp.Optimal {
		return s.Status
	}
	for _, value := range []T{s.Objective, s.Bound} {
		ratio := new(big.Rat).Quo(value.Rat(), want.Objective.Rat())
		if miss, _ := ratio.Sub(ratio, big.NewRat(1, 1)).Float64(); math.Abs(miss) > 2*math.Pow10(-digits) {
			t.Errorf("got %v, want %v", value, want.Objective)
		}
	}
	if (s.ObjectiveBounds != nil) != s.Proved {
		t.Errorf("the bounds are %v", s.ObjectiveBounds)
	}
	whole := &lp.Solution[T]{Status: lp.Optimal, Objective: s.Objective, Dual: make([]T, p.Rows)}
	for _, b := range s.Blocks {
		whole.Primal = append(whole.Primal, b.Primal...)
	}
	whole.Primal = append(whole.Primal, s.Primal...)
	if errs, err := lp.Check(modelOf(p), whole); err != nil || errs.Primal.Digits() < float64(digits) {
		t.Errorf("the recovered point has an error of %v: %v", errs.Primal, err)
	}
	return s.Status
}

func agreeOnAllKinds[T arith.Field[T]](like T) func(*testing.T) {
	return func(t *testing.T) {
		seen := map[lp.Status]bool{}
		for seed := range *seeds {
			for _, hidden := range [][]int{nil, {1}, {0, 1, 2}} {
				t.Run(fmt.Sprint(seed, hidden), func(t *testing.T) { seen[agree(t, angular(seed, 3, false), like, colgen.Options{}, hidden...)] = true })
			}
		}
		if len(seen) != 3 {
			t.Errorf("the problems had only the statuses %v", seen)
		}
	}
}

func TestAgreesWithWholeSolve(t *testing.T) {
	t.Run("float64", agreeOnAllKinds(f64.Float(0)))
	t.Run("double", agreeOnAllKinds(double.Float{}))
	t.Run("192", agreeOnAllKinds(bigfloat.Zero(192)))
	t.Run("bare", agreeOnAllKinds(bare.Float(0)))
}

// Past 324 digits, a tolerance is 0 in float64.
func TestHundredsOfDigits(t *testing.T) {
	p, like := angular(1, 3, true), bigfloat.Zero(1600)
	s := solve(t, p, like, &colgen.Options{Digits: 400}, 0, 1, 2)
	want, err := xprec.Solve(t.Context(), modelOf(p), like, &xprec.Options{Exact: true})
	if err != nil {
		t.Fatal(err)
	}
	if digits := vec.Digits(vec.For(like), s.Objective.Sub(want.Objective).Quo(want.Objective)); s.Status != lp.Optimal || digits < 400 {
		t.Errorf("%s with %.0f digits", s.Status, digits)
	}
}

// With x ≥ 0 in a block, the row 1e-13·x ≥ 1 has a ray whose error is 1e-13.
func TestUnitsDoNotMakeAVerdict(t *testing.T) {
	var master, block lp.Model
	link, err := sparse.Assemble(1, 1, []sparse.Triplet[f64.Float]{{Value: 1e-13}})
	if err := errors.Join(err, master.AddRow("r", lp.AtLeast(1)), block.AddColumn("x", lp.Num(0), lp.AtLeast(0))); err != nil {
		t.Fatal(err)
	}
	blocks := []colgen.Block[f64.Float]{{Cost: []f64.Float{1}, Link: link, Oracle: colgen.LP(&block, f64.Float(0))}}
	s, err := colgen.Solve(t.Context(), &master, blocks, f64.Float(0), nil)
	if err != nil || s.Status != lp.Optimal || !s.Proved || math.Abs(float64(s.Blocks[0].Primal[0])/1e13-1) > 1e-8 {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestBlocksInGroups(t *testing.T) {
	agree(t, angular(1, dantzig.MaxGroups+7, true), f64.Float(0), colgen.Options{})
}

func TestNoBlocks(t *testing.T) { agree(t, angular(2, 0, true), f64.Float(0), colgen.Options{}) }

func TestPartialPricingOnAnyThreads(t *testing.T) {
	const most = 5
	p := angular(4, 40, true)
	agree(t, p, f64.Float(0), colgen.Options{MaxColumns: most})
	run := func(seed uint64, threads int) string {
		s := solve(t, p, f64.Float(0), &colgen.Options{MaxColumns: most, Seed: seed, Threads: threads, OnRound: func(r colgen.Round) {
			if r.Number > 1 && r.Added > most {
				t.Errorf("%+v", r)
			}
		}})
		return fmt.Sprint(s.Rounds, s.Objective, s.Bound, *s.ObjectiveBounds, s.Primal, s.Dual, s.Blocks)
	}
	if one := run(1, 1); one != run(1, 4) || one == run(2, 1) {
		t.Error("the result should depend on the seed, and not on the threads")
	}
}

func TestWarmStartSavesRounds(t *testing.T) {
	p := angular(5, 40, true)
	cold := solve(t, p, f64.Float(0), nil)
	var guess []float64
	for _, y := range cold.Dual {
		guess = append(guess, float64(y))
	}
	if warm := solve(t, p, f64.Float(0), &colgen.Options{WarmStart: guess}); warm.Status != lp.Optimal || warm.Rounds >= cold.Rounds {
		t.Errorf("%s after %d rounds, against %d", warm.Status, warm.Rounds, cold.Rounds)
	}
}

type oracleFunc func(ctx context.Context, cost []f64.Float) ([]f64.Float, bool, error)

func (f oracleFunc) Minimize(ctx context.Context, cost []f64.Float) ([]f64.Float, bool, error) {
	return f(ctx, cost)
}

func TestEarlyEndKeepsTheBounds(t *testing.T) {
	p, broken := angular(6, 20, true), errors.New("broken")
	optimum := solve(t, p, f64.Float(0), nil).Objective
	for want, opts := range map[lp.Status]*colgen.Options{
		lp.Stalled: nil, lp.Interrupted: nil, lp.IterationLimit: {MaxRounds: 2},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		master, blocks := split(p, f64.Float(0))
		var calls atomic.Int32
		inner := blocks[3].Oracle
		blocks[3].Oracle = oracleFunc(func(ctx context.Context, cost []f64.Float) ([]f64.Float, bool, error) {
			if calls.Add(1) < 3 {
				return inner.Minimize(ctx, cost)
			}
			if want == lp.Interrupted {
				cancel()
			}
			return nil, false, broken
		})
		s, err := colgen.Solve(ctx, master, blocks, f64.Float(0), opts)
		cancel()
		if errors.Is(err, broken) != (want == lp.Stalled) || s.Status != want || s.Dual == nil || s.Bound > optimum {
			t.Errorf("want %s with a bound, got %+v, %v", want, s, err)
		}
	}
	if s := solve(t, p, f64.Float(0), &colgen.Options{TimeLimit: time.Nanosecond}); s.Status != lp.TimeLimit {
		t.Error(s.Status)
	}
}

func TestBadInput(t *testing.T) {
	type block = colgen.Block[f64.Float]
	answer := func(ray bool, x ...f64.Float) func(*block) {
		return func(b *block) {
			b.Oracle = oracleFunc(func(context.Context, []f64.Float) ([]f64.Float, bool, error) { return slices.Clone(x), ray, nil })
		}
	}
	nan := f64.Float(math.NaN())
	for name, spoil := range map[string]func(*block){
		"no link":     func(b *block) { b.Link = nil },
		"no oracle":   func(b *block) { b.Oracle = nil },
		"short cost":  func(b *block) { b.Cost = b.Cost[1:] },
		"NaN cost":    func(b *block) { b.Cost[0] = nan },
		"bad index":   func(b *block) { b.Link.Index[0] = 99 },
		"other model": func(b *block) { b.Oracle = colgen.LP(nil, f64.Float(0)) },
		"short point": answer(false, 1),
		"NaN point":   answer(false, 1, nan, 1, 1),
		"only rays":   answer(true, 1, 1, 1, 1),
	} {
		master, blocks := split(angular(1, 2, true), f64.Float(0))
		spoil(&blocks[1])
		if _, err := colgen.Solve(t.Context(), master, blocks, f64.Float(0), nil); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	master, blocks := split(angular(1, 2, true), f64.Float(0))
	for _, opts := range []colgen.Options{{Digits: 30}, {Threads: -1}, {Prove: "maybe"}, {WarmStart: []float64{1}}, {WarmStart: []float64{1, 2, math.Inf(1)}}} {
		if _, err := colgen.Solve(t.Context(), master, blocks, f64.Float(0), &opts); !errors.Is(err, xprec.ErrOptions) {
			t.Errorf("%+v: got %v", opts, err)
		}
	}
}

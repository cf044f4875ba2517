package verdict_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

var statusOf = []lp.Status{verdict.Optimum: lp.Optimal, verdict.Infeasibility: lp.Infeasible, verdict.Unboundedness: lp.Unbounded}

// edited returns p after one edit, which rounding may hide. The two share all else.
func edited(p *problem.Problem, random *rand.Rand) *problem.Problem {
	q := *p
	move := num.Decimal(2*random.Int64N(2)-1, -[]int{0, 0, 1, 12, 24, 45}[random.IntN(6)])
	change := func(vectors ...*[]num.Number) {
		k, drop := random.IntN(len(*vectors[0])), random.IntN(8) == 0
		for _, v := range vectors {
			switch *v = slices.Clone(*v); {
			case (*v)[k].IsInf():
				(*v)[k] = move
			case drop && (v == &q.Lower || v == &q.RowLower):
				(*v)[k] = num.Inf(-1)
			case drop && (v == &q.Upper || v == &q.RowUpper):
				(*v)[k] = num.Inf(1)
			default:
				(*v)[k] = (*v)[k].Add(move)
			}
		}
	}
	edits := [][]*[]num.Number{{&q.Lower}, {&q.Upper}, {&q.RowLower}, {&q.RowUpper}, {&q.Lower, &q.Upper}, {&q.RowLower, &q.RowUpper}, {&q.Cost}}
	switch kind := random.IntN(len(edits) + 6); kind - len(edits) {
	case 0:
		q.Maximize = !q.Maximize
	case 1:
		q.Offset = q.Offset.Add(move)
	case 2, 3:
		if q.Value = slices.Clone(q.Value); len(q.Value) > 0 {
			k := random.IntN(len(q.Value))
			q.Value[k] = q.Value[k].Mul(num.Int(1).Add(move.Quo(num.Int(2))))
		}
	case 4, 5:
		return reshaped(p, random, move)
	default:
		change(edits[kind]...)
	}
	return &q
}

// reshaped deletes a row or a column, or adds one that differs from another by the move.
func reshaped(p *problem.Problem, random *rand.Rand, move num.Number) *problem.Problem {
	const most = 4 // lptest.Truth takes exponential time
	rows, columns := []int{0, 1, 2, 3}[:p.Rows], []int{0, 1, 2, 3}[:p.Columns]
	lines := []*[]int{&rows, &columns}[random.IntN(2)]
	if n, k := len(*lines), random.IntN(len(*lines)); n == 1 || n < most && random.IntN(2) == 0 {
		*lines = append(*lines, k)
	} else {
		*lines = slices.Delete(*lines, k, k+1)
	}
	q := &problem.Problem{
		Maximize: p.Maximize, Offset: p.Offset, Cost: problem.Pick(p.Cost, columns), Lower: problem.Pick(p.Lower, columns), Upper: problem.Pick(p.Upper, columns),
		RowLower: problem.Pick(p.RowLower, rows), RowUpper: problem.Pick(p.RowUpper, rows),
	}
	q.Pattern = sparse.Pattern{Rows: len(rows), Columns: len(columns), Start: []int32{0}}
	for j, column := range columns {
		index, values := p.Column(column)
		for i, row := range rows {
			var entry num.Number
			if k := slices.Index(index, int32(row)); k >= 0 {
				entry = values[k]
			}
			if (i == p.Rows || j == p.Columns) && random.IntN(3) == 0 {
				entry = entry.Add(move)
			}
			if !entry.IsZero() {
				q.Index, q.Value = append(q.Index, int32(i)), append(q.Value, entry)
			}
		}
		q.Start = append(q.Start, int32(len(q.Index)))
	}
	return q
}

func resized[E any](x []E, n int) []E { return append(slices.Clone(x), make([]E, n)...)[:n] }

// offer shows a judge all that is in a proof, which may be of another problem, and returns the theorems that it makes.
func offer(t *testing.T, judge *verdict.Judge, proof *prove.Proof, certificate simplex.Certificate) (enclosed, solved, farkas *verdict.Theorem, bounds verdict.Interval) {
	p, ops, meter := judge.Problem(), vec.For(double.Float{}), work.Until(t.Context())
	c := proof.Exactly(ladder.Ladder{}.AtLeast(ladder.DoubleBits)).Candidate
	for v, n := range map[*vec.Vector]int{&c.Primal: p.Columns, &c.PrimalRay: p.Columns, &c.Dual: p.Rows, &c.DualRay: p.Rows} {
		*v = vec.Wrap(ops, resized(vec.View(ops, *v), n))
	}
	enclosed, _ = judge.Enclose(meter, c, 0)
	solved, _ = judge.SolveExactly(meter, verdict.Basis{Claim: c.Claim, Statuses: resized(proof.Basis(), p.Columns+p.Rows), Certificate: certificate})
	if y := proof.Fractions().DualRay; y != nil && len(y.Numerators) == p.Rows {
		farkas, _ = judge.Farkas(meter, y)
	}
	return enclosed, solved, farkas, judge.Bound(meter, c)
}

// After each edit, the judge is shown the proofs of the last few problems. What it proves must be
// true by Fourier–Motzkin elimination, and its memory must cost it no proof that a new judge finds.
func TestAJudgeThatFollowsEditsProvesOnlyWhatIsTrue(t *testing.T) {
	proved, refused := map[lp.Status]int{}, 0
	for seed := range uint64(48) {
		random := rand.New(rand.NewPCG(seed, 3))
		p := &lptest.NewTie(statusOf[max(0, int(seed%6)-3)], random).Problem
		judge, proofs := judgeOf(p), []*prove.Proof{theoremOf(t, p)}
		for step := range 12 {
			before := p
			p = edited(p, random)
			if judge.Follow(p); p.Crossed() < 0 {
				proofs = append(proofs[max(0, len(proofs)-2):], theoremOf(t, p))
			}
			status, value := lptest.Truth(p)
			optimum, certificate := rational.FromNumber(value), simplex.Certificate{Variable: random.IntN(p.Columns + p.Rows), Sign: 2*random.IntN(2) - 1}
			misses := func(b verdict.Interval) bool {
				point := map[bool]*rational.Fraction{false: b.Upper, true: b.Lower}[p.Maximize]
				return status == lp.Infeasible && point != nil || status == lp.Unbounded && b.Lower != nil && b.Upper != nil ||
					status == lp.Optimal && (b.Lower != nil && b.Lower.Cmp(optimum) > 0 || b.Upper != nil && b.Upper.Cmp(optimum) < 0)
			}
			// The newest comes last, so that the next edit finds its work in memory.
			for _, proof := range slices.Concat(proofs[len(proofs)-1:], proofs) {
				enclosed, solved, farkas, bounds := offer(t, judge, proof, certificate)
				newEnclosed, newSolved, newFarkas, _ := offer(t, judgeOf(p), proof, certificate)
				if misses(bounds) {
					t.Fatalf("seed %d, step %d: the bounds %v on a problem that is %s at %v", seed, step, bounds.Rounded(50), status, value)
				}
				for way, pair := range [][2]*verdict.Theorem{{enclosed, newEnclosed}, {solved, newSolved}, {farkas, newFarkas}} {
					switch theorem := pair[0]; {
					case theorem == nil && pair[1] != nil:
						t.Fatalf("seed %d, step %d, way %d: only a new judge finds the proof", seed, step, way)
					case theorem == nil:
						refused++
					case statusOf[theorem.Claim()] != status || misses(theorem.Bounds()):
						t.Fatalf("seed %d, step %d, way %d: proved %s in %v, and %s at %v is true", seed, step, way, statusOf[theorem.Claim()], theorem.Bounds().Rounded(50), status, value)
					default:
						proved[status]++
					}
				}
				if solved != nil && solved.Fractions().Primal != nil && (newSolved == nil || !slices.Equal(solved.Fractions().Primal.Strings(), newSolved.Fractions().Primal.Strings())) {
					t.Fatalf("seed %d, step %d: the point is not the basis's own", seed, step)
				}
			}
			if status != lp.Optimal && random.IntN(2) == 0 { // or most problems would end infeasible
				p = before
				judge.Follow(p)
			}
		}
	}
	if min(proved[lp.Optimal], proved[lp.Infeasible], proved[lp.Unbounded], refused) < 100 {
		t.Errorf("proved %v, and refused %d", proved, refused)
	}
}

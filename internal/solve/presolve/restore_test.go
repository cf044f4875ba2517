package presolve

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
)

// exactDigits is what an answer in the type exact must reach. Only the
// conversion of a wide number rounds, to the type's nominal precision.
const exactDigits = 250

// exact is a bare Field whose arithmetic never rounds.
type exact struct{ n num.Number }

func (x exact) Add(y exact) exact        { return exact{x.n.Add(y.n)} }
func (x exact) Sub(y exact) exact        { return exact{x.n.Sub(y.n)} }
func (x exact) Mul(y exact) exact        { return exact{x.n.Mul(y.n)} }
func (x exact) Quo(y exact) exact        { return exact{x.n.Quo(y.n)} }
func (x exact) Neg() exact               { return exact{x.n.Neg()} }
func (x exact) Sqrt() exact              { return exact{num.Inf(1)} }
func (x exact) Cmp(y exact) int          { return x.n.Cmp(y.n) }
func (x exact) Precision() int           { return 1000 }
func (x exact) FromRat(r *big.Rat) exact { return exact{num.FromRat(r)} }
func (x exact) Rat() *big.Rat            { return x.n.Rat() }

func convertAll[T arith.Field[T]](ops vec.Ops[T], x []num.Number) []T {
	if x == nil {
		return nil
	}
	converted := make([]T, len(x))
	num.ToSlice(ops, converted, x)
	return converted
}

// solveReduced answers r.Problem, with presolve's own ray if it has one.
func solveReduced(r *Reduction) answer[num.Number] {
	if r.DualRay != nil {
		return answer[num.Number]{dualRay: r.DualRay}
	}
	a := solveExactly(r.Problem)
	if r.PrimalRay != nil && a.dualRay == nil {
		a.primalRay, a.y = r.PrimalRay, nil
	}
	return a
}

func restore[T arith.Field[T]](r *Reduction, like T, a answer[num.Number]) (restored answer[T]) {
	ops := vec.For(like)
	if a.dualRay != nil {
		return answer[T]{dualRay: RestoreDualRay(r, ops, convertAll(ops, a.dualRay))}
	}
	restored.x, restored.y = RestorePoint(r, ops, convertAll(ops, a.x), convertAll(ops, a.y))
	if a.primalRay != nil {
		restored.primalRay = RestorePrimalRay(r, ops, convertAll(ops, a.primalRay))
	}
	return restored
}

// digits returns −log₁₀ of the largest error of an answer to p.
func digits[T arith.Field[T]](p *problem.Problem, a answer[T]) float64 {
	m := measure.New(p)
	vector := func(x []T) rational.Vector {
		v, _ := rational.FromField(x)
		return v
	}
	rayDigits := func(errors measure.Violations, proves bool) float64 {
		if !proves {
			return math.Inf(-1)
		}
		return errors.Max().Digits()
	}
	if a.dualRay != nil {
		return rayDigits(m.Farkas(vector(a.dualRay)))
	}
	_, primal := m.Primal(vector(a.x))
	if a.primalRay != nil {
		return min(primal.Max().Digits(), rayDigits(m.Ray(vector(a.primalRay))))
	}
	bound, _, dual := m.Dual(vector(a.y))
	return min(primal.Max().Digits(), dual.Max().Digits(), measure.Gap(m.Objective(vector(a.x)), bound).Digits())
}

func objective(p *problem.Problem, x []num.Number) num.Number {
	sum := p.Offset
	for j, c := range p.Cost {
		sum = sum.Add(c.Mul(x[j]))
	}
	return sum
}

func TestPlantedOptimaSurvive(t *testing.T) {
	var undone [mergedRows + 1]int
	for seed := range uint64(3000) {
		p, x, _ := generator{rand.New(rand.NewPCG(seed, 1))}.planted()
		r := Reduce(t.Context(), p)
		if err := r.Problem.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		a := solveReduced(r)
		if a.y == nil || !objective(r.Problem, a.x).Equal(objective(p, x)) {
			t.Fatalf("seed %d: the optimum changed", seed)
		}
		if got := digits(p, restore(r, exact{}, a)); got < exactDigits {
			t.Fatalf("seed %d: %.1f digits", seed, got)
		}
		for _, st := range r.journal.steps {
			undone[st.kind]++
		}
	}
	for kind, count := range undone {
		if count < 100 {
			t.Errorf("only %d steps of kind %d", count, kind)
		}
	}
}

func TestRaysSurvive(t *testing.T) {
	verdicts := map[string]int{}
	for seed := range uint64(4000) {
		g := generator{rand.New(rand.NewPCG(seed, 2))}
		p, _, _ := g.planted()
		g.spoil(p)
		r := Reduce(t.Context(), p)
		a := solveReduced(r)
		if got := digits(p, restore(r, exact{}, a)); got < exactDigits {
			t.Fatalf("seed %d: %.1f digits", seed, got)
		}
		switch {
		case r.DualRay != nil:
			verdicts["infeasible in presolve"]++
		case r.PrimalRay != nil:
			verdicts["unbounded in presolve"]++
		case a.dualRay != nil:
			verdicts["infeasible later"]++
		case a.primalRay != nil:
			verdicts["unbounded later"]++
		}
	}
	if len(verdicts) < 4 {
		t.Errorf("some verdict never came up: %v", verdicts)
	}
}

// blur moves every entry off its exact value, as an interior point's are.
func (g generator) blur(v []num.Number, exp int) {
	for i, x := range v {
		v[i] = x.Add(num.Decimal(int64(2*g.IntN(1000)-999), exp-3))
	}
}

func testBlurredPoints[T arith.Field[T]](t *testing.T, like T, want int) {
	const mostLoss = 3.5 // digits, with coefficients from 0.01 to 9
	for seed := range uint64(700) {
		g := generator{rand.New(rand.NewPCG(seed, 3))}
		p, _, _ := g.planted()
		r := Reduce(t.Context(), p)
		a := solveReduced(r)
		g.blur(a.x, -want)
		g.blur(a.y, -want)
		if got := digits(p, restore(r, like, a)); got < float64(want)-mostLoss {
			t.Errorf("%T, seed %d: %.1f digits of %d", like, seed, got, want)
		}
	}
}

func TestErrorsStaySmall(t *testing.T) {
	testBlurredPoints(t, f64.Float(0), 9)
	testBlurredPoints(t, double.Float{}, 28)
	testBlurredPoints(t, bigfloat.Zero(256), 70)
}

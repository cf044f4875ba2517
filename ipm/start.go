package ipm

import (
	"context"
	"math"

	"github.com/xprec/xprec/internal/number/vec"
)

// Start chooses the first iterate after Mehrotra: the least-squares solutions of
// the primal and the dual equations, shifted well inside their bounds.
func (m *Method[T]) Start(ctx context.Context) error {
	ops, point := m.ops, m.Point
	vec.Fill(m.d, m.one)
	vec.Fill(m.r, vec.FromDigits(ops, m.precision()/2))
	if err := m.solver.Factor(ctx, m.d, m.r); err != nil {
		return err
	}
	x, reduced := m.p.X(point.Primal), m.residual.dual
	clear(x)
	copy(m.residual.primal, m.p.B)
	m.solver.Solve(x, m.residual.primal)
	copy(reduced, m.p.C)
	clear(point.Y)
	m.solver.Solve(reduced, point.Y)
	ops.Scale(reduced, m.one.Neg(), reduced)

	g := m.newGuess(x, reduced)
	g.shiftInside()
	m.adopt(g)
	return ctx.Err()
}

// StartNear starts close to x and y, the solution of a similar problem.
func (m *Method[T]) StartNear(x, y []T) {
	point, reduced := m.Point, m.residual.dual
	copy(m.p.X(point.Primal), x)
	copy(point.Y, y)
	m.matrix.MultiplyTransposed(reduced, y)
	m.ops.Sub(reduced, m.p.C, reduced)
	g := m.newGuess(x, reduced)
	m.matrix.Multiply(m.residual.primal, x)
	m.ops.Sub(m.residual.primal, m.p.B, m.residual.primal)
	g.recentre(m.ops.Float64(m.ops.MaxAbs(m.residual.primal)))
	m.adopt(g)
}

// StartAt resumes from a copy of an iterate, whose pairs are positive.
func (m *Method[T]) StartAt(point *Point[T]) {
	m.Point.Set(point)
	m.begin()
}

func (m *Method[T]) begin() {
	if m.homogeneous && m.ops.Sign(m.Point.Kappa) <= 0 {
		m.Point.Kappa = m.one
		if m.pairs > 0 {
			m.Point.Kappa = m.ops.Dot(m.Point.Dual, m.Point.Primal).Quo(m.constant(float64(m.pairs)))
		}
	}
	m.Progress = Progress{Margin: math.Inf(1)}
	m.careful = false
}

// guess is the complementary pairs of a starting point. It needs no precision.
type guess struct {
	primal, dual []float64 // laid out as in Point
	upper        []float64
}

// newGuess pairs x with the reduced costs.
func (m *Method[T]) newGuess(x, reduced []T) *guess {
	boxed := len(m.p.U)
	g := &guess{make([]float64, m.pairs), make([]float64, m.pairs), make([]float64, boxed)}
	m.floats(g.primal[boxed:], x)
	m.floats(g.dual[boxed:], reduced)
	m.floats(g.upper, m.p.U)
	for j, u := range g.upper {
		g.primal[j] = u - g.primal[boxed+j]
		if cost := g.dual[boxed+j]; cost < 0 && !g.far(j) {
			g.dual[j], g.dual[boxed+j] = -cost, 0
		}
	}
	return g
}

// floats rounds x into a range whose products are finite.
func (m *Method[T]) floats(dst []float64, x []T) {
	const largest = 0x1p400
	m.ops.Pairs(dst, nil, x[:len(dst)])
	for i, f := range dst {
		if !(math.Abs(f) <= largest) {
			dst[i] = math.Copysign(largest, f)
		}
	}
}

// far reports whether pair k is an upper bound so distant that it should not sway the start.
func (g *guess) far(k int) bool {
	const times = 1000
	return k < len(g.upper) && g.upper[k] > times*(1+math.Abs(g.primal[len(g.upper)+k]))
}

// shiftInside makes the pairs positive, and then of comparable products.
func (g *guess) shiftInside() {
	primalShift, dualShift := reflect(g.primal), reflect(g.dual)
	var product, primalSum, dualSum, count float64
	for k := range g.primal {
		if !g.far(k) {
			primal, dual := g.primal[k]+primalShift, g.dual[k]+dualShift
			product, primalSum, dualSum, count = product+primal*dual, primalSum+primal, dualSum+dual, count+1
		}
	}
	primalShift, dualShift = primalShift+0.5*product/dualSum, dualShift+0.5*product/primalSum
	for k := range g.primal {
		far := g.far(k)
		g.primal[k] += primalShift
		g.dual[k] += dualShift
		if far {
			g.dual[k] = min(g.dual[k], 2*product/count/g.primal[k])
		}
	}
}

// reflect makes x nonnegative, and returns a shift of the size of its violations.
// Mehrotra shifts by the largest of them, which lets one outlier inflate everything.
func reflect(x []float64) (shift float64) {
	var squares float64
	for k, value := range x {
		if value < 0 {
			x[k], squares = -value, squares+value*value
		}
	}
	return 1.5*math.Sqrt(squares/float64(max(len(x), 1))) + 0.1
}

// recentre moves an old solution off the boundary, by as much as it fails the new problem.
func (g *guess) recentre(residual float64) {
	violation := residual
	for k := range g.primal {
		violation = max(violation, -g.primal[k], -g.dual[k])
	}
	const perViolation, least, most = 0.03, 1e-4, 100 // for data near 1, in any precision
	mu := min(max(perViolation*violation, least), most)
	for k := range g.primal {
		primal, dual := max(g.primal[k], 0), max(g.dual[k], 0)
		// The pair with the same difference whose product is μ.
		larger := (math.Abs(primal-dual) + math.Hypot(primal-dual, 2*math.Sqrt(mu))) / 2
		if g.primal[k], g.dual[k] = larger, mu/larger; primal < dual {
			g.primal[k], g.dual[k] = mu/larger, larger
		}
	}
}

func (m *Method[T]) adopt(g *guess) {
	var zero T
	m.ops.FromPairs(m.Point.Primal[:m.pairs], g.primal, nil)
	m.ops.FromPairs(m.Point.Dual, g.dual, nil)
	m.Point.Kappa = zero
	m.begin()
}

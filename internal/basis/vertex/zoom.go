package vertex

import (
	"iter"
	"log/slog"
	"math"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
)

// closer yields the results of looking ever more closely at an optimal basis of a
// hardware type, whose factors cost a fraction of a big float's. It ends once
// those factors no longer serve.
func (s *Search) closer(meter work.Meter, found *Found) iter.Seq2[*Found, error] {
	const mostBits = 8 * ladder.FirstWideBits
	return func(yield func(*Found, error) bool) {
		if found.Result != simplex.Optimal || found.Rung.Bits() > ladder.DoubleBits || s.Ladder.Capped() {
			return
		}
		for bits := max(ladder.FirstWideBits, found.pointRung.Bits()); bits <= mostBits; bits *= 2 {
			result, err := s.zoom(meter, found, bits)
			if err != nil {
				yield(nil, err)
			}
			if err != nil || result == simplex.Stalled || !yield(s.found(result, found.Rung, found.solver, bits), nil) || result != simplex.Optimal {
				return
			}
		}
	}
}

// zoom pivots until so many bits show no violation. It stalls if the violations do not shrink.
func (s *Search) zoom(meter work.Meter, found *Found, bits int) (simplex.Result, error) {
	// A round should gain a tolerance's worth, and one that gains less than this is a setback.
	const leastGain, mostSetbacks = 4, 6
	passes := 2 * bits / simplex.ToleranceBits(found.Rung.Bits()) // over the matrix, to refine both sides
	least := map[simplex.Sight]int{simplex.PrimalViolation: math.MaxInt, simplex.DualViolation: math.MaxInt}
	for setbacks := 0; setbacks < mostSetbacks; {
		if err := meter.Priced(s.Ladder.AtLeast(bits).Price()).Spend(passes * len(s.Problem.Index)); err != nil {
			return simplex.Stalled, err
		}
		sight, worst := simplex.Zoom(meter, found.solver, s.Problem, bits)
		switch sight {
		case simplex.Blurred:
			return simplex.Stalled, meter.Context().Err()
		case simplex.Clean:
			return simplex.Optimal, meter.Context().Err()
		case simplex.DualViolation: // whose pivots leave new primal violations
			least[simplex.PrimalViolation] = math.MaxInt
		}
		if worst > least[sight]-leastGain {
			setbacks++
		}
		least[sight] = min(least[sight], worst)
		result, err := found.solver.Solve(meter.Priced(found.Rung.Price()))
		s.Ledger.CountPivots(found.solver.Steps())
		s.Ledger.Log("zoomed", slog.Bool("dual", sight == simplex.DualViolation), slog.Int("exponent", worst),
			slog.Int("steps", found.solver.Steps()), slog.String("result", result.String()))
		if err != nil || result != simplex.Optimal {
			return result, err
		}
	}
	return simplex.Stalled, nil
}

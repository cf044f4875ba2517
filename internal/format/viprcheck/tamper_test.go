package viprcheck

import (
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// bestOnGrid maximizes over the points of a model in two columns that lie in
// [0, 5]², in steps of 1/parts. It returns nil if none is feasible.
func bestOnGrid(p *problem.Named, parts int64) (best *big.Rat) {
	for point := range (5*parts + 1) * (5*parts + 1) {
		values, objective := make([]num.Number, p.Columns+p.Rows), p.Offset
		for j, steps := range []int64{point / (5*parts + 1), point % (5*parts + 1)} {
			values[j] = num.Int(steps).Quo(num.Int(parts))
			objective = objective.Add(p.Cost[j].Mul(values[j]))
			rows, entries := p.Column(j)
			for k, i := range rows {
				values[p.Columns+int(i)] = values[p.Columns+int(i)].Add(entries[k].Mul(values[j]))
			}
		}
		isFeasible := true
		for k, value := range values {
			lower, upper := p.BoundsAt(k)
			isFeasible = isFeasible && lower.Cmp(value) <= 0 && value.Cmp(upper) <= 0
		}
		if isFeasible && (best == nil || objective.Rat().Cmp(best) > 0) {
			best = objective.Rat()
		}
	}
	return best
}

// checkSound fails t if a proof is at odds with the best points that a search
// finds. The search is complete only where both columns are integers.
func checkSound(t *testing.T, p *problem.Named, proof *Proof, text string) {
	parts := int64(1)
	if proof.Integers == 0 {
		parts = 6
	}
	best := bestOnGrid(p, parts)
	isTooHigh := proof.Integers == 2 && proof.Feasible && (best == nil || proof.Lower.Cmp(best) > 0)
	if isTooHigh || proof.Unbounded || best != nil && (proof.Infeasible || proof.Upper != nil && proof.Upper.Cmp(best) < 0) {
		t.Fatalf("a search finds %v, but this proves %s:\n%s", best, describe(proof, nil), text)
	}
}

var changeable = regexp.MustCompile(`-?\b[0-9./]+\b|\b([LEG]|lin|rnd)\b`)

// tamper changes one number, sense or rule.
func tamper(random *rand.Rand, text string) string {
	places := changeable.FindAllStringIndex(text, -1)
	place := places[random.IntN(len(places))]
	word := text[place[0]:place[1]]
	choices := []string{"lin", "rnd"}
	if x, isNumber := new(big.Rat).SetString(word); isNumber {
		plus := func(a, b int64) string { return new(big.Rat).Add(x, big.NewRat(a, b)).RatString() }
		choices = []string{plus(1, 1), plus(-1, 1), plus(1, 2), plus(-1, 1e18), new(big.Rat).Neg(x).RatString(), "0"}
	} else if len(word) == 1 {
		choices = []string{"L", "E", "G"}
	}
	choices = slices.DeleteFunc(choices, func(choice string) bool { return choice == word })
	return text[:place[0]] + choices[random.IntN(len(choices))] + text[place[1]:]
}

// TestTamperingNeverProvesAFalsehood also changes the model, alone or just as the certificate has it.
func TestTamperingNeverProvesAFalsehood(t *testing.T) {
	const trials = 2000
	random, accepted := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range trials {
		model, text := integerModel, []string{integerProof, relaxedProof}[trial%2]
		switch side := string(rune('1' + random.IntN(9))); trial % 5 {
		case 0:
			model = strings.Replace(model, []string{"3\n", "2\n"}[random.IntN(2)], side+"\n", 1)
		case 1:
			model, text = strings.Replace(model, "13", "1"+side, 1), strings.Replace(text, "13", "1"+side, 1)
		}
		for range random.IntN(3) {
			text = tamper(random, text)
		}
		p := readModel(t, model)
		if proof, err := check(t, p, text); err == nil && text+model != integerProof+integerModel && text+model != relaxedProof+integerModel {
			accepted++
			checkSound(t, p, proof, model+text)
		}
	}
	if accepted == 0 || accepted > trials/4 {
		t.Errorf("%d of %d changes were accepted: some are harmless, and most are not", accepted, trials)
	}
}

func FuzzCheck(f *testing.F) {
	for _, text := range []string{integerProof, relaxedProof, rayProof, constantProof, oddProof} {
		f.Add(text)
	}
	p := readModel(f, integerModel)
	f.Fuzz(func(t *testing.T, text string) {
		if proof, err := check(t, p, text); err == nil {
			checkSound(t, p, proof, text)
		}
	})
}

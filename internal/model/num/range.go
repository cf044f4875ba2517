package num

import "math"

// AllWithin reports whether each finite number is 0 or has a magnitude from 2⁻ᵉ to 2ᵉ.
func AllWithin(numbers []Number, e int) bool {
	// Sixty-three bits times 10^±places are in range, which settles nearly all without arithmetic.
	places := int64(e-63) * 3 / 10
	least, most := math.Ldexp(1, 1-min(e, 900)), math.Ldexp(1, min(e, 900)-1)
	span := uint64(max(2*places, 0))
	for k := range numbers {
		x := &numbers[k]
		if uint64(int64(x.exp)+places) < span && x.wide == nil || x.IsInf() || x.IsZero() {
			continue
		}
		if x.wide != nil {
			// A long number's rounding is usually at hand.
			if kept := x.wide.asDouble.Load(); kept != nil && kept.Float64() > least && kept.Float64() < most {
				continue
			}
		}
		if math.Abs(x.Log2()) > float64(e) {
			return false
		}
	}
	return true
}

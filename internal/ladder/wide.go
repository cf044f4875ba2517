package ladder

import "github.com/xprec/xprec/internal/problem"

// HasWideData reports whether p needs more range than float64's exponent gives.
func HasWideData(p *problem.Problem) bool { return hasWideData(p) }

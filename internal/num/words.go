package num

// Words returns x as coef·10^exp without allocating, and reports whether x is
// a finite decimal short enough for that.
func (x Number) Words() (coef int64, exp int, ok bool) {
	return x.coef, int(x.exp), x.wide == nil && x.den1 == 0 && !x.IsInf()
}

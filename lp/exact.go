package lp

// Basis says which rows and columns are basic at a vertex.
type Basis struct{}

// Exact is a solution in fractions.
type Exact struct{}

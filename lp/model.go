// Package lp holds linear programs with exact data, and their solutions.
package lp

import "github.com/xprec/xprec/internal/problem"

// Model is a linear program. Its zero value is an empty one, to be minimized.
type Model problem.Store

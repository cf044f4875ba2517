// Package tune reads experimental settings from the environment.
package tune

import (
	"os"
	"strconv"
)

// Solves counts.
var Solves int

// F returns the setting X_name, or def.
func F(name string, def float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("X_"+name), 64); err == nil {
		return v
	}
	return def
}
